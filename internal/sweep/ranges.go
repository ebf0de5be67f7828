package sweep

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"

	"github.com/runexp/runexp/internal/frame"
)

// Ranges are worked out on the decimals that the user typed, not on their binary
// approximations, so that 0 to 1 by 0.1 holds 0.3 and ends at 1.

// MaxLen bounds a sweep whatever --max-points says, so that no count overflows.
const MaxLen = 1 << 60

// TooManyError reports a range of more than MaxLen values.
type TooManyError struct{ Count float64 }

func (e TooManyError) Error() string { return fmt.Sprintf("the range has %.3g values", e.Count) }

// slack lets an end such as pi count as reached despite its rounding.
const slack = 1e-9

func decimal(x float64) *big.Rat {
	r, _ := new(big.Rat).SetString(strconv.FormatFloat(x, 'e', -1, 64))
	return r
}

// progression returns i -> from + i*step, correctly rounded, for 0 <= i < n.
func progression(from, step *big.Rat, n int64) func(i int64) float64 {
	scale := new(big.Int).GCD(nil, nil, from.Denom(), step.Denom())
	scale.Mul(scale.Quo(from.Denom(), scale), step.Denom())
	a, _ := new(big.Rat).Mul(from, new(big.Rat).SetInt(scale)).Float64()
	b, _ := new(big.Rat).Mul(step, new(big.Rat).SetInt(scale)).Float64()
	if scale.BitLen() <= 53 && math.Abs(a)+math.Abs(b)*float64(n) < 1<<53 {
		d := float64(scale.Int64())
		return func(i int64) float64 { return (a + float64(i)*b) / d } // exact up to the division
	}
	// Too many digits for that: carry each number as the sum of two floats.
	aHi, aLo := split(from)
	bHi, bLo := split(step)
	return func(i int64) float64 {
		t := float64(i)
		product := float64(t * bHi)
		if math.IsInf(product, 0) {
			return math.FMA(t, bHi, aHi)
		}
		sum := aHi + product
		part := sum - aHi
		x := sum + ((aHi - (sum - part)) + (product - part) + math.FMA(t, bHi, -product) + math.FMA(t, bLo, aLo))
		if math.Abs(x) < 1e-29*math.Abs(aHi) {
			return 0
		}
		return x
	}
}

func split(r *big.Rat) (hi, lo float64) {
	if hi, _ = r.Float64(); !math.IsInf(hi, 0) {
		lo, _ = new(big.Rat).Sub(r, new(big.Rat).SetFloat64(hi)).Float64()
	}
	return hi, lo
}

// ends makes the first and last of n values exact.
func ends(from, to float64, n int64, value func(int64) float64) func(int64) float64 {
	return func(i int64) float64 {
		switch i {
		case 0:
			return from
		case n - 1:
			return to
		}
		return value(i)
	}
}

// Linear is count evenly spaced values.
func Linear(from, to float64, count int64, kind frame.Kind) Values {
	step := new(big.Rat).Sub(decimal(to), decimal(from))
	step.Quo(step, big.NewRat(max(count-1, 1), 1))
	distinct := from != to && (kind != frame.Int || math.Abs(to-from) >= float64(count-1))
	return computed(count, kind, distinct, ends(from, to, count, progression(decimal(from), step, count)))
}

var errThroughZero = errors.New("a logarithmic range cannot reach or cross 0: from and to must both be positive or both negative")

func sameSign(a, b float64) bool { return a > 0 && b > 0 || a < 0 && b < 0 }

// geometric returns t -> from*(to/from)^t.
func geometric(from, to float64) func(t float64) float64 {
	if ratio := to / from; ratio > 1e-300 && ratio < 1e300 {
		return func(t float64) float64 { return from * math.Pow(ratio, t) }
	}
	return func(t float64) float64 {
		return math.Copysign(math.Pow(math.Abs(from), 1-t)*math.Pow(math.Abs(to), t), from)
	}
}

// Logarithmic is count values in equal ratios.
func Logarithmic(from, to float64, count int64, kind frame.Kind) (Values, error) {
	if !sameSign(from, to) {
		return Values{}, errThroughZero
	}
	along := geometric(from, to)
	noise := 0x1p-52 * (4 + math.Abs(math.Log(math.Abs(to))-math.Log(math.Abs(from))))
	return computed(count, kind, from != to && kind != frame.Int, ends(from, to, count, func(i int64) float64 {
		x := along(float64(i) / float64(count-1))
		if count > storedValues {
			return x
		}
		// A value within rounding of a short decimal, such as 1e-3 or 64, is that decimal.
		if short, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 9, 64), 64); math.Abs(short-x) <= noise*math.Abs(x) {
			return short
		}
		return x
	})), nil
}

// Stepped is from, from+step, ... as far as to.
func Stepped(from, to, step float64, kind frame.Kind) (Values, error) {
	switch {
	case step == 0:
		return Values{}, errors.New("step is 0, so the range would never end")
	case to != from && (to > from) != (step > 0):
		return Values{}, fmt.Errorf("step has the wrong sign: it leads away from %g; use step = %g", to, -step)
	}
	steps := new(big.Rat).Sub(decimal(to), decimal(from))
	steps.Quo(steps, decimal(step))
	size, _ := steps.Float64()
	if size >= MaxLen {
		return Values{}, TooManyError{size}
	}
	n := new(big.Int).Quo(steps.Num(), steps.Denom()).Int64() + 1
	reaches := kind != frame.Int && math.Round(size) > 0 && math.Abs(size-math.Round(size)) < slack
	if reaches {
		n = int64(math.Round(size)) + 1
	}
	value := progression(decimal(from), decimal(step), n)
	if reaches {
		value = ends(from, to, n, value)
	}
	return computed(n, kind, true, value), nil
}

// Multiplied is from, from*factor, ... as far as to.
func Multiplied(from, to, factor float64, kind frame.Kind) (Values, error) {
	switch {
	case factor == 1:
		return Values{}, errors.New("factor is 1, so the range would never end")
	case factor <= 0:
		return Values{}, errors.New("factor must be positive")
	case !sameSign(from, to):
		return Values{}, errThroughZero
	case to != from && (math.Abs(to) > math.Abs(from)) != (factor > 1):
		return Values{}, fmt.Errorf("factor %g leads away from %g; use factor = %g", factor, to, 1/factor)
	}
	size := (math.Log(math.Abs(to)) - math.Log(math.Abs(from))) / math.Log(factor)
	if size >= MaxLen {
		return Values{}, TooManyError{size}
	}
	n := int64(size+slack) + 1
	const bits = 160
	start, ratio := new(big.Float).SetPrec(bits).SetRat(decimal(from)), new(big.Float).SetPrec(bits).SetRat(decimal(factor))
	value := func(i int64) float64 {
		x, square := new(big.Float).Set(start), new(big.Float).Set(ratio)
		for ; i > 0; i >>= 1 {
			if i&1 == 1 {
				x.Mul(x, square)
			}
			square.Mul(square, square)
		}
		rounded, _ := x.Float64()
		return rounded
	}
	if math.Abs(size-float64(n-1)) < slack {
		value = ends(from, to, n, value)
	}
	return computed(n, kind, kind != frame.Int, value), nil
}
