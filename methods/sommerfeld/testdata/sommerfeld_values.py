"""Print experiments/data/sommerfeld_hard.csv: the integrals in their hard regimes.

Near the image and at steep angles they come from the line image in its own
variable; far along the ground, from the branch cut of u and the pole's residue.
"""

import itertools
from typing import Any

import mpmath as mp

Number = Any

PLACES = [
    (0, 1e-6), (0, 2), (0, 1e5), (1e-7, 3), (1e-6, 0), (0.3, 0), (6, 0), (20, 30),
    (3e4, 9e4), (400, 0), (3000, 2), (62831.853, 0), (62831.853, 5), (1e5, 0.01),
]  # fmt: skip
ETAS = [0, 1e-9, 1, 1 + 1e-7j, 1 / 3, 0.003 + 0.002j, 0.3j, -0.3j, 2j, 1e-4 + 0.05j, 40 - 25j]


def from_image(rho: Number, z: Number, eta: Number, order: int) -> Number:
    """Integrate exp(-i eta s) times the closed form for eta-free kernels at Z + s."""
    turn = mp.expj(-(mp.arg(1 + eta) + mp.pi / 2) / 2)
    r = mp.hypot(rho, z)

    def integrand(t: Number) -> Number:
        w = z + t * turn
        far = mp.sqrt(w + 1j * rho) * mp.sqrt(w - 1j * rho)
        if order == 0:
            return mp.expj(-eta * t * turn - far) / far
        return (mp.expj(-eta * t * turn - w) - mp.expj(-eta * t * turn - far)) / (1j * rho)

    cuts = [0, *(mp.mpf(3) ** k for k in range(int(mp.log(min(r, 1), 3)) - 3, 8))]
    return turn * mp.quad(integrand, cuts, method="gauss-legendre", maxdegree=7)


def from_cut(rho: Number, z: Number, eta: Number, order: int) -> Number:
    """Wrap the Hankel function's path round the cut from 1 to 1 - i inf."""

    def hankel(lam: Number) -> Number:
        h = 2j / mp.pi * 1j**order * mp.besselk(order, 1j * lam * rho)
        return h / lam if order else h

    def integrand(t: Number) -> Number:
        lam = 1 - 1j * t * t
        u = t * mp.sqrt(-1j * (lam + 1))
        lips = mp.exp(-u * z) / (u + 1j * eta) + mp.exp(u * z) / (1j * eta - u)
        return lips * hankel(lam) * lam / u * -1j * t

    steps = 3 + max(0, int(-mp.log(abs(eta or 1) * mp.sqrt(rho) / 8, 3)))  # down to the pole
    cuts = [0, *(8 / mp.sqrt(rho) / 3**k for k in range(steps, -1, -1))]
    value = mp.quad(integrand, cuts, method="gauss-legendre", maxdegree=6)
    if eta == 0:  # the pole sits on the branch point: half its residue
        value -= 0.5j * mp.pi * hankel(mp.mpf(1))
    pole = mp.sqrt(1 - eta * eta)
    u = mp.sqrt(pole * pole - 1) if pole.real > 1 else 1j * mp.sqrt(1 - pole * pole)
    if eta != 0 and pole.imag <= 0 and abs(u + 1j * eta) < abs(eta):
        value -= 1j * mp.pi * hankel(pole) * mp.expj(eta * z)
    if order == 1:  # the pole of the Hankel function at 0
        value -= mp.expj(-z) / (rho * (1 + eta))
    return value


def main() -> None:
    print("k_rho,k_z,eta_re,eta_im,bessel,value_re,value_im")
    for (rho, z), eta, order in itertools.product(PLACES, map(complex, ETAS), (0, 1)):
        if rho == 0 and order == 1:
            continue
        far = rho > 100 and rho > z
        mp.mp.dps = 26 if far else 36
        method = from_cut if far else from_image
        value = complex(method(mp.mpf(rho), mp.mpf(z), mp.mpc(eta), order))
        print(rho, z, eta.real + 0, eta.imag, order, value.real, value.imag, sep=",")


if __name__ == "__main__":
    main()
