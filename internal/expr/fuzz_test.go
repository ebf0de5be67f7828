package expr

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

var (
	awkwardReals     = []complex128{0.3, 1, 2, 7.5, 1e-310, 800, 1e300, complex(math.Inf(1), 0), 0, -1, -2.5, complex(math.Copysign(0, -1), math.Copysign(0, -1)), complex(math.NaN(), 0)}
	awkwardComplexes = []complex128{1i, -2i, 0.5 + 0.25i, -3 - 1i, 1e200 + 1e200i, complex(0, math.Inf(1)), complex(1, math.NaN())}
)

func sameBits(a, b complex128) bool {
	same := func(x, y float64) bool {
		return math.Float64bits(x) == math.Float64bits(y) || math.IsNaN(x) && math.IsNaN(y)
	}
	return same(real(a), real(b)) && same(imag(a), imag(b))
}

// checkSlices holds EvalSlice to Eval, on points that take each path.
func checkSlices(t *testing.T, f methods.Func) {
	t.Helper()
	for _, xs := range [][]complex128{
		awkwardReals[:2], awkwardReals[:7], awkwardReals[9:10], awkwardReals, awkwardComplexes[2:4], {0.5 + 1i, 2, -3 - 1i},
		slices.Concat(awkwardReals, awkwardComplexes), append(slices.Repeat(awkwardReals[:4], 17), -2, 1i),
	} {
		reversed := slices.Clone(xs)
		slices.Reverse(reversed)
		for _, ys := range [][]complex128{reversed, reversed[:1], {2}} {
			got := slices.Clone(xs)
			f.EvalSlice(got, got, ys)
			for i, x := range xs {
				y := ys[i%len(ys)]
				if want := f.Eval(x, y); !sameBits(got[i], want) {
					t.Fatalf("%v at %v, %v: EvalSlice gives %v, Eval %v", f, x, y, got[i], want)
				}
			}
		}
	}
}

// checkColumns holds EvalColumns to Check and Eval, and so tests that what is
// said to be real is real.
func checkColumns(t *testing.T, e *Expr, f *Func) {
	t.Helper()
	mixed := &frame.Column{Kind: frame.Complex, Complexes: slices.Concat(awkwardComplexes, awkwardReals)}
	reals, ints := frame.New(frame.Float, len(awkwardReals)), frame.New(frame.Int, len(awkwardReals))
	for i, z := range awkwardReals {
		reals.Floats[i], ints.Ints[i] = real(z), int64(i-5)
	}
	for _, xy := range [][2]*frame.Column{{reals, ints}, {ints, reals}, {mixed, reals}, {reals, frame.Constant(frame.Float, -0.5)}} {
		columns := map[string]*frame.Column{"x": xy[0], "y": xy[1]}
		got, err := e.EvalColumns(len(awkwardReals), func(name string) *frame.Column { return columns[name] })
		if err != nil {
			t.Fatalf("%v: %v", e, err)
		}
		for i := range awkwardReals {
			if got.IsNull(i) {
				continue
			}
			var value complex128
			if got.Kind == frame.Bool {
				value = complex(truth(got.Bool(i)), 0)
			} else {
				value = got.Complex(i)
			}
			x, y := xy[0].Complex(i), xy[1].Complex(i)
			if want := f.Eval(x, y); !sameBits(value, want) {
				t.Fatalf("%v at %v, %v: EvalColumns gives the %v %v, Eval %v", e, x, y, got.Kind, value, want)
			}
		}
	}
}

func checkSource(t *testing.T, src string) {
	t.Helper()
	e, err := Parse(src)
	var f *Func
	if err == nil {
		f, err = e.Bind([]string{"x", "y"}, nil)
	}
	if err != nil {
		var fault *Error
		if !errors.As(err, &fault) || fault.Offset < 0 || fault.Offset > len(src) || len(fault.Msg) > 400 {
			t.Fatalf("%q: bad error %#v", src, err)
		}
		return
	}
	checkSlices(t, f)
	if !strings.Contains(src, "isnull") { // a Func has no nulls
		checkColumns(t, e, f)
	}
	if d, err := f.Derivative(0); err == nil {
		checkSlices(t, d)
	}
	if u, v, ok := Separate(f); ok {
		checkSlices(t, u)
		checkSlices(t, v)
	}
	for _, b := range Breaks(f) {
		b.Eval(1, 2)
	}
}

// randomFormula draws from the whole function table.
func randomFormula(r *rand.Rand, names []string, depth int) string {
	pick := func(list ...string) string { return list[r.IntN(len(list))] }
	if depth == 0 {
		return pick("x", "x", "x", "y", "y", "0", "1", "2", "3", "(-1)", "(-2)", "0.5", "i", "(1-2i)", "inf", "e", "10")
	}
	inner := func() string { return randomFormula(r, names, r.IntN(depth)) }
	switch r.IntN(8) {
	case 0:
		return "(-" + inner() + ")"
	case 1:
		return fmt.Sprintf("if(%s %s %s, %s, %s)", inner(), pick("<", ">=", "==", "!="), inner(), inner(), inner())
	case 2, 3, 4:
		name := pick(names...)
		args := make([]string, lookup(name).arity())
		for k := range args {
			args[k] = inner()
		}
		return name + "(" + strings.Join(args, ", ") + ")"
	}
	return "(" + inner() + pick("+", "-", "*", "*", "/", "^") + inner() + ")"
}

func TestEveryEvaluatorAgrees(t *testing.T) {
	r, names := rand.New(rand.NewPCG(1, 2)), functionNames()
	defer func() { useVectors = vectorAvailable }()
	for k := range 4000 {
		useVectors = func() bool { return k%3 != 0 && vectorAvailable() }
		checkSource(t, randomFormula(r, names, 5))
	}
}

func FuzzExpression(f *testing.F) {
	r, names := rand.New(rand.NewPCG(3, 4)), functionNames()
	for range 40 {
		f.Add(randomFormula(r, names, 4))
	}
	f.Add(`0 < x <= 1e-3 and not (y % 2 == 1 || contains('ab', "b"))`)
	f.Add("exp(−x**2 - y^2) * min(x, y, 1_0.5j)")
	f.Fuzz(checkSource)
}
