// Package expr is the expression language of experiment files.
//
// [Parse] turns text into a flat list of terms. Giving its names a meaning turns
// that into a typed graph, in which constants are folded and equal parts are
// shared. The graph is evaluated over the columns of a table by
// [Expr.EvalColumns], or as a function of some variables by a [Func]. Only the
// parser recurses, and only as deep as the text is nested.
//
// Every way of evaluating gives the same bits, so a value never depends on the
// other values that were computed with it.
package expr

import (
	"fmt"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/frame"
)

// The limits on an expression's text.
const (
	maxLength  = 64 << 10
	maxNesting = 64
)

// Error is a fault in an expression, Offset bytes into its text.
type Error struct {
	Offset int
	Msg    string
}

func (e *Error) Error() string { return e.Msg }

func errorAt(offset int, format string, args ...any) error {
	return &Error{offset, fmt.Sprintf(format, args...)}
}

// Expr is a parsed expression. It is safe for concurrent use.
type Expr struct {
	src   string
	terms []term // operands come before their uses, and the whole comes last
	names []string

	internal bool // from the function table: trusted, and free to call hidden functions
}

// String returns the source text.
func (e *Expr) String() string { return e.src }

// Names returns the free names in order of first use, constants such as pi included.
func (e *Expr) Names() []string { return slices.Clone(e.names) }

// IsConstant reports whether name has a value without being given one. A
// user's name of the same spelling hides it.
func IsConstant(name string) bool {
	_, ok := namedConstant(name)
	return ok
}

func namedConstant(name string) (node, bool) {
	switch name {
	case "pi", "π":
		return number(math.Pi), true
	case "e":
		return number(math.E), true
	case "i", "j":
		return number(1i), true
	case "inf":
		return number(complex(math.Inf(1), 0)), true
	case "nan":
		return number(complex(math.NaN(), 0)), true
	case "true", "false":
		return boolean(name == "true"), true
	}
	return node{}, false
}

// Check finds unknown names and mismatched types, given each name's kind. The
// result is Bool, String, Float if the value is provably real, or else Complex.
func (e *Expr) Check(kind func(name string) (frame.Kind, bool)) (frame.Kind, error) {
	g, root, err := e.overColumns(kind)
	if err != nil {
		return 0, err
	}
	return g.nodes[root].kind, nil
}

// overColumns builds the graph whose variable k is the column e.names[k].
func (e *Expr) overColumns(kind func(name string) (frame.Kind, bool)) (*graph, ref, error) {
	g := newGraph(len(e.terms))
	root, err := g.include(e, nil, func(k int) (ref, bool) {
		of, ok := kind(e.names[k])
		if !ok {
			return 0, false
		}
		return g.add(variable(k, of)), true
	})
	return g, root, err
}

// Number evaluates a constant expression, such as "pi/4" or "1+2i".
func Number(src string) (complex128, error) {
	e, err := Parse(src)
	if err != nil {
		return 0, err
	}
	g, root, err := e.overColumns(func(string) (frame.Kind, bool) { return 0, false })
	if err != nil {
		return 0, err
	}
	n := &g.nodes[root]
	if !n.kind.Numeric() {
		return 0, errorAt(0, "expected a number, but this is %s", describe(n.kind))
	}
	return canonical(n.value), nil
}
