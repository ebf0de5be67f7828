package roots

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/runexp/runexp/methods"
)

// locateSingularities examines f at the zeros of breaks: its denominators, the
// arguments of its roots and the like. One that cannot be searched is left to the moments.
func (s *solver) locateSingularities(breaks []LogFunc) {
	var places []Zero
	opt := Options{Search: Contour, Tol: s.opt.Tol, MaxEvals: s.opt.MaxEvals / 2}
	for _, f := range breaks {
		inner := newSolver(s.ctx, f, s.box, opt)
		inner.evals = s.evals
		inner.confirmPoles(places)
		zeros, err := inner.run()
		if s.evals = inner.evals; err == nil || errors.Is(err, methods.ErrInaccurate) {
			places = append(places, zeros...)
		}
	}
	s.suspects = s.confirmPoles(places)
}

// confirmPoles fills s.poles, by measuring f on the smallest circle round each
// place that is clear of rounding errors. It returns those that are not plain poles.
func (s *solver) confirmPoles(places []Zero) (others []complex128) {
	for _, z := range places {
		least, plain := max(4*z.Err, s.grain(z.Value)), false
		for r := least; r < s.box.radius() && s.stop == nil; r *= 32 {
			if g := s.ring(z.Value, r, 0, 16*(1+z.Multiplicity)); g.noise < maxNoise {
				if g.winding < 0 {
					s.poles, plain = append(s.poles, point{z: z.Value, order: g.winding, err: r}), r <= 32*least
				}
				break
			}
		}
		if !plain && !slices.Contains(others, z.Value) {
			others = append(others, z.Value)
		}
	}
	slices.SortFunc(s.poles, func(a, b point) int { return cmp.Compare(real(a.z), real(b.z)) })
	return others
}

// closeIn tests the points found against ever smaller squares round z, and returns
// them corrected. From afar, a short branch cut or an essential singularity can
// look like a pole, or like nothing, and hide any number of zeros.
func (s *solver) closeIn(within Box, z complex128, found []point) []point {
	// Whatever hides a zero changes the moments by far more than this on some square.
	const telling = 1e-3
	if len(s.doubts) > 0 || !within.Contains(z) {
		return found
	}
	// At 0 the grain is far below any scale that a box of this size can mean.
	least := max(64*s.grain(z), 1e-18*min(1, within.radius()))
	for half := 0.0931 * min(within.width(), within.height()); half > least && s.stop == nil && !s.isNoisy(z, half); half /= 8 {
		b := square(z, half).clippedTo(within)
		c := s.sketch(b)
		if c == nil {
			continue
		}
		inside := func(p point) bool { return b.Contains(p.z) }
		c.noise += telling
		if c.misfit(slices.DeleteFunc(slices.Clone(found), func(p point) bool { return !inside(p) })) <= 1 {
			continue
		}
		if c, _ = s.outline(b); c != nil {
			found = append(slices.DeleteFunc(found, inside), s.solve(c, math.Inf(1))...)
		}
	}
	return found
}

// sketch is a cheap outline. It stops the search where f jumps or is not finite.
func (s *solver) sketch(b Box) *cell {
	defer func(goal float64) { s.goal = goal }(s.goal)
	s.goal = roughGoal
	c, blocked := s.outline(b)
	for _, o := range blocked {
		if o != nil && o.kind >= notFinite && s.stop == nil {
			s.stop = o.explain()
		}
	}
	return c
}

// isNoisy reports whether rounding errors are so large at that distance from z
// that they could soon pass for a jump. Those of a huge f say nothing of the kind.
func (s *solver) isNoisy(z complex128, distance float64) bool {
	at := z + scale(distance, 0.6+0.8i)
	return s.ring(at, distance/64, 0, 32).noise > roughGoal/100 && real(s.at(at)) < 1e3
}
