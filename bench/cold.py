"""Single solves from nothing."""

import json
import time
from pathlib import Path

from . import table
from .product import Bench, Failure, use_cores
from .reference import Answer, answer_of, new_highs, read_model


def time_highs(path: Path) -> tuple[float, int, Answer]:
    highs = new_highs()
    highs.setOptionValue("solver", "simplex")
    begin = time.perf_counter()
    read_model(highs, path)
    highs.run()
    return time.perf_counter() - begin, highs.getInfo().simplex_iteration_count, answer_of(highs)


def cold(bench: Bench, paths: list[Path]) -> None:
    """Read and solve the Netlib and Kennington models, beside HiGHS's simplex with its presolve."""
    if not paths and bench.corpus:
        paths = [*sorted(bench.corpus.glob("netlib/*.mps*")), *sorted(bench.corpus.glob("kennington/*.mps*"))]
    if not paths:
        raise Failure("name some models, or set LPSWEEP_CORPUS to a folder with netlib/ and kennington/")
    use_cores(1)
    table.head("Model", "HiGHS pivots", "lpsweep pivots", "HiGHS s", "lpsweep s", "lpsweep / HiGHS")
    their_total, our_total, wrong = 0.0, 0.0, []
    for path in paths:
        theirs, pivots, answer = min((time_highs(path) for _ in range(bench.repeat)), key=lambda run: run[0])
        timings = [bench.time("solve", path, "--json", "--brief") for _ in range(bench.repeat)]
        ours, result = min(t.seconds for t in timings), json.loads(timings[0].output)
        if not Answer(result["status"], result.get("objective") or 0).agrees(answer):
            wrong.append(f"{path.name}: lpsweep has {result}, HiGHS {answer}")
        their_total, our_total = their_total + theirs, our_total + ours
        table.row(path.name.split(".")[0], pivots, result["iterations"], theirs, ours, table.times(ours / theirs))
    if wrong:
        raise Failure("\n".join(wrong))
    table.row(f"All {len(paths)}", "", "", their_total, our_total, table.times(our_total / their_total))
