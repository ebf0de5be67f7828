package fresnel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

var expansions = []string{"fresnel.series", "fresnel.parts", "fresnel.asymptotic", "fresnel.hybrid"}

func TestFirstTermsInClosedForm(t *testing.T) {
	const x = 2 - 0.25i
	chirp, limit := cmplx.Exp(-1i*x*x), cmplx.Rect(math.SqrtPi/2, -math.Pi/4)
	for name, want := range map[string]complex128{
		"fresnel.series":     x - 1i*x*x*x/3 - x*x*x*x*x/10,
		"fresnel.parts":      x * chirp * (1 + 2i*x*x/3 - 4*x*x*x*x/15),
		"fresnel.asymptotic": limit - chirp/(2i*x)*(1-1/(2i*x*x)-3/(4*x*x*x*x)),
	} {
		r := methodtest.Call(t, Methods(), name, methodtest.Args{"x": x, "terms": 3})
		if r.Status != "ok" || r.Float("evals") != 3 || !(cmplx.Abs(r.Complex("value")-want) < 1e-14) {
			t.Errorf("%s: %s, %v terms, %v, want %v", name, r.Status, r.Float("evals"), r.Complex("value"), want)
		}
	}
}

func TestAsymptoticStopsAtItsSmallestTerm(t *testing.T) {
	// The terms' ratio at x = 3 is (2n-1)/18, so the smallest is the tenth.
	for _, terms := range []int{0, 9, 500} {
		if got := Asymptotic(3, terms, Float64).Terms; got != 9 {
			t.Errorf("terms = %d took %d", terms, got)
		}
	}
}

func TestSinglePrecisionGivesFloat32(t *testing.T) {
	for _, s := range []Sum{Series(1.1+0.3i, 0, Float32), Parts(1.1+0.3i, 0, Float32), Asymptotic(4.1+0.3i, 0, Float32)} {
		if s.Value != complex128(complex64(s.Value)) {
			t.Errorf("%v is not a complex64", s.Value)
		}
	}
}

func TestEstimateBoundsTheErrorAndNoWrongValueIsOK(t *testing.T) {
	r, list := rand.New(rand.NewPCG(1, 2)), Methods()
	var points []complex128
	for range 400 {
		points = append(points, cmplx.Rect(12*r.Float64()*r.Float64(), 7*r.Float64()))
	}
	ends := []float64{0, 1e-300, 1e-50, 0.5, 3, 27, 1e5, 1e9, 1e39, 1e200, math.MaxFloat64}
	for _, a := range ends {
		for _, b := range ends {
			points = append(points, complex(a, b), complex(a, -b))
		}
	}
	for form, f := range map[string]func(complex128) complex128{"f": F, "normalized": Normalized} {
		for _, name := range expansions {
			for _, precision := range []string{"float32", "float64"} {
				for _, x := range points {
					got := methodtest.Call(t, list, name, methodtest.Args{"x": x, "form": form, "precision": precision})
					if strings.Contains(got.Message, "panic") {
						t.Fatalf("%s at %v: %s", name, x, got.Message)
					}
					if got.Status != "ok" {
						continue
					}
					want := f(x)
					err, scale := cmplx.Abs(got.Complex("value")-want), max(cmplx.Abs(want), min(1, cmplx.Abs(x)))
					if !(err <= got.Float("est_err")+2e-15*scale && err <= 0.01*scale) {
						t.Errorf("%s %s %s at %v: error %.2g, estimate %.2g", name, form, precision, x, err, got.Float("est_err"))
					}
				}
			}
		}
	}
}

func TestStatuses(t *testing.T) {
	for _, c := range []struct {
		name            string
		x               complex128
		status, message string
	}{
		{"fresnel.series", 0, "ok", ""},
		{"fresnel.series", 4, "ok", ""},
		{"fresnel.series", 8, "inaccurate", "rounding"},
		{"fresnel.series", 40, "error", "overflow"},
		{"fresnel.asymptotic", 0, "error", "overflow"},
		{"fresnel.asymptotic", 1, "inaccurate", "asymptotic"},
		{"fresnel.hybrid", 3 + 0.1i, "ok", ""},
		{"fresnel.hybrid", 1e200, "ok", ""},
		{"fresnel.hybrid", 30 + 30i, "inaccurate", "overflow"},
		{"fresnel.auto", 30 + 30i, "ok", ""},
	} {
		r := methodtest.Call(t, Methods(), c.name, methodtest.Args{"x": c.x})
		if r.Status != c.status || !strings.Contains(r.Message, c.message) {
			t.Errorf("%s at %v: %s (%s), want %s (%s)", c.name, c.x, r.Status, r.Message, c.status, c.message)
		}
	}
}

// At x = 1 the series is cut after one term, so asking for more chooses nothing.
func TestTermsExcuseOnlyTheTruncationThatTheyCause(t *testing.T) {
	for terms, want := range map[int]string{1: "ok", 20: "inaccurate"} {
		if r := methodtest.Call(t, Methods(), "fresnel.asymptotic", methodtest.Args{"x": 1 + 0i, "terms": terms}); r.Status != want {
			t.Errorf("%d terms: %s, want %s", terms, r.Status, want)
		}
	}
}

// The series passes 1 % of error in these rings, where rounding is hardest to judge.
func TestOkMeansTwoDigitsWhereRoundingTakesOver(t *testing.T) {
	r, list := rand.New(rand.NewPCG(3, 4)), Methods()
	for precision, from := range map[string]float64{"float32": 3.5, "float64": 5.7} {
		for range 3000 {
			x := cmplx.Rect(from+0.8*r.Float64(), -r.Float64())
			got := methodtest.Call(t, list, "fresnel.series", methodtest.Args{"x": x, "precision": precision})
			if want := F(x); got.Status == "ok" && !(cmplx.Abs(got.Complex("value")-want) <= 0.01*max(1, cmplx.Abs(want))) {
				t.Errorf("%s: f(%v) = %v, want %v", precision, x, got.Complex("value"), want)
			}
		}
	}
}

func TestNormalizedFormGivesTable2(t *testing.T) {
	for _, row := range methodtest.CSV(t, "../../experiments/data/fresnel_table2.csv") {
		for _, name := range []string{"fresnel.series", "fresnel.parts", "fresnel.auto", "fresnel.exact"} {
			r := methodtest.Call(t, Methods(), name, methodtest.Args{"x": complex(row.Float("x"), 0), "form": "normalized"})
			if !(cmplx.Abs(r.Complex("value")-row.Complex("value")) < 7.1e-8) {
				t.Errorf("%s at %v: %v, want %v", name, row["x"], r.Complex("value"), row.Complex("value"))
			}
		}
	}
}
