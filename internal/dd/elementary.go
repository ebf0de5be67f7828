package dd

import "math"

// Pi returns π. The compiler's exact constants supply the low part.
func Pi() Float { return Float{piHi, math.Pi - piHi} }

const (
	piHi  = 0x1.921fb54442d18p+1
	piLo  = 0x1.1a62633145c07p-53
	ln2Hi = 0x1.62e42fefa39efp-1
	// negligible is the relative size at which a series stops.
	negligible = 0x1p-108
)

// Exp returns e^x.
func (x Float) Exp() Float {
	if !(math.Abs(x.Hi) < 700) {
		return Of(math.Exp(x.Hi))
	}
	k := math.Round(x.Hi / math.Ln2)
	return x.Sub(Product(ln2Hi, k)).Sub(Product(math.Ln2-ln2Hi, k)).Expm1().Plus(1).ldexp(int(k))
}

// Expm1 returns e^x - 1.
func (x Float) Expm1() Float {
	if !(math.Abs(x.Hi) < 0.5) {
		return x.Exp().Plus(-1)
	}
	const halvings = 4
	x = x.Times(1.0 / (1 << halvings))
	sum, term := x, x
	for k := 2.0; math.Abs(term.Hi) > negligible*math.Abs(sum.Hi); k++ {
		term = term.Mul(x).Over(k)
		sum = sum.Add(term)
	}
	for range halvings {
		sum = sum.Mul(sum.Plus(2))
	}
	return sum
}

// Log returns the natural logarithm of x, by a Newton step from the rounded one.
func (x Float) Log() Float {
	if math.Abs(x.Hi-1) < 0.25 {
		return x.Plus(-1).Log1p()
	}
	y := math.Log(x.Hi)
	step := x.Mul(Of(-y).Exp()).Plus(-1)
	return step.Plus(-step.Hi * step.Hi / 2).Plus(y)
}

// Log1p returns log(1 + x).
func (x Float) Log1p() Float {
	if !(math.Abs(x.Hi) < 0.3) {
		return x.Plus(1).Log()
	}
	y := math.Log1p(x.Hi)
	e := Of(y).Expm1()
	return x.Sub(e).Div(e.Plus(1)).Plus(y)
}

// Sincos returns sin x and cos x, or NaNs for |x| past 1e15.
func (x Float) Sincos() (sin, cos Float) {
	if !(math.Abs(x.Hi) < 1e15) {
		return Of(math.NaN()), Of(math.NaN())
	}
	k := math.Round(x.Hi * (2 / math.Pi))
	r := x.Sub(Product(piHi/2, k)).Sub(Product(piLo/2, k)).Plus(-k * ((math.Pi - piHi - piLo) / 2))
	square := r.Mul(r).Neg()
	sin = r
	for n, term := 2.0, r; math.Abs(term.Hi) > negligible*math.Abs(sin.Hi); n += 2 {
		term = term.Mul(square).Over(n * (n + 1))
		sin = sin.Add(term)
	}
	cos = sin.Mul(sin).Neg().Plus(1).Sqrt()
	switch int64(k) & 3 {
	case 1:
		return cos, sin.Neg()
	case 2:
		return sin.Neg(), cos.Neg()
	case 3:
		return cos.Neg(), sin
	}
	return sin, cos
}

// Atan2 returns the angle of (x, y), by a Newton step from the rounded one.
func Atan2(y, x Float) Float {
	angle := math.Atan2(y.Hi+0, x.Hi)
	sin, cos := Of(angle).Sincos()
	return y.Mul(cos).Sub(x.Mul(sin)).Div(x.Mul(cos).Add(y.Mul(sin))).Plus(angle)
}

// Pow returns x^y, which is NaN for a negative x unless y is a small whole number.
func (x Float) Pow(y Float) Float {
	if y.Lo != 0 || y.Hi != math.Trunc(y.Hi) || math.Abs(y.Hi) > 1024 {
		return x.Log().Mul(y).Exp()
	}
	power := Of(1)
	for n := int(math.Abs(y.Hi)); n > 0; n >>= 1 {
		if n&1 == 1 {
			power = power.Mul(x)
		}
		x = x.Mul(x)
	}
	if y.Hi < 0 {
		return Of(1).Div(power)
	}
	return power
}
