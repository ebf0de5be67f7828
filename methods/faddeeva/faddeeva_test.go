package faddeeva

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
	"gonum.org/v1/gonum/integrate/quad"
)

func within(got, want, allowed float64) bool {
	return got == want || !math.IsInf(want, 0) && math.Abs(got-want) <= allowed+2e-323
}

func TestFamilyAgainstMpmath(t *testing.T) {
	functions := map[string]func(complex128) complex128{"w": W, "erf": Erf, "erfc": Erfc, "erfcx": Erfcx, "dawson": Dawson}
	for _, row := range methodtest.CSV(t, "../../internal/errfunc/testdata/mpmath.csv") {
		f := functions[row["function"]]
		if f == nil {
			continue
		}
		z, want := row.Complex("z"), row.Complex("value")
		got, re, im := f(z), 1e-14*cmplx.Abs(want), 1e-14*cmplx.Abs(want)
		if min(math.Abs(real(z)), math.Abs(imag(z))) < 1e-3 { // beside an axis, each part alone
			re, im = min(re, 1e-13*math.Abs(real(want))), min(im, 1e-13*math.Abs(imag(want)))
		}
		if !within(real(got), real(want), re) || !within(imag(got), imag(want), im) {
			t.Errorf("%s(%v) = %v, want %v", row["function"], z, got, want)
		}
	}
}

func TestRealArgumentsMatchTheStandardLibrary(t *testing.T) {
	for x := -26.0; x < 26; x += 0.0173 {
		if got, want := Erf(complex(x, 0)), math.Erf(x); imag(got) != 0 || !within(real(got), want, 2e-15*math.Abs(want)) {
			t.Errorf("Erf(%v) = %v, want %v", x, got, want)
		}
		if got, want := Erfc(complex(x, 0)), math.Erfc(x); imag(got) != 0 || !within(real(got), want, 4e-15*want) {
			t.Errorf("Erfc(%v) = %v, want %v", x, got, want)
		}
	}
}

func TestLimitsAtInfinity(t *testing.T) {
	inf := complex(math.Inf(1), 0)
	for i, c := range [][2]complex128{
		{W(inf), 0}, {W(-inf), 0}, {W(timesI(inf)), 0}, {W(-timesI(inf)), inf}, {W(cmplx.Inf()), 0},
		{Erf(inf), 1}, {Erf(-inf), -1}, {Erfc(inf), 0}, {Erfc(-inf), 2}, {Erfcx(inf), 0}, {Dawson(inf), 0},
	} {
		if c[0] != c[1] {
			t.Errorf("case %d: got %v, want %v", i, c[0], c[1])
		}
	}
	for _, z := range []complex128{cmplx.NaN(), complex(math.NaN(), 0), complex(0, math.NaN()), complex(math.NaN(), -1)} {
		if !cmplx.IsNaN(W(z)) || !cmplx.IsNaN(Erf(z)) || !cmplx.IsNaN(WBatch(nil, []complex128{z})[0]) {
			t.Errorf("%v does not give NaN", z)
		}
	}
}

// extremes are finite arguments of every size.
func extremes() (z []complex128) {
	ends := []float64{0, 5e-324, 1e-50, 0.5, 3, 27, 1e5, 1e39, 1e154, 1e200, math.MaxFloat64}
	for _, x := range ends {
		for _, y := range ends {
			z = append(z, complex(x, y), complex(-x, y), complex(x, -y), complex(-x, -y))
		}
	}
	return z
}

func TestFiniteArgumentsNeverGiveNaN(t *testing.T) {
	for i, f := range []func(complex128) complex128{W, Erf, Erfc, Erfcx, Dawson, Weideman(1), Weideman(40), Trapezoid(1), Trapezoid(11)} {
		for _, z := range extremes() {
			if v := f(z); math.IsNaN(real(v)) || math.IsNaN(imag(v)) {
				t.Errorf("function %d gives %v at %v", i, v, z)
			}
		}
	}
}

func TestVoigtIsTheConvolution(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 20 {
		x, sigma, gamma := 10*r.NormFloat64(), 0.5+r.Float64(), 1+r.Float64()
		want := quad.Fixed(func(s float64) float64 { return Voigt(s, sigma, 0) * Voigt(x-s, 0, gamma) }, -9*sigma, 9*sigma, 400, nil, 0)
		if got := Voigt(x, sigma, gamma); !within(got, want, 1e-13*want) {
			t.Errorf("Voigt(%v, %v, %v) = %v, want %v", x, sigma, gamma, got, want)
		}
	}
	for _, c := range [][4]float64{
		{6, 2, 0, math.Exp(-4.5) / math.Sqrt(8*math.Pi)}, {3, 0, 4, 4 / (25 * math.Pi)}, {3, 1e-320, 4, 4 / (25 * math.Pi)},
		{0, 0, 0, math.Inf(1)}, {1, 0, 0, 0}, {math.Inf(1), 1, 1, 0}, {1, math.Inf(1), 1, 0},
	} {
		if got := Voigt(c[0], c[1], c[2]); !within(got, c[3], 1e-14*c[3]) {
			t.Errorf("Voigt%v = %v, want %v", c[:3], got, c[3])
		}
	}
	if !math.IsNaN(Voigt(0, -1, 1)) || !math.IsNaN(Voigt(0, 1, -1)) {
		t.Error("a negative width does not give NaN")
	}
}

func TestBatchRefusesUnequalLengths(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	WBatch(make([]complex128, 1), make([]complex128, 2))
}

// BenchmarkW sets the batch beside the scalar function on [-6, 6] x [0, 6].
func BenchmarkW(b *testing.B) {
	r := rand.New(rand.NewPCG(1, 2))
	z, dst := make([]complex128, 1<<15), make([]complex128, 1<<15)
	for i := range z {
		z[i] = complex(12*r.Float64()-6, 6*r.Float64())
	}
	measure := func(name string, pass func()) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				pass()
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(z)), "ns/point")
		})
	}
	loop := func(w func(complex128) complex128) func() {
		return func() {
			for i, v := range z {
				dst[i] = w(v)
			}
		}
	}
	measure("batch", func() { WBatch(dst, z) })
	measure("scalar", loop(W))
	measure("weideman", loop(Weideman(40)))
	measure("trapezoid", loop(Trapezoid(11)))
}
