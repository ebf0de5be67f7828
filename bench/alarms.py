"""How often `runexp compare` cries wolf, and how often it finds a real slowdown."""

import shutil
import subprocess
from itertools import pairwise

from harness import ROOT, Bench

TRIALS = 20


def run(bench: Bench) -> None:
    subprocess.run(["go", "build", "-o", f"{bench.folder}/", "./bench/slowed"], cwd=ROOT, check=True)
    # The nightly benchmarks, and one row more whose cost can be set.
    shutil.copytree(ROOT / "bench/nightly", bench.folder / "studies")
    (bench.folder / "studies/work.toml").write_text("method = 'work'\n[params]\nsteps = 100\n[timing]\nmode = 'careful'\n")

    def measure(out: str, slowdown: float) -> str:
        bench.call("env", f"SLOWDOWN={slowdown}", "./slowed", "run", "studies", "--out", out, "--quiet")
        return out

    def regressions(old: str, new: str) -> str:
        report = subprocess.run([bench.runexp, "compare", old, new], cwd=bench.folder, stdout=subprocess.PIPE, text=True, check=False)
        if report.returncode > 1:
            raise RuntimeError(f"compare ended with status {report.returncode}")
        return report.stdout if report.returncode else ""

    plain = [measure(f"plain{i}", 1) for i in range(TRIALS + 1)]
    false = sum(bool(regressions(old, new)) for old, new in pairwise(plain))
    caught = sum("work: 1 row matched\n\nREGRESSION, slower" in regressions(old, measure(f"slow{i}", 1.3)) for i, old in enumerate(plain[:TRIALS]))
    print(f"\nOne build against itself: {false} false alarms in {TRIALS} comparisons.")
    print(f"One row made 30 % slower: caught {caught} times in {TRIALS}.")
