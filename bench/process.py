"""Whole runs, from the command line to the file."""

import sys

import numpy as np
import pyarrow.parquet as pq
from harness import ROOT, Bench, Side, column, duration, worst
from kernels import exact, exact_w

UNEVEN = """method = "wire.mom"
[params]
thickness = [0.001, 0.002, 0.005, 0.01]
mode = { from = 1, to = 5, step = 1 }
segments = { from = 40, to = 1280, factor = 2 }
"""


def grid(rows: int, columns: int) -> str:
    return f"method = 'faddeeva.auto'\n[params]\nz = {{re = {{from=-6, to=6, count={rows}}}, im = {{from=0, to=6, count={columns}}}}}\n"


def run(bench: Bench) -> None:
    ours, theirs = [], []
    for _ in range(5):  # in turn, so that both meet the same disk
        ours.append(bench.sweep(grid(3000, 3000)))
        (bench.folder / "peer.parquet").unlink(missing_ok=True)
        theirs.append(bench.process(sys.executable, str(ROOT / "bench/peers/sweep.py"), "3000", "peer.parquet"))
    sides = []
    for runs, path, bound in (ours, "results/x.parquet", 3e-15), (theirs, "peer.parquet", 1e-13):
        table = pq.read_table(bench.folder / path, columns=["z_re", "z_im", "value_re", "value_im"]).take(np.arange(0, 9_000_000, 30_011))
        sides.append(Side(min(runs)[0], worst(column(table, "value"), exact(exact_w, column(table, "z"))), bound))
    bench.row(f"9 million points to Parquet, in {max(m for _, m in ours):.0f} MB", sides[0], f"a script, in {max(m for _, m in theirs):.0f} MB", sides[1], 2)

    times = [(bench.sweep(UNEVEN, "--jobs", "2")[0], bench.sweep(UNEVEN, "--jobs", "1")[0]) for _ in range(3)]
    bench.row("120 uneven points, `--jobs 2`", Side(min(t[0] for t in times)), "`--jobs 1`", Side(min(t[1] for t in times)), 1.8)

    one = min(bench.sweep(grid(1, 1))[0] for _ in range(15))
    imports = min(bench.process(sys.executable, "-c", "import scipy.special, pyarrow")[0] for _ in range(15))
    bench.row("A run of one point", Side(one), "importing scipy.special and pyarrow", Side(imports), 5)


def scaling(bench: Bench) -> None:
    print("\n| Work | Points | Time | A point | Peak memory |\n|---|---|---|---|---|")

    def show(work: str, points: int, experiment: str) -> None:
        seconds, megabytes = min(bench.sweep(experiment) for _ in range(3))
        print(f"| {work} | {points:,} | {duration(seconds)} | {duration(seconds / points)} | {megabytes:.0f} MB |", flush=True)

    for rows in 1000, 10_000, 100_000:
        show("Sweep of w(z)", rows * 1000, grid(rows, 1000))
    for rows in 250, 500, 1000:
        bench.sweep(grid(rows, 1000))
        table = bench.result(["z_re", "z_im", "value_re", "value_im"])
        shuffled = np.random.default_rng(1).permutation(np.column_stack([c.to_numpy() for c in table.columns]))
        np.savetxt(bench.folder / "reference.csv", shuffled, "%.17g", ",", header=",".join(table.column_names), comments="")
        show("Join with a shuffled CSV file", rows * 1000, grid(rows, 1000) + "[reference]\nfile = 'reference.csv'\n[[check]]\nassert = 'abs_err == 0'")
