"""Runs the snippets of docs/results.md, given as JSON on stdin, and checks what they load."""

import csv
import json
import sys

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa

TYPES = {"scenario": "int64", "basis": "int64", "iterations": "int32", "residual": "float"}
TEXTS = ("label", "status", "reason")
INFEASIBLE = ["Christmas", "hill mill shut", "port shut and bridge repairs"]


def as_arrow(frame: object) -> pa.Table:
    if isinstance(frame, pd.DataFrame):
        return pa.Table.from_pandas(frame)
    if isinstance(frame, pl.DataFrame | pl.LazyFrame):
        return frame.lazy().collect().to_arrow()
    assert isinstance(frame, duckdb.DuckDBPyRelation), type(frame)
    return pa.table(frame)


def check_types(table: pa.Table) -> None:
    for field in table.schema:
        got = str(field.type).removeprefix("large_").removesuffix("_view")
        assert got == ("string" if field.name in TEXTS else TYPES.get(field.name, "double")), field


def check_values(table: pa.Table) -> None:
    rows = table.to_pylist()
    assert [row["scenario"] for row in rows] == list(range(13))
    assert [row["label"] for row in rows if row["status"] == "infeasible"] == INFEASIBLE
    assert abs(rows[0]["objective"] - 12160) < 1e-6 and abs(rows[0]["dual_mill_port"] + 7) < 1e-9
    after_status = table.column_names[table.column_names.index("status") + 1 :]
    for row in rows:
        nulls = {name for name, value in row.items() if value is None}
        optimal = row["status"] == "optimal"
        assert nulls == ({"reason"} if optimal else set(after_status) - {"reason", "iterations"}), row


def check_csv(reference: pa.Table) -> None:
    with open("transport.csv", encoding="utf-8", newline="") as file:
        for cells, row in zip(csv.DictReader(file), reference.to_pylist(), strict=True):
            for name, value in row.items():
                got = type(value)(cells[name]) if cells[name] else None
                assert got == value or (name == "residual" and abs(got - value) <= 1e-6 * value), (name, got, value)


def main() -> None:
    reference = pa.ipc.open_file("results/transport/scenarios.arrow").read_all()
    reference.validate(full=True)
    assert reference.schema.field("bridge_toll").metadata == {b"unit": b"EUR/t"}
    check_csv(reference)
    made, loads = {}, 0
    for snippet in json.load(sys.stdin):
        names = {}
        exec(snippet, names)  # noqa: S102
        made |= names
        if "df" in names:
            print("checking", snippet, file=sys.stderr)
            table = as_arrow(names["df"])
            check_types(table)
            check_values(table)
            assert table.to_pylist() == reference.to_pylist()
            loads += 1
    assert loads == 6, "three readers, each of Arrow and of Parquet"
    assert list(made["failed"].label) == INFEASIBLE
    assert sorted(made["dearest"]["objective"].round()) == [15665, 16090, 17740]
    assert [row[:2] for row in made["by_status"]] == [("infeasible", 3), ("optimal", 10)]
    assert made["prices"].shape == (13, 8) and made["prices"].mill_port.isna().sum() == 3
    assert made["prices"].mill_port[0] == reference["dual_mill_port"][0].as_py()


main()
