"""Write the fixtures in this folder with pandas, Polars, DuckDB, PyArrow and NumPy.

Every file named same_* holds the same three rows.
"""

from pathlib import Path

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq

HERE = Path(__file__).parent
COLUMNS: dict[str, list[object]] = {
    "n": [1, 2, 3],
    "x": [0.1, -2.5, None],
    "rule": ["left", "mid", "left"],
    "on": [True, False, True],
    "z_re": [1.0, 3.0, 5.0],
    "z_im": [2.0, -4.0, 0.5],
}


def from_pandas() -> None:
    """Write an index, float32, small integers and a category."""
    frame = pd.DataFrame(COLUMNS, index=[7, 3, 9])
    frame = frame.astype({"n": "uint8", "x": "float32", "rule": "category"})
    frame.to_parquet(HERE / "same_pandas.parquet")
    frame.to_csv(HERE / "same_pandas.csv")
    frame.to_csv(HERE / "same_pandas_german.csv", sep=";", decimal=",")
    frame.to_csv(HERE / "same_pandas_utf16.tsv", sep="\t", encoding="utf-16")
    text = frame.to_string(na_rep="NA")
    (HERE / "same_pandas.txt").write_text(text + "\n")


def from_polars() -> None:
    """Write a struct for the complex column, with two compressions."""
    frame = pl.DataFrame(COLUMNS).cast(
        {"n": pl.Int16, "x": pl.Float32, "rule": pl.Categorical}
    )
    frame.write_csv(HERE / "same_polars.csv")
    frame.write_parquet(HERE / "same_polars.parquet")
    nested = frame.with_columns(z=pl.struct(re="z_re", im="z_im")).drop("z_re", "z_im")
    nested.write_parquet(HERE / "same_polars_lz4.parquet", compression="lz4")


def from_duckdb() -> None:
    """Write decimals of each width, which is what DuckDB makes of 0.1."""
    db = duckdb.connect()
    db.register("t", pa.table(COLUMNS))
    query = """SELECT n::UBIGINT n, x::DECIMAL(30, 20) x,
        rule::ENUM('left', 'mid') "rule", "on",
        z_re::DECIMAL(4, 1) z_re, z_im::DECIMAL(18, 3) z_im FROM t"""
    db.execute(f"COPY ({query}) TO '{HERE / 'same_duckdb.parquet'}'")
    db.execute(f"COPY ({query}) TO '{HERE / 'same_duckdb.csv'}'")
    db.execute(f"COPY t TO '{HERE / 'same_duckdb_v2.parquet'}' (PARQUET_VERSION V2)")
    odd = """SELECT 1 n, [1, 2] list, DATE '2020-01-01' "day", NULL nothing,
        18446744073709551615::UBIGINT huge"""
    db.execute(f"COPY ({odd}) TO '{HERE / 'odd_duckdb.parquet'}'")


def from_pyarrow() -> None:
    """Write several row groups, checksums and the newer kind of page."""
    pq.write_table(
        pa.table(COLUMNS),
        HERE / "same_pyarrow.parquet",
        row_group_size=2,
        data_page_version="2.0",
        compression="gzip",
        write_page_checksum=True,
        store_schema=False,
    )


def from_numpy() -> None:
    """Write complex numbers under a header in a comment."""
    rows = np.array([[1 + 2j, 0.5], [3 - 4j, -1]])
    np.savetxt(HERE / "complex_numpy.txt", rows, header="z w")


if __name__ == "__main__":
    from_pandas()
    from_polars()
    from_duckdb()
    from_pyarrow()
    from_numpy()
