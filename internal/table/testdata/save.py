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
