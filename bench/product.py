"""Builds lpsweep, and times it as a whole process."""

import json
import os
import platform
import re
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
CORES = sorted(os.sched_getaffinity(0))


class Failure(Exception):
    """A wrong answer, or a request that cannot be met."""


@dataclass(frozen=True)
class Timing:
    seconds: float
    megabytes: float  # peak resident memory
    output: str


@dataclass(frozen=True)
class Run:
    """The least time and the most memory of several runs of a sweep."""

    seconds: float
    megabytes: float
    scenarios: int
    pivots: float  # per scenario
    checksum: str


class Bench:
    def __init__(self, scratch: Path, corpus: Path | None, repeat: int, lpsweep: Path | None) -> None:
        self.scratch, self.corpus, self.repeat = scratch, corpus, repeat
        self.results = scratch / "results"  # of the last run
        self.lpsweep = lpsweep.resolve() if lpsweep else self.build("./cmd/lpsweep")

    def build(self, package: str) -> Path:
        program = self.scratch / Path(package).name
        subprocess.run(["go", "build", "-o", program, package], cwd=ROOT, check=True)
        return program

    def time(self, *arguments: str | Path) -> Timing:
        command = [sys.executable, "-I", "-S", HERE / "launch.py", self.lpsweep, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode != 0:
            raise Failure(f"lpsweep {' '.join(map(str, arguments))}: {done.stderr.strip()}")
        output, _, figures = done.stdout.rstrip().rpartition("\n")
        seconds, kilobytes = figures.split()
        return Timing(float(seconds), int(kilobytes) * 1024 / 1e6, output)

    def run(self, sweep: Path, workers: int = 1) -> Run:
        """Runs a sweep into an empty folder, on as many cores as workers."""
        use_cores(workers)
        timings = []
        for _ in range(self.repeat):
            shutil.rmtree(self.results, ignore_errors=True)
            timings.append(self.time("run", sweep, "--out", self.results, "--workers", str(workers), "--quiet"))
        record = json.loads((self.results / "run.json").read_text())
        seconds, megabytes = min(t.seconds for t in timings), max(t.megabytes for t in timings)
        count = record["scenarios"]
        return Run(seconds, megabytes, count, record["iterations"] / count, record["checksum"])

    def run_two_at_once(self, sweep: Path) -> float:
        """The least time in which two separate runs, of one worker each, both end on two cores."""

        def once(folder: str) -> float:
            shutil.rmtree(out := self.scratch / folder, ignore_errors=True)
            return self.time("run", sweep, "--out", out, "--workers", "1", "--quiet").seconds

        use_cores(2)
        with ThreadPoolExecutor(2) as pool:
            return min(max(pool.map(once, ("first", "second"))) for _ in range(self.repeat))


def use_cores(count: int) -> None:
    """Confines this process, and those that it starts from now on."""
    if count > len(CORES):
        raise Failure(f"this needs {count} cores, and there are {len(CORES)}")
    os.sched_setaffinity(0, CORES[-count:])


def describe_machine(bench: Bench) -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    ours = subprocess.check_output([bench.lpsweep, "--version"], text=True).strip()
    return (
        f"{ours}, HiGHS {version('highspy')}; {processor[1] if processor else platform.machine()}, {len(CORES)} cores"
    )
