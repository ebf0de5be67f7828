package levin

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/dd"
)

// Rounding is the commonest Result.Cause.
const Rounding = "rounding errors in double precision"

// result adds up the panels and their errors.
func (s *Solver) result() (Result, error) {
	r := Result{Evals: s.evals}
	var re, im dd.Float
	var unresolved, noise, rounding, jitter, worstErr, worstJitter, nearErr, nearJitter float64
	var doubtful bool
	for i := range s.list {
		p := &s.list[i]
		for _, z := range [...]complex128{p.term[1], -p.term[0], p.edge[0].sliver + p.edge[1].sliver} {
			re, im = re.Plus(real(z)), im.Plus(imag(z))
		}
		r.Size += p.size
		unresolved += p.err
		noise += p.noise
		// Rounding errors are independent, so they add in quadrature.
		rounding, jitter = math.Hypot(rounding, p.rounding), math.Hypot(jitter, p.jitter)
		if p.err > worstErr {
			worstErr, nearErr = p.err, p.centre()
		}
		if p.jitter > worstJitter {
			worstJitter, nearJitter = p.jitter, p.centre()
		}
		doubtful = doubtful || p.edge[0].doubt+p.edge[1].doubt > 0
	}
	r.Value = complex(re.Hi, im.Hi)
	// The weights' own errors are the same in every panel, but over many they meet f at all phases.
	bias := r.Size / 2 / min(8, math.Sqrt(1+float64(len(s.list))/16))
	rounding += epsilon * (bias + cmplx.Abs(r.Value))
	var phase float64
	if doubtful {
		phase = s.phaseError()
	}
	r.Err = unresolved + noise + rounding + jitter + phase
	if !finite(r.Err + norm(r.Value)) {
		return Result{}, errors.New("the integral overflows")
	}
	switch largest := max(unresolved, noise, rounding, jitter, phase); {
	case largest == rounding || largest <= 1e-15*r.Size:
		r.Cause = Rounding
		if cmplx.Abs(r.Value) < r.Size/100 {
			r.Cause += ", among terms that nearly cancel"
		}
	case largest == phase:
		r.Cause = "the rounding of a phase of so many radians"
	case largest == noise:
		r.Cause = "the limited accuracy of the integrand's values"
	case largest == jitter:
		r.Cause = fmt.Sprintf("the rounding of x near %.9g, where the integrand is steep or singular", nearJitter)
	case s.exhausted():
		r.Cause = fmt.Sprintf("the limit of %d evaluations: the integrand oscillates too fast, or is rough or singular, near x = %.9g", s.evals, nearErr)
	default:
		r.Cause = fmt.Sprintf("a singularity, or noise in the integrand, near x = %.9g", nearErr)
	}
	return r, nil
}

// phaseError is the effect of the doubt in θ at the edges. Two panels that meet
// share an error, so only the difference of their terms counts.
func (s *Solver) phaseError() (sum float64) {
	slices.SortStableFunc(s.list, func(p, q panel) int { return cmp.Compare(p.edge[0].x, q.edge[0].x) })
	for i := range s.list {
		p := &s.list[i]
		left := p.term[0]
		if i > 0 {
			if before := &s.list[i-1]; before.in == p.in && before.edge[1].x == p.edge[0].x && before.edge[1].theta == p.edge[0].theta {
				left -= before.term[1]
			} else {
				sum += norm(before.term[1]) * min(before.edge[1].doubt, 2)
			}
		}
		sum += norm(left) * min(p.edge[0].doubt, 2)
	}
	last := &s.list[len(s.list)-1]
	return sum + norm(last.term[1])*min(last.edge[1].doubt, 2)
}
