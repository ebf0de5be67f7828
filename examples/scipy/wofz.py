"""A runexp worker: SciPy's Faddeeva function, one JSON line for each point."""

import json
import sys
import time

from scipy.special import wofz


def main() -> None:
    """Answer requests until runexp closes the input."""
    for line in sys.stdin:
        request = json.loads(line)
        z = complex(*request["params"]["z"])
        start = time.perf_counter_ns()
        w = wofz(z)
        elapsed = time.perf_counter_ns() - start
        outputs = {"value": [w.real, w.imag]}
        answer = {"id": request["id"], "outputs": outputs, "time_ns": elapsed}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
