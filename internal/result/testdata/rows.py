"""Writes NAME.json beside each NAME.parquet named: its rows, as pyarrow reads them."""

import json
import sys
from pathlib import Path

import pyarrow.parquet as pq

for name in sys.argv[1:]:
    lines = [json.dumps(row) for row in pq.read_table(name).to_pylist()]
    Path(name).with_suffix(".json").write_text("[\n" + ",\n".join(lines) + "\n]\n")
