package oscillatory

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/internal/methodtest"
	"github.com/runexp/runexp/methods"
)

type integral struct {
	f, g        string
	a, b, omega float64
}

func (in integral) by(t *testing.T, name string, more methodtest.Args) methodtest.Result {
	t.Helper()
	a := methodtest.Args{"f": in.f, "g": in.g, "a": in.a, "b": in.b, "omega": in.omega}
	for name, v := range more {
		a[name] = v
	}
	return methodtest.Call(t, Methods(), "oscillatory."+name, a)
}

func fromRow(row methodtest.Row) integral {
	return integral{row["f"], row["g"], row.Float("a"), row.Float("b"), row.Float("omega")}
}

func near(got, want complex128, tol float64) bool { return cmplx.Abs(got-want) <= tol*cmplx.Abs(want) }

// An ok value is within the tolerance, or is a null that its estimate
// owns up to. testdata/oscillatory_values.py writes the last two tables.
func TestAutoOnTables(t *testing.T) {
	for _, path := range []string{"../../experiments/data/oscillatory.csv", "testdata/hard.csv", "testdata/random.csv"} {
		for _, tol := range []float64{1e-4, 1e-8, 1e-12} {
			rows, bounded := methodtest.CSV(t, path), 0
			for _, row := range rows {
				in, want := fromRow(row), row.Complex("value")
				r := in.by(t, "auto", methodtest.Args{"tol": tol})
				off, estimate := cmplx.Abs(r.Complex("value")-want), r.Float("est_err")
				if off <= estimate {
					bounded++
				}
				// These are beyond double precision: a peak 1e20 times the integral, or a
				// singular point, away from zero, with few floats in the wave next to it.
				hopeless := in.omega >= 1e8 && strings.HasSuffix(in.f, "2^-40)") ||
					in.omega == 1e12 && (strings.Contains(in.f, "(1-x") || strings.HasSuffix(in.f, "0.3)^(-0.5)"))
				cancels := strings.Contains(r.Message, "nearly cancel") && estimate < 1e-14
				switch {
				case r.Status != "ok" && !((hopeless || cancels) && r.Status == "inaccurate" && off <= estimate):
					t.Errorf("%v, tol %g: %s: %s", in, tol, r.Status, r.Message)
				case r.Status == "ok" && !(off <= tol*cmplx.Abs(want)) && !(off <= estimate && cmplx.Abs(want) < 1e-15):
					t.Errorf("%v, tol %g: %v, want %v", in, tol, r.Complex("value"), want)
				}
			}
			t.Logf("%s, tol %g: the estimate bounds the error in %d of %d", path, tol, bounded, len(rows))
			if strings.HasPrefix(path, "testdata") && bounded*100 < 95*len(rows) {
				t.Errorf("%s, tol %g: too few errors are within their estimates", path, tol)
			}
		}
	}
}

