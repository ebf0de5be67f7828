package errfunc

import (
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"github.com/runexp/runexp/internal/errfunc/exact"
	"github.com/runexp/runexp/internal/vector"
)

var points = flag.Int("points", 400, "points in each region of the accuracy tests")

func uniform(r *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*r.Float64() }

// decades returns a number of either sign between 10^lo and 10^hi.
func decades(r *rand.Rand, lo, hi float64) float64 {
	return math.Copysign(math.Pow(10, uniform(r, lo, hi)), r.Float64()-0.5)
}

func anyAngle(r *rand.Rand, radius float64) complex128 { return cmplx.Rect(radius, uniform(r, 0, 7)) }

// regions cover each formula, the seams between them and the ends of float64.
// Those marked slow need hundreds of bits from the reference.
var regions = []struct {
	name string
	slow bool
	draw func(r *rand.Rand) complex128
}{
	{"square", false, func(r *rand.Rand) complex128 { return complex(uniform(r, -7, 7), uniform(r, -7, 7)) }},
	{"disc", false, func(r *rand.Rand) complex128 { return anyAngle(r, uniform(r, 0, 2)) }},
	{"far seam", false, func(r *rand.Rand) complex128 { return anyAngle(r, farRadius+decades(r, -15, 0)) }},
	{"wedge seam", false, func(r *rand.Rand) complex128 {
		x := uniform(r, -10, 10)
		return complex(x, x*wedgeSlope*decades(r, -0.1, 0.1))
	}},
	{"real axis", false, func(r *rand.Rand) complex128 { return complex(uniform(r, -12, 12), decades(r, -20, 0)) }},
	{"imaginary axis", false, func(r *rand.Rand) complex128 { return complex(decades(r, -20, 0), uniform(r, -30, 30)) }},
	{"on the axes", true, func(r *rand.Rand) complex128 {
		return complex(uniform(r, 0, 30), 0) * []complex128{1, -1, 1i, -1i}[r.IntN(4)]
	}},
	{"gaussian tail", true, func(r *rand.Rand) complex128 { return complex(uniform(r, 8, 28), decades(r, -320, -20)) }},
	{"overflow", false, func(r *rand.Rand) complex128 { return anyAngle(r, uniform(r, 20, 45)) }},
	{"wide", false, func(r *rand.Rand) complex128 { return anyAngle(r, decades(r, -9, 12)) }},
	{"phase of w", false, func(r *rand.Rand) complex128 {
		x := decades(r, 1, 10)
		return complex(x, -math.Abs(x)+uniform(r, -20, 20)/x)
	}},
	{"phase of f", false, func(r *rand.Rand) complex128 {
		a := decades(r, 1, 18)
		return complex(a, uniform(r, -5, 30)/a)
	}},
	{"huge phase of w", true, func(r *rand.Rand) complex128 {
		x := decades(r, 10, 308.25)
		return complex(x, -math.Abs(x))
	}},
	{"huge phase of f", true, func(r *rand.Rand) complex128 {
		a := decades(r, 18, 308.25)
		return complex(a, uniform(r, 0, 700)/a)
	}},
	{"any", true, func(r *rand.Rand) complex128 { return complex(decades(r, -323, 308.25), decades(r, -323, 308.25)) }},
	{"corners", true, func(r *rand.Rand) complex128 {
		ends := []float64{0, 5e-324, 1e-160, 1, 38, 1e154, 2e154, math.MaxFloat64}
		return complex(ends[r.IntN(len(ends))]*decades(r, 0, 0), ends[r.IntN(len(ends))]*decades(r, 0, 0))
	}},
}

// excess returns the error of got as a multiple of what is allowed. Where a
// part overflows, it must be the same infinity.
func excess(got, want complex128, allowed float64) float64 {
	part := func(got, want float64) float64 {
		if got == want {
			return 0
		}
		if math.IsInf(want, 0) || math.IsInf(got, 0) || math.IsNaN(got) {
			return math.Inf(1)
		}
		return math.Abs(got - want)
	}
	err := math.Hypot(part(real(got), real(want)), part(imag(got), imag(want)))
	if math.IsInf(err, 0) {
		return err
	}
	return err / (allowed + 2e-323) // a subnormal has no relative accuracy
}

func excessOfW(z, got, want complex128) float64 {
	if imag(z) < 0 {
		x, y := math.Abs(real(z)), -imag(z)
		return excess(got, want, 1e-14*max(cmplx.Abs(want), 2*math.Exp((y-x)*(y/2+x/2)*2)))
	}
	return max(excess(got, want, 3e-15*cmplx.Abs(want)),
		excess(complex(real(got), 0), complex(real(want), 0), 1e-13*real(want)),
		excess(complex(0, imag(got)), complex(0, imag(want)), 1e-13*math.Abs(imag(want))))
}

func excessOfF(x, got, want complex128) float64 {
	return excess(got, want, 1e-14*max(cmplx.Abs(want), min(1, cmplx.Abs(x))))
}

var functions = []struct {
	name   string
	form   *Form
	exact  func(complex128) complex128
	excess func(z, got, want complex128) float64
}{
	{"w", nil, exact.W, excessOfW},
	{"f", Plain, func(x complex128) complex128 { return exact.Fresnel(x, false) }, excessOfF},
	{"normalized", Normalized, func(x complex128) complex128 { return exact.Fresnel(x, true) }, excessOfF},
}

func TestEveryPathMeetsTheStatedAccuracy(t *testing.T) {
	for _, f := range functions {
		for _, region := range regions {
			t.Run(f.name+"/"+region.name, func(t *testing.T) {
				r, n := rand.New(rand.NewPCG(1, 2)), *points
				if region.slow {
					n /= 8
				}
				z, want, got := make([]complex128, n), make([]complex128, n), make([]complex128, n)
				for i := range z {
					z[i] = region.draw(r)
					want[i] = f.exact(z[i])
				}
				for _, path := range vector.Supported() {
					newBatch(path, f.form).run(got, z)
					worst, at := 0.0, 0
					for i := range z {
						if e := f.excess(z[i], got[i], want[i]); !(e <= worst) {
							worst, at = e, i
						}
						if math.IsNaN(worst) {
							break
						}
					}
					t.Logf("%s: %.2f of the bound at %v", path, worst, z[at])
					if !(worst <= 1) {
						t.Errorf("%s: got %v, want %v", path, got[at], want[at])
					}
				}
			})
		}
	}
}
