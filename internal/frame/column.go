// Package frame holds the columns that pass between the parts of runexp. Unlike
// Arrow's, they can be complex, and a constant one stores its value once.
package frame

import (
	"fmt"
	"math"
	"slices"
)

// Kind is the type of a column's values. The numeric kinds are in widening order.
type Kind uint8

// The kinds.
const (
	Int Kind = iota + 1
	Float
	Complex
	Bool
	String
	FloatList
)

var kindNames = [...]string{"invalid", "int", "float", "complex", "bool", "string", "float list"}

func (k Kind) String() string { return kindNames[k] }

// Numeric reports whether k is Int, Float or Complex.
func (k Kind) Numeric() bool { return k >= Int && k <= Complex }

// MarshalText writes the kind's name.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText reads a kind's name.
func (k *Kind) UnmarshalText(text []byte) error {
	i := slices.Index(kindNames[:], string(text))
	if i < 1 {
		return fmt.Errorf("unknown column type %q", text)
	}
	*k = Kind(i)
	return nil
}

// Column is a sequence of values, in the one slice that Kind names. Columns are
// shared freely, so only the code that makes one may change it.
type Column struct {
	Kind      Kind
	Const     bool   // one stored value, or null, stands for every row
	Null      []bool // nil when no value is null
	Ints      []int64
	Floats    []float64
	Complexes []complex128
	Bools     []bool
	Strings   []string
	Lists     [][]float64
}

// New returns a column of n zero values.
func New(kind Kind, n int) *Column {
	c := &Column{Kind: kind}
	switch kind {
	case Int:
		c.Ints = make([]int64, n)
	case Float:
		c.Floats = make([]float64, n)
	case Complex:
		c.Complexes = make([]complex128, n)
	case Bool:
		c.Bools = make([]bool, n)
	case String:
		c.Strings = make([]string, n)
	case FloatList:
		c.Lists = make([][]float64, n)
	}
	return c
}

// Constant returns the column that is v in every row; nil gives all nulls.
func Constant(kind Kind, v any) *Column {
	c := New(kind, 1)
	c.Const = true
	c.Set(0, v)
	return c
}

// Stored is the number of values held: 1 for a constant column.
func (c *Column) Stored() int {
	return len(c.Ints) + len(c.Floats) + len(c.Complexes) + len(c.Bools) + len(c.Strings) + len(c.Lists)
}

func (c *Column) at(i int) int {
	if c.Const {
		return 0
	}
	return i
}

// IsNull reports whether row i has no value.
func (c *Column) IsNull(i int) bool { return c.Null != nil && c.Null[c.at(i)] }

// Int returns row i of an Int column.
func (c *Column) Int(i int) int64 { return c.Ints[c.at(i)] }

// Bool returns row i of a Bool column.
func (c *Column) Bool(i int) bool { return c.Bools[c.at(i)] }

// Text returns row i of a String column.
func (c *Column) Text(i int) string { return c.Strings[c.at(i)] }

// List returns row i of a FloatList column.
func (c *Column) List(i int) []float64 { return c.Lists[c.at(i)] }

// Float returns the real part of row i of a numeric column, or NaN for a null.
func (c *Column) Float(i int) float64 { return real(c.Complex(i)) }

// Complex returns row i of a numeric column, or NaN for a null.
func (c *Column) Complex(i int) complex128 {
	i = c.at(i)
	switch {
	case c.Null != nil && c.Null[i]:
		return complex(math.NaN(), math.NaN())
	case c.Kind == Int:
		return complex(float64(c.Ints[i]), 0)
	case c.Kind == Float:
		return complex(c.Floats[i], 0)
	}
	return c.Complexes[i]
}

// Value returns row i as an int64, float64, complex128, bool, string or
// []float64, or nil for a null.
func (c *Column) Value(i int) any {
	if c.IsNull(i) {
		return nil
	}
	switch i = c.at(i); c.Kind {
	case Int:
		return c.Ints[i]
	case Float:
		return c.Floats[i]
	case Complex:
		return c.Complexes[i]
	case Bool:
		return c.Bools[i]
	case String:
		return c.Strings[i]
	}
	return c.Lists[i]
}

// Set stores at row i a value of the type that Value returns.
func (c *Column) Set(i int, v any) {
	if v == nil {
		c.SetNull(i)
		return
	}
	if c.Null != nil {
		c.Null[i] = false
	}
	switch c.Kind {
	case Int:
		c.Ints[i] = v.(int64)
	case Float:
		c.Floats[i] = v.(float64)
	case Complex:
		c.Complexes[i] = v.(complex128)
	case Bool:
		c.Bools[i] = v.(bool)
	case String:
		c.Strings[i] = v.(string)
	case FloatList:
		c.Lists[i] = v.([]float64)
	}
}

// SetNull makes row i null.
func (c *Column) SetNull(i int) {
	if c.Null == nil {
		c.Null = make([]bool, c.Stored())
	}
	c.Null[i] = true
}