func TestAutoOnSpecialCases(t *testing.T) {
	lemniscate := math.Gamma(0.25) * math.Gamma(0.25) / math.Sqrt(8*math.Pi)
	for in, want := range map[integral]complex128{
		{"1/x", "x", 0, 0, 1}:                       0,
		{"0", "x^2", 0, 1, 100}:                     0,
		{"1", "x^2", -1, 1, 1e300}:                  cmplx.Sqrt(1i*math.Pi) * 1e-150,
		{"exp(-x)", "x", 0, 1e300, 1}:               0.5 + 0.5i,
		{"1", "x", 0, 1e-300, 1}:                    1e-300,
		{"1", "floor(x)", 0, 2.5, math.Pi / 2}:      0.5 + 1i,
		{"1/sqrt(cos(x))", "x", 0, math.Pi / 2, 0}:  complex(lemniscate, 0),
		{"log(abs(cos(x)))", "x", 0, math.Pi, 0}:    -math.Pi * math.Ln2,
		{"log(x)^4/sqrt(x)", "x", 0, 1, 0}:          768,
		{"x/(exp(x)-1)", "x", 0, 1000, 0}:           math.Pi * math.Pi / 6,
		{"1/(1+exp(1e6*(x-0.25)))", "x", 0, 0.9, 0}: 0.25,
		{"cos(x-0.375)^2e14", "x", 0, 1, 0}:         complex(math.Sqrt(math.Pi/1e14), 0),
		{"(exp(1e-14*x)-1)*1e14", "x", 0, 1, 0}:     0.5,
		{"1/(1+x^2)", "x", -1e300, 1e300, 1}:        math.Pi / math.E,
		{"1/sqrt(2-x^2)", "x", 0, math.Sqrt2, 0}:    math.Pi / 2,
		// Three zeros in one cell of the search, and a row of peaks in step with its first look.
		{"x*((x-0.52)^3 > 1e-6*(x-0.52))", "x", 0, 1, 0}: (1 - 0.521*0.521 + 0.52*0.52 - 0.519*0.519) / 2,
		{"1+exp(-1e12*sin(24*pi*x+1)^2)", "x", 0, 1, 0}:  1 + 1e-6/math.SqrtPi,
		// A singularity a few floats away is not at the end.
		{"1/sqrt(1-x)", "x", 0, 1 - 0x1p-50, 0}: 2 - 0x1p-24,
		{"1/(1-x+2^-50)", "x", 0, 1, 0}:         50 * math.Ln2,
	} {
		if r := in.by(t, "auto", nil); r.Status != "ok" || !near(r.Complex("value"), want, 1e-12) {
			t.Errorf("%v: %v, want %v; %s", in, r.Complex("value"), want, r.Message)
		}
	}
}

// The transform of a Gaussian is 1e-7 of its terms here, so it cannot have twelve digits.
func TestLostDigitsAreInaccurateUnlessAbsTolAllows(t *testing.T) {
	in := integral{"exp(-x^2)", "x", -10, 10, 8}
	r := in.by(t, "auto", nil)
	if off := cmplx.Abs(r.Complex("value") - complex(math.SqrtPi*math.Exp(-16), 0)); r.Status != "inaccurate" || !strings.Contains(r.Message, "cancel") || !(off <= r.Float("est_err")) {
		t.Errorf("%s, off by %g: %s", r.Status, off, r.Message)
	}
	if r := in.by(t, "auto", methodtest.Args{"abs_tol": 1e-14}); r.Status != "ok" {
		t.Errorf("with abs_tol: %s: %s", r.Status, r.Message)
	}
}

// The derivative holds 1/3 rounded, and so does not quite belong to g. The value is mpmath's.
func TestRoundedConstantInTheSlope(t *testing.T) {
	r := integral{"1", "x^2-x/3", 0, 1, 1e12}.by(t, "auto", nil)
	if r.Status != "ok" || !near(r.Complex("value"), -7.196038907119273e-07-1.61980601065457e-06i, 1e-12) || r.Float("evals") > 5000 {
		t.Errorf("%v after %v evaluations; %s", r.Complex("value"), r.Float("evals"), r.Message)
	}
}

// With pi rounded, this has a pole of weight 1e-16, which nobody means. The value is mpmath's.
func TestPoleFromARoundedConstantIsIgnored(t *testing.T) {
	r := integral{"sin(pi*x)/(1-x)^1.5", "x", 0, 1, 0}.by(t, "auto", nil)
	if r.Status != "ok" || !near(r.Complex("value"), 4.699606888110241, 1e-12) {
		t.Errorf("%v; %s", r.Complex("value"), r.Message)
	}
}

