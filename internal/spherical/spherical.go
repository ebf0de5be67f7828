// Package spherical expands the integrals of package sommerfeld in spherical
// waves about the image of the source.
package spherical

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

const (
	// Citation names the source of the method.
	Citation = `Jiang Binhao and Liu Yongtan, "A new technique for computing Sommerfeld type integrals: expansion of spherical wave functions"`
	// Comparison is the citation of a method that is not the paper's.
	Comparison = "An alternative to the series of " + Citation
	// MaxTerms is the most terms that may be asked for.
	MaxTerms = 100_000
	// EulerGamma is Euler's constant.
	EulerGamma = 0.5772156649015329

	// maxRadius bounds the series, which need more than r terms.
	maxRadius = 2e5
	eps       = 0x1p-53
)

// ErrCutShort explains a Sum that is CutShort.
var ErrCutShort = errors.New("the series was cut short: the distance times |eta + sqrt(eta^2-1)| is far too large for it")

// Sum is a partial sum, with estimates of its absolute errors.
type Sum struct {
	Value                complex128
	Rounding, Truncation float64
	Terms                int
	CutShort             bool // more terms were wanted, but would overflow
}

// term is a term of a series, made of parts whose sizes add up to size.
type term struct {
	value complex128
	size  float64
}

// truncate sums the given number of terms or, if that is 0, the fewest that leave
// out no more than half of tol. complete says that the list holds all that matter.
func truncate(list []term, complete bool, terms int, tol float64) Sum {
	if len(list) == 0 {
		return Sum{CutShort: true, Truncation: 1}
	}
	sum := Sum{Terms: len(list), CutShort: !complete && (terms == 0 || terms > len(list))}
	if terms > 0 {
		sum.Terms = min(terms, len(list))
	} else if complete && tol > 0 {
		var rest complex128
		allowed := tol / 2 * cmplx.Abs(total(list))
		for ; sum.Terms > 1; sum.Terms-- {
			if rest += list[sum.Terms-1].value; cmplx.Abs(rest) > allowed {
				break
			}
		}
	}
	sum.Value = total(list[:sum.Terms])
	sum.Truncation = cmplx.Abs(total(list[sum.Terms:])) + list[len(list)-1].size
	for _, t := range list[:sum.Terms] {
		// The recurrences lose a little at each step.
		sum.Rounding += eps * t.size * (6 + float64(sum.Terms)/2)
	}
	return sum
}

func total(list []term) (sum complex128) {
	for _, t := range list {
		sum += t.value
	}
	return sum
}

// extent returns the number of terms after which (rs)ⁿ/(2n+1)!!, which bounds
// them, is negligible. It stops short, with false, where they would overflow.
func extent(r, s float64) (n int, complete bool) {
	x := r * s
	if r > maxRadius {
		return 0, false
	}
	if x > 300 {
		// Past the turning point jₙ falls faster than the bound.
		if s < 1+30/r {
			return int(r*(s+1/s)/2 + 16*math.Cbrt(r)), true
		}
		return max(3, int(min(1.4*x+50, 230/math.Log(s), 2*maxRadius))), false
	}
	floor := 1e-20 * min(1, x)
	for bound := 1.0; bound > floor || float64(n) < x || n < 3; n++ {
		bound *= x / float64(2*n+3)
	}
	return n + 1, true
}

// growth is the factor by which Pₙ(η) grows, and Qₙ(η) shrinks, at each degree.
func growth(eta complex128) float64 {
	root := quick.Sqrt((eta - 1) * (eta + 1))
	return max(1, quick.Abs(eta+root), quick.Abs(eta-root))
}

// Completed sums the series for I₀ or I₁, as order is 0 or 1, to the given number
// of terms or, if that is 0, to the relative tolerance tol. It is analytic in η
// but for a cut along η <= -1.
func Completed(rho, z float64, eta complex128, order, terms int, tol float64) Sum {
	r, s := math.Hypot(rho, z), growth(eta)
	count, complete := extent(r, s)
	if count == 0 {
		return truncate(nil, false, terms, tol)
	}
	s = math.Ldexp(1, math.Ilogb(s))
	ground, angle := newLegendre(eta, order, s), newLegendre(complex(z/r, 0), order, 1)
	phase := complex(-1, 0) // with iⁿ
	if order == 1 {
		phase = complex(0, rho/r)
	}
	size := cmplx.Abs(phase)
	var buffer [32]radial
	list := make([]term, 0, len(buffer))
	for n, j := range sphericalBessel(buffer[:0], r, s, count) {
		nu := float64(n)
		f := ground.now.mul(angle.now).linear(2*nu+1, 2)
		if order == 1 {
			f = f.linear(nu*(nu+1), 2*nu+1)
		}
		a, b := quick.Scale(j.v, f.d), f.v*complex(j.d, math.Pi/2*j.v)
		if n == 0 && order == 1 {
			a = leading(rho, z, r) * f.d
		}
		list = append(list, term{phase * (a + b), size * (quick.Abs(a) + quick.Abs(b))})
		phase *= 1i
		ground.next()
		angle.next()
	}
	return truncate(list, complete, terms, tol)
}

// leading is j₀(r) - Gm (r+Z)/ρ: the first term of I₁ with the closed part that
// cancels it near the image.
func leading(rho, z, r float64) complex128 {
	sinc := quick.Sincm1(spectral.Gap(rho, z) / 2)
	return complex(quick.Sincm1(r)-sinc, 0) - quick.Scale(1+sinc, quick.Expm1(complex(0, -(r+z)/2)))
}
