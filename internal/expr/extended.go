package expr

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/methods"
)

// Extended evaluates f, a function of one variable, in double-double arithmetic.
// Constants keep their float64 values. full is false if some step, such as a
// special function, was only as accurate as a float64.
func Extended(f methods.Func, x dd.Float) (re, im dd.Float, full bool) {
	own, ok := f.(*Func)
	if !ok {
		z := extend(f.Eval(complex(x.Hi, 0)))
		return z.re, z.im, false
	}
	var buffer [24]extended
	values, full := buffer[:0], true
	nodes := own.nodes()
	for r := range nodes {
		var z extended
		switch n := &nodes[r]; {
		case n.constant():
			z = extend(n.value)
		case n.fn == nil:
			z.re = x
		default:
			var args [3]extended
			for k, a := range n.operands() {
				args[k] = values[a]
			}
			if z, ok = n.fn.extendedAt(&args); !ok {
				z, full = n.fn.nearly(&args), false
			}
		}
		values = append(values, z)
	}
	z := values[len(values)-1]
	return z.re, z.im, full
}

type extended struct{ re, im dd.Float }

func extend(z complex128) extended { return extended{dd.Of(real(z)), dd.Of(imag(z))} }

func (z extended) rounded() complex128 { return complex(z.re.Hi, z.im.Hi) }

func (z extended) isFinite() bool { return z.re.IsFinite() && z.im.IsFinite() }

func (z extended) times(w extended) extended {
	return extended{z.re.Mul(w.re).Sub(z.im.Mul(w.im)), z.re.Mul(w.im).Add(z.im.Mul(w.re))}
}

// nearly is the float64 value, corrected to first order for the arguments' low parts.
func (fn *function) nearly(args *[3]extended) extended {
	z := fn.at(args[0].rounded(), args[1].rounded(), args[2].rounded())
	if fn.nonAnalytic {
		return extend(z)
	}
	const stretch = 1 << 20
	var moved [3]complex128
	for k, a := range args {
		moved[k] = a.rounded() + complex(stretch*a.re.Lo, stretch*a.im.Lo)
	}
	change := fn.at(moved[0], moved[1], moved[2]) - z
	// A large change means that the step met a singularity or a branch cut.
	if !(math.Abs(real(change))+math.Abs(imag(change)) < 1e-3*(math.Abs(real(z))+math.Abs(imag(z)))) {
		return extend(z)
	}
	return extended{dd.Sum(real(z), real(change)/stretch), dd.Sum(imag(z), imag(change)/stretch)}
}

// extendedAt returns the function's value, if it can be had to full precision.
func (fn *function) extendedAt(args *[3]extended) (z extended, ok bool) {
	a, b := args[0], args[1]
	switch {
	case fn.op == opIf:
		return choose(a.re.Hi, b, args[2], extend(complex(math.NaN(), 0))), true
	case fn.op == opCompare && a.isFinite() && b.isFinite():
		return extend(fn.at(extended{a.re.Sub(b.re), a.im.Sub(b.im)}.rounded(), 0, 0)), true
	case fn.image == conditionOnly:
		return extend(fn.at(a.rounded(), b.rounded(), 0)), true
	case a.im.Hi == 0 && b.im.Hi == 0:
		z.re, ok = extendedReal(fn.name, a.re, b.re)
	default:
		z, ok = extendedComplex(fn.name, a, b)
	}
	return z, ok && z.isFinite()
}

func extendedComplex(name string, a, b extended) (extended, bool) {
	switch name {
	case "+":
		return extended{a.re.Add(b.re), a.im.Add(b.im)}, true
	case "-":
		return extended{a.re.Sub(b.re), a.im.Sub(b.im)}, true
	case "unary -":
		return extended{a.re.Neg(), a.im.Neg()}, true
	case "*":
		return a.times(b), true
	case "/":
		size := dd.Hypot(b.re, b.im)
		z := a.times(extended{b.re.Div(size), b.im.Neg().Div(size)})
		return extended{z.re.Div(size), z.im.Div(size)}, true
	case "re":
		return extended{re: a.re}, true
	case "im":
		return extended{re: a.im}, true
	case "conj":
		return extended{a.re, a.im.Neg()}, true
	case "abs":
		return extended{re: dd.Hypot(a.re, a.im)}, true
	case "arg":
		return extended{re: dd.Atan2(a.im, a.re)}, true
	case "exp":
		size := a.re.Exp()
		sin, cos := a.im.Sincos()
		return extended{size.Mul(cos), size.Mul(sin)}, true
	}
	return extended{}, false
}

