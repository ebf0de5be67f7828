package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// kernel writes the vector forms of the functions of package errfunc, whose
// scalar forms explain the mathematics.
type kernel struct {
	*machine
	tables map[string][]float64
}

// phaseLimit bounds |z|² where a phase is needed: see [kernel.cis].
const phaseLimit = 0x1p45

func (k kernel) scalar(name string) float64 { return k.tables[name][0] }

func (k kernel) norm(z pair) vec { return k.mulAdd(z.re, z.re, k.mul(z.im, z.im)) }

func (k kernel) isFar(size vec) vec {
	return k.is(size, notLess, k.number(k.scalar("farRadius")*k.scalar("farRadius")))
}

func (k kernel) faddeeva() {
	k.function("faddeeva", "", func() {}, func(arg pair, out pairCell) {
		z := pairCell{k.keep(arg.re), k.keep(arg.im)}
		isFar := k.isFar(k.norm(arg))
		isWedge := k.is(k.abs(arg.im), lessOrEqual, k.mul(k.abs(arg.re), k.number(k.scalar("wedgeSlope"))))
		far, wedge := k.keep(isFar), k.keep(isWedge)

		k.ifAny(k.neg(k.or(isFar, isWedge)), func() {
			// This gives the conjugate of w(x+i|y|).
			r := k.mapped("near", pair{k.abs(z.im.get()), z.re.get()})
			k.setPair(out, pair{k.xor(r.re, k.sign(z.im.get())), k.neg(r.im)})
		})
		k.ifAny(k.or(k.or(far.get(), wedge.get()), z.im.get()), func() { k.faddeevaRest(z, far, wedge, out) })
	})
}

// faddeevaRest handles all but the near points above the wedge.
func (k kernel) faddeevaRest(z pairCell, far, wedge cell, out pairCell) {
	k.ifAny(far.get(), func() { k.setWhere(far.get(), out, k.farField(z.get())) })
	k.ifAny(k.unless(wedge.get(), far.get()), func() {
		x, y := z.re.get(), z.im.get()
		g := k.mapped("wedge", pair{k.mulSub(x, x, k.mul(y, y)), k.mul(k.add(x, x), y)})
		k.setWhere(k.unless(wedge.get(), far.get()), out, k.product(pair{k.neg(y), x}, g))
	})

	x, y := z.re.get(), z.im.get()
	inRange := k.is(k.number(-746), less, k.mulSub(y, y, k.mul(x, x)))
	gauss := k.keep(k.and(k.or(wedge.get(), y), inRange))
	k.ifAny(gauss.get(), func() {
		x, y := z.re.get(), z.im.get()
		m := k.cis(k.twoProduct(k.mul(x, k.number(-2)), y))
		c := k.choose(wedge.get(), k.number(1), k.number(2))
		m = pair{k.mul(m.re, c), k.mul(m.im, c)}
		k.setWhere(gauss.get(), out, k.addTimesExp(out.get(), m, k.squaresDifference(y, x), -750))
	})

	k.ifAny(far.get(), func() {
		x, y := z.re.get(), z.im.get()
		size := k.norm(pair{x, y})
		growing := k.is(y, less, k.mul(k.abs(x), k.number(-0.99)))
		hard := k.and(growing, k.is(size, notLess, k.number(phaseLimit)))
		k.giveUp(k.keep(k.or(hard, k.is(size, notLess, k.number(1e300)))), out)
	})
}

