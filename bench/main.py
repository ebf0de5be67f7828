"""The entry point of bench/run. It exits with 1 if a side missed its accuracy."""

import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import alarms
import kernels
import process
import pyarrow.parquet as pq
import solvers
from harness import Bench

RATIOS = {"kernels": kernels.run, "solvers": solvers.run, "process": process.run}
GROUPS = RATIOS | {"scaling": process.scaling, "alarms": alarms.run}


def main(names: list[str]) -> str | None:
    if not set(names) <= set(GROUPS):
        return "the groups are " + ", ".join(GROUPS)
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        bench.sweep(process.grid(1, 1))
        meta = pq.read_metadata(bench.folder / "results/x.parquet").metadata
        print(", ".join(meta[b"runexp." + key].decode() for key in (b"cpu", b"vector", b"platform", b"go_version")))
        print(", ".join(f"{name} {version(name)}" for name in ("numpy", "scipy", "pyarrow", "cxroots")), "on Python", sys.version.split()[0])
        if set(names) & set(RATIOS):
            print("\n| Work | runexp | Beside | Its time | Ratio | Target |\n|---|---|---|---|---|---|")
        for name, group in GROUPS.items():
            if name in names:
                group(bench)
    return "\n".join(bench.faults) or None


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:] or list(GROUPS)))
