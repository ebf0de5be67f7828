package huygens

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

type args = methodtest.Args

func call(t *testing.T, method string, a args) methodtest.Result {
	t.Helper()
	return methodtest.Call(t, Methods(), "huygens."+method, a)
}

// value is the result of a call that must be ok.
func value(t *testing.T, method string, a args) complex128 {
	t.Helper()
	r := call(t, method, a)
	if r.Status != "ok" {
		t.Errorf("%s %v: %s: %s", method, a, r.Status, r.Message)
	}
	return r.Complex("value")
}

func relErr(got, want complex128) float64 { return cmplx.Abs(got-want) / cmplx.Abs(want) }

// The table holds coarse rules, where any slip in a formula, the span or the cut-off would show.
func TestRulesAgainstMpmath(t *testing.T) {
	for _, row := range methodtest.CSV(t, "testdata/rules.csv") {
		method, weight, _ := strings.Cut(row["method"], " ")
		a := args{}
		for _, name := range []string{"rho", "phi", "radius", "source_rho", "source_phi"} {
			a[name] = row.Float(name)
		}
		if weight != "" {
			a["weight"] = weight
		}
		if used := row.Float("beams_used"); used > 0 {
			a["beam"], a["span"], a["cutoff"], a["sources"] = row.Float("beam"), row.Float("span"), row.Float("cutoff"), row.Int("sources")
			if got := call(t, method, a).Float("beams_used"); got != used {
				t.Errorf("%v: %v beams", row, got)
			}
		}
		if err := relErr(value(t, method, a), row.Complex("value")); !(err < 2e-12) {
			t.Errorf("%v: error %.1e", row, err)
		}
	}
}

func TestSpanKeepsBeamsOnItsEdge(t *testing.T) {
	for sources := 8; sources < 400; sources += 8 {
		r := call(t, "hankel", args{"rho": 50, "radius": 2, "beam": 1, "sources": sources, "span": math.Pi / 4, "phi": 3 * math.Pi / 4})
		if got := r.Float("beams_used"); got != float64(sources/4+1) {
			t.Errorf("%d sources: %v beams", sources, got)
		}
	}
}

func TestCutoffSkipsTheWeakBeams(t *testing.T) {
	for _, kb := range []float64{1000, 1e4} {
		a := args{"rho": 1e5, "phi": 0.013, "radius": 2.3, "beam": kb / k, "sources": 1 << 10, "cutoff": 1e-11}
		r := call(t, "hankel", a)
		if evals, used := r.Float("evals"), r.Float("beams_used"); evals > used+2 || used > 80 {
			t.Errorf("kb = %g: %v beams evaluated, %v summed", kb, evals, used)
		}
		if err := relErr(value(t, "hankel", a), value(t, "exact", args{"rho": 1e5})); !(err < 1e-10) {
			t.Errorf("kb = %g: error %.1e", kb, err)
		}
	}
}

func TestWeightsAndBeamsRebuildTheField(t *testing.T) {
	a := args{"radius": 1.5, "beam": 2, "source_rho": 0.7, "source_phi": 1, "sources": 67}
	var sum complex128
	for _, item := range call(t, "weights", a).Items {
		sin, cos := math.Sincos(0.4 - item.Float("angle"))
		sum += item.Complex("value") * value(t, "beam", args{"x": 9 * cos, "y": 9 * sin, "radius": 1.5, "beam": 2, "scaled": true})
	}
	if err := relErr(sum, value(t, "exact", args{"rho": 9, "phi": 0.4, "source_rho": 0.7, "source_phi": 1})); !(err < 1e-13) {
		t.Errorf("error %.1e", err)
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	const zeroOfJ0, zeroOfJ2 = 2.404825557695773 / k, 5.135622301840683 / k
	for _, c := range []struct {
		change args
		want   string
	}{
		{args{"rho": 5}, "inside the expansion's radius"},
		{args{"rho": 0}, "inside the expansion's radius"},
		{args{"source_rho": 3.1}, "source is outside the circle"},
		{args{"source_rho": 3, "beam": 0}, "source is on the circle"},
		{args{"radius": zeroOfJ0, "beam": 0}, "resonance of the circle: J_0"},
		{args{"radius": zeroOfJ2, "beam": 0, "source_rho": 0.2}, "resonance of the circle: J_2"},
		{args{"field": "hankel1(0, k*abs(x + i*y - 3.2))"}, "source outside the circle"},
		{args{"field": "hankel1(0, k*rho) + 1e-6*hankel1(0, k*abs(x + i*y - 40i))"}, "source outside the circle"},
		{args{"field": "hankel1(0, k*abs(x + i*y - 3))"}, "source on the circle"},
		{args{"field": "hankel2(0, k*rho)"}, "incoming"},
		{args{"field": "cos(phi)", "field_radius": 60}, "inside the circle on which field is given"},
		{args{"field": "cos(phi)", "radius": 0, "beam": 0}, "set field_radius"},
	} {
		for _, method := range []string{"auto", "hankel", "ray", "paraxial"} {
			a := args{"rho": 50, "radius": 3, "beam": 4}
			if method != "auto" {
				a["sources"] = 64
			}
			for name, v := range c.change {
				a[name] = v
			}
			if r := call(t, method, a); r.Status != "error" || !strings.Contains(r.Message, c.want) {
				t.Errorf("%s %v: %s: %q, want an error with %q", method, a, r.Status, r.Message, c.want)
			}
		}
	}
	if _, err := NewExpansion(LineSource{}, Circle{1, -1}, 8); err == nil || !strings.Contains(err.Error(), "beam parameter is negative") {
		t.Errorf("negative beam: %v", err)
	}
	// A resonance matters only for a harmonic that the source has.
	value(t, "hankel", args{"rho": 50, "radius": zeroOfJ2, "beam": 0, "sources": 32})
	value(t, "hankel", args{"rho": 50, "radius": zeroOfJ0, "beam": 0, "sources": 32, "field": "sin(phi)"})
}

func TestLostPrecisionIsNotOK(t *testing.T) {
	for want, a := range map[string]args{
		"close to a resonance": {"rho": 50, "radius": 2.404825557695773 / k, "beam": 1e-12, "sources": 64},
		"beams cancel":         {"rho": 500, "radius": 30, "beam": 30, "source_rho": 29, "sources": 2048},
		"no beam":              {"rho": 50, "phi": 0.3, "radius": 2, "beam": 3, "sources": 4, "span": 0.1},
	} {
		if r := call(t, "hankel", a); r.Status != "inaccurate" || !strings.Contains(r.Message, want) {
			t.Errorf("%v: %s: %q, want inaccurate with %q", a, r.Status, r.Message, want)
		}
	}
}
