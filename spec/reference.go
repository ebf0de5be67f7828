package spec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

// referenceTable is the [reference] table as read. Its zero value is no reference.
type referenceTable struct {
	node    *tomldoc.Node
	outputs []string // those compared

	method   *methods.Method
	pinned   frame.Frame // its own params
	file     *dataFile
	formulas []*expr.Expr
	defines  []*tomldoc.Node // by formula; the key is an output, or "expr"
}

func (r *referenceTable) hasColumn(name string) bool {
	_, ok := r.file.column(name)
	return ok
}

func (l *loader) readReference() {
	node := l.root.Get("reference")
	if node == nil {
		return
	}
	spelt := node.Only("[reference]", "method", "file", "expr", "finest", "params", "columns", "finer", "outputs")
	kinds := slices.DeleteFunc([]string{"method", "file", "expr", "finest"}, func(k string) bool { return node.Get(k) == nil })
	if len(kinds) != 1 {
		if spelt || len(kinds) > 1 {
			node.Errorf("[reference] takes exactly one of method, file, expr and finest")
		}
		l.blind = true
		return
	}
	for _, pair := range [][2]string{{"params", "method"}, {"columns", "file"}, {"finer", "finest"}} {
		if extra := node.Get(pair[0]); extra != nil && kinds[0] != pair[1] {
			extra.Errorf("%s goes with %s, not with %s", pair[0], pair[1], kinds[0])
		}
	}
	main := node.Get(kinds[0])
	l.ref.node, l.Reference = node, &study.Reference{Kind: kinds[0]}
	l.Reference.Source, _ = main.Value.(string)
	switch kinds[0] {
	case "method":
		if l.ref.method = l.findMethod(main); l.ref.method != nil {
			l.Reference.Source = l.ref.method.Name
			l.readPinned(node.Get("params"))
		}
	case "file":
		l.ref.file = l.readDataFile(node)
	case "expr":
		if l.ref.defines = main.Fields; !main.IsTable() {
			l.ref.defines = []*tomldoc.Node{main}
		}
		for _, n := range l.ref.defines {
			l.ref.formulas = append(l.ref.formulas, l.formula(n))
		}
	}
}

// readPinned reads the parameters that only the reference method gets.
func (l *loader) readPinned(table *tomldoc.Node) {
	m := l.ref.method
	var names []string
	for _, p := range m.Params {
		names = append(names, p.Name)
	}
	for _, node := range table.Table() {
		i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, node.Key) })
		if i < 0 {
			node.Errorf("%s has no parameter %q%s", m.Name, node.Key, suggest.Hint(node.Key, names))
			l.misspelt = append(l.misspelt, suggest.Nearest(node.Key, names))
			continue
		}
		decl := &m.Params[i]
		reader := valueReader{name: decl.Name, decl: decl, maxPoints: l.opts.MaxPoints}
		values, ok := reader.read(node, param.Kind(decl.Type))
		if ok && values.Len != 1 {
			node.Errorf("a parameter of the reference takes one value")
		}
		if !ok || values.Len != 1 {
			l.misspelt = append(l.misspelt, decl.Name)
			continue
		}
		c := frame.Constant(values.Kind, values.Range(0, 1).Value(0))
		if err := checkValue(decl, c, 0); err != nil {
			node.Errorf("%s: %v", m.Name, err)
		}
		l.ref.pinned.Put(decl.Name, c)
	}
}

// offers reports whether the reference can give the named output.
func (r *referenceTable) offers(name string) bool {
	switch {
	case r.method != nil:
		return slices.ContainsFunc(r.method.Outputs, func(o methods.Output) bool { return o.Name == name })
	case r.file != nil:
		return r.hasColumn(name)
	case r.node.Get("expr").IsTable():
		return r.node.Get("expr").Get(name) != nil
	}
	return true
}

func numericOutputs(m *methods.Method) (all, primary []string) {
	for _, o := range m.Outputs {
		if param.Kind(o.Type).Numeric() {
			if all = append(all, o.Name); o.Primary {
				primary = append(primary, o.Name)
			}
		}
	}
	if primary == nil {
		primary = slices.Clone(all[:min(1, len(all))])
	}
	return all, primary
}

// chooseOutputs settles what is compared: those named, or else the primary
// outputs that the reference offers, or else any that it offers.
func (l *loader) chooseOutputs() {
	picked := cmp.Or(l.ref.node.Get("outputs"), l.root.Get("outputs"))
	if l.Reference == nil || l.blind {
		if picked != nil && !l.blind {
			picked.Errorf("outputs picks what is compared, but there is no [reference]")
		}
		return
	}
	var known, chosen []string
	for _, m := range l.methods {
		all, primary := numericOutputs(m)
		known = append(known, all...)
		lacking := func(name string) bool { return !l.ref.offers(name) }
		offered := slices.DeleteFunc(slices.Clone(primary), lacking)
		if len(offered) == 0 || l.ref.node.Get("expr").IsTable() {
			offered = slices.DeleteFunc(all, lacking)
		}
		if chosen = append(chosen, offered...); len(offered) == 0 && picked == nil {
			l.lacks(l.ref.node, strings.Join(primary, ", "))
		}
	}
	if picked != nil {
		if chosen = nil; len(picked.Items()) == 0 {
			picked.Errorf("outputs is an empty list")
		}
	}
	find := func(node *tomldoc.Node, name string) bool {
		i := slices.IndexFunc(known, func(n string) bool { return strings.EqualFold(n, name) })
		if i < 0 {
			node.Errorf("no method has a numeric output %q%s", name, suggest.Hint(name, known))
		} else if !l.ref.offers(known[i]) {
			l.lacks(node, known[i])
		} else if node == picked {
			chosen = append(chosen, known[i])
		}
		return i >= 0
	}
	for _, name := range picked.Texts() {
		find(picked, name)
	}
	if formula := l.ref.node.Get("expr"); formula.IsTable() {
		for _, f := range formula.Fields {
			find(f, f.Key)
		}
	}
	for _, name := range chosen {
		if !slices.Contains(l.ref.outputs, name) {
			l.ref.outputs = append(l.ref.outputs, name)
		}
	}
	l.Reference.Outputs = l.ref.outputs
	l.checkReferenceFormulas()
}

func (l *loader) lacks(node *tomldoc.Node, output string) {
	if f := l.ref.file; f != nil {
		f.node.Errorf(`%s has no column %s%s; name another with columns = { %s = "..." }`, f.path, output, f.hint(output), strings.Split(output, ",")[0])
	} else {
		node.Errorf("the reference has no output %s", output)
	}
}

func (l *loader) checkReferenceFormulas() {
	for i, node := range l.ref.defines {
		if kind := l.typeOf(node, l.ref.formulas[i], l.pointColumns()); kind != 0 && !kind.Numeric() {
			node.Errorf("%s must give a number, not %s", node.Key, kind)
		}
	}
	if node := l.ref.node.Get("expr"); node != nil && !node.IsTable() && len(l.ref.outputs) > 1 {
		node.Errorf(`one formula cannot stand for %s: pick one with outputs, or write expr = { %s = "...", ... }`, strings.Join(l.ref.outputs, ", "), l.ref.outputs[0])
	}
}
