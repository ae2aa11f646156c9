"""How time and memory grow with workers, scenarios and rows."""

from pathlib import Path

from . import generate, sweeps, table
from .product import Bench, Failure, Run


def one_and_two(bench: Bench, path: Path) -> tuple[Run, Run]:
    one, two = bench.run(path, workers=1), bench.run(path, workers=2)
    if one.checksum != two.checksum:
        raise Failure(f"{path.stem}: one worker and two give different results")
    return one, two


def workers(bench: Bench, paths: list[Path]) -> None:
    """Compare two workers on two cores with one on one."""
    table.head("Sweep", "One worker s", "Two workers s", "Speed-up", "Two separate runs")
    for path in paths:
        one, two = one_and_two(bench, path)
        ceiling = 2 * one.seconds / bench.run_two_at_once(path)
        table.row(path.stem, one.seconds, two.seconds, table.times(one.seconds / two.seconds), table.times(ceiling))
    print()


def tenfold(bench: Bench, paths: list[Path]) -> None:
    """Compare time and peak memory at ten times the scenarios."""
    table.head("Sweep", "Scenarios", "Seconds", "Time ratio", "Peak MB", "Memory ratio")
    for path in paths:
        small, large = bench.run(path), bench.run(sweeps.tenfold(path))
        table.row(path.stem, small.scenarios, small.seconds, "", small.megabytes, "")
        slower, fuller = table.times(large.seconds / small.seconds), table.times(large.megabytes / small.megabytes)
        table.row(path.stem, large.scenarios, large.seconds, slower, large.megabytes, fuller)
    print()


def memory(bench: Bench, rows: int) -> None:
    """Measure the memory for each worker on a large generated model."""
    one, two = one_and_two(bench, generate.planning(bench.scratch, rows, points=4, chunk=4))
    table.head("Rows", "Workers", "Scenarios", "Seconds", "Peak MB", "MB for each worker")
    for count, run in enumerate((one, two), 1):
        table.row(f"{rows:,}", count, run.scenarios, run.seconds, run.megabytes, run.megabytes / count)
