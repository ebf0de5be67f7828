package spec

import (
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/reference"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

// referenceInputs lists the parameters that a reference method or formula sees.
// A method does not inherit a swept tolerance: it would be as wrong as the rows.
func (l *loader) referenceInputs() []string {
	if l.ref.method == nil {
		return scope.Uses(l.names(), l.ref.formulas...)
	}
	inputs := l.inputs(l.ref.method, func(p *parameter) bool {
		decl := l.ref.method.Param(p.name)
		return p.source == fromDefault || l.ref.pinned.Column(p.name) != nil ||
			decl.Refine != 0 && decl.Default != nil && l.needed[p.name] && l.varies(p.name)
	})
	for i, name := range l.ref.pinned.Names {
		if decl := l.ref.method.Param(name); decl.Type == methods.Expression {
			inputs = append(inputs, l.checkFormula(l.ref.node.Get("params"), decl, l.ref.pinned.Columns[i].Text(0))...)
		}
	}
	return inputs
}

// referenceNeeds lists what every row must carry for the sake of its reference.
func (l *loader) referenceNeeds() []string {
	return slices.DeleteFunc(l.referenceInputs(), func(name string) bool {
		if l.ref.method != nil {
			if decl := l.ref.method.Param(name); decl != nil && !param.Required(decl) {
				return true
			}
		}
		return l.byName[name].given() && !l.varies(name)
	})
}

// bindReference gives each part its reference.
func (l *loader) bindReference() {
	if l.Reference == nil {
		return
	}
	for _, part := range l.Parts {
		spec := &reference.Spec{Method: l.ref.method}
		own, _ := numericOutputs(part.Method)
		for _, name := range l.ref.outputs {
			if !slices.Contains(own, name) {
				continue
			}
			spec.Outputs = append(spec.Outputs, reference.Output{Name: name, Kind: l.Column(name + "_ref").Kind})
			for i, node := range l.ref.defines {
				if node == l.ref.node.Get("expr") || strings.EqualFold(node.Key, name) {
					spec.Formulas = append(spec.Formulas, l.ref.formulas[i])
				}
			}
		}
		switch part.Reference = spec; {
		case spec.Outputs == nil:
			l.ref.node.Errorf("%s has none of the compared outputs, %s", part.Method.Name, strings.Join(l.ref.outputs, ", "))
		case l.ref.file != nil:
			spec.Table = l.joinTable(part)
		case l.Reference.Kind == "finest":
			l.bindFinest(part)
		default:
			l.bindInputs(part)
		}
	}
}

// bindInputs lets the reference see the constants that the part's method does not take.
func (l *loader) bindInputs(part *plan.Part) {
	spec := part.Reference
	spec.Inputs = l.referenceInputs()
	for i, name := range l.ref.pinned.Names {
		spec.Pinned.Put(name, l.ref.pinned.Columns[i])
	}
	for _, name := range spec.Inputs {
		if carries(part, name) || l.varies(name) {
			continue
		}
		constant := l.newPart(l.methods[0], l.closure([]string{name}))
		if f, err := constant.Fill(sweep.Spans{{N: 1}}, nil); err == nil {
			spec.Pinned.Put(name, f.Column(name))
		}
	}
}

// refinement returns the real parameter that node names, and the way in which it
// gets finer: as told, as declared, or else up for counts and down for steps.
func (l *loader) refinement(node, finer *tomldoc.Node) (*parameter, methods.Direction) {
	p := l.lookup(node.Text())
	switch {
	case p == nil && !l.blind:
		node.Errorf("%s names %q, which is not a parameter%s", node.Key, node.Text(), suggest.Hint(node.Text(), l.names()))
		return nil, 0
	case p == nil || p.broken:
		return nil, 0
	case p.kind != frame.Int && p.kind != frame.Float:
		node.Errorf("%s must name a real parameter, but %s is of type %s", node.Key, p.name, p.kind)
		return nil, 0
	}
	told := finer.Choice("larger", "smaller")
	switch decl := l.declared(p.name); {
	case told == "larger":
		return p, methods.Up
	case told == "smaller":
		return p, methods.Down
	case decl != nil && decl.Refine != 0:
		return p, decl.Refine
	case p.kind == frame.Int:
		return p, methods.Up
	}
	alone := l.newPart(l.methods[0], l.closure([]string{p.name}))
	if alone.Size() < sweep.MaxLen {
		if _, smallest := extreme(&alone, p.name, methods.Down, scanPoints); smallest >= 1 {
			return p, methods.Up
		}
	}
	return p, methods.Down
}

// extreme returns the point, among the first limit, at which name is finest, or nil.
func extreme(part *sweep.Part, name string, finer methods.Direction, limit int64) (point *frame.Frame, value float64) {
	value = math.NaN()
	// A formula that fails here fails in scan too, which reports it.
	_ = part.Scan(limit, func(at sweep.Spans) bool {
		f, err := part.Fill(at, nil)
		if err != nil {
			return false
		}
		c := f.Column(name)
		for i := range c.Stored() {
			if x := math.Abs(c.Float(i)); !math.IsNaN(x) && (point == nil || (x-value)*float64(finer) > 0) {
				point, value = f.Slice(i, i+1), x
			}
		}
		return true
	})
	return point, value
}

// bindFinest pins the parameter, and all that moves with it, to its finest value.
func (l *loader) bindFinest(part *plan.Part) {
	p, finer := l.refinement(l.ref.node.Get("finest"), l.ref.node.Get("finer"))
	if p == nil {
		return
	}
	l.Reference.Source = p.name
	pinned := l.closure([]string{p.name})
	for _, name := range l.Column(p.name).Sources {
		pinned[name] = true
	}
	if slices.Contains(part.Inputs, p.name) && p.source == fromDerived {
		pinned = map[string]bool{p.name: true} // its sources may be inputs in their own right
	}
	search := part.Part
	if search.Where == nil { // then only its own axes matter
		search = l.newPart(part.Method, l.closure(slices.Collect(maps.Keys(pinned))))
	}
	point, _ := extreme(&search, p.name, finer, sweep.MaxLen)
	moves := false
	for name := range l.closure(part.Inputs) {
		moves = moves || pinned[name]
	}
	if point == nil || !moves {
		l.notef("%s does not depend on %s, so its rows have no reference", part.Method.Name, p.name)
		part.Reference = nil
		return
	}
	spec := part.Reference
	spec.Method, spec.Inputs, spec.Finest = part.Method, part.Inputs, true
	for _, name := range slices.Sorted(maps.Keys(pinned)) {
		if c := point.Column(name); carries(part, name) {
			spec.Pinned.Put(name, frame.Constant(c.Kind, c.Value(0)))
		}
	}
}
