package convergence

import (
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
)

// A layout says what becomes of each column of a result table.
type layout struct {
	keys    []study.Column // equal along a series
	labels  []study.Column // shown if they happen to be
	outputs []study.Column
}

func newLayout(s *study.Study) layout {
	var l layout
	moving := drivers(s)
	for _, c := range s.Columns {
		switch {
		case c.Name == s.Convergence.Over || slices.ContainsFunc(c.Sources, func(name string) bool { return slices.Contains(moving, name) }):
		case c.Role == study.Param && c.Label:
			l.labels = append(l.labels, c)
		case c.Role == study.Param || c.Role == study.Own && (c.Name == "method" || c.Name == "item"):
			l.keys = append(l.keys, c)
		case c.Role == study.Output && slices.Contains(s.Convergence.Outputs, c.Name):
			l.outputs = append(l.outputs, c)
		}
	}
	return l
}

// drivers returns the given parameters that change along a series. A derived
// step such as length/nodes may have several sources that vary; the one that
// refines is then the one that a method says so of, or else an integer, or else
// the one that varies fastest.
func drivers(s *study.Study) []string {
	rank := func(c *study.Column) []int {
		switch {
		case c.Refine != 0:
			return []int{2, c.Axis}
		case c.Kind == frame.Int:
			return []int{1, c.Axis}
		}
		return []int{0, c.Axis}
	}
	over := s.Column(s.Convergence.Over)
	if over == nil {
		return nil
	}
	var best *study.Column
	for _, name := range over.Sources {
		if c := s.Column(name); c != nil && c.Axis != 0 && (best == nil || slices.Compare(rank(c), rank(best)) > 0) {
			best = c
		}
	}
	if best == nil {
		return []string{over.Name}
	}
	return best.Sources
}

// Columns describes the convergence table of a study that asks for one: first
// what identifies a series, then from "kind" on what it shows.
func Columns(s *study.Study) []study.Column { return newLayout(s).columns() }

func (l layout) columns() []study.Column {
	var own []study.Column
	add := func(kind frame.Kind, names ...string) {
		for _, name := range names {
			own = append(own, study.Column{Name: name, Kind: kind, Role: study.Own})
		}
	}
	add(frame.String, "kind")
	add(frame.Float, "order", "order_lo", "order_hi", "floor")
	for _, c := range l.outputs {
		if len(l.outputs) == 1 {
			add(max(c.Kind, frame.Float), "extrapolated")
		} else {
			add(max(c.Kind, frame.Float), c.Name+"_extrapolated")
		}
		own[len(own)-1].Unit = c.Unit
	}
	add(frame.Float, "gci", "fit_from", "fit_to")
	add(frame.String, "note")

	// A parameter may be called "order" or "kind" too.
	columns := slices.Concat(l.keys, l.labels, own)
	for i := range len(l.keys) + len(l.labels) {
		if clash(columns[i], own) {
			for columns[i].Name = "param_" + columns[i].Name; clash(columns[i], columns[:i]) || clash(columns[i], columns[i+1:]); {
				columns[i].Name += "_"
			}
		}
	}
	return columns
}

// clash reports whether c shares a name with one of others, in any letter case.
func clash(c study.Column, others []study.Column) bool {
	for _, other := range others {
		for _, name := range append(other.Stored(), other.Name) {
			if slices.ContainsFunc(append(c.Stored(), c.Name), func(own string) bool { return strings.EqualFold(own, name) }) {
				return true
			}
		}
	}
	return false
}
