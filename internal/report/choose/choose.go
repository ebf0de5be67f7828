// Package choose decides which figures show a result best. It works from the
// roles of the columns and from a sample of the rows.
package choose

import (
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/study"
)

// Columns lists what the sample for [Figures] must hold.
func Columns(s *study.Study) (names []string) {
	for _, c := range s.Columns {
		varies := c.Role != study.Param || c.Axis != 0 || c.Derived
		if varies && c.Kind != frame.FloatList {
			names = append(names, c.Name)
		}
	}
	for _, p := range s.Plots {
		for _, source := range []string{p.X, p.Y, p.Where} {
			names = append(names, gather.Term{Source: source}.Uses(s)...)
		}
	}
	return names
}

// Figures returns the study's own plots, or if it has none, those that suit it.
func Figures(s *study.Study, sample *frame.Frame) []*gather.Request {
	if sample.Rows == 0 {
		return nil
	}
	c := &chooser{shape: newShape(s, sample)}
	if len(s.Plots) > 0 {
		for i, p := range s.Plots {
			c.requests = append(c.requests, c.plot(i+1, p))
		}
		return c.requests
	}
	c.err, c.knobs = c.errorTerm(), c.findKnobs()
	for _, knob := range c.knobs {
		c.refinement(knob)
	}
	c.poles()
	c.errors()
	c.values()
	c.work()
	c.times()
	return c.requests
}

type chooser struct {
	*shape
	err      gather.Term // zero if nothing is known of the error
	knobs    []*variable // swept to refine a method
	requests []*gather.Request
}

func (c *chooser) add(r *gather.Request) { c.requests = append(c.requests, r) }

// filled counts the rows that have a value in the named column.
func (s *shape) filled(name string) (n int) {
	for i, c := 0, s.rows.Column(name); c != nil && i < s.rows.Rows; i++ {
		if !c.IsNull(i) {
			n++
		}
	}
	return n
}

// errorTerm prefers the relative error, unless the reference is often 0.
func (s *shape) errorTerm() gather.Term {
	switch absolute := s.filled("abs_err"); {
	case absolute == 0:
		return gather.Term{}
	case 10*s.filled("rel_err") < 9*absolute:
		return gather.Term{Source: "abs_err"}
	}
	return gather.Term{Source: "rel_err"}
}

func (s *shape) findKnobs() (knobs []*variable) {
	if s.Convergence != nil {
		if over := s.variable(s.Convergence.Over, ""); over.count > 1 && over.column.Kind.Numeric() {
			knobs = append(knobs, over)
			// Whatever drives it is no parameter of the problem, even if its method does not say so.
			s.swept = slices.Clone(s.swept)
			for _, v := range s.swept {
				if s.sharesAxis(over, v) && combinations(over, v) <= combinations(v) && (v.same(over) || over.column.Derived || v.count == over.count) {
					column := *v.column
					column.Refine, v.column = s.Convergence.Refine, &column
				}
			}
		}
	}
	for _, v := range s.swept {
		taken := len(knobs) > 0 && s.Convergence != nil && s.sharesAxis(knobs[0], v)
		if v.refines() && v.count >= 3 && v.column.Kind.Numeric() && !s.tied(v) && !taken {
			knobs = append(knobs, v)
		}
	}
	return knobs
}

// outputs returns at most three that are worth a figure, the compared ones first.
func (s *shape) outputs() (names []string) {
	var all []string
	if s.Reference != nil {
		all = s.Reference.Outputs
	}
	for _, name := range slices.Concat(all, s.Names(study.Output)) {
		c := s.Column(name)
		if c != nil && c.Kind.Numeric() && !slices.Contains(names, name) && (s.variable(name, "").count > 1 || s.rows.Rows == 1) {
			names = append(names, name)
		}
	}
	if first := s.Names(study.Output); names == nil && first != nil && s.Column(first[0]).Kind.Numeric() {
		return first[:1]
	}
	most := 3
	if len(all) == 1 {
		most = 2
	}
	return names[:min(len(names), most)]
}
