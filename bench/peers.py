"""Hot-started HiGHS and Clp loops, as an expert would write them, timed on their solver calls alone."""

import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import highspy
import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .product import HERE
from .reference import TARGETS, Floats, Indices, Sweep, answer_of

STRETCHES, STRETCH = 10, 2000  # of a longer sweep, the peers solve only this much
HIGHS_DUAL, HIGHS_PRIMAL = 1, 4  # values of simplex_strategy
CLP_MODES = ("3", "7")  # values of startFinishOptions: what is kept between solves
SECONDS, PIVOTS, OBJECTIVE = range(3)  # the columns of a log, which has a row for each solve


@dataclass(frozen=True)
class Effort:
    seconds: float
    pivots: float  # per scenario


def snake(shape: list[int]) -> NDArray[np.int64]:
    """A grid's scenario numbers, ordered so that each is one step from the last."""
    order = np.zeros(1, np.int64)
    for size in shape:
        steps = np.tile(np.arange(size), (len(order), 1))
        steps[1::2] = steps[1::2, ::-1]
        order = (order[:, None] * size + steps).ravel()
    return order


def route(sweep: Sweep, count: int) -> tuple[NDArray[np.int64], Floats]:
    """The scenarios that the peers solve, in order, and how many scenarios each stands for."""
    order = snake([len(axis) for axis in sweep.axes()] if sweep.design == "grid" else [count])
    if count <= STRETCHES * STRETCH:
        return order, np.ones(count)
    starts = np.linspace(0, count - STRETCH, STRETCHES).astype(int)
    share = np.full(STRETCHES * STRETCH, count / (STRETCHES * (STRETCH - 1)))
    share[::STRETCH] = 0  # the jump to a stretch is no part of the real route
    share[0] = 1
    return np.concatenate([order[s : s + STRETCH] for s in starts]), share


def changes(sweep: Sweep, theta: Floats) -> Iterator[dict[str, tuple[Indices, Floats]]]:
    """For each scenario and target, the entries that differ from the last scenario's, and their values."""
    last = {target: sweep.base[target][effect.index] for target, effect in sweep.effects.items()}
    for point in theta:
        change = {}
        for target, effect in sweep.effects.items():
            now = effect.at(point)
            moved = now != last[target]
            change[target], last[target] = (effect.index[moved], now[moved]), now
        yield change


def highs_log(sweep: Sweep, theta: Floats) -> Floats:
    highs = sweep.solver()
    log: list[tuple[float, float, float]] = []
    lower, upper = sweep.base["lower"].copy(), sweep.base["upper"].copy()
    for change in changes(sweep, theta):
        (rows, rhs), (costed, cost) = change["rhs"], change["cost"]
        lower[change["lower"][0]], upper[change["upper"][0]] = change["lower"][1], change["upper"][1]
        bounded = np.union1d(change["lower"][0], change["upper"][0])
        sides, bounds = (rhs + sweep.below[rows], rhs + sweep.above[rows]), (lower[bounded], upper[bounded])
        highs.setOptionValue("simplex_strategy", HIGHS_PRIMAL if log and not len(rows) + len(bounded) else HIGHS_DUAL)
        begin = time.perf_counter()
        if len(rows):
            highs.changeRowsBounds(len(rows), rows, *sides)  # type: ignore[attr-defined]
        if len(costed):
            highs.changeColsCost(len(costed), costed, cost)
        if len(bounded):
            highs.changeColsBounds(len(bounded), bounded, *bounds)
        highs.run()
        log.append((time.perf_counter() - begin, highs.getInfo().simplex_iteration_count, answer_of(highs).objective))
    return np.array(log)


def build_clp_loop(folder: Path) -> Path:
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "clp"], text=True).split()
    program = folder / "clp_loop"
    subprocess.run(["g++", "-O2", HERE / "clp_loop.cpp", "-o", program, *flags], check=True)
    return program


def clp_logs(sweep: Sweep, theta: Floats, program: Path) -> Iterator[Floats]:
    """A log for each of Clp's modes that runs to the end."""
    sign = -1.0 if sweep.lp.sense_ == highspy.ObjSense.kMaximize else 1.0
    matrix, base, dump = sweep.lp.a_matrix_, sweep.base, program.with_name("clp_dump")
    with dump.open("wb") as file:

        def put(dtype: DTypeLike, *vectors: ArrayLike) -> None:
            for vector in vectors:
                array = np.asarray(vector, dtype)
                file.write(np.int64(len(array)).tobytes() + array.tobytes())

        put(np.int32, matrix.start_, matrix.index_)
        put(float, matrix.value_, base["lower"], base["upper"], sign * base["cost"], base["rhs"])
        put(float, sweep.below, sweep.above)
        put(np.int32, [len(theta)])
        for change in changes(sweep, theta):
            for target in TARGETS:
                put(np.int32, change[target][0])
                put(float, change[target][1] * (sign if target == "cost" else 1))
    for mode in CLP_MODES:
        run = subprocess.run([program, dump, mode], capture_output=True, text=True, check=False)
        if run.returncode == 0:
            log = np.array([line.split() for line in run.stdout.splitlines()], float)
            log[:, OBJECTIVE] = sign * log[:, OBJECTIVE] + sweep.lp.offset_
            yield log


def efforts(sweep: Sweep, theta: Floats, clp_loop: Path) -> tuple[Effort, Effort | None]:
    """What the whole sweep takes HiGHS, and Clp in its faster mode that gives HiGHS's answers."""
    order, share = route(sweep, len(theta))

    def effort(log: Floats) -> Effort:
        return Effort(float(log[:, SECONDS] @ share), float(log[:, PIVOTS] @ share) / len(theta))

    highs = highs_log(sweep, theta[order])
    clp = [
        effort(log)
        for log in clp_logs(sweep, theta[order], clp_loop)
        if np.isclose(log[:, OBJECTIVE], highs[:, OBJECTIVE], rtol=1e-5, atol=1e-5, equal_nan=True).mean() > 0.99
    ]
    return effort(highs), min(clp, key=lambda e: e.seconds, default=None)
