package sommerfeld

import (
	"math"
	"math/cmplx"
	"sync"

	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spherical"
)

// seriesZone is the r (1 + |η|) below which the series is the faster.
const seriesZone = 0.5

// Auto returns the integral at a cost that hardly depends on the distance. It
// sums the spherical-wave series close to the image, and elsewhere integrates the
// line image by tabulated rules. Both aim at rounding error whatever tol is, so
// the value does not jump between them; tol only decides what is inaccurate.
func (in Integral) Auto(tol float64) (Result, error) {
	p, err := in.point()
	if err != nil {
		return Result{}, err
	}
	if p.r*(1+quick.Abs(p.Eta)) < seriesZone {
		return judgeSeries(spherical.Completed(p.Rho, p.Z, p.Eta, p.Bessel, 0, 0), 0, tol)
	}
	im := newImage(&p)
	integral, evals := im.graded()
	res := im.finish(integral, 2e-14)
	res.Evals = evals
	return judge(res, tol, "rounding")
}

// rule is a quadrature rule on a piece of a ray, with exp(-p) dp in its weights.
type rule struct {
	t       []float64
	weights []complex128
}

// piece is an interval of a ray, with a rule for when the branch points are far
// and one for when they are near. They are built at first use.
type piece struct {
	once   sync.Once
	sparse rule
	dense  rule
}

// The ray is cut at t = 36, 16, 4, 1, 1/4, ... The last cut is below any |A| that
// newImage leaves.
const cuts = 66

func cut(k int) float64 {
	if k == 0 {
		return rayEnd
	}
	return math.Ldexp(64, -2*k)
}

// pieces[tilted][0][k] lies between the cuts k+1 and k, and [1][k] from 0 to the cut k.
var pieces [2][2][cuts]piece

// graded integrates along the ray, over pieces that shrink towards the nearer
// branch point.
func (im *image) graded() (sum complex128, evals int) {
	nearest := min(quick.Abs(im.a), quick.Abs(im.b))
	if nearest >= rayEnd+4 {
		r := laguerre()
		return im.sum(r.t, r.weights), len(r.t)
	}
	table := &pieces[0]
	a, b := -im.a, -im.b // the branch points, in t
	if im.tilted {
		table, a, b = &pieces[1], a*(0.5-0.5i), b*(0.5-0.5i)
		nearest /= math.Sqrt2
	}
	for k := 0; ; k++ {
		from, to, pc := cut(k+1), cut(k), &table[0][k]
		if k >= 2 && to <= nearest || k == cuts-1 {
			from, pc = 0, &table[1][k]
		}
		pc.once.Do(func() { pc.sparse, pc.dense = newRule(16, from, to, im.dir()), newRule(36, from, to, im.dir()) })
		r := &pc.sparse
		if k > 0 && (crowds(a, from, to) || crowds(b, from, to)) {
			r = &pc.dense
		}
		sum += im.sum(r.t, r.weights)
		evals += len(r.t)
		if from == 0 {
			return sum, evals
		}
	}
}

// crowds reports whether z is inside the ellipse around [from, to] that 16 Gauss
// nodes need to reach rounding error.
func crowds(z complex128, from, to float64) bool {
	return quick.Abs(z-complex(from, 0))+quick.Abs(z-complex(to, 0)) < 1.62*(to-from)
}

func newRule(n int, from, to float64, dir complex128) rule {
	x, w := gauss.Legendre(n)
	r := rule{make([]float64, n), make([]complex128, n)}
	half := (to - from) / 2
	for i := range x {
		r.t[i] = from + half*(1+x[i])
		r.weights[i] = quick.Scale(half*w[i], dir*cmplx.Exp(quick.Scale(-r.t[i], dir)))
	}
	return r
}

// laguerre is the Gauss-Laguerre rule that serves when both branch points are
// beyond the end of the ray.
var laguerre = sync.OnceValue(func() rule {
	const n = 10
	// values returns Lₙ(t) and Lₙ₋₁(t).
	values := func(t float64) (l, before float64) {
		l = 1
		for k := 0.0; k < n; k++ {
			l, before = ((2*k+1-t)*l-k*before)/(k+1), l
		}
		return l, before
	}
	var r rule
	for t := 0.0; len(r.t) < n; t += 0.01 {
		// Newton's method, with the zeros so far divided out, climbs to the next.
		for range 40 {
			l, before := values(t)
			known := 0.0
			for _, zero := range r.t {
				known += 1 / (t - zero)
			}
			slope := -float64(n)
			if t > 0 {
				slope = n * (l - before) / t
			}
			t -= l / (slope - l*known)
		}
		_, before := values(t)
		r.t = append(r.t, t)
		r.weights = append(r.weights, complex(t/(n*n*before*before), 0))
	}
	return r
})
