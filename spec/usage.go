package spec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

// resolveFormulas checks the formulas that methods take, such as an integrand,
// and notes the parameters that they mention.
func (l *loader) resolveFormulas() {
	for _, m := range l.takers() {
		for i := range m.Params {
			decl := &m.Params[i]
			p := l.byName[decl.Name]
			if p == nil || p.broken || decl.Type != methods.Expression && decl.Type != methods.ExpressionOrList {
				continue
			}
			if p.source == fromDerived {
				p.mentions = l.names() // the formula is not known until it is derived
			}
			if !p.given() {
				continue
			}
			c, seen := p.values.Range(0, int(p.values.Len)), map[string]bool{}
			for row, text := range c.Strings {
				if !seen[text] && !c.IsNull(row) && !param.IsList(decl.Type, text) {
					seen[text] = true
					p.mentions = append(p.mentions, l.checkFormula(p.node, decl, text)...)
				}
			}
			slices.Sort(p.mentions)
			p.mentions = slices.Compact(p.mentions)
		}
	}
}

// checkFormula returns the parameters that one value of decl mentions.
func (l *loader) checkFormula(node *tomldoc.Node, decl *methods.Param, text string) []string {
	var columns []study.Column
	for _, v := range decl.Vars {
		columns = append(columns, study.Column{Name: v, Kind: frame.Complex})
	}
	e, err := expr.Parse(text)
	if err != nil {
		node.Errorf("%s = %q: %v", decl.Name, text, err)
		l.unsure = true
		return nil
	}
	var mentions []string
	for _, name := range e.Names() {
		if column, _ := scope.Resolve(l.names(), name); column != "" && !slices.Contains(decl.Vars, name) {
			mentions, l.used[column] = append(mentions, column), true
			columns = append(columns, study.Column{Name: column, Kind: l.byName[column].kind})
		} else if !slices.Contains(decl.Vars, name) && !expr.IsConstant(name) && !l.blind {
			node.Errorf("%s = %q: unknown name %q (it is a formula in %s)%s", decl.Name, text, name,
				strings.Join(decl.Vars, ", "), suggest.Hint(name, slices.Concat(decl.Vars, l.names())))
			return mentions
		}
	}
	if kind, err := scope.Check(e, columns); err != nil && !l.blind {
		node.Errorf("%s = %q: %v", decl.Name, text, err)
	} else if kind == frame.String {
		node.Errorf("%s = %q is text, not a number", decl.Name, text)
	}
	return mentions
}

// inputs lists the parameters that m sees, leaving out those that skip accepts.
func (l *loader) inputs(m *methods.Method, skip func(*parameter) bool) []string {
	var names []string
	for _, decl := range m.Params {
		if p := l.byName[decl.Name]; p != nil && (skip == nil || !skip(p)) {
			names = append(append(names, p.name), p.mentions...)
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// useAnalysisNames marks the parameters that conditions, plots and the reference use.
func (l *loader) useAnalysisNames() {
	nodes := []*tomldoc.Node{l.root.Get("where"), l.root.Get("convergence").Get("over"), l.ref.node.Get("finest")}
	for _, check := range l.root.Get("check").Items() {
		nodes = append(nodes, check.Get("where"), check.Get("assert"))
	}
	for _, plot := range l.root.Get("plot").Items() {
		nodes = slices.Concat(nodes, plot.Get("by").Items(), []*tomldoc.Node{plot.Get("x"), plot.Get("y"), plot.Get("z"), plot.Get("where")})
	}
	formulas := slices.Clone(l.ref.formulas)
	for _, node := range nodes {
		formulas = append(formulas, l.formula(node))
	}
	for _, name := range scope.Uses(l.names(), formulas...) {
		l.used[name] = true
	}
}

// dropUnused reports the keys that nothing uses, and forgets such columns of a
// reference file. Those of a points file stay, as labels.
func (l *loader) dropUnused() {
	declared := l.declaredNames()
	l.params = slices.DeleteFunc(l.params, func(p *parameter) bool {
		if l.used[p.name] || slices.Contains(declared, p.name) || p.source == fromDerived {
			return false
		}
		missing := slices.DeleteFunc(slices.Clone(declared), func(n string) bool { return l.byName[n] != nil && l.byName[n].source != fromDefault })
		near := suggest.Nearest(p.name, missing)
		switch {
		case p.source == fromPoints:
			if near != "" {
				l.notef("no method takes the column %q of the points file; did you mean %q?", p.name, near)
			}
			return false
		case p.source == fromReference:
			delete(l.byName, p.name)
			return true
		case l.ref.file != nil && l.ref.hasColumn(p.name), l.blind, l.unsure && near == "":
			return false
		}
		subject := "none of " + strings.Join(l.Methods, ", ") + " has a"
		if len(l.methods) == 1 {
			subject = l.Methods[0] + " has no"
		}
		p.node.Errorf("%s parameter %q%s", subject, p.name, cmp.Or(suggest.Hint(p.name, missing), suggest.Hint(p.name, declared),
			", and no expression uses it; the parameters are "+strings.Join(declared, ", ")))
		l.misspelt = append(l.misspelt, near)
		return false
	})
}

// checkGiven reports the parameters that a method needs and lacks.
func (l *loader) checkGiven() {
	for i, m := range l.takers() {
		node, isReference := l.root.Get("method"), i == len(l.methods)
		if isReference {
			node = l.ref.node.Get("method")
		}
		has := func(name string) bool {
			p, decl := l.byName[name], m.Param(name)
			return p != nil && p.source != fromDefault || decl != nil && decl.Default != nil ||
				slices.Contains(l.misspelt, name) || isReference && l.ref.pinned.Column(name) != nil
		}
		var missing []string
		varies := false // rows of a file may leave out different parameters
		for j := range m.Params {
			decl := &m.Params[j]
			if param.Required(decl) && !has(decl.Name) {
				missing = append(missing, decl.Name)
			}
			if p := l.byName[decl.Name]; p != nil && p.axis == -1 && decl.Optional {
				varies = true
			}
		}
		if l.blind {
			continue
		}
		if missing != nil {
			node.Errorf("%s needs %s in [params]", m.Name, strings.Join(missing, ", "))
		} else if m.Requires != nil && !varies {
			if err := m.Requires(has); err != nil {
				node.Errorf("%s: %v", m.Name, err)
			}
		}
	}
}
