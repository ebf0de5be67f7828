package bessel

import "math"

// Wide is the complex number Mant × 2^Exp, whose range is not bound by that of float64.
// The zero value is 0.
type Wide struct {
	Mant complex128
	Exp  int64
}

// Widen returns z as a Wide.
func Widen(z complex128) Wide { return Wide{Mant: z}.normal() }

// Exp returns exp(z). Past |Re z| = 1e15 it saturates.
func Exp(z complex128) Wide {
	const ln2Hi = 0x1.62e42fefa39efp-1 // ln 2 rounded to float64
	x := max(-1e15, min(real(z), 1e15))
	n := math.Round(x / ln2Hi)
	r := math.FMA(-n, ln2Hi, x) - n*(math.Ln2-ln2Hi)
	return Wide{scale(math.Exp(r), cis(imag(z))), int64(n)}
}

// Complex rounds w to a complex128, overflowing to infinity and underflowing to 0.
func (w Wide) Complex() complex128 {
	if -1022 <= w.Exp && w.Exp <= 1023 {
		return scale(math.Float64frombits(uint64(w.Exp+1023)<<52), w.Mant)
	}
	e := int(max(-4096, min(w.Exp, 4096)))
	return complex(math.Ldexp(real(w.Mant), e), math.Ldexp(imag(w.Mant), e))
}

// Mul returns w v.
func (w Wide) Mul(v Wide) Wide { return Wide{w.Mant * v.Mant, w.Exp + v.Exp}.normal() }

// Div returns w / v.
func (w Wide) Div(v Wide) Wide { return Wide{w.Mant / v.Mant, w.Exp - v.Exp}.normal() }

// Add returns w + v.
func (w Wide) Add(v Wide) Wide {
	if w.Mant == 0 || v.Mant != 0 && v.Exp > w.Exp {
		w, v = v, w
	}
	return Wide{w.Mant + Wide{v.Mant, v.Exp - w.Exp}.Complex(), w.Exp}.normal()
}

// LogAbs returns the natural logarithm of |w|.
func (w Wide) LogAbs() float64 {
	return math.Log(math.Hypot(real(w.Mant), imag(w.Mant))) + float64(w.Exp)*math.Ln2
}

// normal brings the mantissa close to 1.
func (w Wide) normal() Wide {
	_, e := math.Frexp(max(math.Abs(real(w.Mant)), math.Abs(imag(w.Mant))))
	return Wide{Wide{w.Mant, int64(-e)}.Complex(), w.Exp + int64(e)}
}
