package huygens

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

func TestAutoAgainstTable(t *testing.T) {
	var worst float64
	for _, row := range methodtest.CSV(t, "../../experiments/data/huygens.csv") {
		a := args{}
		for _, name := range []string{"rho", "phi", "radius", "beam", "source_rho", "source_phi"} {
			a[name] = row.Float(name)
		}
		r := call(t, "auto", a)
		err := relErr(r.Complex("value"), row.Complex("value"))
		if worst = max(worst, err); r.Status != "ok" || !(err < 1e-10) || r.Float("beams_used") == 0 {
			t.Errorf("%v: %s, error %.1e, %v beams", row, r.Status, err, r.Float("beams_used"))
		}
	}
	t.Logf("largest error %.1e", worst)
}

// Each of these must be met by beams, not by the fallback.
func TestAutoSumsHardCases(t *testing.T) {
	for name, c := range map[string]struct{ rho, radius, beam, offset float64 }{
		"kb = 1e4":                     {5000, 2.3, 1e4 / k, 2},
		"kb = 1e4, just outside":       {1e4 / k * (1 + 1e-15), 0, 1e4 / k, 0},
		"kb = 1e8":                     {1e9, 100, 1e8 / k, 50},
		"just outside":                 {5 * (1 + 1e-12), 3, 4, 1},
		"just outside real sources":    {2.002, 2, 0, 1},
		"source close to real sources": {30, 2, 0, 2 - 1e-9},
		"source and point close":       {2.01, 2, 0, 1.99},
		"source on the circle":         {30, 2, 1, 2},
		"far":                          {1e15 + 0.25, 2.3, 5, 1},
		"as far as allowed":            {1e300, 2.3, 5, 1},
		"tiny beam":                    {30, 2, 1e-300, 1},
		"tiny circle":                  {1e-200, 3e-201, 1e-201, 1e-201},
		"radius 0":                     {30, 0, 3, 0},
		"no circle":                    {0.01, 0, 0, 0},
		"large circle of real sources": {3000, 300.1, 0, 20},
	} {
		a := args{"rho": c.rho, "phi": 0.9273, "source_rho": c.offset, "source_phi": 0.9}
		want := value(t, "exact", a)
		a["radius"], a["beam"] = c.radius, c.beam
		r := call(t, "auto", a)
		if err := relErr(r.Complex("value"), want); r.Status != "ok" || !(err < 1e-10) || r.Float("beams_used") == 0 || r.Value("fallback") != nil {
			t.Errorf("%s: %s %s, error %.1e, %v beams", name, r.Status, r.Message, err, r.Float("beams_used"))
		}
	}
}

func TestAutoFallsBackWhereBeamsFail(t *testing.T) {
	for _, c := range []struct{ rho, radius, beam, offset float64 }{
		{500, 30, 30, 29}, {5000, 1000, 1000, 999}, {2 + 1e-12, 2, 0, 0}, {50, 2.404825557695773 / k, 1e-14, 0},
	} {
		r := call(t, "auto", args{"rho": c.rho, "radius": c.radius, "beam": c.beam, "source_rho": c.offset})
		want := value(t, "exact", args{"rho": c.rho, "source_rho": c.offset})
		why, _ := r.Value("fallback").(string)
		if r.Status != "ok" || r.Float("beams_used") != 0 || r.Complex("value") != want || !strings.Contains(why, "beams") {
			t.Errorf("%v: %s %s, %v beams, fallback %q", c, r.Status, r.Message, r.Float("beams_used"), why)
		}
	}
	if r := call(t, "auto", args{"rho": 50, "radius": 2, "beam": 3, "tol": 1e-18}); r.Status != "inaccurate" {
		t.Errorf("tol = 1e-18: %s", r.Status)
	}
}

func uncached(_ any, build func() (any, error)) (any, error) { return build() }

func logUniform(rng *rand.Rand, from, to float64) float64 {
	return from * math.Pow(to/from, rng.Float64())
}

func pick(rng *rand.Rand, values ...float64) float64 { return values[rng.IntN(len(values))] }

// The estimate must cover the error of the beams even where they fail, since it decides when to fall back.
func TestEstimateCoversTheError(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 1))
	const trials = 3000
	var met int
	var worst float64
	for range trials {
		c := Circle{
			pick(rng, logUniform(rng, 0.3, 10), logUniform(rng, 1e-4, 300), logUniform(rng, 1e-4, 300), 0),
			pick(rng, logUniform(rng, 0.3, 10), logUniform(rng, 1e-3, 1e4), logUniform(rng, 1e-12, 1), 0),
		}
		source := LineSource{c.Radius * pick(rng, 0, rng.Float64(), rng.Float64(), 1-logUniform(rng, 1e-6, 1)), 8 * rng.NormFloat64()}
		rho := max(c.reach(), 1e-9) * (1 + pick(rng, logUniform(rng, 1e-2, 1e2), logUniform(rng, 1e-3, 1e15)))
		phi, tol := pick(rng, 0, source.Phi, 8*rng.NormFloat64()), pick(rng, 1e-10, logUniform(rng, 1e-14, 0.1))
		got, err := sumTo(t.Context(), uncached, source, c, rho, phi, tol)
		if errors.Is(err, errUnsummable) {
			continue
		}
		want, wantErr := source.At(rho, phi)
		if err != nil || wantErr != nil {
			t.Fatal(err, wantErr)
		}
		ratio := cmplx.Abs(got.Value-want.Value) / (got.Err + want.Err)
		if worst = max(worst, ratio); !(ratio <= 1) {
			t.Errorf("%v, %v, rho %v, phi %v, tol %v: the error is %.2f times its estimate %.1e (%d of %d beams)", source, c, rho, phi, tol, ratio, got.Err/want.typical, got.Beams, got.Sources)
		}
		if got.meets(tol) {
			met++
		}
	}
	if t.Logf("beams met tol in %d of %d; largest error over estimate %.2f", met, trials, worst); met < trials*9/10 {
		t.Error("too few")
	}
}

func TestPointsShareWeights(t *testing.T) {
	a, err := NewAuto(LineSource{1, 2}, Circle{2.3, 5})
	if err != nil {
		t.Fatal(err)
	}
	for i := range 1000 {
		if _, err := a.At(t.Context(), 20+float64(i), float64(i), 1e-10); err != nil {
			t.Fatal(err)
		}
	}
	var kept int
	for range a.kept.Range {
		kept++
	}
	if kept > 3 {
		t.Errorf("%d sets of weights for 1000 points", kept)
	}
}

func TestLongSumStopsWhenCancelled(t *testing.T) {
	e, err := NewExpansion(LineSource{}, Circle{2, 1}, maxSources)
	if err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.At(ctx, 50, 0, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