// A peak a hundredth of the interval wide can lie between the nodes of one panel, and the background hides its tails.
func TestPeaksOfMiddlingWidthAreFound(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 300 {
		n, centre, width := []float64{2, 8, 20}[r.IntN(3)], 0.2+0.6*r.Float64(), 0.002+0.02*r.Float64()
		in := integral{fmt.Sprintf("1+exp(-((x-%v)/%v)^%v)", centre, width, n), "x", 0, 1, 0}
		want := complex(1+2*width*math.Gamma(1+1/n), 0)
		if got := in.by(t, "auto", methodtest.Args{"tol": 1e-6}); got.Status != "ok" || !near(got.Complex("value"), want, 1e-6) {
			t.Errorf("%v: %v, want %v; %s", in, got.Complex("value"), want, got.Message)
		}
	}
}

func TestPeakNarrowedByAPowerIsFound(t *testing.T) {
	r := integral{"1+(1+((x-0.562)/0.0211)^2)^-30", "x", 0, 1, 0}.by(t, "auto", nil)
	if want := complex(1+0.0211*math.SqrtPi*math.Gamma(29.5)/math.Gamma(30), 0); r.Status != "ok" || !near(r.Complex("value"), want, 1e-12) {
		t.Errorf("%v, want %v; %s", r.Complex("value"), want, r.Message)
	}
}

func TestTwinPeaksAreBothFound(t *testing.T) {
	for _, gap := range []string{"0.01", "0.001"} {
		in := integral{"exp(-1e14*((x-0.3)*(x-0.3-" + gap + ")/" + gap + ")^2)", "x", 0, 1, 0}
		// Each is a Gaussian but for a share of about 3 (width/gap)².
		if got := in.by(t, "auto", nil); got.Status != "ok" || !near(got.Complex("value"), 2e-7*math.SqrtPi, 1e-7) {
			t.Errorf("%v: %v; %s", in, got.Complex("value"), got.Message)
		}
	}
}

func TestFaintPoleIsNotExtrapolatedAway(t *testing.T) {
	for _, f := range []string{"(1-x)^-0.9+1e-6*(1-x)^-1.1", "1+1e-12/(x-0.3)"} {
		if r := (integral{f, "x", 0, 1, 1}).by(t, "auto", nil); r.Status != "error" || !strings.Contains(r.Message, "pole") {
			t.Errorf("%s: %s, %v", f, r.Status, r.Complex("value"))
		}
	}
}

func TestNullIsOkUnlessTheToleranceIsStrictlyRelative(t *testing.T) {
	for _, in := range []integral{{"sin(x)", "x^2", -1, 1, 1000}, {"exp(-x^2)", "x", -10, 10, 20}, {"1", "x", -1, 1, math.Pi}} {
		if r := in.by(t, "auto", nil); r.Status != "ok" || !(cmplx.Abs(r.Complex("value")) < 1e-15) {
			t.Errorf("%v: %s, %v", in, r.Status, r.Complex("value"))
		}
		if r := in.by(t, "auto", methodtest.Args{"abs_tol": 0.0}); r.Status != "inaccurate" {
			t.Errorf("%v with abs_tol = 0: %s", in, r.Status)
		}
	}
}

