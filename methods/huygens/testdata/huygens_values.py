"""Write rules.csv, each method's formula term by term in mpmath: python3 huygens_values.py > rules.csv"""

import math

import mpmath as mp  # type: ignore[import-untyped]

mp.mp.dps = 60
K = 2 * mp.pi
C = mp.sqrt(2 / (mp.j * mp.pi))
PI = math.pi

# method, rho, phi, radius, beam, sources, span, cutoff, source_rho, source_phi
CASES = [
    *(
        (m, 9.5, 0.3, 1.3, 2.0, 12, PI, 0, 0, 0)
        for m in ("hankel", "ray", "paraxial", "ray printed", "paraxial printed")
    ),
    *(
        (m, 2.4, -2.0, 1.3, 2.0, 31, PI, 0, 0.5, 1.0)
        for m in ("hankel", "ray", "paraxial")
    ),
    *(
        (m, 7.0, 40.0, 1.1, 0.0, 17, PI, 0, 0.4, -2.0)
        for m in ("hankel", "ray", "paraxial")
    ),
    *(
        (m, 20.0, 0.1, 2.3, 5.0, 67, PI, 1e-3, 1.2, 2.0)
        for m in ("hankel", "ray", "paraxial")
    ),
    *((m, 1e12 + 0.3, 3.1, 2.3, 5.0, 40, 0.5, 0, 0, 0) for m in ("hankel", "ray")),
    *(
        (m, 2000.0, 0.01, 30.0, 1600.0, 200, 0.2, 1e-9, 0, 0)
        for m in ("hankel", "ray", "paraxial")
    ),
    ("ray", 1.118034, 0.4636, 1.0, 0.5, 64, PI, 0.3, 0, 0),
    ("exact", 1e15 + 0.25, 1.0, 0, 0, 1, PI, 0, 3.7, -2.0),
    ("exact", 3.7000001, 1e9, 0, 0, 1, PI, 0, 3.7, 1e9),
    ("exact", 0.5, -7.0, 0, 0, 1, PI, 0, 1000.1, 2.0),
    ("asymptotic", 123.4, 1.0, 0, 0, 1, PI, 0, 0, 0),
]


def hankel(z: mp.mpc) -> mp.mpc:
    return 2 / (mp.pi * mp.j) * mp.besselk(0, -mp.j * z)


def ray(z: mp.mpc) -> mp.mpc:
    return C * mp.exp(mp.j * z) / mp.sqrt(z)


def beam(model: str, rho: mp.mpf, psi: mp.mpf, r: mp.mpc) -> mp.mpc:
    if model == "paraxial":
        d0 = rho * mp.cos(psi) - r
        return (
            ray(K * d0) * mp.exp(mp.j * K * (rho * mp.sin(psi)) ** 2 / (2 * d0))
            if d0.real > 0
            else mp.mpc(0)
        )
    return (hankel if model == "hankel" else ray)(
        K * mp.sqrt(rho**2 + r**2 - 2 * rho * r * mp.cos(psi))
    )


def rule(method: str, *args: float) -> tuple[mp.mpc, int]:
    rho, phi, a, b, count, span, cutoff, rho0, phi0 = map(mp.mpf, args)
    model, r = method.split()[0], mp.mpc(a, b)
    if model in ("exact", "asymptotic"):
        return (hankel if model == "exact" else ray)(
            K * abs(rho * mp.expj(phi) - rho0 * mp.expj(phi0))
        ), 0
    centre = mp.sqrt(K * (b - mp.j * a) / (2 * mp.pi)) * mp.exp(-K * b + mp.j * K * a)
    if model == "hankel":
        centre = 1 / (2 * mp.pi * mp.besselj(0, K * r))
    if "printed" in method:
        square = (
            K
            * (b * rho + mp.j * (b**2 + a**2 - rho * a))
            / (2 * mp.pi * (rho - a - mp.j * b))
        )
        centre = mp.sqrt(square) * mp.exp(-K * b - mp.j * K * a)
    series = [
        mp.besselj(m, K * rho0) * mp.besselj(0, K * r) / mp.besselj(m, K * r)
        for m in range(70 if rho0 else 1)
    ]
    terms = []
    for j in range(int(count)):
        angle = 2 * mp.pi * j / count
        if abs(mp.arg(mp.expj(angle - phi))) <= span:
            shape = series[0] + 2 * sum(
                c * mp.cos(m * (angle - phi0)) for m, c in enumerate(series) if m
            )
            terms.append(
                2 * mp.pi / count * centre * shape * beam(model, rho, angle - phi, r)
            )
    kept = [t for t in terms if t and abs(t) >= cutoff * max(map(abs, terms))]
    return sum(kept), len(kept)


def main() -> None:
    print(
        "method,rho,phi,radius,beam,sources,span,cutoff,source_rho,source_phi,value_re,value_im,beams_used"
    )
    for case in CASES:
        value, used = rule(*case)
        print(*case, float(value.real), float(value.imag), used, sep=",")


if __name__ == "__main__":
    main()
