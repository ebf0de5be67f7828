package roots

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
)

// enclose returns a cell that holds the box, moving the sides on which f is zero,
// infinite or lost in rounding. If there is none it sets s.stop.
func (s *solver) enclose() *cell {
	b := s.box
	if least := 16 * s.grain(b.centre()); b.radius() < least {
		b = b.padded(least)
	}
	long := max(b.width(), b.height())

	// Sides that pass close to many zeros are costly, so a sliver is first widened.
	if least := long / 4096; min(b.width(), b.height()) < least {
		if c := s.tryWider(b.padded(least)); c != nil {
			return c
		}
	}
	c, _ := s.outline(b)
	if c != nil {
		return c
	}
	// A side that lies along a branch cut or meets a branch point is clear just
	// inside.
	nudge := func(k int) float64 {
		from, to := b.side(k)
		return min(s.shortestPanel(from, to)/32, 1e-3*min(b.width(), b.height()))
	}
	inner := Box{b.Lower + complex(nudge(left), nudge(bottom)), b.Upper - complex(nudge(right), nudge(top))}
	c, first := s.outlineAll(inner)
	if c != nil || s.stop != nil {
		return c
	}
	movable := slices.ContainsFunc(first[:], func(o *obstacle) bool { return o != nil && o.kind != jump })
	for _, margin := range [...]float64{0.0123, 1.1e-4, 1.3e-7, 0.117, 1.3, 17, 310} {
		if movable && c == nil && s.stop == nil {
			c = s.moveSides(inner, first, margin*long)
		}
	}
	if c == nil {
		s.stop = nil
		s.stop = s.explain(first)
	}
	return c
}

// outlineAll is outline for a b that stands for the whole box. A side just inside
// the box is blocked if f changes so fast on it that a zero may lie in between.
func (s *solver) outlineAll(b Box) (*cell, [4]*obstacle) {
	c, blocked := s.outline(b)
	if c == nil {
		return nil, blocked
	}
	below, above := b.Lower-s.box.Lower, s.box.Upper-b.Upper
	for k, gap := range [4]float64{bottom: imag(below), right: real(above), top: imag(above), left: real(below)} {
		for _, p := range c.sides[k] {
			if travel, _ := p.steps(); gap*travel > 1e-4*cmplx.Abs(p.b-p.a) {
				blocked[k] = &obstacle{(p.a + p.b) / 2, singular}
			}
		}
	}
	if blocked != [4]*obstacle{} {
		return nil, blocked
	}
	return c, blocked
}

// tryWider outlines b within a part of the budget.
func (s *solver) tryWider(b Box) *cell {
	budget := s.opt.MaxEvals
	s.opt.MaxEvals = s.evals + (budget-s.evals)/4
	c, _ := s.outline(b)
	s.opt.MaxEvals, s.stop = budget, nil
	return c
}

// moveSides moves each blocked side of b out by margin, once at most.
func (s *solver) moveSides(b Box, blocked [4]*obstacle, margin float64) *cell {
	var moved [4]bool
	for {
		for k, o := range blocked {
			if o == nil {
				continue
			}
			if moved[k] {
				return nil
			}
			moved[k] = true
			b.Lower -= scale(margin, [4]complex128{bottom: 1i, left: 1}[k])
			b.Upper += scale(margin, [4]complex128{top: 1i, right: 1}[k])
		}
		var c *cell
		if c, blocked = s.outlineAll(b); c != nil {
			return c
		}
	}
}

// explain names what blocks the box's own sides.
func (s *solver) explain(blocked [4]*obstacle) error {
	worst, sides := &obstacle{}, 0
	for _, o := range blocked {
		if o == nil {
			continue
		}
		if o.kind >= worst.kind {
			worst = o
		}
		if o.kind <= vanishing {
			sides++
		}
	}
	if sides < len(blocked) {
		return worst.explain()
	}
	for _, at := range [...]complex128{0.31 + 0.43i, 0.59 + 0.83i, 0.79 + 0.19i} {
		z := s.box.Lower + complex(real(at)*s.box.width(), imag(at)*s.box.height())
		if !math.IsInf(real(s.at(z)), -1) {
			return errors.New("the function is zero everywhere on the box's edge, to within its rounding errors")
		}
	}
	return errors.New("the function is zero everywhere in the box, or underflows")
}

func (o *obstacle) explain() error {
	return fmt.Errorf([...]string{
		singular:  "the function is not analytic near %s: it has a branch point, a zero on a cut or an essential singularity, or is lost in rounding errors",
		vanishing: "the function is zero on a whole region near %s, perhaps by underflow or rounding, or has a branch point there",
		notFinite: "the function is not finite near %s: it overflows or is undefined there",
		jump:      "the function is not analytic in the box: it jumps across a branch cut near %s",
	}[o.kind], place(o.z))
}
