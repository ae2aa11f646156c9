"""A second reading of a sweep file, solved by HiGHS. It knows no free rows, and tables only as plain CSV."""

import re
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from .product import Failure

Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Data = dict[str, Floats]  # a vector for each of TARGETS

TARGETS = ("rhs", "cost", "lower", "upper")
STATUSES = {
    highspy.HighsModelStatus.kOptimal: "optimal",
    highspy.HighsModelStatus.kInfeasible: "infeasible",
    highspy.HighsModelStatus.kUnbounded: "unbounded",
}


@dataclass(frozen=True)
class Answer:
    status: str
    objective: float  # NaN without an optimum

    def agrees(self, other: "Answer") -> bool:
        close = abs(self.objective - other.objective) <= 1e-6 * max(1, abs(other.objective))
        return self.status == other.status and (self.status != "optimal" or close)


@dataclass(frozen=True)
class Affine:
    """The entries at `index` take the values `constant + weight @ theta`."""

    index: Indices
    constant: Floats
    weight: Floats

    def at(self, theta: Floats) -> Floats:
        return self.constant + self.weight @ theta


def new_highs() -> highspy.Highs:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("threads", 1)
    return highs


def read_model(highs: highspy.Highs, path: Path) -> None:
    if highs.readModel(str(path)) == highspy.HighsStatus.kError:
        raise Failure(f"HiGHS cannot read {path}")


def answer_of(highs: highspy.Highs) -> Answer:
    status = STATUSES.get(highs.getModelStatus(), "unknown")
    return Answer(status, highs.getObjectiveValue() if status == "optimal" else np.nan)


def weights_by_index(names: str | list[str] | dict[str, float], position: dict[str, int]) -> dict[int, float]:
    if not isinstance(names, dict):
        names = dict.fromkeys([names] if isinstance(names, str) else names, 1.0)
    weights: dict[int, float] = {}
    for pattern, weight in names.items():
        regex = re.compile(".*".join(map(re.escape, pattern.split("*"))))
        found = [pattern] if pattern in position else list(filter(regex.fullmatch, position))
        if not found:
            raise Failure(f"nothing in HiGHS's model matches {pattern!r}")
        weights |= {position[name]: weight for name in found}
    return weights


class Sweep:
    def __init__(self, path: Path, lpsweep: Path) -> None:
        """Reads a staged sweep. lpsweep only turns a model that is written inline into a file."""
        spec = tomllib.loads(path.read_text())
        self.settings: dict[str, Any] = spec.get("sweep", {})
        self.design: str = self.settings.get("design", "grid")
        self.parameters: dict[str, dict[str, Any]] = spec.get("parameters", {}) | self._table_parameters()
        self.lp = lp = self._read_lp(spec["model"], path, lpsweep)
        self.rows = {name: i for i, name in enumerate(lp.row_names_)}
        self.columns = {name: j for j, name in enumerate(lp.col_names_)}
        row_lower, row_upper = np.array(lp.row_lower_), np.array(lp.row_upper_)
        rhs = np.nan_to_num(np.where(np.isfinite(row_upper), row_upper, row_lower), neginf=0)
        self.below, self.above = row_lower - rhs, row_upper - rhs
        self.base: Data = dict(zip(TARGETS, map(np.array, (rhs, lp.col_cost_, lp.col_lower_, lp.col_upper_))))
        self.effects = {target: self._affine(target) for target in TARGETS}

    def _table_parameters(self) -> dict[str, dict[str, Any]]:
        if self.design != "table":
            return {}
        headings = Path(self.settings["table"]).read_text().splitlines()[0].split(",")
        return {h: {"set": dict([h.split(":", 1)])} for h in headings if ":" in h}

    @staticmethod
    def _read_lp(model: dict[str, Any], path: Path, lpsweep: Path) -> highspy.HighsLp:
        file = path.parent / model.get("file", path.stem + "-inline.mps")
        if "file" not in model:
            subprocess.run([lpsweep, "convert", path, file], check=True, capture_output=True)
        highs = new_highs()
        read_model(highs, file)
        lp = highs.getLp()
        lp.integrality_ = []
        if "sense" in model:
            lp.sense_ = highspy.ObjSense.kMaximize if model["sense"].startswith("max") else highspy.ObjSense.kMinimize
        return lp

    def _affine(self, target: str) -> Affine:
        base, position = self.base[target], self.rows if target == "rhs" else self.columns
        constant, weight = base.copy(), np.zeros((len(base), len(self.parameters)))
        for k, parameter in enumerate(self.parameters.values()):
            for verb in ("set", "scale", "add"):
                for at, factor in weights_by_index(parameter.get(verb, {}).get(target, []), position).items():
                    if verb == "scale" and not np.isfinite(base[at]):
                        continue
                    weight[at, k] += base[at] if verb == "scale" else factor
                    if verb != "add":
                        constant[at] = 0
            if target == "cost" and "price" in parameter.get("add", {}):
                weight[:, k] += self._priced(weights_by_index(parameter["add"]["price"], self.rows))
        index = np.flatnonzero(weight.any(axis=1) | (constant != base)).astype(np.int32)
        return Affine(index, constant[index], weight[index])

    def _priced(self, prices: dict[int, float]) -> Floats:
        matrix = self.lp.a_matrix_
        columns = np.repeat(np.arange(len(self.columns)), np.diff(matrix.start_))
        terms = [prices.get(i, 0) * value for i, value in zip(matrix.index_, matrix.value_)]
        return np.bincount(columns, terms, len(self.columns)).astype(np.float64)

    def axes(self) -> list[Floats]:
        """The values of each parameter of a grid."""

        def values(parameter: dict[str, Any]) -> Floats:
            if "values" in parameter:
                return np.array(parameter["values"], float)
            low, high = parameter["range"]
            if step := parameter.get("step"):
                return np.arange(float(low), float(high + step * 1e-9), float(step))
            return np.linspace(float(low), float(high), int(parameter["points"]))

        return [values(parameter) for parameter in self.parameters.values()]

    def data(self, theta: Floats) -> Data:
        data = {target: vector.copy() for target, vector in self.base.items()}
        for target, effect in self.effects.items():
            data[target][effect.index] = effect.at(theta)
        return data

    def solver(self) -> highspy.Highs:
        highs = new_highs()
        highs.passModel(self.lp)
        return highs

    def solve(self, highs: highspy.Highs, data: Data) -> Answer:
        """Solves from the basis that `highs` has."""
        rows, columns = np.arange(len(self.rows), dtype=np.int32), np.arange(len(self.columns), dtype=np.int32)
        highs.changeRowsBounds(len(rows), rows, data["rhs"] + self.below, data["rhs"] + self.above)  # type: ignore[attr-defined]
        highs.changeColsCost(len(columns), columns, data["cost"])
        highs.changeColsBounds(len(columns), columns, data["lower"], data["upper"])
        highs.run()
        return answer_of(highs)
