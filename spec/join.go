package spec

import (
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/reference"
)

// key returns the reference file's column for p, if it has one.
func (l *loader) key(p *parameter) (reference.Key, bool) {
	f := l.ref.file
	actual, ok := f.column(p.name)
	if !ok {
		return reference.Key{}, false
	}
	kind := p.kind
	if l.declared(p.name) == nil && kind == frame.Int { // only its values made it an integer
		kind = frame.Float
	}
	return reference.Key{
		Name: p.name, Column: f.read(actual, l.declared(p.name), kind),
		Resolution: func(row int) complex128 { return f.Resolution(actual, row) },
	}, true
}

// supplyFromReference takes from the reference file the parameters that are not
// given, from those of its rows that agree with the ones that are.
func (l *loader) supplyFromReference() {
	f := l.ref.file
	if f == nil || l.root.Get("points") != nil {
		return
	}
	var rows []int
	supplies := slices.ContainsFunc(f.Names(), func(n string) bool { return l.lookup(f.ourName(n)) == nil && !l.isResultColumn(f.ourName(n)) })
	for _, p := range l.params {
		if !supplies || !p.given() || p.broken || p.values.Len > scanPoints {
			continue
		}
		key, ok := l.key(p)
		if !ok {
			continue
		}
		index, agrees := reference.NewIndex(f.Rows, []reference.Key{key}), make([]bool, f.Rows)
		values := []*frame.Column{p.values.Range(0, int(p.values.Len))}
		for i := range int(p.values.Len) {
			for _, row := range index.Near(values, i) {
				agrees[row] = true
			}
		}
		var kept []int
		for row, ok := range agrees {
			if _, before := slices.BinarySearch(rows, row); ok && (rows == nil || before) {
				kept = append(kept, row)
			}
		}
		if kept != nil { // or else the join names a point that has no match
			rows = kept
		}
	}
	l.addColumns(f, fromReference, rows)
}

// joinTable indexes the reference file on the parameters that the part has.
func (l *loader) joinTable(part *plan.Part) *reference.Table {
	f := l.ref.file
	t := &reference.Table{File: f.path, Where: f.Where, Lists: l.lists(part.Method)}
	var keys []reference.Key
	var names []string
	for _, p := range l.params {
		// A parameter that the method does not take is null, and matches an empty cell.
		if key, ok := l.key(p); ok && (carries(part, p.name) || key.Column.Null != nil) {
			keys, names = append(keys, key), append(names, p.name)
		}
	}
	for _, other := range l.Parts {
		if r := other.Reference; r != nil && r.Table != nil && slices.Equal(r.Table.Index.Names, names) {
			t.Index = r.Table.Index
		}
	}
	if t.Index == nil {
		t.Index = reference.NewIndex(f.Rows, keys)
	}
	for _, o := range part.Reference.Outputs {
		actual, _ := f.column(o.Name)
		t.Values.Put(o.Name, f.read(actual, nil, o.Kind))
	}
	for _, rename := range l.ref.node.Get("columns").Table() {
		if l.lookup(rename.Key) == nil && !l.isResultColumn(rename.Key) {
			rename.Errorf("%s is neither a parameter nor an output (the outputs compared are %s)", rename.Key, strings.Join(l.ref.outputs, ", "))
		}
	}
	return t
}
