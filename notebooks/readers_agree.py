"""Check that pyarrow, Polars and DuckDB read the same values from every table in a results folder.

Usage: python readers_agree.py [FOLDER]

FOLDER defaults to $RUNEXP_RESULTS, or else to the results folder beside this one.
The exit status is 1 if the readers differ or one of them fails, and 2 if there is no table.
"""

import os
import sys
from collections.abc import Callable
from pathlib import Path

import duckdb
import polars as pl
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq


def read_polars(path: Path) -> pa.Table:
    return pl.read_parquet(path, glob=False).to_arrow()


def read_duckdb(path: Path) -> pa.Table:
    literal = "".join(f"[{c}]" if c in "*?[" else c for c in str(path))  # DuckDB takes a path as a pattern
    return duckdb.execute("SELECT * FROM read_parquet(?, hive_partitioning = false)", [literal]).to_arrow_table()


READERS: dict[str, Callable[[Path], pa.Table]] = {"Polars": read_polars, "DuckDB": read_duckdb}


def family(kind: pa.DataType) -> str:
    """Name a type, without the ways of storing text and lists in which the readers differ."""
    if pa.types.is_list(kind) or pa.types.is_large_list(kind):
        return f"list of {family(kind.value_type)}"
    return str(kind).removeprefix("large_").removesuffix("_view")


def same(a: pa.Array, b: pa.Array) -> bool:
    """Compare bit for bit, so that NaN equals itself, and neither null nor -0 passes for another value."""
    if pa.types.is_list(a.type):
        return same(pc.list_value_length(a), pc.list_value_length(b)) and same(a.flatten(), b.flatten())
    if pa.types.is_float64(a.type):
        a, b = a.view(pa.int64()), b.view(pa.int64())
    return bool(a.equals(b))


def differences(want: pa.Table, got: pa.Table) -> list[str]:
    if got.column_names != want.column_names or got.num_rows != want.num_rows:
        return [f"has {got.num_rows} rows of {got.column_names}, not {want.num_rows} of {want.column_names}"]
    found = []
    for name in want.column_names:
        a, b = want[name].combine_chunks(), got[name].combine_chunks()
        if family(a.type) != family(b.type):
            found.append(f"reads {name} as {b.type}, not {a.type}")
        elif not same(a, b.cast(a.type)):
            found.append(f"reads other values in {name}")
    return found


def check(path: Path) -> bool:
    try:
        want = pq.ParquetFile(path).read()
        faults = [f"{reader} {fault}" for reader, read in READERS.items() for fault in differences(want, read(path))]
    except (OSError, pa.ArrowException, pl.exceptions.PolarsError, duckdb.Error) as error:
        faults = [f"cannot be read: {error}"]
    print(f"{path}: " + ("; ".join(faults) or f"{want.num_rows} rows of {want.num_columns} columns agree"))
    return not faults


def main(args: list[str]) -> int:
    folder = Path(args[0] if args else os.environ.get("RUNEXP_RESULTS", Path(__file__).parent.parent / "results"))
    paths = sorted(folder.rglob("*.parquet"))
    if not paths:
        print(f"{folder} holds no results; runexp run writes them", file=sys.stderr)
        return 2
    failures = sum(not check(path) for path in paths)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
