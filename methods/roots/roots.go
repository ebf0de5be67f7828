// Package roots finds every zero of a complex function in a rectangle, with
// its multiplicity.
//
// The function must be analytic in the rectangle, but for poles and removable
// singularities. No derivative is needed. Whichever [Search] locates the zeros,
// they are checked against the winding number and the next eleven moments of
// f'/f on the rectangle's edge, so a missed zero is reported.
package roots

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/methods"
)

// Box is the closed rectangle with these lower left and upper right corners.
type Box struct{ Lower, Upper complex128 }

// Contains reports whether z lies in b, or on its edge.
func (b Box) Contains(z complex128) bool {
	return real(b.Lower) <= real(z) && real(z) <= real(b.Upper) && imag(b.Lower) <= imag(z) && imag(z) <= imag(b.Upper)
}

// Check returns an error if b has no area, or is out of the range of a search.
func (b Box) Check() error {
	switch {
	case !(b.width() > 0 && b.height() > 0):
		return fmt.Errorf("the box is empty: lower = %g must lie below and to the left of upper = %g", b.Lower, b.Upper)
	case !(b.reach() < 1e150):
		return errors.New("the box is too large: its corners must be below 1e150")
	case b.radius() < 1e-150:
		return errors.New("the box is too small: it must be at least 1e-150 across")
	}
	return nil
}

func (b Box) width() float64     { return real(b.Upper - b.Lower) }
func (b Box) height() float64    { return imag(b.Upper - b.Lower) }
func (b Box) centre() complex128 { return (b.Lower + b.Upper) / 2 }
func (b Box) radius() float64    { return cmplx.Abs(b.Upper-b.Lower) / 2 }
func (b Box) reach() float64     { return cmplx.Abs(b.centre()) + b.radius() }

func (b Box) padded(by float64) Box { return Box{b.Lower - complex(by, by), b.Upper + complex(by, by)} }

func (b Box) clippedTo(c Box) Box {
	return Box{
		complex(max(real(b.Lower), real(c.Lower)), max(imag(b.Lower), imag(c.Lower))),
		complex(min(real(b.Upper), real(c.Upper)), min(imag(b.Upper), imag(c.Upper))),
	}
}

func square(centre complex128, half float64) Box { return Box{centre, centre}.padded(half) }

// LogFunc sets dst[i] to a logarithm of f(z[i]), on any branch, with a real
// part of -Inf at a zero. Thus f itself, such as a determinant, may overflow.
type LogFunc func(dst, z []complex128)

// Log returns the LogFunc of f.
func Log(f func(z complex128) complex128) LogFunc {
	return func(dst, z []complex128) {
		for i := range z {
			dst[i] = cmplx.Log(f(z[i]))
		}
	}
}

// Search is a way to locate the zeros in a part of the box.
type Search int

// The searches.
const (
	Auto    Search = iota // Contour, then the others if it leaves a doubt
	Contour               // solves for the zeros from the moments of f'/f
	Kuhn                  // refines the triangles whose corners take f into all three thirds of the plane
	Muller                // iterates through parabolas, dividing out each zero found
)

// Options adjusts [Find]. The zero value suits most functions.
type Options struct {
	Search Search
	// Tol is the error allowed in a zero z, relative to the larger of |z| and
	// the box's diagonal, of which at most 1 counts. The default is 1e-7. Zeros
	// are polished as far as rounding allows, whatever Tol.
	Tol float64
	// MaxEvals bounds the evaluations of f. The default is ten million.
	MaxEvals int
	// NoPoles promises that f has none. The search then takes fewer samples, as
	// it need not look for a pole that hides a zero.
	NoPoles bool
}

// Zero is a zero of a function. Zeros so close together that the function's
// rounding errors hide the difference are one Zero.
type Zero struct {
	Value        complex128
	Multiplicity int
	Err          float64 // estimates the distance from Value to the farthest of them
}

// Result is the outcome of [Find].
type Result struct {
	Zeros []Zero // by real part, then imaginary
	Evals int
}

// Find returns the zeros of f in box. If a zero or pole lies on the edge, it
// evaluates f outside the box as well. An error that wraps
// [methods.ErrInaccurate] comes with a Result in which a zero may be missing or
// beyond the tolerance.
//
// It sees a pole and a zero that cancel in the winding number by their effect on
// log f at the edge, and so misses them if that is below about 1e-9.
func Find(ctx context.Context, f LogFunc, box Box, opt Options) (Result, error) {
	return find(ctx, f, nil, box, opt)
}

// find is Find, given functions at whose zeros f may be singular. It then misses
// no singularity, however faint at the edge.
func find(ctx context.Context, f LogFunc, breaks []LogFunc, box Box, opt Options) (Result, error) {
	if err := box.Check(); err != nil {
		return Result{}, err
	}
	if opt.Search < Auto || opt.Search > Muller {
		return Result{}, fmt.Errorf("unknown search %d", opt.Search)
	}
	if opt.Tol <= 0 {
		opt.Tol = 1e-7
	}
	if opt.MaxEvals <= 0 {
		opt.MaxEvals = defaultEvals
	}
	s := newSolver(ctx, f, box, opt)
	s.locateSingularities(breaks)
	zeros, err := s.run()
	retry := s.evals + 20_000
	for _, other := range []Search{Muller, Kuhn} {
		if opt.Search != Auto || !s.incomplete || !errors.Is(err, methods.ErrInaccurate) {
			break
		}
		s.opt.Search, s.opt.MaxEvals = other, min(opt.MaxEvals, s.evals+retry)
		if again, failure := s.run(); failure == nil {
			zeros, err = again, nil
		}
	}
	if ctx.Err() != nil {
		return Result{Evals: s.evals}, ctx.Err()
	}
	return Result{zeros, s.evals}, err
}

const (
	eps          = 0x1p-52
	defaultEvals = 10_000_000
)

// abs is cmplx.Abs for numbers whose squares are in range.
func abs(z complex128) float64 { return math.Sqrt(real(z)*real(z) + imag(z)*imag(z)) }

func scale(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }

func finite(z complex128) bool { return !math.IsNaN(real(z)*0 + imag(z)*0) }