func extendedReal(name string, x, y dd.Float) (dd.Float, bool) {
	switch name {
	case "+":
		return x.Add(y), true
	case "-":
		return x.Sub(y), true
	case "*":
		return x.Mul(y), true
	case "/":
		return x.Div(y), true
	case "^":
		if x.Hi == 0 && y.Hi > 0 {
			return x, true
		}
		return x.Pow(y), true
	case "unary -":
		return x.Neg(), true
	case "re", "conj":
		return x, true
	case "im":
		return dd.Float{}, true
	case "abs":
		return x.Abs(), true
	case "sign":
		return dd.Of(sign(x.Hi)), true
	case "floor":
		return x.Floor(), true
	case "ceil":
		return x.Neg().Floor().Neg(), true
	case "trunc":
		return x.Abs().Floor().Times(sign(x.Hi)), true
	case "round":
		return x.Abs().Plus(0.5).Floor().Times(sign(x.Hi)), true
	case "%":
		return x.Sub(x.Div(y).Floor().Mul(y)), true
	case "min", "max":
		gap := x.Sub(y)
		if (gap.Hi < 0) == (name == "min") {
			return x, gap.IsFinite()
		}
		return y, gap.IsFinite()
	case "sqrt":
		return x.Sqrt(), true
	case "hypot":
		return dd.Hypot(x, y), true
	case "atan2":
		return dd.Atan2(x, y), true
	}
	return extendedElementary(name, x)
}

var reciprocals = map[string]string{"cot": "tan", "sec": "cos", "csc": "sin", "coth": "tanh", "sech": "cosh", "csch": "sinh"}

func extendedElementary(name string, x dd.Float) (dd.Float, bool) {
	one := dd.Of(1)
	switch name {
	case "cbrt":
		root := dd.Of(math.Cbrt(x.Hi))
		if x.Hi == 0 {
			return root, true
		}
		return root.Add(x.Div(root.Mul(root)).Sub(root).Over(3)), true
	case "exp":
		return x.Exp(), true
	case "expm1":
		return x.Expm1(), true
	case "log":
		return x.Log(), true
	case "log1p":
		return x.Log1p(), true
	case "log2":
		return x.Log().Div(dd.Of(2).Log()), true
	case "log10":
		return x.Log().Div(dd.Of(10).Log()), true
	case "sin":
		sin, _ := x.Sincos()
		return sin, true
	case "cos":
		_, cos := x.Sincos()
		return cos, true
	case "tan":
		sin, cos := x.Sincos()
		return sin.Div(cos), true
	case "sinh":
		return x.Expm1().Sub(x.Neg().Expm1()).Times(0.5), true
	case "cosh":
		return x.Exp().Add(x.Neg().Exp()).Times(0.5), true
	case "tanh":
		e := x.Abs().Times(-2).Expm1()
		return e.Div(e.Plus(2)).Times(-sign(x.Hi)), true
	case "cot", "sec", "csc", "coth", "sech", "csch":
		y, ok := extendedElementary(reciprocals[name], x)
		return one.Div(y), ok
	case "sinc":
		sin, _ := x.Sincos()
		return sin.Div(x), true
	case "asinroot":
		return one.Sub(x).Mul(x.Plus(1)).Sqrt(), true
	case "atan":
		return dd.Atan2(x, one), true
	case "asin":
		return dd.Atan2(x, one.Sub(x).Mul(x.Plus(1)).Sqrt()), true
	case "acos":
		return dd.Atan2(one.Sub(x).Mul(x.Plus(1)).Sqrt(), x), true
	case "asinh":
		return x.Abs().Add(x.Mul(x).Div(dd.Hypot(x, one).Plus(1))).Log1p().Times(sign(x.Hi)), true
	case "acosh":
		return x.Plus(-1).Add(x.Plus(-1).Mul(x.Plus(1)).Sqrt()).Log1p(), true
	case "atanh":
		return x.Log1p().Sub(x.Neg().Log1p()).Times(0.5), true
	}
	return dd.Float{}, false
}
