package expr

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/bessel"
	"github.com/runexp/runexp/methods"
)

// Log sets dst[i] to the principal logarithm of f(z[i]), where f has one
// variable. Arithmetic, powers, exponentials and the circular and hyperbolic
// functions may leave the range of float64 on the way. dst must not be z.
func Log(f methods.Func, dst, z []complex128) {
	f.EvalSlice(dst, z)
	own, _ := f.(*Func)
	var values []bessel.Wide
	for i, v := range dst {
		if square := real(v)*real(v) + imag(v)*imag(v); 1e-290 < square && square < 1e290 {
			dst[i] = complex(math.Log(square)/2, math.Atan2(imag(v), real(v)))
		} else if own == nil {
			dst[i] = cmplx.Log(v)
		} else {
			if values == nil {
				values = make([]bessel.Wide, len(own.nodes()))
			}
			dst[i] = wideLog(evaluateWide(own.nodes(), values, z[i]))
		}
	}
}

// NonAnalyticIn is [NonAnalytic] for the variable at that position alone.
func NonAnalyticIn(f methods.Func, variable int) string {
	name := ""
	if own, ok := f.(*Func); ok {
		nodes := own.nodes()
		for _, n := range nodes {
			if n.fn == nil || !n.fn.nonAnalytic {
				continue
			}
			if n.fn.op == opIf { // only its condition can make it jump
				n = nodes[n.args[0]]
			}
			if n.fn != nil && n.uses&only(variable) != 0 {
				name = n.fn.name
			}
		}
	}
	return name
}

// WithoutExponentials returns f less its factors exp(g) with g entire, which
// change none of its zeros and poles.
func WithoutExponentials(f methods.Func) methods.Func {
	own, ok := f.(*Func)
	if !ok {
		return f
	}
	nodes, g := own.nodes(), own.extend()
	entire, reduced := make([]bool, len(nodes)), make([]ref, len(nodes))
	for r, n := range nodes {
		entire[r], reduced[r] = true, ref(r)
		if n.fn == nil {
			continue
		}
		v := &nodes[n.args[1]]
		entire[r] = len(n.fn.breaks) == 0 || v.constant() && (n.fn.op == opDiv && v.value != 0 || n.fn.op == opPow && v.integer && v.unsigned)
		for _, a := range n.operands() {
			entire[r] = entire[r] && entire[a]
		}
		switch op := n.fn.op; {
		case op == opExp && entire[r]:
			reduced[r] = g.number(1)
		case op == opNeg:
			reduced[r] = g.apply(n.fn, reduced[n.args[0]])
		case op == opMul || op == opDiv:
			reduced[r] = g.apply(n.fn, reduced[n.args[0]], reduced[n.args[1]])
		}
	}
	return own.part(g, reduced[len(nodes)-1], "the other factors")
}

func wideLog(w bessel.Wide) complex128 { return complex(w.LogAbs(), cmplx.Phase(canonical(w.Mant))) }

func evaluateWide(nodes []node, values []bessel.Wide, z complex128) bessel.Wide {
	for r := range nodes {
		switch n := &nodes[r]; {
		case n.constant():
			values[r] = bessel.Widen(n.value)
		case n.fn == nil:
			values[r] = bessel.Widen(z)
		default:
			values[r] = applyWide(n.fn, values[n.args[0]], values[n.args[1]], values[n.args[2]])
		}
	}
	return values[len(nodes)-1]
}

func applyWide(fn *function, a, b, c bessel.Wide) bessel.Wide {
	switch fn.op {
	case opAdd:
		return a.Add(b)
	case opSub:
		return a.Add(rotated(b, -1))
	case opMul:
		return a.Mul(b)
	case opDiv:
		return a.Div(b)
	case opNeg:
		return rotated(a, -1)
	}
	x, y := a.Complex(), b.Complex()
	plain := fn.at(x, y, c.Complex())
	if size := max(math.Abs(real(plain)), math.Abs(imag(plain))); 1e-290 < size && size < 1e290 && max(a.Exp, -a.Exp) < 1000 || a.Mant == 0 {
		return bessel.Widen(plain)
	}
	switch fn.name {
	case "^":
		return wideExp(y * wideLog(a))
	case "sqrt":
		return wideExp(wideLog(a) / 2)
	case "log":
		return bessel.Widen(wideLog(a))
	case "exp":
		return wideExp(x)
	}
	if w, ok := hugeWave(fn.name, x); ok && !(cmplx.Abs(plain) < 1e290) {
		return w
	}
	return bessel.Widen(plain)
}

// hugeWave returns a circular or hyperbolic function where one of its two
// exponentials is far the larger.
func hugeWave(name string, x complex128) (bessel.Wide, bool) {
	var rising, falling complex128 // the factors of exp(x) and exp(-x)
	switch name {
	case "cosh":
		rising, falling = 0.5, 0.5
	case "sinh":
		rising, falling = 0.5, -0.5
	case "cos":
		x, rising, falling = 1i*x, 0.5, 0.5
	case "sin":
		x, rising, falling = 1i*x, -0.5i, 0.5i
	case "sinc":
		x, rising, falling = 1i*x, -0.5i/x, 0.5i/x
	default:
		return bessel.Wide{}, false
	}
	if real(x) > 0 {
		return rotated(wideExp(x), rising), true
	}
	return rotated(wideExp(-x), falling), true
}

// wideExp gives infinity, not a wrong number, where even a Wide overflows.
func wideExp(z complex128) bessel.Wide {
	if !(real(z) < 1e15) {
		return bessel.Wide{Mant: cmplx.Inf()}
	}
	return bessel.Exp(z)
}

func rotated(w bessel.Wide, by complex128) bessel.Wide {
	return bessel.Wide{Mant: w.Mant * by, Exp: w.Exp}
}
