"""Measures lpsweep, and prints Markdown tables. Run it from the root of the repository."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from . import cold, race, scaling, sweeps, warm
from .product import Bench, Failure, describe_machine

ON_SWEEPS = {"race": race.race, "warm": warm.warm, "workers": scaling.workers, "tenfold": scaling.tenfold}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python3 -m bench", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    def add(name: str, summary: str | None) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=summary, description=summary)
        command.add_argument("--lpsweep", type=Path, help="the binary to measure (default: build this checkout)")
        command.add_argument("--repeat", type=int, default=3, metavar="N", help="take the best of N runs (default 3)")
        return command

    for name, measure in ON_SWEEPS.items():
        add(name, measure.__doc__).add_argument("sweeps", nargs="*", metavar="SWEEP", help="a name or a sweep file")
    add("cold", cold.cold.__doc__).add_argument("models", nargs="*", type=Path, metavar="MODEL")
    add("memory", scaling.memory.__doc__).add_argument("--rows", type=int, default=100_000)
    arguments = parser.parse_args()
    if arguments.repeat < 1:
        parser.error("--repeat must be at least 1")
    return arguments


def measure(arguments: argparse.Namespace, scratch: Path) -> None:
    corpus = Path(folder).resolve() if (folder := os.environ.get("LPSWEEP_CORPUS")) else None
    bench = Bench(scratch, corpus, arguments.repeat, arguments.lpsweep)
    print(describe_machine(bench), end="\n\n")
    if arguments.command == "cold":
        cold.cold(bench, arguments.models)
    elif arguments.command == "memory":
        scaling.memory(bench, arguments.rows)
    else:
        names = arguments.sweeps
        if not names and arguments.command == "tenfold":
            names = ["factory", "storm" if "storm" in sweeps.public(bench) else "shipping"]
        for group in sweeps.choose(bench, names):
            ON_SWEEPS[arguments.command](bench, group)


def main() -> None:
    arguments = parse_arguments()
    with tempfile.TemporaryDirectory(prefix="lpsweep-bench-") as scratch:
        try:
            measure(arguments, Path(scratch))
        except (Failure, OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"bench: {error}")


if __name__ == "__main__":
    main()
