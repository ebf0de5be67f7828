package main

import "math"

// wide is the unevaluated sum hi+lo.
type wide struct{ hi, lo vec }

func (k kernel) twoProduct(a, b vec) wide {
	hi := k.mul(a, b)
	return wide{hi, k.mulSub(a, b, hi)}
}

// squaresDifference returns a²-b².
func (k kernel) squaresDifference(a, b vec) wide {
	aa, bb := k.twoProduct(a, a), k.twoProduct(b, b)
	lo := k.sub(aa.lo, bb.lo)
	hi := k.sub(aa.hi, bb.hi)
	t := k.sub(hi, aa.hi)
	return wide{hi, k.add(lo, k.sub(k.sub(aa.hi, k.sub(hi, t)), k.add(bb.hi, t)))}
}

// Adding rounder leaves a number's nearest integer in the low bits of the sum.
const rounder = 0x1.8p52

// What float64 drops of two constants.
const (
	halfPiLo = math.Pi/2 - 0x1.921fb54442d18p0
	ln2Lo    = math.Ln2 - 0x1.62e42fefa39efp-1
)

// reduce returns n, n+rounder and x-n·period, for the integer n nearest x/period.
func (k kernel) reduce(x wide, period, periodLo float64) (n, rounded, r vec) {
	rounded = k.mulAdd(x.hi, k.number(1/period), k.number(rounder))
	n = k.sub(rounded, k.number(rounder))
	return n, rounded, k.add(k.subMul(x.hi, n, k.number(period)), k.subMul(x.lo, n, k.number(periodLo)))
}

// hornerPair evaluates two polynomials side by side.
func (k kernel) hornerPair(p, q []float64, x vec) (vec, vec) {
	sums := [2]vec{k.number(p[len(p)-1]), k.number(q[len(q)-1])}
	for n := max(len(p), len(q)) - 2; n >= 0; n-- {
		for i, c := range [][]float64{p, q} {
			if n < len(c)-1 {
				sums[i] = k.mulAdd(x, sums[i], k.number(c[n]))
			}
		}
	}
	return sums[0], sums[1]
}

// cis returns exp(ix). Up to about phaseLimit, the low parts move the reduced
// angle too little to leave the range of the polynomials.
func (k kernel) cis(x wide) pair {
	_, quadrant, r := k.reduce(x, math.Pi/2, halfPiLo)
	s, c := k.hornerPair(k.tables["sinPoly"], k.tables["cosPoly"], k.mul(r, r))
	s = k.mul(s, r)
	odd, lower := k.shift(quadrant, 63), k.sign(k.shift(quadrant, 62))
	return pair{k.xor(k.choose(odd, s, c), k.xor(odd, lower)), k.xor(k.choose(odd, c, s), lower)}
}

// addTimesExp returns base + m·exp(max(x, floor)). The power of two goes in as
// three factors, so that a part overflows only if its true value does.
func (k kernel) addTimesExp(base, m pair, x wide, floor float64) pair {
	x.hi = k.min(k.max(x.hi, k.number(floor)), k.number(1500))
	n, _, r := k.reduce(x, math.Ln2, ln2Lo)
	var byParity [2][]float64
	for i, c := range k.tables["expPoly"] {
		byParity[i%2] = append(byParity[i%2], c)
	}
	even, odd := k.hornerPair(byParity[0], byParity[1], k.mul(r, r))
	e := k.mulAdd(odd, r, even)

	const biased = rounder + 1023
	third := k.mulAdd(n, k.number(1.0/3), k.number(biased))
	rest := k.add(k.subMul(n, k.sub(third, k.number(biased)), k.number(2)), k.number(biased))
	e, factor := k.mul(e, k.shift(rest, 52)), k.shift(third, 52)
	re, im := k.mul(k.mul(m.re, e), factor), k.mul(k.mul(m.im, e), factor)
	return pair{k.mulAdd(re, factor, base.re), k.mulAdd(im, factor, base.im)}
}
