package wire

import (
	"context"
	"errors"
	"fmt"
	"math/cmplx"
)

var errNoZero = errors.New("the iteration found no zero")

// A secant runs the secant method, and counts its evaluations.
type secant struct {
	ctx   context.Context
	evals int
}

// zero returns a simple zero of f within about reach of start.
func (s *secant) zero(f func(complex128) complex128, start complex128, reach float64) (Pole, error) {
	const maxSteps, exact, noisy = 40, 1e-14, 1e-6
	eval := func(z complex128) complex128 {
		if s.ctx.Err() != nil {
			return cmplx.NaN()
		}
		s.evals++
		return f(z)
	}
	h := complex(reach/64, 0)
	z, step, last := start, h, eval(start-h)
	// Small steps can also mean a stall. They mean a zero if f was seen to be linear
	// on the way, or else if it changes sign across the point.
	var slope complex128
	linear := false
	isZero := func(z complex128) bool {
		if linear {
			return true
		}
		a, b := eval(z-h), eval(z+h)
		return cmplx.Abs(a+b) < cmplx.Abs(a-b)/2
	}
	for range maxSteps {
		value := eval(z)
		next := step * value / (last - value)
		size, previous := cmplx.Abs(next), cmplx.Abs(step)
		newSlope := (value - last) / step
		linear = linear || size < previous/16 && cmplx.Abs(newSlope-slope) < cmplx.Abs(slope)/8
		slope = newSlope

		var found Pole
		if size*min(1, 100*previous) < exact {
			found = Pole{z + next, exact * max(1, cmplx.Abs(z)/16)}
		} else if previous < noisy && !(size < previous/4) { // rounding errors now decide the steps
			found = Pole{z, 2 * max(previous, exact)}
		}
		if found.Err > 0 {
			if !isZero(found.Value) {
				break
			}
			return found, s.ctx.Err()
		}
		if size > reach/2 {
			next = scale(reach/2/size, next)
		}
		if z, step, last = z+next, next, value; !(cmplx.Abs(z-start) < 2*reach) {
			break
		}
	}
	if err := s.ctx.Err(); err != nil {
		return Pole{}, err
	}
	return Pole{}, fmt.Errorf("%w near %.4g", errNoZero, start)
}
