package huygens

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// Whatever the parameters, a method gives a number or says why not; and an ok from auto is right.
func TestExtremeParameters(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 3))
	size := func() float64 { return pick(rng, 0, 5e-324, 1e-310, 1e-160, 1e-20, 0.5, 1, 2, 3, 700, 1e9) }
	angle := func() float64 { return pick(rng, 0, 1e-300, 1, math.Pi, -math.Pi, 1e7, -1e300) }
	for range 3000 {
		m := Methods()[rng.IntN(len(Methods()))]
		radius, beam := size(), size()
		reach := math.Hypot(radius, beam)
		all := args{
			"rho": pick(rng, size(), math.Nextafter(reach, math.Inf(1)), 2*reach, 1e10, 1e300), "phi": angle(),
			"radius": radius, "beam": beam, "source_rho": pick(rng, 0, min(radius, 3), min(radius, 700)/2, size()), "source_phi": angle(),
			"sources": 1 + rng.IntN(70), "span": pick(rng, 0, 1, 1e300), "cutoff": pick(rng, 0, 1e-300, 1e-3, 1),
			"tol": pick(rng, 1e-300, 1e-10, 1e-10, 1e300), "x": pick(rng, -1, 1, 1e6) * size(), "y": pick(rng, -1, 1, 1e6) * size(),
			"model": modelNames[rng.IntN(3)], "scaled": rng.IntN(2) == 0,
		}
		if rng.IntN(4) == 0 {
			all["field"] = "[1, 2, 3i, 1e-3, 0]"
		}
		a := args{}
		for name, v := range all {
			if m.Param(name) != nil {
				a[name] = v
			}
		}
		r := call(t, strings.TrimPrefix(m.Name, "huygens."), a)
		if r.Status == "error" && !strings.Contains(r.Message, "panic") && !strings.Contains(r.Message, "NaN") {
			continue
		}
		if got := r.Complex("value"); !finite(got) || strings.Contains(r.Message, "NaN") {
			t.Errorf("%s %v: %s, %v: %s", m.Name, a, r.Status, got, r.Message)
		} else if m.Name == "huygens.auto" && r.Status == "ok" && a["field"] == nil {
			want, _ := LineSource{a["source_rho"].(float64), a["source_phi"].(float64)}.At(a["rho"].(float64), a["phi"].(float64))
			if err := relErr(got, want.Value); !(err <= a["tol"].(float64)) {
				t.Errorf("%v: error %.1e", a, err)
			}
		}
	}
}
