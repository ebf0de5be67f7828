package dipole

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/runexp/runexp/internal/gauss"
)

// freeSpace is the textbook field of both moments at the offset d, for k = 1.
func freeSpace(electric, magnetic [3]complex128, d [3]float64) (f Field) {
	r := complex(math.Sqrt(d[0]*d[0]+d[1]*d[1]+d[2]*d[2]), 0)
	n := [3]complex128{complex(d[0], 0) / r, complex(d[1], 0) / r, complex(d[2], 0) / r}
	g := cmplx.Exp(-1i*r) / (4 * math.Pi * r)
	along := func(p [3]complex128, i int) complex128 {
		radial := dot(n, p) * n[i]
		return -1i * g * (p[i] - radial + (3*radial-p[i])*(1/(r*r)+1i/r))
	}
	across := func(p [3]complex128, i int) complex128 {
		return g * (1i + 1/r) * (p[(i+1)%3]*n[(i+2)%3] - p[(i+2)%3]*n[(i+1)%3])
	}
	for i := range 3 {
		f.E[i] = impedance0*along(electric, i) - across(magnetic, i)
		f.H[i] = across(electric, i) + along(magnetic, i)/impedance0
	}
	return f
}

func dot(a, b [3]complex128) complex128 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func TestImageTheory(t *testing.T) {
	for _, place := range [][4]float64{{1, 2, -3, 0.5}, {2, 0, 0, 0.1}, {0, 0.01, 0, 0}, {300, 500, 100, 200}} {
		p := slanted(nil, place[0], place[1], place[2], place[3])
		e, m := p.Electric, p.Magnetic
		direct := freeSpace(e, m, [3]float64{p.X, p.Y, p.Z - p.Height})
		both := freeSpace([3]complex128{-e[0], -e[1], e[2]}, [3]complex128{m[0], m[1], -m[2]}, [3]float64{p.X, p.Y, p.Z + p.Height})
		for i := range 3 {
			both.E[i] += direct.E[i]
			both.H[i] += direct.H[i]
		}
		for _, c := range []struct {
			ground Ground
			want   Field
		}{
			{PEC{}, both}, {Impedance{EtaE: []complex128{0}}, both}, {HalfSpace{1, 1e24}, both},
			{HalfSpace{1, 0}, direct}, {HalfSpace{1, 1e-20}, direct},
		} {
			p.Ground = c.ground
			same(t, p, auto(t, p), c.want, 1e-10)
		}
	}
}

func TestReciprocity(t *testing.T) {
	for _, ground := range grounds() {
		for _, rho := range []float64{0, 0.5, 40, 3e4} {
			a := slanted(ground, 0.3, 0.6*rho, 0.8*rho, 1.1)
			b := Problem{unitK, [3]complex128{0.2i, 1, -1}, [3]complex128{-500, 100, 250i}, a.Z, -a.X, -a.Y, a.Height, ground}
			fa, fb := auto(t, a), auto(t, b)
			ab, ba := dot(fa.E, b.Electric)-dot(fa.H, b.Magnetic), dot(fb.E, a.Electric)-dot(fb.H, a.Magnetic)
			if e := cmplx.Abs(ab-ba) / length(fa.E); !(e < 1e-9) {
				t.Errorf("%v: the reactions differ by %.1e", a, e)
			}
		}
	}
}

func TestLeontovichCondition(t *testing.T) {
	for _, eta := range []complex128{1, 0.2 + 0.1i, 1e-6, 0.5i, -2i, 30} {
		for _, place := range [][2]float64{{1, 0}, {0.2, 0.1}, {0, 3}, {2, 500}, {0, 2e4}} {
			p := slanted(Impedance{EtaE: []complex128{eta}}, place[0], 0.6*place[1], 0.8*place[1], 0)
			f := auto(t, p)
			want := [3]complex128{-eta * impedance0 * f.H[1], eta * impedance0 * f.H[0], f.E[2]}
			if e := distance(f.E, want) / max(length(f.E), length(want)); !(e < 1e-9) {
				t.Errorf("%v: E = η Z₀ ẑ×H fails by %.1e", p, e)
			}
		}
	}
}

// derivative returns that of E along an axis, by central differences of order 6.
func derivative(t *testing.T, p Problem, axis int, h float64) (d [3]complex128) {
	for j, c := range []float64{-1, 9, -45, 0, 45, -9, 1} {
		q := p
		*[]*float64{&q.X, &q.Y, &q.Z}[axis] += float64(j-3) * h
		for i, e := range auto(t, q).E {
			d[i] += e * complex(c/(60*h), 0)
		}
	}
	return d
}

func TestFaradaysLaw(t *testing.T) {
	for _, ground := range grounds() {
		for _, rho := range []float64{0, 2, 200} {
			p := slanted(ground, 1.5, 0.6*rho, 0.8*rho, 0.5)
			dx, dy, dz := derivative(t, p, 0, 1.0/256), derivative(t, p, 1, 1.0/256), derivative(t, p, 2, 1.0/256)
			const c = 1i / impedance0
			curl := [3]complex128{c * (dy[2] - dz[1]), c * (dz[0] - dx[2]), c * (dx[1] - dy[0])}
			if h := auto(t, p).H; !(distance(curl, h) < 1e-8*length(h)) {
				t.Errorf("%v: curl E and H differ by %.1e", p, distance(curl, h)/length(h))
			}
		}
	}
}

