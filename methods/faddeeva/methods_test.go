package faddeeva

import (
	"math/cmplx"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

func TestMethodsAgainstMpmath(t *testing.T) {
	rows, list := methodtest.CSV(t, "../../experiments/data/faddeeva.csv"), Methods()
	for _, c := range []struct {
		name   string
		args   methodtest.Args
		lo, hi float64 // of the worst relative error
	}{
		{"faddeeva.exact", methodtest.Args{}, 0, 0},
		{"faddeeva.auto", methodtest.Args{}, 0, 3e-15},
		{"faddeeva.weideman", methodtest.Args{}, 0, 3e-15},
		{"faddeeva.weideman", methodtest.Args{"terms": 16}, 1e-8, 1e-6},
		{"faddeeva.weideman", methodtest.Args{"terms": 4096}, 0, 1e-12},
		{"faddeeva.trapezoid", methodtest.Args{}, 0, 3e-15},
		{"faddeeva.trapezoid", methodtest.Args{"terms": 4}, 1e-8, 1e-5},
		{"faddeeva.trapezoid", methodtest.Args{"terms": 4096}, 0, 1e-12},
		{"faddeeva.fresnel", methodtest.Args{}, 1e-6, 1e-3},
		{"faddeeva.fresnel", methodtest.Args{"switch": 3.5}, 1e-8, 2e-5},
	} {
		worst := 0.0
		for _, row := range rows {
			c.args["z"] = row.Complex("z")
			r := methodtest.Call(t, list, c.name, c.args)
			if r.Status != "ok" {
				t.Fatalf("%s %v: %s: %s", c.name, c.args, r.Status, r.Message)
			}
			worst = max(worst, cmplx.Abs(r.Complex("value")-row.Complex("value"))/cmplx.Abs(row.Complex("value")))
		}
		if !(worst >= c.lo && worst <= c.hi) {
			t.Errorf("%s %v: worst error %.2g, want %g to %g", c.name, c.args, worst, c.lo, c.hi)
		}
	}
}

func TestIdentityMarksNoWrongValueOK(t *testing.T) {
	list := Methods()
	for _, z := range extremes() {
		for _, precision := range []string{"float32", "float64"} {
			for _, radius := range []float64{0, 3, 100} {
				r := methodtest.Call(t, list, "faddeeva.fresnel", methodtest.Args{"z": z, "precision": precision, "switch": radius})
				if want := W(z); r.Status == "ok" && !(cmplx.Abs(r.Complex("value")-want) <= 0.01*cmplx.Abs(want)) {
					t.Errorf("%s, switch %v: w(%v) = %v, want %v", precision, radius, z, r.Complex("value"), want)
				}
			}
		}
	}
}
