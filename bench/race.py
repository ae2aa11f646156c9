"""The race."""

from pathlib import Path
from statistics import geometric_mean

from . import peers, table
from .check import Results
from .product import Bench, Failure
from .reference import Sweep


def race(bench: Bench, paths: list[Path]) -> None:
    """Race hot-started HiGHS and Clp loops on one core, and check the answers."""
    clp_loop = peers.build_clp_loop(bench.scratch)
    ratios, faults = [], []
    table.head(
        "Sweep", "Rows × columns", "Scenarios", "HiGHS s", "Clp s", "lpsweep s", "Pivots: peer, ours", "Speed-up"
    )
    for path in paths:
        ours = bench.run(path)
        sweep = Sweep(path, bench.lpsweep)
        results = Results(sweep, bench.results)
        wrong = [f"{path.stem}: {fault}" for fault in results.faults()]
        highs, clp = peers.efforts(sweep, results.theta, clp_loop)
        rival = min(highs, clp or highs, key=lambda effort: effort.seconds)
        ratios.append(rival.seconds / ours.seconds)
        faults += wrong
        table.row(
            path.stem,
            f"{len(sweep.rows):,} × {len(sweep.columns):,}",
            ours.scenarios,
            highs.seconds,
            clp.seconds if clp else "wrong",
            ours.seconds,
            f"{rival.pivots:.2f}, {ours.pivots:.2f}",
            "wrong" if wrong else table.times(ratios[-1]),
        )
    if faults:
        raise Failure("\n".join(["lpsweep and HiGHS disagree", *faults[:20]]))
    mean, least = table.times(geometric_mean(ratios)), table.times(min(ratios))
    print(f"\nOver the faster peer: geometric mean {mean}, least {least}.\n")