// A vertical magnetic dipole on a half-space has a closed form on the surface,
// lateral wave included, at any distance.
func TestLoopOnTheGround(t *testing.T) {
	worst := 0.0
	defer func() { t.Logf("worst relative error %.1e", worst) }()
	for _, medium := range []HalfSpace{{4, 0}, {81, 0}, {15, 0.005}, {81, 4}, {1, 6e7}} {
		for _, frequency := range []float64{1, 1e4, 1e6, 1e9} {
			k := 2 * math.Pi * frequency / lightSpeed
			n2, _ := medium.permittivity(k)
			n := cmplx.Sqrt(n2)
			for _, rho := range []float64{1 / cmplx.Abs(n), 300 / cmplx.Abs(n), 1, 100, 2e4 * math.Pi} {
				polynomials := func(x complex128) (e, h complex128) {
					return (3 + 3i*x - x*x) * cmplx.Exp(-1i*x), (9 + 9i*x - 4*x*x - 1i*x*x*x) * cmplx.Exp(-1i*x)
				}
				r := complex(rho, 0)
				e0, h0 := polynomials(r)
				e1, h1 := polynomials(n * r)
				c := complex(k*k/(2*math.Pi), 0) / ((1 - n2) * r * r * r * r)
				p := Problem{Frequency: frequency, Magnetic: [3]complex128{2: 1}, X: rho / k, Ground: medium}
				got := auto(t, p)
				want := Field{E: [3]complex128{1: -c * (e0 - e1)}, H: [3]complex128{got.H[0], 0, c * (h1 - h0) / (1i * impedance0 * r)}}
				same(t, p, got, want, 1e-9)
				worst = max(worst, distance(got.E, want.E)/length(want.E), distance(got.H, want.H)/length(want.H))
			}
		}
	}
}

// Fresnel's recursion, integrated along the real axis, for the vertical fields of
// vertical dipoles over lossy layers.
func TestLayersAgainstFresnel(t *testing.T) {
	layers := Layered{{1, 0, 0.2}, {4, 0.003, 0.7}, {12, 0.01, 0.4}, {2, 0.002, 1}, {30, 0.05, 0}}
	p := Problem{unitK, [3]complex128{2: 1}, [3]complex128{2: 1}, 1, 3, 0, 1.5, layers}
	gamma := func(lambda float64, tm bool) (g complex128) {
		media := append(Layered{{1, 0, 0}}, layers...)
		wave := func(l Layer) (u, w complex128) {
			n2 := complex(l.EpsR, -l.Sigma*impedance0)
			u = cmplx.Sqrt(complex(lambda*lambda-l.EpsR, l.Sigma*impedance0))
			if tm {
				return u, u / n2
			}
			return u, u
		}
		for j := len(media) - 1; j > 0; j-- {
			u, below := wave(media[j])
			_, above := wave(media[j-1])
			r, echo := (above-below)/(above+below), g*cmplx.Exp(-2*u*complex(media[j].Thickness, 0))
			g = (r + echo) / (1 + r*echo)
		}
		return g
	}
	want := freeSpace(p.Electric, p.Magnetic, [3]float64{p.X, 0, p.Z - p.Height})
	x, w := gauss.Legendre(600)
	for i := range x {
		// λ = sin β up to 1, and cosh τ beyond
		beta, tau := math.Pi/4*(1+x[i]), 1.8*(1+x[i])
		for _, n := range []struct {
			lambda    float64
			u, weight complex128
		}{{math.Sin(beta), complex(0, math.Cos(beta)), -1i * math.Pi / 4}, {math.Cosh(tau), complex(math.Sinh(tau), 0), 1.8}} {
			c := -1i * n.weight * cmplx.Exp(-2.5*n.u) * complex(w[i]*n.lambda*n.lambda*n.lambda*math.J0(n.lambda*p.X)/(4*math.Pi), 0)
			want.E[2] += c * gamma(n.lambda, true) * impedance0
			want.H[2] += c * gamma(n.lambda, false) / impedance0
		}
	}
	got := auto(t, p)
	if e, h := cmplx.Abs(got.E[2]/want.E[2]-1), cmplx.Abs(got.H[2]/want.H[2]-1); !(e < 1e-10 && h < 1e-10) {
		t.Errorf("Ez differs by %.1e and Hz by %.1e", e, h)
	}
}

// A thick layer that hardly reflects must act as so much more height.
func TestNearlyAirOnTop(t *testing.T) {
	for _, rho := range []float64{5, 120, 1000} {
		want := auto(t, slanted(HalfSpace{6, 0.001}, 60.1, rho, 0, 60))
		same(t, rho, auto(t, slanted(Layered{{1, 0, 60}, {6, 0.001, 0}}, 0.1, rho, 0, 0)), want, 1e-11)
		same(t, rho, auto(t, slanted(Layered{{1 + 1e-15, 0, 60}, {6, 0.001, 0}}, 0.1, rho, 0, 0)), want, 1e-9)
	}
}
