"""Finds the sweeps to measure. Each is copied to the scratch folder, with absolute paths."""

import json
import re
import sys
from pathlib import Path

from . import generate
from .product import HERE, ROOT, Bench, Failure

# These hold a public data set's demands, so they are kept with the models and not here.
BESIDE_CORPUS = ("storm", "ssn")


def stage(bench: Bench, path: Path, base: Path | None = None) -> Path:
    """Copies a sweep whose files are relative to `base`, by default its own folder."""

    def absolute(line: re.Match[str]) -> str:
        return line[1] + json.dumps(str(((base or path.parent) / line[3]).resolve()), ensure_ascii=False)

    copy = bench.scratch / path.name
    copy.write_text(re.sub(r"""(?m)^((?:file|table) *= *)(["'])(.*?)\2""", absolute, path.read_text()))
    return copy


def public(bench: Bench) -> dict[str, Path]:
    if not bench.corpus:
        return {}
    found = {path.stem: stage(bench, path, bench.corpus) for path in sorted(HERE.glob("sweeps/public/*.toml"))}
    beside = [bench.corpus.parent / "sweeps" / f"{name}.toml" for name in BESIDE_CORPUS]
    return found | {path.stem: stage(bench, path) for path in beside if path.exists()}


def own(bench: Bench) -> dict[str, Path]:
    paths = [stage(bench, HERE / "sweeps/factory.toml"), stage(bench, ROOT / "configs/dispatch.toml")]
    return {path.stem: path for path in [*paths, generate.planning(bench.scratch), generate.shipping(bench.scratch)]}


def choose(bench: Bench, names: list[str]) -> list[list[Path]]:
    """The sweeps asked for, in groups that get a table each."""
    ours, theirs = own(bench), public(bench)
    if names:
        known = ours | theirs
        if unknown := [name for name in names if name not in known and not Path(name).is_file()]:
            raise Failure(f"{unknown[0]} is neither a file nor one of {', '.join(known)}")
        return [[known.get(name) or stage(bench, Path(name)) for name in names]]
    if not theirs:
        print("LPSWEEP_CORPUS is not set, so the public models are left out.", file=sys.stderr)
        return [list(ours.values())]
    standard = [ours.pop("factory"), *theirs.values()]
    return [standard, list(ours.values())]


def tenfold(path: Path) -> Path:
    """A staged sweep with ten times the samples, or ten times the points on its first axis."""
    text, found = re.subn(r"(?m)^((?:samples|points) *= *\d+)\b", r"\g<1>0", path.read_text(), count=1)
    if not found:
        raise Failure(f"{path.name} has neither samples nor points to multiply")
    larger = path.with_stem(path.stem + "-tenfold")
    larger.write_text(text)
    return larger