func (k kernel) fresnel() {
	var kappa, kappaLo, root, limit cell
	prologue := func() {
		build.Load(build.Param("form"), scratch)
		for i, c := range []*cell{&kappa, &kappaLo, &root, &limit} {
			*c = k.broadcast(operand.Mem{Base: scratch, Disp: 8 * i})
		}
	}
	timesKappa := func(v wide) wide {
		p := k.twoProduct(v.hi, kappa.get())
		return wide{p.hi, k.mulAdd(v.lo, kappa.get(), k.mulAdd(v.hi, kappaLo.get(), p.lo))}
	}
	k.function("fresnel", ", form *[4]float64", prologue, func(arg pair, out pairCell) {
		x := pairCell{k.keep(arg.re), k.keep(arg.im)}
		d := k.sub(arg.re, arg.im)
		sign := k.sign(k.choose(k.is(d, equal, k.number(0)), arg.re, d))
		side := k.keep(sign)
		zeta := pairCell{k.keep(k.mul(k.abs(d), root.get())), k.keep(k.mul(k.xor(k.add(arg.re, arg.im), sign), root.get()))}
		norm := k.norm(arg)
		size := k.mul(norm, kappa.get())
		isFar := k.isFar(size)
		hard, small, far := k.keep(k.is(norm, notLess, k.number(phaseLimit))), k.keep(k.is(size, less, k.number(1))), k.keep(isFar)

		k.ifAny(k.neg(isFar), func() { k.setPair(out, k.mapped("near", zeta.get())) })
		k.ifAny(far.get(), func() { k.setWhere(far.get(), out, k.farField(pair{k.neg(zeta.im.get()), zeta.re.get()})) })

		a, b := x.re.get(), x.im.get()
		m := k.product(k.cis(timesKappa(k.squaresDifference(b, a))), out.get())
		l := k.xor(limit.get(), side.get())
		minusL := k.neg(l)
		m = pair{k.mul(minusL, k.add(m.re, m.im)), k.mul(l, k.sub(m.re, m.im))}
		// Below exp(-60) the term is lost in the sum; smaller ones could be slow subnormals.
		k.setPair(out, k.addTimesExp(pair{l, minusL}, m, timesKappa(k.twoProduct(k.add(a, a), b)), -60))

		k.ifAny(small.get(), func() {
			a, b := x.re.get(), x.im.get()
			u := pair{k.mul(k.mul(a, k.number(-2)), b), k.mul(k.sub(a, b), k.add(a, b))}
			mean := k.poly("taylor", pair{k.mul(u.re, kappa.get()), k.mul(u.im, kappa.get())})
			k.setWhere(small.get(), out, k.product(pair{a, b}, mean))
		})
		k.giveUp(hard, out)
	})
}

// mapped returns p((zero-s)/(pole+s)) / (pole+s) for the named polynomial.
func (k kernel) mapped(name string, s pair) pair {
	pole, zero := k.scalar(name+"Pole"), k.scalar(name+"Zero")
	d, bb := k.add(s.re, k.number(pole)), k.mul(s.im, s.im)
	inv := k.div(k.number(1), k.mulAdd(d, d, bb))
	re, im := k.mulSub(k.sub(k.number(zero), s.re), d, bb), k.mul(s.im, k.number(-(pole+zero)))
	v := pair{k.mul(re, inv), k.mul(im, inv)}
	t := pair{k.mul(d, inv), k.mul(k.neg(s.im), inv)}
	return k.product(k.poly(name, v), t)
}

func (k kernel) farField(z pair) pair {
	inv := k.div(k.number(1), k.norm(z))
	it := pair{k.mul(z.im, inv), k.mul(z.re, inv)} // i/z
	u := pair{k.mulSub(it.im, it.im, k.mul(it.re, it.re)), k.mul(k.mul(it.re, k.number(-2)), it.im)}
	return k.product(k.poly("far", u), it)
}

// poly evaluates a real polynomial by dividing it by the real quadratic with the
// root v. That magnifies rounding errors where v is near 1, so a polynomial may
// leave its first terms to Horner's rule, at twice the cost.
func (k kernel) poly(name string, v pair) pair {
	p, first := k.tables[name], hornerTerms[name]
	r, q := k.add(v.re, v.re), k.norm(v)
	n := len(p) - 1
	b2 := k.number(p[n])
	b1 := k.mulAdd(r, b2, k.number(p[n-1]))
	for n -= 2; n > first; n-- {
		b1, b2 = k.mulAdd(b1, r, k.subMul(k.number(p[n]), q, b2)), b1
	}
	sum := pair{k.mulAdd(b1, v.re, k.subMul(k.number(p[n]), q, b2)), k.mul(b1, v.im)}
	for n--; n >= 0; n-- {
		re, im := k.subMul(k.number(p[n]), v.im, sum.im), k.mul(sum.im, v.re)
		sum = pair{k.mulAdd(sum.re, v.re, re), k.mulAdd(sum.re, v.im, im)}
	}
	return sum
}

var hornerTerms = map[string]int{"wedge": 6}
