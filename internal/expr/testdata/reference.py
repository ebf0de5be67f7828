"""Print reference.tsv: values and derivatives of each function, from mpmath."""

from collections.abc import Callable
from typing import Any

import mpmath as mp

Function = Callable[[Any], Any]


def faddeeva(z: Any) -> Any:
    return mp.exp(-z * z) * mp.erfc(-1j * z)


def order3(name: str) -> Function:
    return lambda z: getattr(mp, name)(3, z)


PLAIN = """sqrt exp expm1 log log1p log10 sin cos tan cot sec csc sinh cosh tanh coth sech
csch asin acos atan asinh acosh atanh sinc gamma factorial digamma j0 j1 erf erfc erfi
fresnelc fresnels"""
ORDERED = "besselj bessely besseli besselk hankel1 hankel2"
FUNCTIONS: dict[str, Function] = {
    **{f"{name}(z)": getattr(mp, name) for name in PLAIN.split()},
    **{f"{name}(3, z)": order3(name) for name in ORDERED.split()},
    "y0(z)": lambda z: mp.bessely(0, z),
    "y1(z)": lambda z: mp.bessely(1, z),
    "faddeeva(z)": faddeeva,
    "erfcx(z)": lambda z: faddeeva(1j * z),
    "dawson(z)": lambda z: mp.sqrt(mp.pi) / 2 * mp.exp(-z * z) * mp.erfi(z),
    "log2(z)": lambda z: mp.log(z, 2),
    "z^2.3": lambda z: z ** mp.mpf(2.3),
    "z^-3": lambda z: z**-3,
    "z^z": lambda z: z**z,
    "2^z": lambda z: 2**z,
}
POINTS = [
    1e-9, 0.4, 0.999999, 3.3, -0.7, -2.6, 25.3, 1e-9 + 2e-9j, 0.3 + 0.6j,
    1.000001 + 1e-6j, -1.5 - 2j, -6.2 + 0.1j, 2 - 9j, -12 + 8j, 0.5j,
]  # fmt: skip
SLOW = ("bessely", "besselk", "hankel", "y0", "y1")


def main() -> None:
    print("formula\tz\tvalue\tfirst\tsecond")
    for formula, f in FUNCTIONS.items():
        # Differences need more digits where a function is nearly constant.
        mp.mp.dps = 340 if formula.startswith(("erf", "tanh", "coth")) else 55
        for z in POINTS[1::3] if formula.startswith(SLOW) else POINTS:
            above = mp.mpc(z) + mp.mpc(
                0, "1e-45"
            )  # the side of a cut that a real lies on
            h = mp.mpf("1e-18" if abs(z) < 1e-3 else "1e-15")
            left, at, right = f(above - h), f(above), f(above + h)
            slope, bend = (right - left) / (2 * h), (right - 2 * at + left) / h**2
            values = complex(at), complex(slope), complex(bend)
            print(formula, complex(z), *(f"{v:.17g}" for v in values), sep="\t")


if __name__ == "__main__":
    main()
