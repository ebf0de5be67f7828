"""Special functions on one core, on the same random points, checked against mpmath."""

from collections.abc import Callable
from functools import partial
from typing import Any

import mpmath as mp
import numpy as np
from harness import ROOT, Bench, Side, fastest, worst
from scipy import special

POINTS = 100_000
CHECKED = 300
EIGHTH = np.exp(1j * np.pi / 4)


def exact(f: Callable[[Any], Any], z: Any) -> Any:
    with mp.workdps(60):
        return np.array([complex(f(mp.mpc(x))) for x in z[:CHECKED]])


def exact_w(z: Any) -> Any:
    return mp.exp(-z * z) * mp.erfc(-1j * z)


def exact_fresnel(x: Any) -> Any:
    turn = mp.expjpi(mp.mpf(1) / 4)
    return mp.sqrt(mp.pi) / 2 / turn * mp.erf(turn * x)


class Case:
    """Points, the right values at the first few, and the scale of their errors."""

    def __init__(self, bench: Bench, z: Any, f: Callable[[Any], Any], floor: Callable[[Any], Any] = np.zeros_like) -> None:
        self.bench, self.z, self.want = bench, z, exact(f, z)
        self.scale = np.maximum(abs(self.want), abs(floor(z[:CHECKED])))

    def compiled(self, program: str, kernel: str, bound: float) -> Side:
        self.z.tofile(self.bench.folder / "in")
        ns = float(self.bench.call(str(self.bench.folder / program), kernel, "in", "out"))
        got = np.fromfile(self.bench.folder / "out", complex, CHECKED)
        return Side(ns * 1e-9, worst(got, self.want, self.scale), bound)

    def scipy(self, f: Callable[[Any], Any], bound: float, before: complex = 1, after: complex = 1) -> Side:
        """Only f is timed, and not the factors that turn it into our function."""
        z = before * self.z
        return Side(fastest(lambda: f(z)) / POINTS, worst(after * f(z[:CHECKED]), self.want, self.scale), bound)


def run(bench: Bench) -> None:
    random = np.random.default_rng(1)

    def box(left: float, right: float, low: float, high: float) -> Any:
        return random.uniform(left, right, POINTS) + 1j * random.uniform(low, high, POINTS)

    def pole_term(z: Any) -> Any:
        return 2 * np.exp(np.where(z.imag < 0, -z * z, -np.inf))

    bench.call("cc", "-O2", "-o", "cerf", str(ROOT / "bench/peers/cerf.c"), "-lcerf")
    upper = Case(bench, box(-6, 6, 0, 6), exact_w)
    batch, wofz = upper.compiled("kernel", "w", 3e-15), upper.scipy(special.wofz, 1e-13)
    scalar = upper.compiled("kernel", "w-scalar", 3e-15)
    bench.row("Batch w(z), [-6, 6] x [0, 6]", batch, "scipy wofz", wofz, 10)
    bench.row("The same", batch, "libcerf", upper.compiled("cerf", "w", 1e-13), None)
    bench.row("The same", batch, "our scalar w(z)", scalar, 4)
    bench.row("Scalar w(z), pure Go", scalar, "scipy wofz", wofz, 2.5)

    for size in 6, 25:
        plane = Case(bench, box(-size, size, -size, size), exact_w, pole_term)
        bench.row(f"Batch w(z), [-{size}, {size}]²", plane.compiled("kernel", "w", 1e-14), "scipy wofz", plane.scipy(special.wofz, 1e-12), 8)

    fresnel = Case(bench, box(-6, 6, -6, 6), exact_fresnel, lambda x: np.minimum(1, abs(x)))
    erf = fresnel.scipy(special.erf, 1e-12, EIGHTH, np.sqrt(np.pi) / 2 / EIGHTH)
    bench.row("Batch Fresnel f(x), [-6, 6]²", fresnel.compiled("kernel", "fresnel", 1e-14), "scipy erf", erf, 8)

    z = box(0, 30, -5, 5)
    for name, peer, right in ("H0", special.hankel1, mp.hankel1), ("J0", special.jv, mp.besselj):
        case = Case(bench, z, partial(right, 0))
        bench.row(f"Complex {name}, [0, 30] x [-5, 5]", case.compiled("kernel", name.lower(), 1e-13), f"scipy {peer.__name__}", case.scipy(partial(peer, 0), 1e-13), 1.5)
