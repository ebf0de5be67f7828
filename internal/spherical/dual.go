package spherical

import (
	"math"

	"github.com/runexp/runexp/internal/quick"
)

// dual is a function of the degree ν with its derivative by ν.
type dual struct{ v, d complex128 }

func (a dual) mul(b dual) dual { return dual{a.v * b.v, a.v*b.d + a.d*b.v} }

// linear is a times a factor that has the value c and the derivative slope.
func (a dual) linear(c, slope float64) dual {
	return dual{quick.Scale(c, a.v), quick.Scale(c, a.d) + quick.Scale(slope, a.v)}
}

// legendre steps through P_ν(x), or for order 1 through P_ν'(x)/(ν(ν+1)), at
// ν = 0, 1, 2, ..., each divided by sⁿ. Both dominate their recurrences.
type legendre struct {
	x         complex128 // divided by s
	shrink    float64    // 1/s²
	n, order  float64
	now, last dual
}

func newLegendre(x complex128, order int, s float64) legendre {
	t := (x - 1) / 2
	log := quick.Log1p(t)
	first := dual{1, log}
	if order == 1 {
		ratio := 1 - t/2
		if quick.Abs(t) > 1e-8 {
			ratio = log / t
		}
		first = dual{1 / (1 + x), ratio/2 - 1/(1+x)}
	}
	// The degrees ν and -1-ν give the same function.
	last := dual{quick.Scale(s, first.v), quick.Scale(-s, first.d)}
	return legendre{x: quick.Scale(1/s, x), shrink: 1 / (s * s), order: float64(order), now: first, last: last}
}

// next applies (ν+1+m) F(ν+1) = (2ν+1) x F(ν) - (ν-m) F(ν-1) and its derivative.
func (l *legendre) next() {
	a := dual{l.x * l.now.v, l.x * l.now.d}.linear(2*l.n+1, 2)
	b := l.last.linear(l.shrink*(l.n-l.order), l.shrink)
	c := 1 / (l.n + 1 + l.order)
	l.last, l.now = l.now, dual{a.v - b.v, a.d - b.d}.linear(c, -c*c)
	l.n++
}

// radial is sⁿ j_ν(r) at ν = n, and its derivative by ν.
type radial struct {
	v, d float64
	exp  int // a power of two still to be applied
}

// sphericalBessel appends to dst the first count radial functions; s is a power
// of two. It recurs downwards from far above r, and normalises value and
// derivative by Neumann's expansion of a power of r,
//
//	Σ (ν + ½ + 2k) (ν + ½)ₖ/k! j_{ν+2k}(r) = (√π/2) (r/2)^ν / Γ(ν + ½).
func sphericalBessel(dst []radial, r, s float64, count int) []radial {
	whole, _ := extent(r, 1)
	top := max(whole, count+2+int(8*math.Cbrt(r)))
	j := append(dst, make([]radial, top+1)...)
	now, above, inverse := radial{v: 1}, radial{}, 1/r
	for n := top; n >= 0; n-- {
		if math.Abs(now.v) > 0x1p300 {
			now = radial{now.v * 0x1p-300, now.d * 0x1p-300, now.exp + 300}
			above = radial{v: above.v * 0x1p-300, d: above.d * 0x1p-300}
		}
		j[n] = now
		c := (2*float64(n) + 1) / r
		now, above = radial{c*now.v - above.v, c*now.d + 2*inverse*now.v - above.d, now.exp}, now
	}
	var sum radial
	base := j[0].exp
	g, logSlope := 1.0, 0.0 // (½)ₖ/k!, and the derivative of its logarithm
	for n := 0; n <= top && j[n].exp >= base-300; n += 2 {
		k, c, weight := float64(n/2), float64(n)+0.5, g
		if j[n].exp != base {
			weight *= 0x1p-300
		}
		sum.v += weight * c * j[n].v
		sum.d += weight * (c*j[n].d + (1+c*logSlope)*j[n].v)
		g *= (k + 0.5) / (k + 1)
		logSlope += 1 / (k + 0.5)
	}
	slope, bits := math.Log(2*r)+EulerGamma-sum.d/sum.v, math.Ilogb(s)
	for n := range count {
		v, d := 0.5*j[n].v/sum.v, 0.5*(j[n].d+slope*j[n].v)/sum.v
		if exp := j[n].exp - base + n*bits; exp != 0 {
			v, d = math.Ldexp(v, exp), math.Ldexp(d, exp)
		}
		j[n] = radial{v: v, d: d}
	}
	return j[:count]
}
