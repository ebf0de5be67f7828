"""Print mpmath.csv: correctly rounded values at seeded points, the extreme ones included."""

import math
import random
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import mpmath as mp  # type: ignore[import-untyped]

Number = Any  # mpmath's numbers have no static type

rng = random.Random(1)


def decades(lo: float, hi: float) -> float:
    return rng.choice([-1, 1]) * math.pow(10, rng.uniform(lo, hi))


def along(hi: float) -> complex:
    """Return a point with a large square, so near an axis that exp(-iz²) stays finite."""
    a = decades(1, hi)
    return complex(a, rng.uniform(-5, 60) / a)


def diagonal(hi: float) -> complex:
    a = decades(1, hi)
    return complex(a, rng.choice([-a, a]))


REGIONS: list[Callable[[], complex]] = [
    lambda: complex(rng.uniform(-1, 1), rng.uniform(-1, 1)),
    lambda: complex(rng.uniform(-9, 9), rng.uniform(-9, 9)),
    lambda: complex(rng.uniform(-35, 35), rng.uniform(-35, 35)),
    lambda: complex(rng.uniform(-7, 7), decades(-30, -1)),
    lambda: complex(decades(-30, -1), rng.uniform(-7, 7)),
    lambda: complex(rng.uniform(-28, 28), 0),
    lambda: complex(0, rng.uniform(-28, 28)),
    lambda: complex(decades(-320, -2), decades(-320, -2)),
    lambda: complex(decades(0, 15), decades(0, 15)),
    lambda: along(17),
    lambda: along(308),
    lambda: diagonal(9),
    lambda: diagonal(308),
]


def fresnel(x: Number) -> Number:
    turn = mp.expjpi(0.25)
    return mp.sqrt(mp.pi) / 2 / turn * mp.erf(turn * x)


def normalized(x: Number) -> Number:
    k = mp.sqrt(mp.pi / 2)
    return fresnel(k * x) / k


FUNCTIONS: dict[str, Callable[[Number], Number]] = {
    "w": lambda z: mp.exp(-z * z) * mp.erfc(-1j * z),
    "erf": mp.erf,
    "erfc": mp.erfc,
    "erfcx": lambda z: mp.exp(z * z) * mp.erfc(z),
    "dawson": lambda z: mp.sqrt(mp.pi) / 2j * mp.exp(-z * z) * mp.erf(1j * z),
    "f": fresnel,
    "normalized": normalized,
    "C": lambda x: (normalized(x) + normalized(x.conjugate()).conjugate()) / 2,
    "S": lambda x: (normalized(x.conjugate()).conjugate() - normalized(x)) / 2j,
}


def nearest(x: Number) -> float:
    """Round once, subnormals too."""
    if abs(x) < mp.ldexp(1, -1080):
        return 0.0
    if abs(x) >= mp.ldexp(1, 1024):
        return math.inf if x > 0 else -math.inf
    size = float(abs(int(x.man)) * Fraction(2) ** int(x.exp))
    return size if x > 0 else -size


def main() -> None:
    print("function,z_re,z_im,value_re,value_im")
    for name, f in FUNCTIONS.items():
        for draw in REGIONS:
            for _ in range(6):
                z = draw()
                # Enough bits for a subnormal part beside a large one, and for the phase.
                mp.mp.prec = 1400 + 2 * max(
                    math.frexp(max(abs(z.real), abs(z.imag)))[1], 0
                )
                if z.real * z.imag == 0:
                    mp.mp.prec += 1200
                v = mp.mpc(f(mp.mpc(z)))
                print(name, z.real, z.imag, nearest(v.real), nearest(v.imag), sep=",")


if __name__ == "__main__":
    main()
