package exact_test

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/runexp/runexp/internal/errfunc/exact"
	"github.com/runexp/runexp/internal/methodtest"
)

var functions = map[string]func(complex128) complex128{
	"w":          exact.W,
	"f":          func(x complex128) complex128 { return exact.Fresnel(x, false) },
	"normalized": func(x complex128) complex128 { return exact.Fresnel(x, true) },
}

func TestEqualsMpmathToTheBit(t *testing.T) {
	check := func(name string, z, want complex128) {
		if got := functions[name](z); got != want {
			t.Errorf("%s(%v) = %v, want %v", name, z, got, want)
		}
	}
	for _, row := range methodtest.CSV(t, "../testdata/mpmath.csv") {
		if functions[row["function"]] != nil {
			check(row["function"], row.Complex("z"), row.Complex("value"))
		}
	}
	for _, row := range methodtest.CSV(t, "../../../experiments/data/faddeeva.csv") {
		check("w", row.Complex("z"), row.Complex("value"))
	}
	for _, row := range methodtest.CSV(t, "../../../experiments/data/fresnel.csv") {
		check("f", row.Complex("x"), row.Complex("value"))
	}
}

func TestEnds(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct {
		name    string
		z, want complex128
	}{
		{"w", 0, 1}, {"f", 0, 0}, {"normalized", 0, 0},
		{"f", 5e-324, 5e-324},
		{"w", -1e300i, complex(inf, 0)},
		{"w", 5e-324 - 1e300i, complex(inf, inf)},
		{"normalized", math.MaxFloat64, 0.5 - 0.5i},
	} {
		if got := functions[c.name](c.z); got != c.want {
			t.Errorf("%s(%v) = %v, want %v", c.name, c.z, got, c.want)
		}
	}
	for name, f := range functions {
		if !cmplx.IsNaN(f(cmplx.Inf())) || !cmplx.IsNaN(f(cmplx.NaN())) {
			t.Errorf("%s of a number that is not finite is not NaN", name)
		}
	}
}

func Benchmark(b *testing.B) {
	for name, f := range functions {
		b.Run(name, func(b *testing.B) {
			r := rand.New(rand.NewPCG(1, 2))
			for b.Loop() {
				f(complex(12*r.Float64()-6, 12*r.Float64()-6))
			}
		})
	}
}
