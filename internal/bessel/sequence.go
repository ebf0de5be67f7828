package bessel

import (
	"math"
	"math/cmplx"
)

// JSequence sets dst[n] to Jₙ(z) exp(-|Im z|), in time proportional to len(dst) whatever z is.
// Multiply by [Exp] to undo the scaling.
func JSequence(dst []Wide, z complex128) { jOrders(dst, 0, z) }

// H1Sequence sets dst[n] to Hₙ⁽¹⁾(z) exp(-iz).
func H1Sequence(dst []Wide, z complex128) { hOrders(dst, 0, principal(z)) }

// H2Sequence sets dst[n] to Hₙ⁽²⁾(z) exp(iz).
func H2Sequence(dst []Wide, z complex128) {
	hOrders(dst, 0, cmplx.Conj(principal(z)))
	for n := range dst {
		dst[n].Mant = cmplx.Conj(dst[n].Mant)
	}
}

// YSequence sets dst[n] to Yₙ(z) exp(-|Im z|).
func YSequence(dst []Wide, z complex128) { yOrders(dst, 0, principal(z)) }

// tiny is the |z| below which the leading power of z is the whole function, and 2n/z could overflow.
const tiny = 1e-30

// recurrence steps f(n-1) + f(n+1) = (2n/z) f(n) in either direction.
type recurrence struct {
	// 2/z to twice the working precision. Rounded once, it would shift z by the same amount at every
	// step, and the error would grow as n and not as √n.
	hi, lo    complex128
	last, now complex128
	exp       int64
}

func newRecurrence(z, last, now complex128) recurrence {
	hi := 1 / scale(0.5, z)
	x, y, u, v := real(z), imag(z), real(hi), imag(hi)
	xu, yv, xv := float64(x*u), float64(y*v), float64(x*v)
	residual := complex(
		(2-max(xu, -yv))-min(xu, -yv)-math.FMA(x, u, -xu)+math.FMA(y, v, -yv),
		-math.FMA(y, u, xv)-math.FMA(x, v, -xv))
	return recurrence{hi: hi, lo: scale(0.5, residual*hi), last: last, now: now}
}

// step leaves order n.
func (r *recurrence) step(n int) {
	m := float64(n)
	c := complex(math.FMA(m, real(r.hi), m*real(r.lo)), math.FMA(m, imag(r.hi), m*imag(r.lo)))
	r.last, r.now = r.now, c*r.now-r.last
	if norm1(r.now) > 0x1p300 {
		r.last, r.now, r.exp = scale(0x1p-300, r.last), scale(0x1p-300, r.now), r.exp+300
	}
}

// forward fills dst with the orders from first on, given orders 0 and 1.
func forward(dst []Wide, first int, z, f0, f1 complex128) {
	r := newRecurrence(z, f0, f1)
	for n := range first + len(dst) {
		if n >= first {
			dst[n-first] = Wide{r.last, r.exp}.normal()
		}
		r.step(n + 1)
	}
}

// jOrders fills dst with the scaled J of the orders from first on.
func jOrders(dst []Wide, first int, z complex128) {
	j0, j1 := j01(z, true)
	top := first + len(dst) - 1
	size, n := cmplx.Abs(z), float64(top)
	switch {
	case size < tiny:
		term, w := Widen(1), Widen(z)
		for n := range top + 1 {
			if n >= first {
				dst[n-first] = term
			}
			term = term.Mul(w).Div(Widen(complex(float64(2*n+2), 0)))
		}
	case top <= 1 || !finite(z) || 2*n < size && n*n*(math.Abs(imag(z))/size) < size:
		// Going up amplifies errors by about exp(n² |Im z| / |z|²), here less than e.
		forward(dst, first, z, j0, j1)
	default:
		backward(dst, first, z, j0, j1)
	}
}

// backward is Miller's algorithm. It starts where a growing solution has gained 1e10 on the top order,
// since the error is about the inverse square of that gain.
func backward(dst []Wide, first int, z, j0, j1 complex128) {
	r := newRecurrence(z, 0, 1)
	n := first + len(dst)
	for ; r.exp == 0 && norm1(r.now) < 1e10; n++ {
		r.step(n)
	}
	r.last, r.now, r.exp = 0, 1, 0
	for ; n >= 0; n-- {
		if i := n - first; i >= 0 && i < len(dst) {
			dst[i] = Wide{r.now, r.exp}
		}
		if n > 0 {
			r.step(n)
		}
	}
	norm := Widen(j0).Div(Wide{r.now, r.exp})
	if norm1(j1) > norm1(j0) { // J₀ may be at a zero
		norm = Widen(j1).Div(Wide{r.last, r.exp})
	}
	for i := range dst {
		dst[i] = dst[i].Mul(norm)
	}
}

// hOrders fills dst with the scaled H⁽¹⁾ of the orders from first on.
func hOrders(dst []Wide, first int, z complex128) {
	switch {
	case z == 0:
		for i := range dst {
			dst[i] = Wide{Mant: complex(0, math.Inf(-1))}
		}
	case cmplx.Abs(z) < tiny:
		h0, _ := h01(z, true)
		term, w := Widen(h0), Widen(z)
		for n := range first + len(dst) {
			if n >= first {
				dst[n-first] = term
			}
			if n == 0 {
				term = Widen(-2i / math.Pi).Div(w)
			} else {
				term = term.Mul(Widen(complex(float64(2*n), 0))).Div(w)
			}
		}
	case below(z):
		// Here H⁽¹⁾ first falls with the order, so that going up is unstable. Use 2J - H⁽²⁾.
		e := Exp(-timesI(z))
		combine(dst, first, z, Widen(scale(2, cis(-real(z)))), e.Mul(e).Mul(Widen(-1)))
	default:
		h0, h1 := h01(z, true)
		forward(dst, first, z, h0, h1)
	}
}

// yOrders fills dst with the scaled Y, from J and the Hankel function that decays away from the real axis.
func yOrders(dst []Wide, first int, z complex128) {
	if z == 0 {
		for i := range dst {
			dst[i] = Wide{Mant: complex(math.Inf(-1), 0)}
		}
		return
	}
	sign := 1.0
	if below(z) {
		sign = -1
	}
	e := Exp(complex(-2*math.Abs(imag(z)), sign*real(z)))
	combine(dst, first, z, Widen(complex(0, sign)), e.Mul(Widen(complex(0, -sign))))
	if imag(z) == 0 && real(z) > 0 {
		for i := range dst {
			dst[i].Mant = complex(real(dst[i].Mant), 0)
		}
	}
}

// combine sets dst to a J + b H of the scaled functions, where H is H⁽¹⁾ above the real axis and H⁽²⁾ below.
func combine(dst []Wide, first int, z complex128, a, b Wide) {
	var one [1]Wide
	h := one[:]
	if len(dst) != 1 {
		h = make([]Wide, len(dst))
	}
	mirror := below(z)
	if mirror {
		hOrders(h, first, cmplx.Conj(z))
	} else {
		hOrders(h, first, z)
	}
	jOrders(dst, first, z)
	for i := range dst {
		if mirror {
			h[i].Mant = cmplx.Conj(h[i].Mant)
		}
		dst[i] = dst[i].Mul(a).Add(h[i].Mul(b))
	}
}
