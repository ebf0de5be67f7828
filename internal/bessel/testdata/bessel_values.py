"""Write reference.csv, the scaled Bessel and Hankel functions from mpmath: python3 bessel_values.py > reference.csv"""

import cmath
import math
import random

import mpmath as mp  # type: ignore[import-untyped]


def hankel1(n: int, z: mp.mpc) -> mp.mpc:
    """Go through K where H1 decays, since J + iY would cancel there."""
    if z.imag > 40:
        return 2 / mp.pi * mp.j ** (-n - 1) * mp.besselk(n, -mp.j * z)
    with mp.workdps(80):
        return mp.hankel1(n, z)


def row(n: int, point: complex) -> str:
    z = mp.mpc(point)
    h1 = hankel1(n, z)
    h2 = mp.conj(hankel1(n, mp.conj(z))) if z.imag else 2 * mp.besselj(n, z) - h1
    scale = mp.exp(-abs(z.imag))
    values = [mp.besselj(n, z) * scale, h1 * mp.exp(-mp.j * z), h2 * mp.exp(mp.j * z)]
    return ",".join(
        [
            str(n),
            *(
                repr(part)
                for v in map(complex, [z, *values])
                for part in (v.real, v.imag)
            ),
        ]
    )


def main() -> None:
    mp.mp.dps = 30
    rng = random.Random(1)
    print("n,z_re,z_im,j_re,j_im,h1_re,h1_im,h2_re,h2_im")
    # Both sides of every change of method, on the axes and in each quadrant.
    for r in [
        1e-200,
        1e-9,
        0.3,
        1.99,
        2.01,
        2.3,
        4.7,
        9.2,
        14.8,
        19.99,
        20.01,
        28.1,
        45.1,
        120.1,
        501,
        10001,
        3e9,
    ]:
        quadrants = [cmath.rect(r, (q + rng.random()) * math.pi / 2) for q in range(4)]
        for z in [r, -r, r * 1j, -r * 1j, complex(-r, -min(r / 100, 1)), *quadrants]:
            print(row(0, z), row(1, z), sep="\n")
    for _ in range(160):
        n = rng.choice([2, 3, 7, 20, 55, 120])
        angle = rng.choice([rng.uniform(-math.pi, math.pi), rng.gauss(0, 0.05), 0])
        print(row(n, cmath.rect(n * 10 ** rng.uniform(-1, 1.5), angle)))


if __name__ == "__main__":
    main()
