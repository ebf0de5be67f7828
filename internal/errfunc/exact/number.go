package exact

import (
	"math/big"
	"sync"
)

// number is a complex number. Its operations round to the precision of the
// receiver's real part and never change their operands.
type number struct{ re, im *big.Float }

func newFloat(prec uint) *big.Float { return new(big.Float).SetPrec(prec) }

func newNumber(z complex128, prec uint) number {
	return number{newFloat(prec).SetFloat64(real(z)), newFloat(prec).SetFloat64(imag(z))}
}

func (a number) part() *big.Float { return newFloat(a.re.Prec()) }

func (a number) round(prec uint) number {
	return number{newFloat(prec).Set(a.re), newFloat(prec).Set(a.im)}
}

func (a number) add(b number) number {
	return number{a.part().Add(a.re, b.re), a.part().Add(a.im, b.im)}
}

func (a number) mul(b number) number {
	re, im, t := a.part().Mul(a.re, b.re), a.part().Mul(a.re, b.im), a.part()
	return number{a.part().Sub(re, t.Mul(a.im, b.im)), re.Add(im, t.Mul(a.im, b.re))}
}

func (a number) scale(s *big.Float) number {
	return number{a.part().Mul(a.re, s), a.part().Mul(a.im, s)}
}

// shift returns a·2^n.
func (a number) shift(n int) number {
	return number{a.part().SetMantExp(a.re, n), a.part().SetMantExp(a.im, n)}
}

func (a number) neg() number    { return number{a.part().Neg(a.re), a.part().Neg(a.im)} }
func (a number) timesI() number { return number{a.part().Neg(a.im), a.re} }

func (a number) inverse() number {
	conj := number{a.re, a.part().Neg(a.im)}
	return conj.scale(a.part().Quo(big.NewFloat(1), a.mul(conj).re))
}

// exponent returns an e with both parts below 2^e, the least unless a is 0.
func (a number) exponent() int {
	e := -1 << 20
	for _, p := range []*big.Float{a.re, a.im} {
		if p.Sign() != 0 {
			e = max(e, p.MantExp(nil))
		}
	}
	return e
}

type constants struct{ pi, invSqrtPi, sqrtPiOver8 *big.Float }

const shortBits, longBits = 512, 1 << 14

var (
	short = sync.OnceValue(func() constants { return newConstants(shortBits) })
	long  = sync.OnceValue(func() constants { return newConstants(longBits) })
)

// constantsTo returns constants of at least prec bits, up to longBits.
func constantsTo(prec uint) constants {
	if prec <= shortBits {
		return short()
	}
	return long()
}

// newConstants finds pi by the Gauss-Legendre iteration.
func newConstants(prec uint) constants {
	f := func() *big.Float { return newFloat(prec + 64) }
	one, half := big.NewFloat(1), big.NewFloat(0.5)
	a, b, t := f().Set(one), f().Sqrt(half), f().SetFloat64(0.25)
	for k := 0; 1<<k < prec/4; k++ {
		mean := f().Mul(f().Add(a, b), half)
		d := f().Sub(a, mean)
		t.Sub(t, f().SetMantExp(f().Mul(d, d), k))
		a, b = mean, f().Sqrt(f().Mul(a, b))
	}
	pi := f().Quo(f().Mul(a, b), t)
	return constants{pi, f().Quo(one, f().Sqrt(pi)), f().Sqrt(f().SetMantExp(pi, -3))}
}
