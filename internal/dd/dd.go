// Package dd is double-double arithmetic: about 31 digits from pairs of float64.
// It serves where a phase of many radians must be known to a small part of one.
//
// Overflow and invalid operations give a NaN or an infinity in Hi.
package dd

import "math"

// Float is the number Hi + Lo, where Hi is that sum rounded.
type Float struct{ Hi, Lo float64 }

// Of returns x as a Float.
func Of(x float64) Float { return Float{x, 0} }

// Sum returns a + b exactly.
func Sum(a, b float64) Float {
	s := a + b
	t := s - a
	return Float{s, (a - (s - t)) + (b - t)}
}

// Product returns a b exactly.
func Product(a, b float64) Float {
	p := float64(a * b) // the conversion forbids fusing this product into a later sum
	return Float{p, math.FMA(a, b, -p)}
}

// ordered is Sum for |a| >= |b|.
func ordered(a, b float64) Float {
	s := a + b
	return Float{s, b - (s - a)}
}

// Neg returns -x.
func (x Float) Neg() Float { return Float{-x.Hi, -x.Lo} }

// Abs returns |x|.
func (x Float) Abs() Float {
	if x.Hi < 0 {
		return x.Neg()
	}
	return x
}

// Add returns x + y.
func (x Float) Add(y Float) Float {
	s, t := Sum(x.Hi, y.Hi), Sum(x.Lo, y.Lo)
	s = ordered(s.Hi, s.Lo+t.Hi)
	return ordered(s.Hi, s.Lo+t.Lo)
}

// Plus returns x + y.
func (x Float) Plus(y float64) Float {
	s := Sum(x.Hi, y)
	return ordered(s.Hi, s.Lo+x.Lo)
}

// Sub returns x - y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Mul returns x y.
func (x Float) Mul(y Float) Float {
	p := Product(x.Hi, y.Hi)
	return ordered(p.Hi, p.Lo+(x.Hi*y.Lo+x.Lo*y.Hi))
}

// Times returns x y.
func (x Float) Times(y float64) Float {
	p := Product(x.Hi, y)
	return ordered(p.Hi, p.Lo+x.Lo*y)
}

// Div returns x / y.
func (x Float) Div(y Float) Float {
	q := x.Hi / y.Hi
	return ordered(q, x.Sub(y.Times(q)).Hi/y.Hi)
}

// Over returns x / y.
func (x Float) Over(y float64) Float {
	q := x.Hi / y
	return ordered(q, (math.FMA(-q, y, x.Hi)+x.Lo)/y)
}

// Sqrt returns the square root of x.
func (x Float) Sqrt() Float {
	if x.Hi == 0 {
		return Float{}
	}
	r := math.Sqrt(x.Hi)
	return ordered(r, (math.FMA(-r, r, x.Hi)+x.Lo)/(2*r))
}

// Hypot returns the length of (x, y).
func Hypot(x, y Float) Float {
	_, e := math.Frexp(max(math.Abs(x.Hi), math.Abs(y.Hi)))
	x, y = x.ldexp(-e), y.ldexp(-e)
	return x.Mul(x).Add(y.Mul(y)).Sqrt().ldexp(e)
}

// Floor returns the greatest whole number that is at most x.
func (x Float) Floor() Float {
	if f := math.Floor(x.Hi); f != x.Hi {
		return Of(f)
	}
	return ordered(x.Hi, math.Floor(x.Lo))
}

// IsFinite reports whether x is neither NaN nor infinite.
func (x Float) IsFinite() bool { return math.Abs(x.Hi+x.Lo) <= math.MaxFloat64 }

func (x Float) ldexp(e int) Float { return Float{math.Ldexp(x.Hi, e), math.Ldexp(x.Lo, e)} }

// Cis returns exp(ix), rounded.
func (x Float) Cis() complex128 {
	s, c := math.Sincos(x.Hi)
	if math.Abs(x.Lo) < 1e-9 {
		return complex(c-s*x.Lo, s+c*x.Lo)
	}
	sl, cl := math.Sincos(x.Lo)
	return complex(c, s) * complex(cl, sl)
}
