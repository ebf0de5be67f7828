package spec

import (
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

// source is where a parameter's values come from.
type source int

const (
	fromParams source = iota
	fromPoints
	fromReference
	fromDerived
	fromDefault
)

// parameter is one parameter column of the result.
type parameter struct {
	name   string
	source source
	node   *tomldoc.Node // where problems with it are reported
	kind   frame.Kind
	broken bool // a problem was reported, and values is a stand-in

	values sweep.Values
	axis   int      // parameters of one axis advance together
	zipped []string // its partners in zip, itself included

	formula *expr.Expr
	uses    []string
	// mentions lists the parameters that its values use, when they are formulas.
	mentions []string
}

// given reports whether p has values of its own.
func (p *parameter) given() bool { return p.source <= fromReference }

// maxParams keeps the work of relating parameters to one another small.
const maxParams = 1000

func (l *loader) add(p *parameter) {
	switch other := l.byName[p.name]; {
	case other != nil:
		p.node.Errorf("%s is given twice", p.name)
	case len(l.params) >= maxParams:
		l.blind = true
		l.root.Errorf("the experiment is over the limit of %d parameters", maxParams)
	default:
		l.params, l.byName[p.name] = append(l.params, p), p
	}
}

func (l *loader) newAxis() int {
	l.axes++
	return l.axes
}

func (l *loader) names() []string {
	names := make([]string, len(l.params))
	for i, p := range l.params {
		names[i] = p.name
	}
	return names
}

// takers lists the methods that may take parameters: the experiment's and its reference.
func (l *loader) takers() []*methods.Method {
	if l.ref.method == nil {
		return l.methods
	}
	return append(slices.Clip(l.methods), l.ref.method)
}

// declared returns the declaration of the parameter that key names, in any letter
// case, or nil. Where methods differ it is that of the widest type.
func (l *loader) declared(key string) *methods.Param {
	var found *methods.Param
	for _, same := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for _, m := range l.takers() {
			for i := range m.Params {
				if p := &m.Params[i]; same(p.Name, key) && (found == nil || p.Name == found.Name && p.Type > found.Type) {
					found = p
				}
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// declaredNames lists every parameter that some method takes.
func (l *loader) declaredNames() []string {
	var names []string
	for _, m := range l.takers() {
		for _, p := range m.Params {
			if !slices.Contains(names, p.Name) {
				names = append(names, p.Name)
			}
		}
	}
	return names
}

// named returns a new parameter for a key of [params] or [derived].
func (l *loader) named(node *tomldoc.Node, from source) (*parameter, *methods.Param) {
	p, decl := &parameter{name: node.Key, source: from, node: node}, l.declared(node.Key)
	if decl != nil {
		p.name, p.kind = decl.Name, param.Kind(decl.Type)
	} else if err := registry.CheckName(p.name); err != nil {
		node.Errorf("%v", err)
		return nil, nil
	}
	return p, decl
}

func (l *loader) readParams() {
	sample := l.root.Get("sample")
	sample.Only("[sample]", "kind", "count", "seed")
	if sample != nil {
		l.sampler = &sweep.Sampler{
			Kind: sample.Get("kind").Choice(sweep.SampleKinds...), Count: sample.Get("count").Int(1, sweep.MaxLen, 1),
			Seed: sample.Get("seed").Int(0, 1<<63-1, 0),
		}
		if sample.Get("count") == nil {
			sample.Errorf("[sample] needs count, the number of points to draw")
		}
	}
	sampleAxis, broken := 0, false
	for _, node := range l.root.Get("params").Table() {
		p, decl := l.named(node, fromParams)
		if p == nil {
			continue
		}
		r := valueReader{name: p.name, decl: decl, sampler: l.sampler, maxPoints: l.opts.MaxPoints}
		var ok bool
		if p.values, ok = r.read(node, p.kind); !ok {
			p.broken, broken = true, true
			p.values = sweep.Listed(frame.Constant(max(p.kind, frame.Int), nil).Dense(1))
		}
		if p.kind, p.axis = p.values.Kind, l.newAxis(); r.drew && ok {
			if sampleAxis == 0 {
				sampleAxis = p.axis
			}
			p.axis = sampleAxis
		}
		l.add(p)
	}
	if sample != nil && sampleAxis == 0 && !broken && l.opts.Set == nil {
		sample.Errorf("[sample] has nothing to draw: give a parameter as a bare { from = ..., to = ... }")
	}
}

// addDefaults makes columns of the defaults that apply.
func (l *loader) addDefaults() {
	for _, m := range l.methods {
		for _, decl := range m.Params {
			if decl.Default != nil && l.byName[decl.Name] == nil {
				l.add(&parameter{name: decl.Name, source: fromDefault, node: l.root.Get("method"), kind: param.Kind(l.declared(decl.Name).Type)})
			}
		}
	}
	for _, m := range l.takers() {
		for _, decl := range m.Params {
			p, kind := l.byName[decl.Name], param.Kind(decl.Type)
			if p != nil && kind != p.kind && (!kind.Numeric() || !p.kind.Numeric()) {
				p.node.Errorf("%s is of type %s for %s, but %s for another method; run them as two experiments", p.name, decl.Type, m.Name, p.kind)
				p.broken = true
			}
		}
	}
}

func (l *loader) readZip() {
	groups := l.root.Get("zip").Items()
	if len(groups) > 0 && !groups[0].IsArray() { // a lone group, without its outer brackets
		groups = []*tomldoc.Node{l.root.Get("zip")}
	}
	for _, group := range groups {
		var members []*parameter
		var names []string
		for _, name := range group.Texts() {
			switch p := l.lookup(name); {
			case p == nil || p.source != fromParams:
				group.Errorf("zip names %q, which is not in [params]%s", name, suggest.Hint(name, l.names()))
			case p.zipped != nil || slices.Contains(members, p):
				group.Errorf("zip names %s twice", p.name)
			case p.node.Overridden() && p.values.Len == 1: // --set has fixed it
			case members != nil && p.values.Len != members[0].values.Len:
				if !p.broken && !members[0].broken {
					group.Errorf("zipped parameters need equal lengths, but %s has %d values and %s has %d", members[0].name, members[0].values.Len, p.name, p.values.Len)
				}
			default:
				members, names = append(members, p), append(names, p.name)
			}
		}
		for _, member := range members {
			member.zipped = names
			from, to := max(member.axis, members[0].axis), min(member.axis, members[0].axis)
			for _, p := range l.params {
				if p.axis == from {
					p.axis = to
				}
			}
		}
	}
}

// lookup finds a parameter by its name, in another letter case if need be.
func (l *loader) lookup(name string) *parameter {
	if p := l.byName[name]; p != nil {
		return p
	}
	if i := slices.IndexFunc(l.params, func(p *parameter) bool { return strings.EqualFold(p.name, name) }); i >= 0 {
		return l.params[i]
	}
	return nil
}
