// Package scope says which column a name in an expression means: the one of that
// name, a part such as z_re of a complex one, or one in another letter case.
package scope

import (
	"fmt"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/suggest"
)

// Resolve returns the one of names that name refers to, or "", and the suffix
// _re or _im if it refers to a part of it.
func Resolve(names []string, name string) (column, part string) {
	if slices.Contains(names, name) {
		return name, ""
	}
	if expr.IsConstant(name) { // a column E must not capture the constant e
		return "", ""
	}
	if i := slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, name) }); i >= 0 {
		return names[i], ""
	}
	for _, suffix := range []string{"_re", "_im"} {
		if base, ok := strings.CutSuffix(name, suffix); ok {
			if column, part = Resolve(names, base); column != "" && part == "" {
				return column, suffix
			}
		}
	}
	return "", ""
}

// Uses lists the columns, among names, that the expressions need. It skips nil.
func Uses(names []string, exprs ...*expr.Expr) []string {
	var used []string
	for _, e := range exprs {
		if e == nil {
			continue
		}
		for _, name := range e.Names() {
			if column, _ := Resolve(names, name); column != "" && !slices.Contains(used, column) {
				used = append(used, column)
			}
		}
	}
	return used
}

// Column returns what name means in f, or nil.
func Column(f *frame.Frame, name string) *frame.Column {
	column, part := Resolve(f.Names, name)
	c := f.Column(column)
	if part == "" {
		return c
	}
	if !c.Kind.Numeric() {
		return nil
	}
	re, im := c.Widen(frame.Complex).Parts()
	if part == "_re" {
		return re
	}
	return im
}

// Columns is Column for each of names.
func Columns(f *frame.Frame, names []string) []*frame.Column {
	columns := make([]*frame.Column, len(names))
	for i, name := range names {
		columns[i] = Column(f, name)
	}
	return columns
}

// Eval evaluates e on every row of f.
func Eval(e *expr.Expr, f *frame.Frame) (*frame.Column, error) {
	return e.EvalColumns(f.Rows, func(name string) *frame.Column { return Column(f, name) })
}

// Select lists the rows of f on which the condition is true. A nil one is always true.
func Select(condition *expr.Expr, f *frame.Frame) ([]int, error) {
	holds := frame.Constant(frame.Bool, true)
	if condition != nil {
		var err error
		if holds, err = Eval(condition, f); err != nil {
			return nil, err
		}
		if holds.Kind != frame.Bool {
			return nil, fmt.Errorf("%s is not a condition", condition)
		}
	}
	var rows []int
	for i := range f.Rows {
		if holds.Bool(i) && !holds.IsNull(i) {
			rows = append(rows, i)
		}
	}
	return rows, nil
}

// Check returns the kind of e's value over the given columns.
func Check(e *expr.Expr, columns []study.Column) (frame.Kind, error) {
	s := study.Study{Columns: columns}
	names := s.Names("")
	for _, name := range e.Names() {
		if column, _ := Resolve(names, name); column == "" && !expr.IsConstant(name) {
			return 0, fmt.Errorf("unknown name %q%s", name, suggest.Hint(name, names))
		}
	}
	return e.Check(func(name string) (frame.Kind, bool) {
		column, part := Resolve(names, name)
		switch c := s.Column(column); {
		case c == nil:
			return 0, false
		case part != "":
			return frame.Float, c.Kind.Numeric()
		default:
			return c.Kind, true
		}
	})
}