func TestCostGrowsAsLogOmega(t *testing.T) {
	for _, g := range []string{"x", "x^2", "(x-0.3)^4", "sin(3*x)"} {
		evals := func(omega float64) float64 {
			return integral{"exp(x)", g, -1, 2, omega}.by(t, "auto", nil).Float("evals")
		}
		if low, high := evals(1e4), evals(1e12); !(high <= 5*low) {
			t.Errorf("g = %s: %v evaluations at 1e4 and %v at 1e12", g, low, high)
		}
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	for in, cause := range map[integral]string{
		{"1", "i*x", 0, 1, 1}:              "g must be real",
		{"1", "sqrt(x-0.001)", 0, 1, 1}:    "g must be real",
		{"1", "x*(1+1e-14i)", 0, 1, 1e10}:  "g must be real",
		{"1", "log(x)", -2, -1, 1}:         "g must be real",
		{"1/x", "x", -1, 1, 10}:            "pole",
		{"1/(x-0.3)", "x", 0, 1, 1e8}:      "pole",
		{"tan(x)", "x", 0, math.Pi / 2, 5}: "pole",
		{"1/(x^2-2*x+1)", "x", 0, 3, 1}:    "pole",
		{"x^(-1.01)", "x", 0, 1, 1}:        "pole",
		{"exp(x)", "x", 0, 1000, 1}:        "not finite",
		{"0/0", "x", 0, 1, 1}:              "not finite",
		{"1", "0/0", 0, 1, 1}:              "not finite",
	} {
		for name, more := range map[string]methodtest.Args{"auto": nil, "trapezoid": {"nodes": 10}, "levin": {"nodes": 9}} {
			if r := in.by(t, name, more); r.Status != "error" || !strings.Contains(r.Message, cause) {
				t.Errorf("%s, %v: %s: %s", name, in, r.Status, r.Message)
			}
		}
	}
	for in, tol := range map[integral]float64{
		{"exp(x)", "x^2", -1, 2, 100}:      1e-20,
		{"1/(x*log(x)^2)", "x", 0, 0.5, 0}: 1e-3,
		{"1", "gamma(x)", 1, 3, 1e8}:       1e-12,
	} {
		if r := in.by(t, "auto", methodtest.Args{"tol": tol}); r.Status != "inaccurate" || !strings.Contains(r.Message, "tolerance") {
			t.Errorf("%v: %s: %s", in, r.Status, r.Message)
		}
	}
}

// A Go function shows nothing of its form, so the integrator has only its samples.
func TestAutoOnGoFunctions(t *testing.T) {
	line := func(f func(float64) float64, omega float64) Integral {
		return Integral{
			F: func(x float64) complex128 { return complex(f(x), 0) },
			G: func(x float64) float64 { return x }, DG: func(float64) float64 { return 1 },
			A: -1, B: 1, Omega: omega,
		}
	}
	for name, c := range map[string]struct {
		in   Integral
		want complex128
	}{
		"jump":      {line(func(x float64) float64 { return math.Floor(x + 0.7) }, 0), 0.4},
		"singular":  {line(func(x float64) float64 { return 1 / math.Sqrt(math.Abs(x)) }, 0), 4},
		"both ends": {line(func(x float64) float64 { return 1 / math.Sqrt((1-x)*(1+x)) }, 50), complex(math.Pi*math.J0(50), 0)},
		"removable": {line(func(x float64) float64 { return math.Sin(40*x) * x / x }, 40), complex(0, 1-math.Sin(80)/80)},
	} {
		if r, err := c.in.Auto(t.Context(), 1e-10); err != nil || !near(r.Value, c.want, 1e-10) {
			t.Errorf("%s: %v, want %v; %v", name, r.Value, c.want, err)
		}
	}
	if _, err := line(func(x float64) float64 { return 1 / x }, 3).Auto(t.Context(), 1e-10); !errors.As(err, new(levin.PoleError)) {
		t.Errorf("pole: %v", err)
	}
	if _, err := line(math.Exp, 1e10).Auto(t.Context(), 1e-10); !errors.Is(err, methods.ErrInaccurate) {
		t.Errorf("rounded phase: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	stop := func(x float64) float64 {
		cancel()
		return math.Cos(1e9 * x)
	}
	if _, err := line(stop, 1).Auto(ctx, 1e-10); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: %v", err)
	}
}

// BenchmarkAuto includes compiling and differentiating the formulas.
func BenchmarkAuto(b *testing.B) {
	for b.Loop() {
		f, errF := expr.Compile("exp(x)", "x")
		g, errG := expr.Compile("x^2", "x")
		in := typed{f: levin.Formula{Func: f}, g: levin.Formula{Func: g}, a: -1, b: 2, omega: 1e4}
		if _, err := in.auto(b.Context(), 1e-12, acceptNulls); errors.Join(errF, errG, err) != nil {
			b.Fatal(errF, errG, err)
		}
	}
}
