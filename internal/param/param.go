// Package param relates a parameter's declaration to its values: how they are
// stored, what the default is, and whether they are allowed.
package param

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/methods"
)

// Kind is the kind of column that stores values of type t.
func Kind(t methods.Type) frame.Kind {
	switch t {
	case methods.Int:
		return frame.Int
	case methods.Float:
		return frame.Float
	case methods.Complex:
		return frame.Complex
	case methods.Bool:
		return frame.Bool
	}
	return frame.String
}

// Required reports whether a value must be given.
func Required(p *methods.Param) bool { return p.Default == nil && !p.Optional }

// Default returns the constant column of p's default, null if it has none.
func Default(p *methods.Param) (*frame.Column, error) {
	v := p.Default
	var kind frame.Kind
	switch x := v.(type) {
	case nil:
		return frame.Constant(Kind(p.Type), nil), nil
	case int:
		kind, v = frame.Int, int64(x)
	case float64:
		kind = frame.Float
	case complex128:
		kind = frame.Complex
	case bool:
		kind = frame.Bool
	case string:
		kind = frame.String
	}
	if want := Kind(p.Type); kind == want || kind.Numeric() && want.Numeric() && kind < want {
		return frame.Constant(kind, v).Widen(want), nil
	}
	return nil, fmt.Errorf("the default of %s, %#v, is not of type %s", p.Name, p.Default, p.Type)
}

// WithDefault returns c, which may be nil, with p's default in place of nulls.
func WithDefault(p *methods.Param, c *frame.Column) *frame.Column {
	if c != nil && (c.Null == nil || p.Default == nil) {
		return c
	}
	def, _ := Default(p) // the registry has checked it
	if c == nil || c.Const && c.IsNull(0) {
		return def
	}
	def = def.Widen(max(def.Kind, c.Kind))
	out := c.Widen(def.Kind).Clone()
	for i, null := range c.Null {
		if null {
			out.Set(i, def.Value(0))
		}
	}
	return out
}

// LimitError reports a size beyond a parameter's Limit.
type LimitError struct {
	Name        string
	Size, Limit int64
}

func (e *LimitError) Error() string {
	return fmt.Sprintf("%s: a size of %d is over this method's limit of %d", e.Name, e.Size, e.Limit)
}

// Check reports whether row i of c is allowed for p. A numeric column may be of
// a wider kind than p's, as it is when another method shares it.
func Check(p *methods.Param, c *frame.Column, i int) error {
	switch {
	case c.IsNull(i):
		if Required(p) {
			return fmt.Errorf("%s has no value", p.Name)
		}
	case c.Kind.Numeric():
		return checkNumber(p, c.Complex(i))
	case p.Type == methods.String && len(p.Choices) > 0:
		if s := c.Text(i); !slices.Contains(p.Choices, s) {
			return fmt.Errorf("%s cannot be %q (it is one of %s)%s", p.Name, s, strings.Join(p.Choices, ", "), suggest.Hint(s, p.Choices))
		}
	}
	return nil
}

func checkNumber(p *methods.Param, z complex128) error {
	var want string
	switch x := real(z); {
	case x-x != 0 || imag(z)-imag(z) != 0:
		want = "finite"
	case p.Type == methods.Complex:
		return nil
	case imag(z) != 0:
		want = "real"
	case p.Type == methods.Int && (x != math.Trunc(x) || math.Abs(x) > math.MaxInt64):
		want = "an integer"
	case p.Type == methods.Int && p.Limit > 0 && x > float64(p.Limit):
		return &LimitError{p.Name, int64(min(x, 1<<62)), int64(p.Limit)}
	case !p.Domain.Contains(x):
		want = p.Domain.String()
	default:
		return nil
	}
	return fmt.Errorf("%s is %s but must be %s", p.Name, frame.Format(z), want)
}

// Narrow returns c as p's own kind. Rows that fail Check hold no useful value.
func Narrow(p *methods.Param, c *frame.Column) *frame.Column {
	kind := Kind(p.Type)
	if c.Kind <= kind {
		return c.Widen(kind)
	}
	out := frame.New(kind, c.Stored())
	out.Const, out.Null = c.Const, c.Null
	for i := range out.Ints {
		out.Ints[i] = int64(c.Float(i))
	}
	for i := range out.Floats {
		out.Floats[i] = c.Float(i)
	}
	return out
}

// Describe says in a few words which values p accepts, or nothing if any will do.
func Describe(p *methods.Param) string {
	var parts []string
	add := func(prefix, s string) {
		if s != "" {
			parts = append(parts, prefix+s)
		}
	}
	add("", p.Domain.String())
	add("one of ", strings.Join(p.Choices, ", "))
	add("in ", strings.Join(p.Vars, ", "))
	add("rows of ", strings.Join(p.Fields, ", "))
	if p.Limit > 0 && p.Type == methods.Int {
		add("at most ", strconv.Itoa(p.Limit))
	} else if p.Limit > 0 {
		add("at most ", strconv.Itoa(p.Limit)+" entries")
	}
	return strings.Join(parts, "; ")
}
