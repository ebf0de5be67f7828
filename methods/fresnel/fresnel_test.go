package fresnel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

func TestFamilyAgainstMpmath(t *testing.T) {
	functions := map[string]func(complex128) complex128{"f": F, "normalized": Normalized, "C": C, "S": S}
	for _, row := range methodtest.CSV(t, "../../internal/errfunc/testdata/mpmath.csv") {
		f := functions[row["function"]]
		if f == nil {
			continue
		}
		x, want := row.Complex("z"), row.Complex("value")
		got, allowed := f(x), 1e-14*cmplx.Abs(want)+1e-323
		if got != want && (cmplx.IsInf(want) || !(cmplx.Abs(got-want) <= allowed)) {
			t.Errorf("%s(%v) = %v, want %v", row["function"], x, got, want)
		}
	}
}

func TestRealArgumentsGiveRealCAndS(t *testing.T) {
	for x := complex(-5, 0); real(x) < 5; x += 0.037 {
		if imag(C(x)) != 0 || imag(S(x)) != 0 {
			t.Errorf("C(%v) = %v, S = %v", x, C(x), S(x))
		}
	}
	if inf := complex(math.Inf(1), 0); C(inf) != 0.5 || S(-inf) != -0.5 {
		t.Errorf("C(inf) = %v, S(-inf) = %v", C(inf), S(-inf))
	}
}

func TestOddToTheBit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		x := complex(float64(r.IntN(81)-40)/4, float64(r.IntN(81)-40)/4)
		if b := FBatch(nil, []complex128{x, -x}); F(-x) != -F(x) || b[1] != -b[0] {
			t.Errorf("f(±%v) = %v, %v; in a batch %v", x, F(x), F(-x), b)
		}
	}
}

func TestZeros(t *testing.T) {
	for _, row := range methodtest.CSV(t, "../../experiments/data/fresnel_table5_zeros.csv") {
		r := methodtest.Call(t, Methods(), "fresnel_zero.auto", methodtest.Args{"n": row.Int("n")})
		if got := r.Complex("value"); !(cmplx.Abs(got-row.Complex("value")) < 1.5e-6) {
			t.Errorf("zero %d is %v, want %v", row.Int("n"), got, row.Complex("value"))
		}
	}
	for _, n := range []int{1, 2, 3, 10, 1000, 1e6, 1e9} {
		x := Zero(n)
		// Newton's step measures the distance to the zero, and x² says which zero it is.
		if step := Exact(x) * cmplx.Exp(1i*x*x); !(cmplx.Abs(step) < 4e-16*cmplx.Abs(x)) {
			t.Errorf("zero %d: %v is off by %v", n, x, step)
		}
		if turns := real(x*x)/(2*math.Pi) + 0.125; math.Abs(turns-float64(n)) > 0.01 {
			t.Errorf("zero %d is number %v", n, turns)
		}
	}
	if !cmplx.IsNaN(Zero(0)) {
		t.Error("there is no zero 0")
	}
}

// BenchmarkF sets the batch beside the scalar function on [-6, 6] x [-6, 6].
func BenchmarkF(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	x, dst := make([]complex128, 1<<15), make([]complex128, 1<<15)
	for i := range x {
		x[i] = complex(12*r.Float64()-6, 12*r.Float64()-6)
	}
	b.Run("batch", func(b *testing.B) {
		for b.Loop() {
			FBatch(dst, x)
		}
		b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(x)), "ns/point")
	})
	b.Run("scalar", func(b *testing.B) {
		for i := 0; b.Loop(); i++ {
			F(x[i%len(x)])
		}
	})
}
