package convergence

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/runexp/runexp/methods"
)

func powers(first, factor float64, count int) []float64 {
	return climb(first, count, func(n float64) float64 { return factor * n })
}

func evenly(first, step float64, count int) []float64 {
	return climb(first, count, func(n float64) float64 { return n + step })
}

// sample runs a method. A NaN limit means that there is no reference.
func sample(over []float64, limit float64, method func(n float64) float64) Series {
	s := Series{Over: over, Refine: methods.Up, Scale: math.Abs(limit)}
	if len(over) > 1 && over[1] < over[0] {
		s.Refine = methods.Down
	}
	for _, n := range over {
		v := method(n)
		if s.Values = append(s.Values, complex(v, 0)); !math.IsNaN(limit) {
			s.Errors = append(s.Errors, math.Abs(v-limit))
		}
	}
	return s
}

// trapezoid integrates f over [0, 1].
func trapezoid(f func(x float64) float64) func(n float64) float64 {
	return func(n float64) float64 {
		sum := (f(0) + f(1)) / 2
		for k := 1.0; k < n; k++ {
			sum += f(k / n)
		}
		return sum / n
	}
}

// partialSum adds the first n terms, each a multiple of the last.
func partialSum(ratio func(k float64) float64) func(n float64) float64 {
	return func(n float64) (sum float64) {
		for k, term := 1.0, 1.0; k <= n; k++ {
			sum, term = sum+term, term*ratio(k)
		}
		return sum
	}
}

func listed(errs ...float64) func(n float64) float64 {
	return func(n float64) float64 { return 1 + errs[int(math.Round(math.Log2(n/4)))] }
}

