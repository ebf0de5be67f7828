package methods

import (
	"fmt"
	"math"
)

// Type is the type of a parameter or an output.
type Type uint8

// The types. A result table stores the last four as text.
const (
	Int Type = iota + 1
	Float
	Complex
	Bool
	String
	Expression       // a formula in the variables Param.Vars
	List             // a list of complex numbers
	Table            // rows of real numbers, with the columns Param.Fields
	ExpressionOrList // either: Point.Expression returns nil for a list
)

var typeNames = [...]string{"invalid", "int", "float", "complex", "bool", "string", "expression", "list", "table", "expression or list"}

func (t Type) String() string {
	if int(t) >= len(typeNames) {
		t = 0
	}
	return typeNames[t]
}

// Param declares one input of a method. A method never sees a value that
// breaks its declaration, nor a NaN or an infinite Float or Complex.
type Param struct {
	Name string
	Type Type
	Unit string
	Doc  string

	// Default is an int, float64, complex128, bool or string. A parameter with
	// none is required, unless it is Optional.
	Default  any
	Optional bool

	Domain  Domain   // of an Int or a Float
	Choices []string // of a String, in lower case; empty allows any text
	Vars    []string // of an Expression, in the order that Func.Eval takes them
	Fields  []string // of a Table

	// Limit is the largest size accepted: the value of an Int, or the length of
	// a List or Table. Every parameter that sets memory or time declares one.
	Limit int

	// Refine says which way the parameter makes the method more accurate, if it does.
	Refine Direction

	// Example is the TOML value that `runexp init` writes, such as
	// "{ from = 8, to = 64, factor = 2 }". A required parameter needs one; an
	// optional one with an Example is written too.
	Example string
}

// Direction is the way in which a parameter refines a method.
type Direction int8

// The directions. The zero Direction is that of a parameter of the problem.
const (
	Up   Direction = 1  // nodes, terms
	Down Direction = -1 // step sizes, tolerances
)

// Domain is an interval of the real line. The zero Domain is the whole line.
type Domain struct {
	min, max     float64
	open, active bool
}

// Above is the domain x > min.
func Above(min float64) Domain { return Domain{min, math.Inf(1), true, true} }

// AtLeast is the domain x >= min.
func AtLeast(min float64) Domain { return Domain{min, math.Inf(1), false, true} }

// Between is the domain min <= x <= max.
func Between(min, max float64) Domain { return Domain{min, max, false, true} }

// Contains reports whether x lies in d.
func (d Domain) Contains(x float64) bool {
	return !d.active || x <= d.max && (x > d.min || x == d.min && !d.open)
}

// String describes d, as in "> 0". It is empty for the whole line.
func (d Domain) String() string {
	switch {
	case !d.active:
		return ""
	case d.open:
		return fmt.Sprintf("> %g", d.min)
	case math.IsInf(d.max, 1):
		return fmt.Sprintf(">= %g", d.min)
	}
	return fmt.Sprintf("from %g to %g", d.min, d.max)
}
