"""Whole methods, from typed formulas, beside SciPy's quad and cxroots at equal accuracy."""

import cmath
import logging
import math
import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import cxroots
import mpmath as mp
import numpy as np
from harness import ROOT, Bench, Side, column, fastest, worst
from scipy import special
from scipy.integrate import quad

TOLERANCES = [10.0**-k for k in range(4, 14)]


def loosest(solve: Callable[[float], complex], want: complex, bound: float) -> Side:
    """The peer at the loosest tolerance that reaches the bound, which is its best case."""
    for tolerance in TOLERANCES:
        error = abs(solve(tolerance) - want) / abs(want)
        if error <= bound:
            break
    return Side(fastest(partial(solve, tolerance), 0.02), error, bound)


def integrate(f: Callable[[float], complex], a: float, b: float, tolerance: float) -> complex:
    return complex(quad(f, a, b, epsabs=0, epsrel=tolerance, limit=100_000, complex_func=True)[0])


def oscillatory(bench: Bench) -> None:
    with mp.workdps(40):  # completing the square gives an error function
        root, shift = mp.sqrt(-10_000j), 1 / mp.mpc(0, 20_000)
        want = complex(mp.exp(-shift / 2) * mp.sqrt(mp.pi) / (2 * root) * (mp.erf(root * (2 + shift)) - mp.erf(root * (shift - 1))))
    table = bench.careful("method = 'oscillatory.auto'\n[params]\nf = 'exp(x)'\ng = 'x^2'\na = -1\nb = 2\nomega = 1e4")
    ours = Side(table["time_ns"][0].as_py() * 1e-9, worst(column(table, "value"), want), 1e-12)
    # Rounding in omega x² keeps quad from 1e-12 of the value, so it is held to 1e-12 absolute.
    theirs = loosest(partial(integrate, lambda x: cmath.exp(x + 1e4j * x * x), -1, 2), want, 1e-12 / abs(want))
    bench.row("`oscillatory.auto`, exp(x + 1e4 i x²) on [-1, 2]", ours, "scipy quad", theirs, 100)


def sommerfeld_by_quad(rho: float, z: float, eta: complex, order: int, tolerance: float) -> complex:
    """With lambda = sin t and then cosh t, which takes the branch point away."""
    bessel = special.j1 if order else special.j0

    def kernel(lam: float, u: complex) -> complex:
        return cmath.exp(-u * z) * bessel(lam * rho) * (1 if order else lam) / (u + 1j * eta)

    travelling = integrate(lambda t: -1j * kernel(math.sin(t), 1j * math.cos(t)), 0, math.pi / 2, tolerance)
    return travelling + integrate(lambda t: kernel(math.cosh(t), math.sinh(t)), 0, math.asinh(36 / z), tolerance)


def sommerfeld(bench: Bench) -> None:
    table = bench.careful(f"method = 'sommerfeld.auto'\n[params]\ntol = 1e-10\n[reference]\nfile = '{ROOT}/experiments/data/sommerfeld.csv'")
    rows = [r for r in table.to_pylist() if r["rel_err"] is not None]
    peers = [
        loosest(partial(sommerfeld_by_quad, r["k_rho"], r["k_z"], complex(r["eta_re"], r["eta_im"]), r["bessel"]), complex(r["value_ref_re"], r["value_ref_im"]), 1e-10)
        for r in rows
    ]
    for name, average in ("mean", np.mean), ("median", np.median):
        ours = Side(float(average([r["time_ns"] for r in rows])) * 1e-9, max(r["rel_err"] for r in rows), 1e-10)
        theirs = Side(float(average([p.seconds for p in peers])), max(p.error for p in peers), 1e-10)
        bench.row(f"`sommerfeld.auto`, {name} of {len(rows)} integrals", ours, "scipy quad", theirs, 100)


# Each is a formula, the same for the peer with its derivative, and a box.
FUNCTIONS: list[tuple[str, Callable[[Any], Any], Callable[[Any], Any], complex, complex]] = [
    ("exp(z) - z", lambda z: np.exp(z) - z, lambda z: np.exp(z) - 1, -1 - 21j, 5 + 22j),
    ("sin(z) - z/2", lambda z: np.sin(z) - z / 2, lambda z: np.cos(z) - 0.5, -10 - 4j, 11 + 5j),
    ("z^2 + 2*z*exp(-z) + 3", lambda z: z * z + 2 * z * np.exp(-z) + 3, lambda z: 2 * z + 2 * (1 - z) * np.exp(-z), -4 - 15j, 3 + 16j),
    ("exp(3*z) + 2*z*cos(z) - 1", lambda z: np.exp(3 * z) + 2 * z * np.cos(z) - 1, lambda z: 3 * np.exp(3 * z) + 2 * np.cos(z) - 2 * z * np.sin(z), -2 - 2j, 2.1 + 3j),
    ("cosh(z)*cos(z) + 1", lambda z: np.cosh(z) * np.cos(z) + 1, lambda z: np.sinh(z) * np.cos(z) - np.cosh(z) * np.sin(z), -6 - 6j, 9 + 7j),
]


def roots(bench: Bench) -> None:
    for text, f, slope, lower, upper in FUNCTIONS:
        table = bench.careful(f"method = 'roots.auto'\n[params]\nf = '{text}'\nlower = '{lower}'\nupper = '{upper}'")
        search = partial(cxroots.Rectangle((lower.real, upper.real), (lower.imag, upper.imag)).roots, f, slope)
        found, peer_found = column(table, "value"), np.array(search().roots)
        if len(found) != len(peer_found):
            bench.faults.append(f"{text}: runexp finds {len(found)} zeros, cxroots {len(peer_found)}")
        # Newton's step is the distance from a simple zero.
        ours = Side(table["time_ns"][0].as_py() * 1e-9, worst(f(found), 0, abs(slope(found))), 1e-10)
        theirs = Side(fastest(search), worst(f(peer_found), 0, abs(slope(peer_found))), 1e-10)
        bench.row(f"`roots.auto`, {len(found)} zeros of `{text}`", ours, "cxroots", theirs, 100)


def run(bench: Bench) -> None:
    logging.disable()  # cxroots logs each subdivision that it tries again
    with warnings.catch_warnings(action="ignore"):  # the peers' errors are measured instead
        oscillatory(bench)
        sommerfeld(bench)
        roots(bench)
