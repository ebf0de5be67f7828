package roots

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// solve returns the zeros and poles in c, halving it until a search accounts
// for all the moments of each part. earlier is the excess error that a larger
// cell has already reached, or +Inf.
func (s *solver) solve(c *cell, earlier float64) []point {
	if s.stop != nil || s.accounts(c, nil) {
		return nil
	}
	search := s.byMoments
	switch s.opt.Search {
	case Kuhn:
		search = s.byTriangles
	case Muller:
		search = s.byIteration
	}
	before := len(s.doubts)
	direct := search(c)
	if direct == nil {
		s.doubts = s.doubts[:before] // those were about guesses, now dropped
		return s.solveHalves(c, earlier)
	}
	// While the sides are free of noise, a smaller cell may give better guesses.
	excess := s.excess(direct)
	if excess <= 1 || excess > earlier/10 || c.noise > 1e-8 || len(s.doubts) > before {
		return direct
	}
	found := s.solveHalves(c, excess)
	if len(s.doubts) > before || s.excess(found) > excess {
		s.doubts = s.doubts[:before]
		return direct
	}
	return found
}

func (s *solver) solveHalves(c *cell, earlier float64) []point {
	before := len(s.doubts)
	low, high, blocked := s.halve(c)
	if low == nil {
		return s.abandon(c, blocked)
	}
	found := append(s.solve(low, earlier), s.solve(high, earlier)...)
	if len(s.doubts) == before && !(c.misfit(found) < 10) {
		s.doubt(c.Box, "the zeros found near %s do not account for the winding number and moments: the function may not be analytic there")
	}
	return found
}

// excess returns the largest error of the zeros, in units of the tolerance.
func (s *solver) excess(points []point) float64 {
	worst := 0.0
	for _, p := range points {
		if p.order > 0 {
			worst = max(worst, p.err/(s.opt.Tol*max(cmplx.Abs(p.z), min(1, 2*s.box.radius()))))
		}
	}
	return worst
}

// accounts reports whether the points are all the zeros and poles of c.
func (s *solver) accounts(c *cell, points []point) bool {
	if !(c.misfit(points) <= 1) {
		return false
	}
	for i, p := range points {
		if !c.padded(p.err).Contains(p.z) {
			return false
		}
		for _, q := range points[:i] {
			if cmplx.Abs(p.z-q.z) <= p.err+q.err {
				return false
			}
		}
	}
	first, _ := slices.BinarySearchFunc(s.poles, real(c.Lower), func(p point, x float64) int { return cmp.Compare(real(p.z), x) })
	for _, known := range s.poles[first:] {
		if real(known.z) > real(c.Upper) {
			break
		}
		matches := func(p point) bool { return p.order < 0 && cmplx.Abs(p.z-known.z) <= known.err+p.err+p.spread }
		if c.Contains(known.z) && !slices.ContainsFunc(points, matches) {
			return false
		}
	}
	return true
}

// halve splits c along a line that is clear of zeros and poles. No line is
// central, since users' zeros favour the middle of their boxes.
func (s *solver) halve(c *cell) (low, high *cell, worst *obstacle) {
	wide := c.width() > c.height()
	for _, acrossWidth := range [...]bool{wide, !wide} {
		length := c.height()
		if acrossWidth {
			length = c.width()
		}
		if length < 4*s.grain(c.centre()) || length < c.radius()/4 {
			break
		}
		for _, fraction := range [...]float64{0.4871, 0.5773, 0.3719, 0.7321, 0.2113} {
			low, high, blocked := s.split(c, acrossWidth, fraction)
			if blocked == nil {
				return low, high, nil
			}
			// A real jump or overflow blocks every line, or the next cell's.
			if worst == nil || blocked.kind < worst.kind {
				worst = blocked
			}
		}
	}
	return nil, nil, worst
}

// abandon deals with a cell that can be neither solved nor split.
func (s *solver) abandon(c *cell, blocked *obstacle) []point {
	if s.stop != nil {
		return nil
	}
	if blocked != nil && blocked.kind >= notFinite {
		s.stop = blocked.explain()
		return nil
	}
	// A zero of high order defeats a mesh or an iteration, but not the moments.
	if found := s.polishAll(c, c.prony(1)); found != nil {
		return found
	}
	if !c.isMeromorphic() {
		s.stop = fmt.Errorf("the function is not analytic near %s: it has a branch cut or an essential singularity there", place(c.centre()))
		return nil
	}
	s.doubt(c.Box, "the zeros near %s cannot be told apart: rounding errors hide them, or the function is not analytic there")
	found := c.simpleZeros()
	if found == nil && c.count != 0 {
		found = []point{{z: c.centre() + scale(c.radius()/float64(c.count), c.sums[1]), order: c.count}}
	}
	for i := range found {
		found[i].err = c.radius()
	}
	return found
}

// isMeromorphic reports whether a modest number of zeros and poles could give
// the cell's first moment.
func (c *cell) isMeromorphic() bool { return abs(c.sums[1]) < 20+math.Abs(float64(c.count)) }
