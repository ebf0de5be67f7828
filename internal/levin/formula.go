package levin

import (
	"slices"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/methods"
)

// Formula evaluates a user's formula in one variable at real points. One goroutine uses it.
type Formula struct {
	methods.Func
	args [][]complex128
}

// Sample sets dst to the values at x.
func (f *Formula) Sample(dst []complex128, x []float64) {
	if f.args == nil {
		f.args = make([][]complex128, 1)
	}
	z := slices.Grow(f.args[0][:0], len(x))[:len(x)]
	for j, t := range x {
		z[j] = complex(t, 0)
	}
	f.args[0] = z
	f.EvalSlice(dst, f.args...)
}

// Precise returns the value at x, computed in extra precision and then rounded.
func (f *Formula) Precise(x dd.Float) complex128 {
	re, im, _ := expr.Extended(f.Func, x)
	return complex(re.Hi, im.Hi)
}

// FormulaPoints returns Integrand.Points for an integrand made of these formulas in one variable.
func FormulaPoints(a, b float64, formulas ...methods.Func) []float64 {
	search := Search{Cells: 128, MaxCells: 1 << 16}
	var part Formula
	return search.Points(a, b, Features(formulas...), func(f Feature, u []complex128, x []float64) {
		switch part.Func = f.Func; {
		case len(x) > 1:
			part.Sample(u, x)
		case f.Break: // whose place must be right to the last bit, even at a double zero
			u[0] = part.Precise(dd.Of(x[0]))
		default:
			u[0] = f.Eval(complex(x[0], 0))
		}
	})
}
