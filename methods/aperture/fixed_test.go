package aperture

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

func paperCase(x float64) Setup {
	return Setup{Wavelength: 1e-6, HalfWidth: 0.01, HalfHeight: 0.01, Distance: 1000, X: x}
}

func TestLevinIsExactAtFiveNodes(t *testing.T) {
	points := []float64{0, 0.0715, 0.123, 0.19}
	for x := 0.02; x > 1e-18; x /= 1.5 {
		points = append(points, x)
	}
	for _, x := range points {
		theta := 2 * math.Pi * 1e6 * 0.01 * x / 1000
		want := complex(0, -0.4)
		if x != 0 {
			want *= complex(math.Sin(theta)/theta, 0)
		}
		for _, more := range []methodtest.Args{{"nodes": 5}, {"nodes": 5, "solver": "qr"}, {"nodes": 41}} {
			if got := field(t, "levin", paperCase(x), more); !near(got, want, 2e-13) {
				t.Errorf("X = %g, %v: %v, want %v", x, more, got, want)
			}
		}
	}
}

func TestStepRuleAndAliasing(t *testing.T) {
	for alpha, want := range map[float64]float64{0.16: 5, 0.3: 9, 0.5: 14, 0.8: 21, 1.6: 41, 8: 202, 1e-9: 2} {
		if got := call(t, "rectangle", paperCase(0), methodtest.Args{"alpha": alpha, "screen_max": 0.2}).Float("nodes_used"); got != want {
			t.Errorf("alpha = %v gives %v nodes, want %v", alpha, got, want)
		}
	}
	for _, c := range []struct {
		x, y   float64
		nodes  int
		advice string
	}{{0.099, 0, 5, ""}, {0.1, 0, 5, "6 nodes would"}, {0.1, 0, 6, ""}, {0, -0.2, 5, "10 nodes would"}, {0, -0.2, 9, "10 nodes would"}, {0, -0.2, 10, ""}} {
		r := call(t, "trapezoid", paperCase(c.x), methodtest.Args{"nodes": c.nodes, "screen_y": c.y})
		if (r.Status == "inaccurate") != (c.advice != "") || !strings.Contains(r.Message, c.advice) {
			t.Errorf("%+v: %s: %s", c, r.Status, r.Message)
		}
	}
	r := call(t, "rectangle", paperCase(0.2), methodtest.Args{"nodes": 5, "incident": 250})
	if !(math.Abs(r.Float("intensity")-40) < 1e-12 && math.Abs(r.Float("alias_period")-0.2) < 1e-15) {
		t.Errorf("false maximum %v with period %v, want 40 and 0.2", r.Float("intensity"), r.Float("alias_period"))
	}
}

func TestEveryRuleConvergesInEveryModelAndShape(t *testing.T) {
	const light = "exp(x/1e-5 + i*x*y/1e-10)"
	for model := range models {
		for _, s := range []Setup{{HalfWidth: 1e-5, HalfHeight: 6e-6}, {Radius: 8e-6}} {
			s.Model, s.Wavelength, s.Distance, s.X, s.Y = Model(model), 1e-6, 2e-4, 6e-6, -9e-6
			for formula, f := range map[string]func(x, y float64) complex128{
				"1":   func(_, _ float64) complex128 { return 1 },
				light: func(x, y float64) complex128 { return cmplx.Exp(complex(x/1e-5, x*y/1e-10)) },
			} {
				want := bruteForce(s, f, 2)
				for _, c := range []struct {
					method     string
					nodes      int
					box, round float64 // tolerances
				}{{"rectangle", 301, 3e-2, 3e-3}, {"trapezoid", 201, 1e-3, 3e-3}, {"filon", 101, 1e-5, 3e-3}, {"gauss", 40, 1e-13, 1e-13}, {"levin", 64, 1e-12, 1e-12}} {
					tol := c.box
					if s.isCircle() {
						tol = c.round
					}
					if got := field(t, c.method, s, methodtest.Args{"nodes": c.nodes, "illumination": formula}); !near(got, want, tol) {
						t.Errorf("%s, %s, %+v: off by %.1e", c.method, formula, s, cmplx.Abs(got/want-1))
					}
				}
			}
		}
	}
}

func TestGridTakesTheLimitAtARemovablePoint(t *testing.T) {
	at := func(light string) complex128 {
		return field(t, "gauss", paperCase(0.03), methodtest.Args{"nodes": 9, "illumination": light})
	}
	if got, want := at("sin(300*hypot(x, y))/(300*hypot(x, y))"), at("sinc(300*hypot(x, y))"); !near(got, want, 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}