func TestKnownMethods(t *testing.T) {
	nan := math.NaN()
	periodic := trapezoid(func(x float64) float64 { return 1 / (1.25 - math.Cos(2*math.Pi*x)) })
	forward := func(h float64) float64 { return (math.Exp(1+h) - math.E) / h }
	central := func(h float64) float64 { return (math.Sin(1+h) - math.Sin(1-h)) / (2 * h) }
	for _, c := range []struct {
		name       string
		over       []float64
		limit      float64
		method     func(n float64) float64
		kind       Kind
		order, tol float64
		alone      bool // the values show the same without the reference
	}{
		{"trapezoid", powers(2, 2, 10), math.E - 1, trapezoid(math.Exp), Algebraic, 2, 0.002, true},
		{"trapezoid, four sizes", powers(8, 2, 4), math.E - 1, trapezoid(math.Exp), Algebraic, 2, 0.005, true},
		{"trapezoid, uneven", []float64{3, 4, 9, 10, 31, 50, 200}, math.E - 1, trapezoid(math.Exp), Algebraic, 2, 0.005, true},
		{"trapezoid, every size", evenly(1, 1, 300), math.E - 1, trapezoid(math.Exp), Algebraic, 2, 0.005, true},
		{"trapezoid, narrow", evenly(50, 10, 6), math.E - 1, trapezoid(math.Exp), Algebraic, 2, 0.02, true},
		{"square root", powers(4, 2, 12), 2. / 3, trapezoid(math.Sqrt), Algebraic, 1.5, 0.01, true},
		{"unresolved at first", powers(2, 2, 12), math.Sin(200) / 200, trapezoid(func(x float64) float64 { return math.Cos(200 * x) }), Algebraic, 2, 0.01, true},
		{"order 4, then 2", powers(2, 2, 12), 1, func(n float64) float64 { return 1 + math.Pow(n, -4) + 3e-5/(n*n) }, Algebraic, 2, 0.1, false},
		{"a change of sign", powers(2, 2, 11), 1, func(n float64) float64 { return 1 + (1-16/n)/(n*n) }, Algebraic, 2, 0.02, true},
		{"alternating", evenly(1, 1, 60), math.Ln2, partialSum(func(k float64) float64 { return -k / (k + 1) }), Algebraic, 1, 0.03, false},
		{"oscillating", evenly(10, 1, 2000), 1, func(n float64) float64 { return 1 + math.Cos(0.7*n)/(n*n) }, Algebraic, 2, 0.1, true},
		{"forward difference", powers(0.1, 0.1, 15), math.E, forward, Algebraic, 1, 0.02, true},
		{"central difference", powers(0.5, 0.5, 45), math.Cos(1), central, Algebraic, 2, 0.02, true},
		{"single precision", powers(2, 2, 16), math.E - 1, func(n float64) float64 { return float64(float32(trapezoid(math.Exp)(n))) }, Algebraic, 2, 0.02, true},
		{"a wrong reference", powers(2, 2, 14), math.E - 1 - 1e-6, trapezoid(math.Exp), Algebraic, 2, 0.02, true},
		{"tolerances", powers(1e-2, 0.1, 14), 1, func(tol float64) float64 { return 1 + math.Pow(4, math.Floor(math.Log(tol)/math.Log(4))) }, Algebraic, 1, 0.1, true},

		{"periodic", evenly(2, 2, 40), 4. / 3, periodic, Geometric, math.Ln2, 0.01, true},
		{"periodic, doubling", powers(2, 2, 10), 4. / 3, periodic, Geometric, math.Ln2, 0.02, true},
		{"slow geometric", evenly(1, 1, 40), 10, partialSum(func(float64) float64 { return 0.9 }), Geometric, -math.Log(0.9), 0.002, true},
		{"factorial", evenly(1, 1, 30), math.E, partialSum(func(k float64) float64 { return 1 / k }), Geometric, 2.6, 0.4, true},
		{"Gaussian", evenly(1, 1, 10), 1, func(n float64) float64 { return 1 + math.Exp(-n*n/4) }, Geometric, 3, 2, true},
		{"resolved at once", powers(4, 2, 8), 1, listed(1, 0.8, 1.1, 0.9, 1e-4, 4e-16, 2e-15, 1e-15), Geometric, 0.3, 0.2, true},
		{"two above the floor", powers(4, 2, 5), 1, listed(1e-2, 1e-7, 2e-16, 0, 4e-16), Geometric, 2.88, 0.01, true},

		{"a straight line", powers(1, 3, 8), 0.8, trapezoid(func(x float64) float64 { return 0.3 + x }), Exact, nan, 0, true},
		{"no error at all", powers(1, 2, 4), 0, func(float64) float64 { return 0 }, Exact, nan, 0, true},
		{"rounding about zero", powers(3, 3, 6), 0, trapezoid(func(x float64) float64 { return math.Cos(2 * math.Pi * x) }), Exact, nan, 0, false},
		{"noisy rounding", powers(4, 2, 6), 1, listed(2e-13, 9e-13, 1e-13, 6e-13, 1e-12, 3e-13), Exact, nan, 0, true},

		{"growing", powers(2, 2, 8), 1, func(n float64) float64 { return 1 + 1e-3*n }, Diverging, -1, 0.01, true},
		{"exploding", evenly(1, 1, 30), -1, partialSum(func(float64) float64 { return 2 }), Diverging, -18, 4, true},
		{"asymptotic series", evenly(1, 1, 60), 0.9156333393978808, partialSum(func(k float64) float64 { return -k / 10 }), Diverging, -70, 50, true},
		{"falling, then growing", powers(2, 2, 12), 1, func(n float64) float64 { return 1 + 0.1/(n*n) + 1e-3*n }, Diverging, -1, 0.02, true},
		{"harmonic", powers(16, 2, 8), nan, partialSum(func(k float64) float64 { return k / (k + 1) }), Diverging, 0, 0.02, false},

		{"one point", powers(4, 2, 1), 1, listed(0.1), Undetermined, nan, 0, true},
		{"two points", powers(4, 2, 2), 1, listed(0.1, 0.025), Undetermined, nan, 0, true},
		{"three values", powers(8, 2, 3), nan, trapezoid(math.Exp), Undetermined, 2, 0.01, false},
		{"noise", powers(4, 2, 7), 1, listed(0.3, 0.1, -0.5, 0.2, -0.15, 0.4, 0.25), Undetermined, nan, 0, true},
		{"a wrong limit", powers(4, 2, 10), 2, trapezoid(math.Exp), Undetermined, nan, 0, false},
		{"exact from some size", powers(4, 2, 7), 1, listed(0.5, 0.4, 0.45, 0, 0, 2e-16, 0), Undetermined, nan, 0, false},
	} {
		for _, limit := range []float64{c.limit, nan}[:1+count(c.alone)] {
			got := sample(c.over, limit, c.method).Analyse()
			if got.Kind != c.kind || math.IsNaN(got.Order) != math.IsNaN(c.order) || math.Abs(got.Order-c.order) > c.tol {
				t.Errorf("%s, limit %.3g: got %+v, want %s %.4g", c.name, limit, got, c.kind, c.order)
			}
		}
	}
}

