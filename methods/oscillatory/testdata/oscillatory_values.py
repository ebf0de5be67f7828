"""Write hard.csv and random.csv: integrals with closed forms, by mpmath at 50 digits.

Run it from this folder. Every number in a formula stands for the float64 nearest to it.
"""

import csv
import random
from collections.abc import Iterable, Iterator
from typing import Any

from mpmath import mp, mpf  # type: ignore[import-untyped,unused-ignore]

mp.dps = 50
J = mp.mpc(0, 1)
Case = tuple[str, str, float, float, float, Any]


def linear(rate: Any, a: Any, b: Any) -> Any:
    """The integral of exp(rate x)."""
    a, b = mpf(a), mpf(b)
    return (mp.exp(rate * b) - mp.exp(rate * a)) / rate if rate else b - a


def quadratic(p: Any, q: Any, a: float, b: float) -> Any:
    """The integral of exp(-p x^2 + q x)."""
    if not p:
        return linear(q, a, b)
    root, centre = mp.sqrt(p), q / (2 * p)
    ends = mp.erf(root * (b - centre)) - mp.erf(root * (a - centre))
    return mp.sqrt(mp.pi) / (2 * root) * mp.exp(q * centre / 2) * ends


def power(s: Any, w: Any, b: Any = 1) -> Any:
    """The integral of x^(s-1) exp(iwx) from 0 to b."""
    return mpf(b) ** s / s * mp.hyp1f1(s, s + 1, J * w * b)


def pole(c: Any, w: Any, a: float, b: float) -> Any:
    """The integral of exp(iwx)/(x-c), for c off the interval."""
    if not w:
        return mp.log((b - c) / (a - c))
    u, v = -J * w * (a - c), -J * w * (b - c)
    turns = mp.im(mp.log(v) - mp.log(u) - mp.log(v / u)) / (2 * mp.pi)
    crossing = 2 * J * mp.pi * mp.nint(turns)  # of the branch cut
    return mp.exp(J * w * c) * (mp.e1(u) - mp.e1(v) - crossing)


def smooth(w: Any) -> Iterator[Case]:
    c, half = mpf(0.3), mpf(1) / 2
    yield "exp(x)", "x^2", 2, -1, w, -quadratic(-J * w, 1, -1, 2)
    yield "1", "x^2-0.6*x", -1, 2, w, quadratic(-J * w, -J * w * 0.6, -1, 2)
    yield "exp((2+40i)*x)", "x", 0.1, 0.7, w, linear(2 + 40 * J + J * w, 0.1, 0.7)
    both = sum(quadratic(-J * w, s * 1000 * J, -1, 2) for s in (1, -1))
    yield "cos(1000*x)", "x^2", -1, 2, w, both / 2
    ends = sum(power(mpf(1) / 8, w, d**8) / 8 for d in (1 - c, 1 + c))
    yield "1", "(x-0.3)^8", -1, 1, w, ends
    yield "cos(x)", "sin(x)", 0, 20, w, linear(J * w, 0, mp.sin(20))
    yield "1-cos(x)", "x-sin(x)", -1, 7, w, linear(J * w, mp.sin(1) - 1, 7 - mp.sin(7))
    yield "exp(x)", "exp(x)", -3, 9, w, linear(J * w, mp.exp(-3), mp.exp(9))
    yield "1", "x", 1e6, 1e6 + 1, w, linear(J * w, 1e6, 1e6 + 1)
    yield "1e200*x", "x+1000", 0, 1, w, mpf(1e200) * mp.expj(1000 * w) * power(2, w)
    rest = mp.sin(mpf(mp.pi + 0) - float(mp.pi)) * mp.expj(-w)  # b falls short of pi
    yield "1", "cos(x)", 0, float(mp.pi), w, mp.pi * mp.besselj(0, w) - rest
    yield (
        "1/cosh(x)^2",
        "tanh(x)",
        -half,
        30,
        w,
        linear(J * w, -mp.tanh(half), mp.tanh(30)),
    )


def peaked(w: Any) -> Iterator[Case]:
    c, e = mpf(0.3), mpf(2) ** -20
    bump = mp.expj(w * c) * quadratic(mpf(1e12), J * w, -1 - c, 1 - c)
    yield "1+1e6*exp(-1e12*(x-0.3)^2)", "x", -1, 1, w, linear(J * w, -1, 1) + 1e6 * bump
    yield "exp(-x^2)", "x^2", -1e6, 3e6, w, quadratic(1 - J * w, 0, -1e6, 3e6)
    if abs(w) < 1e4:
        yield (
            "x^1e7",
            "x",
            0,
            1,
            w,
            mp.expj(w) * mp.hyp1f1(1, 1e7 + 2, -J * w) / (1e7 + 1),
        )
    yield "x*exp(-1e9*x)", "x", 0, 1, w, 1 / (1e9 - J * w) ** 2
    lorentz = (pole(c + J * e, w, -1, 1) - pole(c - J * e, w, -1, 1)) / (2 * J * e)
    yield "1/((x-0.3)^2+2^-40)", "x", -1, 1, w, lorentz
    yield "1/(x-0.3-i*2^-20)", "x", -1, 1, w, pole(c + J * e, w, -1, 1)
    yield "1/x", "x", 1e-12, 1, w, pole(0, w, mpf(1e-12), 1)


