package methods

import (
	"errors"
	"fmt"
)

// Point gives a method one point's parameters and takes its results. Asking for
// an undeclared name, or by the wrong type, panics. An optional parameter that
// was not given reads as the zero value.
//
// Only runexp implements Point, Batch and Func, so they may gain methods.
type Point interface {
	// Has reports whether the parameter has a value, given or by default.
	Has(name string) bool
	Int(name string) int
	Float(name string) float64
	Complex(name string) complex128
	Bool(name string) bool
	Text(name string) string
	Expression(name string) Func
	// List and Table return slices that the method must not change. A field left
	// out of a table's row is NaN.
	List(name string) []complex128
	Table(name string) [][]float64

	// The setters write an output. One that is never set is null.
	SetInt(name string, v int)
	SetFloat(name string, v float64)
	SetComplex(name string, v complex128)
	SetBool(name string, v bool)
	SetText(name string, v string)

	// NewItem starts the next item of a list; the setters then write to it.
	NewItem()
	// SetEstimate records the method's estimate of its absolute error, for the
	// current item or, before the first item, for all.
	SetEstimate(absErr float64)
	// SetEvals records the number of function evaluations spent on the point.
	SetEvals(n int)
	// SetTime replaces the time that runexp measures round the call.
	SetTime(ns float64)

	// Shared returns build's result, computed once for all the points of this
	// method that pass an equal, comparable key. Nobody may change the result.
	// It is the only cache that a method may keep: careful timing turns it off,
	// so that a repeat costs what the first call did.
	Shared(key any, build func() (any, error)) (any, error)
}

// Batch gives a method Len points as columns. Inputs must not be changed. The
// parameters and outputs of a Batch method are Int, Float, Complex or String,
// and none is Optional.
type Batch interface {
	Len() int
	Ints(name string) []int64
	Floats(name string) []float64
	Complexes(name string) []complex128
	// Text returns a String parameter, which is the same throughout a batch.
	Text(name string) string

	// These return an output's column, for the method to fill.
	OutInts(name string) []int64
	OutFloats(name string) []float64
	OutComplexes(name string) []complex128

	// Fail gives point i an error, which may come from [Inaccurate].
	Fail(i int, err error)
}

// Func is a user's formula, with the point's parameters already put in. Its
// arguments are the variables of Param.Vars. It is safe for concurrent use.
type Func interface {
	Eval(args ...complex128) complex128
	// EvalSlice sets dst[i] to the value at args[0][i], args[1][i], ... An
	// argument of length 1 stands for every i. It is much faster than Eval in a loop.
	EvalSlice(dst []complex128, args ...[]complex128)
	// Derivative returns the exact derivative by the variable at that position.
	// For abs, re, im, arg and conj it is the one along the real direction.
	Derivative(variable int) (Func, error)
	// String is the formula and the values put in: equal strings, equal functions.
	String() string
}

// ErrInaccurate and ErrFatal are what errors.Is finds in the errors of
// [Inaccurate] and [Fatal].
var (
	ErrInaccurate = errors.New("inaccurate")
	ErrFatal      = errors.New("fatal")
)

// Inaccurate returns the error by which a method says that it has set its
// outputs but missed its tolerance.
func Inaccurate(format string, args ...any) error {
	return marked{fmt.Errorf(format, args...), ErrInaccurate}
}

// Fatal marks an error after which no point can succeed, so that the run stops.
func Fatal(err error) error { return marked{err, ErrFatal} }

type marked struct {
	error
	mark error
}

func (m marked) Unwrap() []error { return []error{m.error, m.mark} }
