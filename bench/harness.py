"""Running and timing programs, and printing what was measured."""

import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow.parquet as pq

ROOT = Path(__file__).resolve().parent.parent


def duration(seconds: float) -> str:
    for unit, size in ("s", 1), ("ms", 1e-3), ("µs", 1e-6):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds * 1e9:.3g} ns"


def fastest(work: Callable[[], object], seconds: float = 0.5) -> float:
    """The least time of several calls: a busy machine only ever adds to it."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < seconds:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def column(table: Any, name: str) -> Any:
    """A complex column of a result."""
    return table[name + "_re"].to_numpy() + 1j * table[name + "_im"].to_numpy()


def worst(got: Any, want: Any, scale: Any = None) -> float:
    """The largest error, relative to want unless a scale is given."""
    return float(np.max(np.abs(got - want) / (np.abs(want) if scale is None else scale)))


@dataclass
class Side:
    """One contestant: its time, its error, and the error that it must not pass."""

    seconds: float
    error: float = 0
    bound: float = 0

    def __str__(self) -> str:
        return duration(self.seconds) + (f", error {self.error:.1e}" if self.bound else "")


class Bench:
    """A scratch folder with the built programs, and the tally of what went wrong."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.faults: list[str] = []
        self.runexp = str(folder / "runexp")
        subprocess.run(["go", "build", "-o", f"{folder}/", "./cmd/runexp", "./bench/kernel"], cwd=ROOT, check=True)

    def call(self, *command: str) -> str:
        return subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.PIPE, text=True).stdout

    def write(self, experiment: str) -> None:
        """Makes x.toml, with no result beside it."""
        (self.folder / "x.toml").write_text(experiment)
        shutil.rmtree(self.folder / "results", ignore_errors=True)

    def result(self, columns: list[str] | None = None) -> Any:
        return pq.read_table(self.folder / "results/x.parquet", columns=columns)

    def careful(self, experiment: str) -> Any:
        """The result of an experiment under careful timing."""
        self.write(experiment + "\n[timing]\nmode = 'careful'\nsamples = 9\n")
        self.call(self.runexp, "run", "x.toml", "--quiet")
        return self.result()

    def process(self, *command: str) -> tuple[float, float]:
        """A command's wall time and its peak memory in MB."""
        # A child's peak starts from its parent's, so the parent must be small.
        probe = (
            "import resource, subprocess, sys, time; start = time.perf_counter(); "
            "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); "
            "print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024)"
        )
        seconds, megabytes = self.call(sys.executable, "-S", "-c", probe, *command).split()
        return float(seconds), float(megabytes)

    def sweep(self, experiment: str, *flags: str) -> tuple[float, float]:
        self.write(experiment)
        return self.process(self.runexp, "run", "x.toml", "--quiet", *flags)

    def row(self, work: str, ours: Side, peer: str, theirs: Side, target: float | None) -> None:
        ratio = theirs.seconds / ours.seconds
        goal = "" if target is None else f"{target:g}" + ("" if ratio >= target else ", not met")
        print(f"| {work} | {ours} | {peer} | {theirs} | {ratio:.{3 if ratio < 1000 else 5}g} | {goal} |", flush=True)
        for name, side in ("runexp", ours), (peer, theirs):
            if not side.error <= side.bound:
                self.faults.append(f"{work}: {name} is off by {side.error:.2g}, more than {side.bound:g}")
