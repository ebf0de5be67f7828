package dipole

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
	"github.com/runexp/runexp/methods"
)

// unitK is the frequency at which k = 1, so that metres are radians.
const unitK = lightSpeed / (2 * math.Pi)

func length(v [3]complex128) float64 {
	return math.Sqrt(quick.Abs2(v[0]) + quick.Abs2(v[1]) + quick.Abs2(v[2]))
}

func distance(a, b [3]complex128) float64 {
	return length([3]complex128{a[0] - b[0], a[1] - b[1], a[2] - b[2]})
}

func auto(t *testing.T, p Problem) Field {
	t.Helper()
	f, err := p.Auto(t.Context(), 1e-9)
	if err != nil {
		t.Fatalf("%v: %v", p, err)
	}
	return f
}

func same(t *testing.T, what any, got, want Field, tol float64) {
	t.Helper()
	if e, h := distance(got.E, want.E), distance(got.H, want.H); !(e <= tol*length(want.E) && h <= tol*length(want.H)) {
		t.Errorf("%v: E differs by %.1e and H by %.1e", what, e/length(want.E), h/length(want.H))
	}
}

// slanted has every component of both moments.
func slanted(ground Ground, height, x, y, z float64) Problem {
	return Problem{unitK, [3]complex128{1, -0.5i, 0.7}, [3]complex128{200i, 300, -400}, height, x, y, z, ground}
}

// grounds are for k = 1.
func grounds() []Ground {
	return []Ground{
		HalfSpace{4, 0}, HalfSpace{15, 0.02}, HalfSpace{81, 4}, HalfSpace{0.5, 0}, HalfSpace{1.001, 0},
		Fitted{HalfSpace{15, 0.02}, 1}, Fitted{HalfSpace{4, 0.001}, 3},
		Impedance{[]complex128{1}, nil}, Impedance{[]complex128{1e-9}, nil}, Impedance{[]complex128{0.4i}, nil},
		Impedance{[]complex128{0.3 + 0.1i, 0.3 + 0.1i}, []complex128{0.5i, 0.5i}},
		Impedance{[]complex128{1, 1, 1}, []complex128{2 - 1i, 2 - 1.0001i, 0.2}},
		Layered{{4, 0, 3}, {2, 0, 0}},                               // guides modes
		Layered{{3.2, 1e-7, 8}, {81, 4, 0}},                         // ice on the sea
		Layered{{1, 1e3, 1e-4}, {6, 0, 2}, {1, 0, 5}, {9, 1e-3, 0}}, // a buried guide
	}
}

func TestReferenceTable(t *testing.T) {
	for name, leastOK := range map[string]int{"auto": 32, "quadrature": 32, "spherical": 6} {
		ok := 0
		for _, row := range methodtest.CSV(t, "../../experiments/data/dipole.csv") {
			args := methodtest.Args{"source": row["source"], "ground": row["ground"]}
			for _, key := range []string{"frequency", "eps_r", "sigma", "height", "x", "y", "z"} {
				args[key] = row.Float(key)
			}
			r := methodtest.Call(t, Methods(), "dipole."+name, args)
			if r.Status != "ok" {
				continue
			}
			ok++
			var got, want Field
			for i, axis := range []string{"x", "y", "z"} {
				got.E[i], want.E[i] = r.Complex("e"+axis), row.Complex("e"+axis)
				got.H[i], want.H[i] = r.Complex("h"+axis), row.Complex("h"+axis)
			}
			same(t, fmt.Sprint(name, args), got, want, 1e-10)
		}
		if ok < leastOK {
			t.Errorf("%s is ok on %d rows, want %d", name, ok, leastOK)
		}
	}
}

func logUniform(g *rand.Rand, lo, hi float64) float64 { return lo * math.Pow(hi/lo, g.Float64()) }

func randomLayers(g *rand.Rand) (layers Layered) {
	for range 1 + g.IntN(4) {
		layers = append(layers, Layer{logUniform(g, 0.5, 20), float64(g.IntN(2)) * logUniform(g, 1e-9, 1), logUniform(g, 0.01, 20)})
	}
	return layers
}

