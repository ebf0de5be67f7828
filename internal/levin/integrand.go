// Package levin integrates f(x) exp(iθ(x)) adaptively, at a cost that hardly
// depends on how fast θ turns.
//
// A panel on which θ turns a lot is solved by Levin's collocation, and any other,
// where that system would lose rank, by Gauss's rule on the same nodes. The worst
// panels are halved until the estimated error is small enough.
package levin

import (
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/dd"
)

const epsilon = 0x1p-52

// Integrand is f(x) exp(iθ(x)) on an interval. Where f or θ has no value, its
// functions give NaN.
type Integrand struct {
	// Sample sets f and slope = θ' at each x, and noise, which comes cleared, to any
	// error of f beyond rounding. A panel's x are its nodes and then its two edges.
	Sample func(f []complex128, slope, noise, x []float64) error
	// Precise, if set, is a slow Sample that loses nothing to cancellation or to
	// the rounding of x.
	Precise func(x dd.Float) (f complex128, slope float64)
	// Phase returns θ(x) and a bound on its error. Nil means θ = 0.
	Phase func(x float64) (theta dd.Float, doubt float64)
	// Points ascend from one end of the interval to the other, through the places
	// where the integrand may jump, kink, peak or blow up.
	Points []float64
	// Blur is the share of the gap between two points by which either may be misplaced,
	// if that is more than rounding.
	Blur float64
	// Scale is the size of f elsewhere. A formula such as 1 - tanh x keeps rounding errors
	// of that size where it is tiny itself, and no halving removes them.
	Scale float64
}

// Goal is the accuracy to aim for: the larger of a relative and an absolute error.
type Goal struct{ Relative, Absolute float64 }

// Loosest is the loosest relative goal worth setting. The estimates of panels that
// are further than this from being resolved mean little.
const Loosest = 1e-3

// Result is an integral with what is known of its accuracy.
type Result struct {
	Value complex128
	Err   float64 // estimate of the absolute error
	Size  float64 // of the terms that were summed; far above |Value| if they cancel
	Evals int
	Cause string // of most of Err, as the end of a sentence
}

// IsNull reports whether the terms cancel to zero: to below 1e-12, or tol if that is finer,
// both absolutely and beside their size, with no error but rounding. No relative
// tolerance can be met there.
func (r Result) IsNull(tol float64) bool {
	return r.Err <= min(min(tol/4, 1e-14)*r.Size, tol) && cmplx.Abs(r.Value) <= min(tol, 1e-12)*min(r.Size, 1)
}

// NotFiniteError reports a point, with others round it, where the integrand has no finite value.
type NotFiniteError struct{ X float64 }

func (e NotFiniteError) Error() string {
	return fmt.Sprintf("the integrand is not finite at x = %.9g", e.X)
}

// PoleError reports a singularity that cannot be integrated.
type PoleError struct{ X float64 }

func (e PoleError) Error() string {
	return fmt.Sprintf("the integral diverges: the integrand has a pole, or another singularity that is not integrable, at x = %.9g", e.X)
}

// holeError asks for a new start with x among the points.
type holeError struct {
	in *Integrand
	x  float64
}

func (e holeError) Error() string { return NotFiniteError{e.x}.Error() }

// norm is a cheap |z|, too large by at most √2.
func norm(z complex128) float64 { return math.Abs(real(z)) + math.Abs(imag(z)) }

func times(s float64, z complex128) complex128 { return complex(s*real(z), s*imag(z)) }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// ulp is about the spacing of floats at x, but keeps clear of underflow.
func ulp(x float64) float64 { return max(epsilon*math.Abs(x), 1e-200) }