func TestFloorAndRange(t *testing.T) {
	got := sample(powers(4, 2, 10), 1, listed(0.3, 0.4, 1.6e-2, 1e-3, 6.25e-5, 3.9e-6, 2.4e-7, 1.2e-8, -0.9e-8, 1e-8)).Analyse()
	if got.From < 8 || got.From > 16 || got.To != 256 || !(0.8e-8 < got.Floor && got.Floor < 1.3e-8) {
		t.Errorf("got %+v", got)
	}
	if got := sample(powers(4, 2, 8), math.E-1, trapezoid(math.Exp)).Analyse(); !math.IsNaN(got.Floor) {
		t.Errorf("a floor of %g where there is none", got.Floor)
	}
}

func TestRichardson(t *testing.T) {
	for _, over := range [][]float64{powers(8, 2, 3), powers(4, 2, 6), {5, 8, 21, 34, 100}} {
		s := sample(over, math.NaN(), trapezoid(math.Exp))
		got, finest := s.Analyse(), real(s.Values[len(over)-1])
		left := math.Abs(finest - (math.E - 1))
		if !(cmplx.Abs(got.Extrapolated[0]-(math.E-1)) < left/100) || !(math.Abs(got.GCI*finest/left-1.25) < 0.01) {
			t.Errorf("%v: got %+v; the finest value is off by %g", over, got, left)
		}
	}
}

func TestIndexCoversTheErrorOfAlternatingValues(t *testing.T) {
	s := sample(evenly(1, 1, 6), math.NaN(), partialSum(func(float64) float64 { return -0.3 }))
	got, finest := s.Analyse(), s.Values[5]
	if got.Kind != Geometric || got.Extrapolated[0] != finest || !(got.GCI > cmplx.Abs(1-1/1.3/finest)) {
		t.Errorf("got %+v", got)
	}
}

func TestUnusablePointsAreLeftOut(t *testing.T) {
	s := Series{
		Refine: methods.Up, Scale: 1,
		Over:   []float64{64, 0, 4, 16, 16, math.NaN(), 8, 32, 128, 256},
		Errors: []float64{1. / 64, 5, 1. / 4, 1. / 16, 1. / 16, 5, 1. / 8, math.NaN(), 1. / 128, math.Inf(1)},
	}
	if got := s.Analyse(); got.Kind != Algebraic || math.Abs(got.Order-1) > 1e-3 || got.To != 128 {
		t.Errorf("got %+v", got)
	}
}

func TestNoiseHasNoOrder(t *testing.T) {
	const trials = 400
	r, judged := rand.New(rand.NewPCG(5, 6)), 0
	for range trials {
		got := sample(powers(4, 2, 5+r.IntN(8)), 1, func(float64) float64 { return 1 + 1e-3*r.NormFloat64() }).Analyse()
		judged += count(got.Kind != Undetermined)
	}
	if t.Logf("%d of %d given a kind", judged, trials); judged > trials/20 {
		t.Fail()
	}
}

func TestExtremeSeriesGiveSoundResults(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 9))
	extremes := []float64{0, 5e-324, 1e-300, 1e-17, 1, 1, 1 + 1e-15, 2, -3, 1e300, math.MaxFloat64, math.Inf(1), math.NaN()}
	draw := func(wild float64) float64 {
		if r.Float64() < wild {
			return extremes[r.IntN(len(extremes))]
		}
		return math.Exp(8 * r.NormFloat64())
	}
	for range 1500 {
		wild := r.Float64()
		s := Series{Refine: methods.Direction(1 - 2*r.IntN(2)), Scale: draw(0)}
		for range r.IntN(12) + 60*count(r.IntN(20) == 0) {
			s.Over, s.Errors, s.Values = append(s.Over, draw(wild/2)), append(s.Errors, draw(wild)), append(s.Values, complex(draw(wild), 0))
		}
		if r.IntN(2) == 0 {
			slices.Sort(s.Over)
			slices.Sort(s.Errors)
		} else if r.IntN(2) == 0 {
			s.Errors = nil
		}
		got := s.Analyse()
		converges := got.Kind == Algebraic || got.Kind == Geometric
		if converges && !(got.Order > 0) || got.Lo > got.Order || got.Hi < got.Order || got.Kind == Undetermined && got.Note == "" {
			t.Fatalf("%+v gives %+v", s, got)
		}
	}
}

func BenchmarkAnalyse(b *testing.B) {
	s := sample(powers(8, 2, 8), math.E-1, trapezoid(math.Exp))
	for b.Loop() {
		s.Analyse()
	}
}