def broken(w: Any) -> Iterator[Case]:
    c = mpf(0.3)
    sides = power(2, w, 1 - c) + power(2, -w, 1 + c)
    yield "abs(x-0.3)", "x", -1, 1, w, mp.expj(w * c) * sides
    yield "sign(x-0.3)", "x", -1, 1, w, linear(J * w, c, 1) - linear(J * w, -1, c)
    yield (
        "if(abs(x-0.5) < 2^-16, 1, 0)",
        "x",
        0,
        0.9,
        w,
        linear(J * w, 0.5 - 2**-16, 0.5 + 2**-16),
    )
    yield "1", "abs(x-0.3)", -1, 1, w, linear(J * w, 0, 1 - c) + linear(J * w, 0, 1 + c)
    yield "1", "x+sign(x)", -1, 2, w, linear(J * w, -2, -1) + linear(J * w, 1, 3)
    stairs = sum(k * linear(J * w, k / 64, (k + 1) / 64) for k in range(192))
    yield "floor(64*x)", "x", 0, 3, w, stairs


def singular(w: Any) -> Iterator[Case]:
    c, half = mpf(0.3), mpf(1) / 2
    for exponent in (0.5, -0.5, -0.9, -0.99):
        yield f"x^({exponent})", "x", 0, 1, w, power(1 + mpf(exponent), w)
    yield "log(x)", "x", 0, 1, w, mp.diff(lambda s: power(s, w), 1)
    yield (
        "log(1-x)/sqrt(1-x)",
        "x",
        0,
        1,
        w,
        mp.expj(w) * mp.diff(lambda s: power(s, -w), half),
    )
    yield "(1-x)^(-0.75)", "x", 0, 1, w, mp.expj(w) * power(half / 2, -w)
    yield "1/sqrt(1-x^2)", "x", -1, 1, w, mp.pi * mp.besselj(0, w)
    sides = power(half, w, 1 - c) + power(half, -w, 1 + c)
    yield "abs(x-0.3)^(-0.5)", "x", -1, 1, w, mp.expj(w * c) * sides
    yield "1", "sqrt(x)", 0, 1, w, 2 * power(2, w)
    yield "1/sqrt(x)", "log(x)", 0, 1, w, 1 / (half + J * w)
    yield (
        "1/sqrt(x+1e-14)",
        "x",
        0,
        1,
        w,
        mp.expj(-w * 1e-14) * (power(half, w, 1 + mpf(1e-14)) - power(half, w, 1e-14)),
    )
    if w:
        yield "1", "1/x", 0, 1, w, mp.expint(2, -J * w)


def removable(w: Any) -> Iterator[Case]:
    yield "sin(x)/x", "x", -1, 1, w, mp.si(w + 1) - mp.si(w - 1)

    def twice(k: Any) -> Any:
        """The integral of (1 - cos kx)/x^2 from 0 to 1."""
        return k * mp.si(k) - 1 + mp.cos(k)

    yield "(1-cos(x))/x^2", "x", -1, 1, w, twice(w + 1) + twice(w - 1) - 2 * twice(w)
    yield "(x^2-1)/(x-1)", "x", 0, 2, w, power(1, w, 2) + power(2, w, 2)


def seeded() -> Iterator[Case]:
    rng = random.Random(3)

    def draw(low: float, high: float) -> float:
        return round(rng.uniform(low, high), 3)

    for _ in range(50):
        w = mpf(float(f"{rng.choice((-1, 1)) * 10 ** draw(-2, 9):.4g}"))
        a, b, c = draw(-3, 0), draw(0, 3), draw(-2, 2)
        p, q, k, n = draw(0, 3), draw(-2, 2), draw(-30, 30), rng.randint(2, 7)
        shift = mp.expj(w * mpf(c) ** 2)
        value = shift * quadratic(p - J * w, q + J * k - 2 * J * w * c, a, b)
        yield f"exp({q}*x-{p}*x^2+{k}i*x)", f"(x-{c})^2", a, b, w, value
        sides = power(mpf(1) / n, w, mpf(b) ** n) + power(
            mpf(1) / n, w * (-1) ** n, mpf(-a) ** n
        )
        yield "1", f"x^{n}", b, a, w, -sides / n
        yield f"1/(x-{c}-{p + 0.01}i)", "x", a, b, w, pole(mp.mpc(c, p + 0.01), w, a, b)
        # n whole lobes, and the sliver by which b misses the last.
        end = float(n * mp.pi)
        sliver = (end - n * mp.pi) * (-1) ** n * mp.expj(w * (-1) ** n)
        yield (
            "cos(3*x)",
            "cos(x)",
            0,
            end,
            w,
            n * mp.pi * J**3 * mp.besselj(3, w) + sliver,
        )


def write(name: str, cases: Iterable[Case]) -> None:
    with open(name, "w", newline="") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(["f", "g", "a", "b", "omega", "value_re", "value_im"])
        for f, g, *numbers, value in cases:
            parts = (*numbers, mp.re(value), mp.im(value))
            out.writerow([f, g, *(repr(float(x)) for x in parts)])


def main() -> None:
    families = (smooth, peaked, broken, singular, removable)
    omegas = (0, 7.5, -1234.5, 1e8, 1e12)
    write(
        "hard.csv", (case for each in families for w in omegas for case in each(mpf(w)))
    )
    write("random.csv", seeded())


if __name__ == "__main__":
    main()
