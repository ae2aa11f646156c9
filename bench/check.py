"""Checks a results folder against HiGHS.

Status and objective are compared on a seeded sample. Solutions and duals need not be unique, so
an x_, dual_ or slope_ value is checked as a derivative: it must lie between the left and the right
difference quotient of the optimal objective.
"""

import random
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np
import pyarrow.feather

from .reference import STATUSES, Answer, Data, Floats, Sweep

ANSWERS, DERIVATIVES = 100, 25  # how many scenarios are sampled for each


class Results:
    def __init__(self, sweep: Sweep, folder: Path) -> None:
        self.sweep = sweep
        self.table = pyarrow.feather.read_table(folder / "scenarios.arrow")
        self.theta: Floats = np.column_stack([self.numbers(name) for name in sweep.parameters])

    def numbers(self, column: str) -> Floats:
        """A column, with NaN for null."""
        return np.asarray(self.table[column].to_numpy(), float)

    def faults(self) -> Iterator[str]:
        rng, count, objective = random.Random(1), len(self.theta), self.numbers("objective")
        sample = rng.sample(range(count), min(count, ANSWERS))
        yield from self._shape_faults()
        highs = self.sweep.solver()
        for s in sorted(sample):
            ours, data = Answer(self.table["status"][s].as_py(), objective[s]), self.sweep.data(self.theta[s])
            if ours.agrees(self.sweep.solve(highs, data)):
                continue
            if not ours.agrees(cold := self.sweep.solve(self.sweep.solver(), data)):  # a hot start can be wrong too
                yield f"scenario {s}: lpsweep has {ours}, HiGHS {cold}"
        yield from self._derivative_faults(sorted([s for s in sample if np.isfinite(objective[s])][:DERIVATIVES]), rng)

    def _shape_faults(self) -> Iterator[str]:
        sweep, count = self.sweep, len(self.theta)
        if not set(self.table["status"].unique().to_pylist()) <= set(STATUSES.values()):
            yield "some scenarios have no answer"
        if not np.array_equal(self.numbers("scenario"), np.arange(count)):
            yield "the scenario column is not 0, 1, 2, ..."
        if count != sweep.settings.get("samples", count):
            yield f"{count} rows, not the number of samples asked for"
        if sweep.design == "grid":
            grid = np.stack(np.meshgrid(*sweep.axes(), indexing="ij"), -1).reshape(-1, len(sweep.parameters))
            if grid.shape != self.theta.shape or not np.allclose(grid, self.theta, rtol=1e-12, atol=1e-12):
                yield "the parameter columns are not the grid, in order"

    def _derivative_faults(self, sample: list[int], rng: random.Random) -> Iterator[str]:
        sweep, highs = self.sweep, self.sweep.solver()
        recorded = set(self.table.column_names)
        subjects: dict[str, Iterable[str]] = {"x": sweep.columns, "dual": sweep.rows, "slope": sweep.parameters}
        choices = {kind: [name for name in names if f"{kind}_{name}" in recorded] for kind, names in subjects.items()}
        for s in sample:
            here = sweep.solve(highs, sweep.data(self.theta[s])).objective
            for kind, name in [(kind, rng.choice(names)) for kind, names in choices.items() if names]:
                nudges = [self._nudged(kind, name, self.theta[s], sign) for sign in (-1, 1)]
                quotients = [(sweep.solve(highs, data).objective - here) / step for data, step in nudges]
                if np.isnan(quotients).any():  # at the edge of the ground with an optimum
                    continue
                value = self.numbers(f"{kind}_{name}")[s]
                room = 1e-4 * max(1, abs(value)) + 1e-9 * max(1, abs(here)) / abs(nudges[0][1])
                if not min(quotients) - room <= value <= max(quotients) + room:
                    yield f"scenario {s}: {kind}_{name} is {value}, outside {sorted(quotients)}"

    def _nudged(self, kind: str, name: str, theta: Floats, sign: int) -> tuple[Data, float]:
        """The data after a small step in what the column is the derivative by, and that step."""
        sweep = self.sweep
        if kind == "slope":
            k, moved = list(sweep.parameters).index(name), theta.copy()
            step = sign * 1e-4 * max(1, abs(theta[k]))
            moved[k] += step
            return sweep.data(moved), step
        data = sweep.data(theta)
        vector, at = (data["rhs"], sweep.rows[name]) if kind == "dual" else (data["cost"], sweep.columns[name])
        step = sign * 1e-3 * max(1, abs(vector[at]))
        vector[at] += step
        return data, step
