"""Saves one table in the given folder as the usual libraries do: good_* whole, and gap_* with a missing value."""

import decimal
import os
import sys

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.feather
import pyarrow.parquet

os.chdir(sys.argv[1])
for kind, last in (("good", 1000), ("gap", None)):
    columns = {"label": ["Zürich", "dry, hot"], "a": [1234.5, 0.25], "b": [-2, last]}
    frame = pd.DataFrame(columns)
    frame.to_parquet(f"{kind}_pandas.parquet")
    frame.to_feather(f"{kind}_pandas.feather")
    frame.to_excel(f"{kind}_pandas.xlsx")
    frame.to_csv(f"{kind}_pandas.csv.gz", sep=";", decimal=",")
    frame.astype({"label": "category", "a": "float32"}).set_axis([7, 3]).to_parquet(f"{kind}_indexed.parquet")
    pl.DataFrame(columns).write_parquet(f"{kind}_polars.parquet")
    pl.DataFrame(columns).write_ipc(f"{kind}_polars.arrow")
    pl.DataFrame(columns).cast({"label": pl.Categorical}).write_ipc_stream(f"{kind}_polars.arrows", compression="zstd")
    exact = pa.table({**columns, "a": [decimal.Decimal("1234.50"), decimal.Decimal("0.25")]})
    pyarrow.feather.write_feather(exact, f"{kind}_decimal.arrow", chunksize=1)
    pyarrow.parquet.write_table(exact, f"{kind}_groups.parquet", row_group_size=1, data_page_version="2.0")
    duckdb.from_arrow(exact).write_parquet(f"{kind}_duckdb.parquet")

pd.DataFrame({"a": [[1, 2]]}).to_parquet("nested.parquet")
pd.DataFrame({"a": [[1, 2]]}).to_feather("nested.arrow")
pyarrow.parquet.write_table(pa.table({"a": [1.0, float("nan")]}), "nan.parquet")
pyarrow.parquet.write_table(pa.table({"a": [1.0, None, 2.0]}), "null_row.parquet")


def save(name, table):
    pyarrow.parquet.write_table(table, f"{name}.parquet")
    pyarrow.feather.write_feather(table, f"{name}.arrow")


def save_labels(name, labels, shown=None):
    """Saves the labels, and beside them how they should read: as pandas shows each, unless that is given."""
    save(f"labels_{name}", pa.table(pd.DataFrame({"label": labels})))
    with open(f"labels_{name}.txt", "w") as file:
        file.write(" ".join(shown or map(str, labels)))


for k, frequency in enumerate(["Y", "Y-JUN", "Q", "Q-MAR", "M", "2M", "W", "W-WED", "D", "h", "min", "s", "ms", "us", "ns"]):
    save_labels(f"period{k}", pd.PeriodIndex(["1969-12-27 13:14:15", "2031-05-04 01:02:03.456"], freq=frequency))
save_labels("duration", pd.to_timedelta(["36h", "-2h", "1.5s"]))
save_labels("zone", pd.DatetimeIndex(["2031-05-04", "2031-05-04 08:30"], tz="Europe/Berlin"), ["2031-05-04", "2031-05-04 08:30:00"])
save_labels("offset", pd.DatetimeIndex(["2031-05-04 00:00-05:30"]), ["2031-05-04"])
save_labels("twice", pd.date_range("2031-10-26 00:00Z", periods=2, freq="h").tz_convert("Europe/Berlin"))

unread = {
    "_list": [[1], None],
    "_record": [{"x": 1, "y": ["z"]}] * 2,
    "_bytes": [b"\xff\x00"] * 2,
    "_map": pa.array([[("x", 1)]] * 2, pa.map_(pa.string(), pa.int8())),
    "_null": pa.nulls(2),
}
save("beside", pa.table({**unread, "label": ["Zürich", "dry, hot"], "_more": [[[1]], []], "a": [1234.5, 0.25], "b": [-2, 1000]}))
save("infinite", pa.table({"a": [float("inf"), -float("inf"), 1e30]}))
save("zone", pa.table({"label": pa.array([0], pa.timestamp("s", "Mars/Base"))}))
durations = pd.DataFrame({"a": pd.to_timedelta(["36h"])})
save("duration", pa.table(durations))
pl.from_pandas(durations).write_parquet("polars_duration.parquet")
pl.from_pandas(durations).write_ipc("polars_duration.arrow")
duckdb.sql("select interval 36 hours as a").write_parquet("interval.parquet")
