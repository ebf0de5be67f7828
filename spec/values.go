package spec

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/table"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

// valueReader reads the values of one key of [params]. Its methods report their
// problems and then return false. A kind of zero is inferred from the values.
type valueReader struct {
	name      string
	decl      *methods.Param // nil when no method takes it
	sampler   *sweep.Sampler
	maxPoints int64
	drew      bool // whether the sampler gave the values
}

func (r *valueReader) read(node *tomldoc.Node, kind frame.Kind) (sweep.Values, bool) {
	if node.IsTable() && node.Get("value") == nil {
		if kind != 0 && !kind.Numeric() {
			node.Errorf("%s is of type %s, so it cannot be a range", r.name, r.decl.Type)
			return sweep.Values{}, false
		}
		if node.Get("re") != nil || node.Get("im") != nil || node.Get("abs") != nil || node.Get("arg") != nil {
			return r.grid(node, kind)
		}
		return r.spread(node, kind)
	}
	items := node.Items()
	if len(items) == 0 {
		node.Errorf("%s is an empty list, so there would be no points", r.name)
		return sweep.Values{}, false
	}
	if r.isList() && node.IsArray() && r.isOneList(items) {
		items = []*tomldoc.Node{node}
	}
	if kind == 0 {
		kind = inferKind(items)
	}
	c := frame.New(kind, len(items))
	for i, item := range items {
		v, err := r.scalar(item, kind)
		if err != nil {
			item.Errorf("%s: %v", r.name, err)
			return sweep.Values{}, false
		}
		c.Set(i, v)
	}
	return sweep.Listed(c), true
}

func (r *valueReader) isList() bool { return r.decl != nil && r.decl.Type >= methods.List }

// isOneList reports whether a bare array can only mean one list, not a sweep.
func (r *valueReader) isOneList(items []*tomldoc.Node) bool {
	first := items[0]
	switch {
	case first.Get("value") != nil || r.decl.Type == methods.ExpressionOrList:
		return false
	case r.decl.Type == methods.Table:
		cells := first.Items()
		return first.IsTable() || first.IsArray() && len(cells) > 0 && !cells[0].IsArray() && !cells[0].IsTable()
	}
	return false
}

func inferKind(items []*tomldoc.Node) frame.Kind {
	kind := frame.Int
	for _, item := range items {
		z, err := number(item)
		switch _, isInt := item.Value.(int64); {
		case item.Value == true || item.Value == false:
			kind = max(kind, frame.Bool)
		case err != nil:
			kind = frame.String
		case imag(z) != 0:
			kind = max(kind, frame.Complex)
		case !isInt:
			kind = max(kind, frame.Float)
		}
	}
	return kind
}

// number reads a TOML number, or text such as "pi/4" and "1+2i".
func number(n *tomldoc.Node) (complex128, error) {
	switch v := n.Value.(type) {
	case int64:
		return complex(float64(v), 0), nil
	case float64:
		return complex(v, 0), nil
	case string:
		z, err := expr.Number(v)
		if err == nil {
			return z, nil
		}
		if z, ok := table.ParseComplex(v); ok {
			return z, nil
		}
		if e, parseErr := expr.Parse(v); parseErr == nil && slices.ContainsFunc(e.Names(), func(n string) bool { return !expr.IsConstant(n) }) {
			return 0, fmt.Errorf("%q is not a number; a formula that uses other parameters goes in [derived]", v)
		}
		return 0, fmt.Errorf("%q is not a number: %w", v, err)
	}
	return 0, fmt.Errorf("a number is needed, not %s", describe(n))
}

func describe(n *tomldoc.Node) string {
	switch {
	case n.IsTable():
		return "a table"
	case n.IsArray():
		return "a list"
	}
	return fmt.Sprint(n.Value)
}

func (r *valueReader) scalar(n *tomldoc.Node, kind frame.Kind) (any, error) {
	if inner := n.Get("value"); inner != nil {
		n.Only(r.name, "value")
		n = inner
	}
	if v, ok := n.Value.(int64); ok && kind == frame.Int {
		return v, nil
	}
	switch kind {
	case frame.Bool:
		if v, err := strconv.ParseBool(fmt.Sprint(n.Value)); err == nil {
			return v, nil
		}
		return nil, fmt.Errorf("true or false is needed, not %s", describe(n))
	case frame.String:
		return r.text(n)
	}
	z, err := number(n)
	if err != nil || kind == frame.Complex {
		return z, err
	}
	x, fits := sweep.Fit(z, kind)
	switch {
	case !fits && kind == frame.Int && math.Abs(x) >= 1<<63:
		return nil, fmt.Errorf("%s is over the limit of a 64-bit integer", frame.Format(z))
	case !fits && kind == frame.Int:
		return nil, fmt.Errorf("an integer is needed, not %s", frame.Format(z))
	case !fits:
		return nil, fmt.Errorf("a real number is needed, not %s", frame.Format(z))
	case kind == frame.Int:
		return int64(x), nil
	}
	return x, nil
}

// text returns a value of a text column: a string, formula, list or table.
func (r *valueReader) text(n *tomldoc.Node) (string, error) {
	switch v := n.Value.(type) {
	case string:
		return choice(r.decl, v), nil
	case int64, float64, bool:
		return frame.Format(v), nil
	}
	if !n.IsArray() && !n.IsTable() || r.decl != nil && !r.isList() {
		return "", fmt.Errorf("text within quotes is needed, not %s", describe(n))
	}
	items := n.Items()
	if n.IsTable() {
		if r.decl == nil || !n.Only("a row of "+r.name, r.decl.Fields...) {
			return "", fmt.Errorf("a list cannot hold this table")
		}
		items = nil
		for _, field := range r.decl.Fields {
			items = append(items, n.Get(field))
		}
	}
	parts := make([]string, len(items))
	for i, item := range items {
		var err error
		if parts[i] = "nan"; item != nil {
			if parts[i], err = r.text(item); err != nil {
				return "", err
			}
		}
	}
	for n.IsTable() && len(parts) > 0 && items[len(parts)-1] == nil {
		parts = parts[:len(parts)-1]
	}
	return "[" + strings.Join(parts, ", ") + "]", nil
}

// choice returns text as decl spells it, if it is one of decl's choices.
func choice(decl *methods.Param, text string) string {
	if decl != nil {
		for _, c := range decl.Choices {
			if strings.EqualFold(c, strings.TrimSpace(text)) {
				return c
			}
		}
	}
	return text
}
