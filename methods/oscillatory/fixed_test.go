package oscillatory

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

func (in integral) rule(t *testing.T, name string, nodes int) complex128 {
	t.Helper()
	more := methodtest.Args{"nodes": nodes}
	name, solver, chosen := strings.Cut(name, "/")
	if chosen {
		more["solver"] = solver
	}
	r := in.by(t, name, more)
	if r.Status != "ok" {
		t.Errorf("%s %s, %d nodes, %v: %s: %s", name, solver, nodes, in, r.Status, r.Message)
	}
	return r.Complex("value")
}

// exponential is exp(x) exp(i omega x) from 2 down to -1, with its integral.
func exponential(omega float64) (integral, complex128) {
	rate := complex(1, omega)
	return integral{"exp(x)", "x", 2, -1, omega}, (cmplx.Exp(-rate) - cmplx.Exp(2*rate)) / rate
}

func TestUniformRulesAreTheirSums(t *testing.T) {
	in := integral{"1+x^2", "x", 0, 2, math.Pi / 2} // 1, 2i and -5 at the three nodes
	for name, want := range map[string]complex128{"rectangle": 1 + 2i, "trapezoid": -2 + 2i, "simpson": (-4 + 8i) / 3} {
		if got := in.rule(t, name, 3); !near(got, want, 1e-15) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
}

func TestOrdersOfConvergence(t *testing.T) {
	in, want := exponential(5)
	for name, order := range map[string]float64{"rectangle": 1, "trapezoid": 2, "simpson": 4, "filon": 4} {
		for _, cells := range []int{200, 201} {
			coarse, fine := in.rule(t, name, cells+1)-want, in.rule(t, name, 3*cells+1)-want
			if got := math.Log(cmplx.Abs(coarse/fine)) / math.Log(3); !(math.Abs(got-order) < 0.1) {
				t.Errorf("%s from %d cells: order %.2f, want %v", name, cells, got, order)
			}
		}
	}
}

func TestRulesReachRounding(t *testing.T) {
	for name, sizes := range map[string][]int{
		"simpson": {50001}, "filon": {20000}, "gauss": {30, 10000}, "clenshaw_curtis": {40, 41, 10008},
		"levin": {24, 25, 300}, "levin/qr": {24, 100},
	} {
		for _, nodes := range sizes {
			for _, omega := range []float64{0, 1e-200, 1e-9, -0.01, 5} {
				in, want := exponential(omega)
				if got := in.rule(t, name, nodes); !near(got, want, 1e-13) {
					t.Errorf("%s, %d nodes, omega %g: off by %.1e", name, nodes, omega, cmplx.Abs(got/want-1))
				}
			}
		}
	}
}

func TestFilonIsExactForParabolasAtAnyOmega(t *testing.T) {
	for _, omega := range []float64{0, 1e-12, 1e-4, 0.3, 1.3, 4.1, -50, 1e8} {
		in := integral{"1-2*x+3i*x^2", "(x+1)^2-x^2", -0.5, 1, omega}
		want := in.by(t, "auto", nil).Complex("value")
		for _, nodes := range []int{3, 4, 5, 6, 11} {
			if got := in.rule(t, "filon", nodes); !near(got, want, 1e-13) {
				t.Errorf("omega %g, %d nodes: %v, want %v", omega, nodes, got, want)
			}
		}
	}
	for _, g := range []string{"x^2", "x+1e-9*x^3", "abs(x-0.999)", "x+sin(2*pi*x)"} {
		if r := (integral{"1", g, -1, 1, 3}).by(t, "filon", methodtest.Args{"nodes": 3}); r.Status != "error" || !strings.Contains(r.Message, "linear") {
			t.Errorf("g = %s: %s: %s", g, r.Status, r.Message)
		}
	}
}

func TestLevinSolversAgreeUntilLUBreaksDown(t *testing.T) {
	in := integral{"(2*x+3)*exp(x^2+3*x)", "x^2+3*x", 0, 0.5, 1e6}
	want := (cmplx.Exp(complex(1.75, 1.75e6)) - 1) / complex(1, 1e6)
	for _, name := range []string{"levin/svd", "levin/qr", "levin/lu"} {
		if got := in.rule(t, name, 16); !near(got, want, 1e-13) {
			t.Errorf("%s: %v, want %v", name, got, want)
		}
	}
	for _, omega := range []float64{0, 1e-6} {
		in, want := exponential(omega)
		if r := in.by(t, "levin", methodtest.Args{"nodes": 8, "solver": "lu"}); r.Status != "inaccurate" {
			t.Errorf("lu at omega %g: %s", omega, r.Status)
		}
		if got := in.rule(t, "levin", 8); !near(got, want, 1e-5) {
			t.Errorf("svd at omega %g: %v, want %v", omega, got, want)
		}
	}
}

func TestRulesTakeLimitsAtNodes(t *testing.T) {
	for gap, whole := range map[string]string{
		"sin(x)/x": "sinc(x)", "(1-cos(x))/x^2": "sinc(x/2)^2/2", "(x^2-1)/(x-1)": "x+1",
		"x*log(abs(x))": "if(x == 0, 0, x*log(abs(x)))", "sin(x)^2/x": "sin(x)*sinc(x)",
	} {
		for _, name := range []string{"trapezoid", "filon", "levin"} {
			t.Run(fmt.Sprint(name, " ", gap), func(t *testing.T) {
				got, want := integral{gap, "x", -1, 1, 7}.rule(t, name, 5), integral{whole, "x", -1, 1, 7}.rule(t, name, 5)
				if !near(got, want, 1e-13) {
					t.Errorf("got %v, want %v", got, want)
				}
			})
		}
	}
	if r := (integral{"1/sqrt(x)", "x", 0, 1, 1}).by(t, "simpson", methodtest.Args{"nodes": 5}); !strings.Contains(r.Message, "not finite at x = 0") {
		t.Errorf("singular node: %s: %s", r.Status, r.Message)
	}
}
