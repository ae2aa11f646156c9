"""What warm starts gain."""

import subprocess
from pathlib import Path

from . import table
from .product import Bench


def warm(bench: Bench, paths: list[Path]) -> None:
    """Compare a run with solving each scenario from nothing, by the same solver."""
    coldsolve = bench.build("./bench/coldsolve")
    table.head("Sweep", "Cold pivots", "Warm pivots", "Cold s, estimated", "Run s", "Gain")
    for path in paths:
        run = bench.run(path)
        seconds, pivots = map(float, subprocess.check_output([coldsolve, path], text=True).split())
        cold = seconds * run.scenarios
        table.row(path.stem, pivots, run.pivots, cold, run.seconds, table.times(cold / run.seconds))
    print()
