package spec

import (
	"math"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/tomldoc"
)

// formula parses the expression at node, or reports why not and returns nil.
func (l *loader) formula(node *tomldoc.Node) *expr.Expr {
	if node == nil {
		return nil
	}
	text, isText := node.Value.(string)
	switch node.Value.(type) {
	case int64, float64, bool:
		text, isText = frame.Format(node.Value), true
	}
	if !isText {
		node.Errorf("%s must be a formula within quotes", node.Key)
		return nil
	}
	e, err := expr.Parse(text)
	if err != nil {
		node.Errorf("%s: %v", node.Key, err)
		l.unsure = true
	}
	return e
}

// typeOf checks e's names and types. It returns 0 after a problem.
func (l *loader) typeOf(node *tomldoc.Node, e *expr.Expr, columns []study.Column) frame.Kind {
	if e == nil {
		return 0
	}
	kind, err := scope.Check(e, columns)
	if err != nil && !l.blind {
		node.Errorf("%s: %v", node.Key, err)
	}
	return kind
}

// condition returns the expression at node if it is true or false over columns.
func (l *loader) condition(node *tomldoc.Node, columns []study.Column) *expr.Expr {
	e := l.formula(node)
	kind := l.typeOf(node, e, columns)
	if kind != 0 && kind != frame.Bool {
		node.Errorf(`%s must be a condition, such as "nodes > 3"`, node.Key)
	}
	if kind != frame.Bool {
		return nil
	}
	return e
}

// pointColumns are what an expression over a point can see.
func (l *loader) pointColumns() []study.Column {
	columns := []study.Column{{Name: "method", Kind: frame.String}}
	for _, p := range l.params {
		columns = append(columns, study.Column{Name: p.name, Kind: p.kind})
	}
	return columns
}

func (l *loader) readDerived() {
	for _, node := range l.root.Get("derived").Table() {
		if p, _ := l.named(node, fromDerived); p != nil {
			p.formula = l.formula(node)
			p.broken = p.formula == nil
			l.add(p)
		}
	}
}

// resolveDerived orders the derived parameters and finds their types.
func (l *loader) resolveDerived() {
	names := l.names()
	var visit func(p *parameter, path []string)
	visit = func(p *parameter, path []string) {
		if p.source != fromDerived || slices.Contains(l.derived, p) {
			return
		}
		if i := slices.Index(path, p.name); i >= 0 {
			p.node.Errorf("[derived] has a cycle: %s uses %s", strings.Join(path[i:], " uses "), p.name)
			p.broken = true
			return
		}
		p.uses = scope.Uses(names, p.formula)
		for _, name := range p.uses {
			l.used[name] = true
			visit(l.byName[name], append(path, p.name))
			p.broken = p.broken || l.byName[name].broken
		}
		l.derived = append(l.derived, p)
	}
	for _, p := range l.params {
		visit(p, nil)
	}
}

// typeDerived gives each derived parameter the narrowest kind that holds it,
// unless a method has declared one.
func (l *loader) typeDerived() {
	for _, p := range l.derived {
		var kind frame.Kind
		if !p.broken {
			kind = l.typeOf(p.node, p.formula, l.pointColumns())
		}
		switch {
		case kind == 0:
			p.broken, p.kind = true, max(p.kind, frame.Float)
		case p.kind == 0:
			p.kind = kind
			l.narrow(p)
		case p.kind != kind && (!kind.Numeric() || !p.kind.Numeric()):
			p.node.Errorf("%s must be of type %s, but this formula gives %s", p.name, p.kind, kind)
			p.broken = true
		}
	}
}

// narrowedDepth keeps a long chain of formulas from being evaluated once for each link.
const narrowedDepth = 64

// narrow looks at p's values, if they are few enough: sqrt(a) is real for the a
// that are given, and 2^k an integer.
func (l *loader) narrow(p *parameter) {
	needs := l.closure([]string{p.name})
	if !p.kind.Numeric() || len(needs) > narrowedDepth || slices.Contains(p.formula.Names(), "method") {
		return
	}
	kind := frame.Int
	if strings.ContainsAny(p.formula.String(), "/.") || slices.ContainsFunc(p.uses, func(n string) bool { return l.byName[n].kind != frame.Int }) {
		kind = frame.Float
	}
	for _, m := range l.methods {
		part := l.newPart(m, needs)
		if kind >= p.kind || part.Size() > scanPoints || slices.ContainsFunc(l.params, func(q *parameter) bool { return q.broken && needs[q.name] }) {
			return
		}
		err := part.Scan(scanPoints, func(at sweep.Spans) bool {
			f, err := part.Fill(at, nil)
			if err != nil {
				kind = p.kind
				return false
			}
			c := f.Column(p.name)
			for i := range c.Stored() {
				if z := c.Complex(i); c.IsNull(i) {
					continue
				} else if imag(z) != 0 && !math.IsNaN(real(z)) {
					kind = frame.Complex
				} else if real(z) != math.Trunc(real(z)) || math.Abs(real(z)) > 1<<53 {
					kind = max(kind, frame.Float)
				}
			}
			return kind < p.kind
		})
		if err != nil {
			return
		}
	}
	p.kind = min(p.kind, kind)
}

// closure is the named parameters and all that they are derived from.
func (l *loader) closure(names []string) map[string]bool {
	set := map[string]bool{}
	for todo := slices.Clone(names); len(todo) > 0; todo = todo[1:] {
		if p := l.byName[todo[0]]; p != nil && !set[p.name] {
			set[p.name], todo = true, append(todo, p.uses...)
		}
	}
	return set
}
