package wire

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/gauss"
)

// A kernel is g(u) = exp(-γR)/R, without the factor 1/4π. The reduced kernel has
// R² = u² + a². The exact one averages over φ, with R² = u² + 4a² sin²(φ/2).
type kernel struct {
	radius  float64
	reduced bool
	reach   float64 // the largest |γ| to be served
}

// A span holds the integrals of g against Legendre polynomials on an interval of
// u, as Taylor series in γ. All the singular quadrature is thus done once, and a
// new γ costs one exponential and a few multiplications.
type span struct {
	origin float64   // the R about which exp(-γR) is expanded
	terms  int       // of each series
	series []float64 // by degree, then power of -γ
}

// span prepares the polynomials of degree below n on [from, from+width], from >= 0.
// They are weighted to give means: degree 0 yields the mean of g.
func (k kernel) span(from, width float64, n int) span {
	near := !k.reduced && from < k.radius/2
	least, most := from, math.Hypot(from+width, 2*k.radius)
	if k.reduced {
		least, most = math.Hypot(from, k.radius), math.Hypot(from+width, k.radius)
	}
	s := span{origin: (least + most) / 2, terms: 1}
	if near {
		s.origin = 0
	}
	for term := 1.0; term > 1e-16; s.terms++ {
		term *= k.reach * (most - s.origin) / float64(s.terms)
	}
	s.series = make([]float64, n*s.terms)

	powers := make([]float64, max(s.terms, 4))
	k.quadrature(from, width, n+s.terms/2, func(t, weight float64) {
		switch u := from + t*width; {
		case k.reduced:
			clear(powers)
			addPowers(powers, math.Hypot(u, k.radius), s.origin, 1)
		case near:
			k.meanPowersNear(powers, u)
		default:
			k.meanPowers(powers, u, s.origin)
		}
		x, p, before := 2*t-1, weight, 0.0
		for l := range n {
			for j, power := range powers[:s.terms] {
				s.series[l*s.terms+j] += p * power
			}
			p, before = (float64(2*l+1)*x*p-float64(l)*before)/float64(l+1), p
		}
	})
	factor := 1.0
	for j := range s.terms {
		for l := range n {
			s.series[l*s.terms+j] *= factor
		}
		factor /= float64(j + 1)
	}
	return s
}

// quadrature visits the nodes t in [0, 1] of a rule for g(from + t width) times
// a polynomial of that degree. Its panels shrink towards the singularity at u = 0.
func (k kernel) quadrature(from, width float64, degree int, visit func(t, weight float64)) {
	lo, offset := 0.0, from/width
	if from == 0 {
		// t = lo x^6 flattens the logarithm.
		lo = 1e-3 * min(1, k.radius/width)
		x, w := gauss.Legendre(16)
		for i := range x {
			y := (1 + x[i]) / 2
			y5 := y * y * y * y * y
			visit(lo*y5*y, 3*lo*y5*w[i])
		}
	}
	for lo < 1 {
		hi := min(1, lo+2*(offset+lo))
		// The error falls by the Bernstein ellipse through u = 0 for each degree.
		ellipse := math.Acosh((2*offset + lo + hi) / (hi - lo))
		x, w := gauss.Legendre(int(float64(degree)*math.Sqrt(hi-lo)/2+16/ellipse) + 2)
		for i := range x {
			visit(lo+(hi-lo)*(1+x[i])/2, (hi-lo)/2*w[i])
		}
		lo = hi
	}
}

// addPowers adds weight (R - origin)^j / R to dst[j].
func addPowers(dst []float64, r, origin, weight float64) {
	term := weight / r
	for j := range dst {
		dst[j] += term
		term *= r - origin
	}
}

// meanPowers sets dst[j] to the mean of (R - origin)^j / R round the tube, by
// the midpoint rule, which converges quickly unless u is far below the radius.
func (k kernel) meanPowers(dst []float64, u, origin float64) {
	clear(dst)
	// Round the tube the phase of exp(-γR) varies too, by about γa²/u.
	n := int(8/math.Asinh(u/(2*k.radius))+2*k.reach*k.radius*min(1, 4*k.radius/u)) + 1
	for i := range n {
		chord := 2 * k.radius * math.Sin(math.Pi/2*(float64(i)+0.5)/float64(n))
		addPowers(dst, math.Sqrt(u*u+chord*chord), origin, 1/float64(n))
	}
}

// meanPowersNear sets dst[j] to the mean of R^(j-1) round the tube. Those of 1/R
// and R are complete elliptic integrals, and the rest follow by the recurrence
// of the Legendre functions.
func (k kernel) meanPowersNear(dst []float64, u float64) {
	far2 := u*u + 4*k.radius*k.radius
	mean2, product := (u*u+far2)/2, u*u*far2
	x, y, sum := math.Sqrt(far2), u, mean2
	for weight := 1.0; x-y > 1e-15*x; weight *= 2 { // the arithmetic-geometric mean
		sum -= weight * (x - y) * (x - y) / 4
		x, y = (x+y)/2, math.Sqrt(x*y)
	}
	dst[0], dst[1], dst[2], dst[3] = 1/x, 1, sum/x, mean2
	for j := 4; j < len(dst); j++ {
		m := float64(j - 3)
		dst[j] = (2*(m+1)*mean2*dst[j-2] - m*product*dst[j-4]) / (m + 2)
	}
}

// powersOf fills dst with the powers of -γ.
func powersOf(dst []complex128, gamma complex128) {
	p := complex128(1)
	for j := range dst {
		dst[j] = p
		p *= -gamma
	}
}

// means sets dst[l] to the mean of g times the Legendre polynomial of degree l,
// given the powers of -γ.
func (s *span) means(dst, powers []complex128) {
	front := cmplx.Exp(scale(s.origin, powers[1]))
	for l := range dst {
		var sum complex128
		for j, c := range s.series[l*s.terms:][:s.terms] {
			sum += scale(c, powers[j])
		}
		dst[l] = front * sum
	}
}

// legendre sets dst[l] to the Legendre polynomial of degree l at x.
func legendre(dst []float64, x float64) {
	p, before := 1.0, 0.0
	for l := range dst {
		dst[l] = p
		p, before = (float64(2*l+1)*x*p-float64(l)*before)/float64(l+1), p
	}
}
