package spec

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/methods"
)

// buildColumns lays out the result table.
func (l *loader) buildColumns() {
	own := func(name string, kind frame.Kind, unit string) {
		l.Columns = append(l.Columns, study.Column{Name: name, Kind: kind, Role: study.Own, Unit: unit})
	}
	own("point", frame.Int, "")
	own("method", frame.String, "")
	for _, p := range l.params {
		l.Columns = append(l.Columns, l.paramColumn(p))
	}
	if slices.ContainsFunc(l.methods, l.lists) {
		own("item", frame.Int, "")
	}
	for _, o := range l.outputs() {
		l.Columns = append(l.Columns, o)
		if slices.Contains(l.ref.outputs, o.Name) {
			l.Columns = append(l.Columns, study.Column{Name: o.Name + "_ref", Kind: max(o.Kind, frame.Float), Role: study.Ref, Unit: o.Unit})
		}
	}
	own("abs_err", frame.Float, "")
	own("rel_err", frame.Float, "")
	own("est_err", frame.Float, "")
	own("evals", frame.Int, "")
	own("time_ns", frame.Float, "ns")
	if l.Timing.Careful {
		own("time_lo_ns", frame.Float, "ns")
		own("time_hi_ns", frame.Float, "ns")
		own("time_samples_ns", frame.FloatList, "ns")
		own("time_probe_ns", frame.Float, "ns")
	}
	own("status", frame.String, "")
	own("message", frame.String, "")
	l.checkColumnNames()
}

func (l *loader) lists(m *methods.Method) bool {
	return m.List && m.ListWith == "" || l.byName[m.ListWith] != nil
}

func (l *loader) paramColumn(p *parameter) study.Column {
	c := study.Column{Name: p.name, Kind: p.kind, Role: study.Param, Derived: p.source == fromDerived}
	if decl := l.declared(p.name); decl != nil {
		c.Unit, c.Refine = decl.Unit, decl.Refine
	}
	sources := map[string]bool{}
	for name := range l.closure([]string{p.name}) {
		if source := l.byName[name]; source.given() {
			sources[name] = true
			for _, partner := range source.zipped {
				sources[partner] = true
			}
		}
	}
	c.Sources = slices.Sorted(maps.Keys(sources))
	if c.Label = p.axis == -1 && !l.needed[p.name]; p.values.Len > 1 {
		c.Axis = max(p.axis, 0) + 1
	}
	return c
}

// outputs lists the output columns of all methods, each of the widest kind.
func (l *loader) outputs() []study.Column {
	var columns []study.Column
	for i, m := range l.takers() {
		for _, o := range m.Outputs {
			kind := param.Kind(o.Type)
			switch at := slices.IndexFunc(columns, func(c study.Column) bool { return c.Name == o.Name }); {
			case at < 0 && i < len(l.methods):
				columns = append(columns, study.Column{Name: o.Name, Kind: kind, Role: study.Output, Unit: o.Unit})
			case at < 0 || kind == columns[at].Kind:
			case kind.Numeric() && columns[at].Kind.Numeric():
				columns[at].Kind = max(kind, columns[at].Kind)
			default:
				l.root.Get("method").Errorf("the output %s is of type %s for %s, but %s for another method", o.Name, kind, m.Name, columns[at].Kind)
			}
		}
	}
	return columns
}

// checkColumnNames keeps names apart even for readers that ignore letter case.
func (l *loader) checkColumnNames() {
	owner := map[string]string{}
	for _, c := range l.Columns {
		for _, name := range slices.Compact(append(c.Stored(), c.Name)) {
			other, taken := owner[strings.ToLower(name)]
			if owner[strings.ToLower(name)] = c.Name; !taken {
				continue
			}
			node := l.root.Get("method")
			if p := cmp.Or(l.byName[c.Name], l.byName[other]); p != nil {
				node = p.node
			}
			node.Errorf("%s and %s would share the column %s (letter case does not set columns apart); rename one", other, c.Name, name)
			break
		}
	}
}
