package spec

import (
	"cmp"
	"maps"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/methods"
)

// buildParts gives each method the parameters that concern it: those that it or
// its reference needs, and those that no method needs.
func (l *loader) buildParts() {
	where := l.condition(l.root.Get("where"), l.pointColumns())
	l.needed = map[string]bool{}
	for _, m := range l.methods {
		maps.Copy(l.needed, l.closure(l.inputs(m, nil)))
	}
	total := 0.0
	for _, m := range l.methods {
		inputs := l.inputs(m, nil)
		needs := l.closure(slices.Concat(inputs, l.referenceNeeds()))
		part := &plan.Part{Part: l.newPart(m, l.carried(needs)), Inputs: inputs, Points: -1}
		for i, axis := range part.Axes {
			part.Axes[i] = axis.Unique()
		}
		part.Where, total = where, total+part.Size()
		l.Parts = append(l.Parts, part)
	}
	if total > float64(l.opts.MaxPoints) {
		cmp.Or(l.root.Get("params"), l.root).Errorf("the experiment has %.3g points, %s", total, overLimit(l.opts.MaxPoints))
	}
}

// carried adds to a method's needs the parameters that are no method's input. One
// that advances with others' inputs goes only where one of those goes.
func (l *loader) carried(needs map[string]bool) map[string]bool {
	owned, mine := map[int]bool{}, map[int]bool{}
	for _, p := range l.params {
		owned[p.axis] = owned[p.axis] || l.needed[p.name]
		mine[p.axis] = mine[p.axis] || needs[p.name]
	}
	carried := maps.Clone(needs)
	for _, p := range l.params {
		switch {
		case p.source == fromDerived && l.declared(p.name) == nil:
			carried[p.name] = true // null wherever one of its inputs is
		case !l.needed[p.name] && (!p.given() || mine[p.axis] || !owned[p.axis]):
			carried[p.name] = true
		}
	}
	return carried
}

// newPart is the sweep of m over the carried parameters; the rest are null.
func (l *loader) newPart(m *methods.Method, carried map[string]bool) sweep.Part {
	part := sweep.Part{Method: m}
	part.Fixed.Put("method", frame.Constant(frame.String, m.Name))
	place := map[int]int{}
	for _, p := range l.params {
		fixed := frame.Constant(max(p.kind, frame.Int), nil)
		if decl := m.Param(p.name); p.source == fromDefault && decl != nil {
			fixed = param.WithDefault(decl, nil)
		}
		part.Fixed.Names, part.Fixed.Columns = append(part.Fixed.Names, p.name), append(part.Fixed.Columns, fixed)
		if !p.given() || !carried[p.name] {
			continue
		}
		if _, ok := place[p.axis]; !ok {
			place[p.axis], part.Axes = len(part.Axes), append(part.Axes, sweep.Axis{})
		}
		axis := &part.Axes[place[p.axis]]
		axis.Names, axis.Values = append(axis.Names, p.name), append(axis.Values, p.values)
	}
	for _, p := range l.derived {
		if carried[p.name] && !p.broken {
			part.Derived = append(part.Derived, sweep.Derived{Name: p.name, Formula: p.formula, Kind: p.kind})
		}
	}
	return part
}

// varies reports whether the named parameter has more than one value.
func (l *loader) varies(name string) bool {
	for source := range l.closure([]string{name}) {
		if l.byName[source].values.Len > 1 {
			return true
		}
	}
	return false
}

// carries reports whether part has values of its own for the named parameter.
func carries(part *plan.Part, name string) bool {
	return !part.Fixed.Column(name).IsNull(0) ||
		slices.ContainsFunc(part.Axes, func(a sweep.Axis) bool { return slices.Contains(a.Names, name) }) ||
		slices.ContainsFunc(part.Derived, func(d sweep.Derived) bool { return d.Name == name })
}