// The two paths have only the integrand in common, so a pole or a cut that the
// descent overlooked would show.
func TestPathsAgree(t *testing.T) {
	g := rand.New(rand.NewPCG(4, 4))
	list := grounds()
	for i := range 300 {
		ground := Ground(randomLayers(g))
		if i%2 == 0 {
			ground = list[i/2%len(list)]
		}
		rho := logUniform(g, 1e-3, 300)
		z := []float64{0, logUniform(g, 1e-3, 1) * rho, logUniform(g, 0.1, 12) * math.Sqrt(rho)}[g.IntN(3)]
		share := g.Float64()
		p := slanted(ground, z*share, 0.8*rho, -0.6*rho, z*(1-share))
		want, err := p.Quadrature(t.Context(), 1e-8)
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		got, err := p.integrate(t.Context(), spectral.Descent, 1e-9)
		if err != nil {
			t.Fatalf("%v: %v", p, err)
		}
		if d := distance(got.E, want.E); !(d <= 2*(got.ErrE+want.ErrE)) {
			t.Errorf("%v: E differs by %.1e, estimated %.1e", p, d, got.ErrE+want.ErrE)
		}
		same(t, p, got, want, 1e-8)
	}
}

func TestSeriesAgrees(t *testing.T) {
	for _, ground := range grounds() {
		for _, p := range []Problem{slanted(ground, 0.1, 0.05, 0.1, 0.02), slanted(ground, 0.1, 0, 0, 0), slanted(ground, 0, 0.2, 0, 0)} {
			got, err := p.Spherical(0, 1e-9)
			switch ground.(type) {
			case HalfSpace, Layered:
				if err == nil || !strings.Contains(err.Error(), "impedance") {
					t.Errorf("%v: got %v", p, err)
				}
			default:
				if plane, ok := ground.(Impedance); ok && plane.EtaE[0] == 1e-9 {
					if !errors.Is(err, methods.ErrInaccurate) {
						t.Errorf("%v: the series cannot take eta_m = 1e9, but gives %v", p, err)
					}
					continue
				}
				if err != nil {
					t.Errorf("%v: %v", p, err)
				}
				same(t, p, got, auto(t, p), 1e-10)
			}
		}
	}
}

func TestGrazingIsAccurateAndCheap(t *testing.T) {
	for _, ground := range grounds() {
		for i := range 12 {
			p := Problem{Frequency: unitK, X: 2e4 * math.Pi, Height: float64(i / 6), Ground: ground}
			if i%6 < 3 {
				p.Electric[i%3] = 1
			} else {
				p.Magnetic[i%3] = 1
			}
			if f := auto(t, p); f.Evals > 60_000 {
				t.Errorf("%v: %d evaluations", p, f.Evals)
			}
		}
	}
}

func TestFittedErrorFallsWithOrder(t *testing.T) {
	medium := HalfSpace{15, 0.02}
	want, last := auto(t, slanted(medium, 5, 16, 3, 3)), math.Inf(1)
	for order := 1; order <= 6; order++ {
		e := distance(auto(t, slanted(Fitted{medium, order}, 5, 16, 3, 3)).E, want.E) / length(want.E)
		if !(e < last/5) {
			t.Errorf("order %d: error %.1e after %.1e", order, e, last)
		}
		last = e
	}
}

// Γ as the approximant gives it and as the values of η do.
func TestFittedRoots(t *testing.T) {
	g := rand.New(rand.NewPCG(4, 5))
	for range 2000 {
		fit := Fitted{HalfSpace{1 + float64(g.IntN(2))*logUniform(g, 1e-6, 80), float64(g.IntN(2)) * logUniform(g, 1e-9, 1e6)}, 1 + g.IntN(maxOrder)}
		s, err := fit.surface(1)
		if err != nil {
			t.Fatalf("%v: %v", fit, err)
		}
		n := spectral.At(cmplx.Rect(logUniform(g, 0.01, 10), 1))
		want, got := s.reflect(n), s.(*pade).plane.reflect(n)
		if d := cmplx.Abs(got[tm].plus-want[tm].plus) + cmplx.Abs(got[te].plus-want[te].plus); !(d < 1e-11) {
			t.Errorf("%v: Γ differs by %.1e", fit, d)
		}
	}
}

func TestCancel(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := slanted(Layered{{9, 0, 3000}, {2, 0, 0}}, 0, 1e4, 0, 0).Auto(ctx, 1e-9); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
