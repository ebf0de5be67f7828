package aperture

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/levin"
)

const (
	// maxEvals bounds the evaluations of the illumination at one screen point.
	maxEvals = 60_000_000
	// maxCurvePanels bounds the work on one curve.
	maxCurvePanels = 4096
	// A curve's variable runs from here to 1 more, so that its rounding is as coarse
	// as that of the point's coordinates, and is allowed for in the same way.
	curveStart = 2
)

// A sweeper integrates across the bands of an aperture, and along each of their curves.
type sweeper struct {
	*scene
	ctx          context.Context
	outer, inner *levin.Solver
	features     []levin.Feature
	search       levin.Search
	noise        float64 // in the illumination, from rounding
	evals        int
	x, y         []float64
	trouble      error // the last curve that had no integral
}

// sweep computes an integral that does not separate.
func (s *scene) sweep(ctx context.Context, solver *levin.Solver, goal levin.Goal) (levin.Result, error) {
	w := &sweeper{scene: s, ctx: ctx, outer: solver, search: levin.Search{Cells: 32}}
	amplitude, uniform := s.uniform()
	var landmarks []complex128
	if !uniform {
		w.inner = solvers.Get().(*levin.Solver)
		defer solvers.Put(w.inner)
		w.inner.MaxPanels = maxCurvePanels
		if s.formula != nil {
			w.features = levin.Features(s.formula)
		}
		amplitude, w.noise, landmarks = 1, w.rounding(), w.landmarks()
	}
	var parts []*levin.Integrand
	for _, b := range s.bands() {
		if b.span.Hi != 0 {
			parts = append(parts, w.across(b, w.crossings(b, landmarks)))
		}
	}
	r, err := solver.Integrate(ctx, goal, parts...)
	var pole levin.PoleError
	switch {
	case errors.As(err, &pole):
		return r, errors.New("the integral diverges: the illumination has a pole")
	case errors.As(err, new(levin.NotFiniteError)) && w.trouble != nil:
		return r, w.trouble
	case err != nil:
		return r, err
	case uniform:
		r.Cause = "rounding errors in double precision"
		return scaled(r, amplitude), nil
	}
	r.Evals, r.Cause = w.evals, "rounding errors, or a roughness or singularity of the illumination"
	if w.evals > maxEvals {
		r.Cause = fmt.Sprintf("the limit of %d evaluations: the illumination oscillates too fast or is too rough", maxEvals)
	}
	// The rounding errors of the integrals along the curves add up too.
	const nesting = 8
	r.Size *= nesting
	return r, nil
}

// across returns the oscillatory integrand in the band's variable t.
func (w *sweeper) across(b band, points []float64) *levin.Integrand {
	return &levin.Integrand{
		Points: points,
		Phase: func(t float64) (dd.Float, float64) {
			return withDoubt(w.phaseAt(b.base.Add(b.span.Times(t).Times(t))))
		},
		Sample: func(f []complex128, slope, ts []float64) (noise float64, err error) {
			for j, t := range ts {
				c := b.curve(t)
				rate, falloff := w.rateAt(b.base.Hi + b.span.Hi*t*t)
				mean, doubt, err := w.mean(&c)
				if err != nil {
					return 0, err
				}
				weight := c.area * falloff
				f[j], slope[j], noise = complex(weight, 0)*mean, 2*rate*b.span.Hi*t, max(noise, weight*doubt)
			}
			return noise, nil
		},
	}
}

// mean returns that of the illumination along a curve, and a bound on its error.
// It is NaN if there is none, which does no harm on an isolated curve.
func (w *sweeper) mean(c *curve) (mean complex128, doubt float64, err error) {
	if w.inner == nil || c.area == 0 {
		return 1, 0, nil
	}
	path := func(v float64) (x, y float64) { return c.at(v - curveStart) }
	r, err := w.inner.Integrate(w.ctx, levin.Goal{}, &levin.Integrand{
		Points: w.marks(curveStart, curveStart+1, path),
		Sample: func(f []complex128, slope, v []float64) (float64, error) {
			w.trace(path, v)
			w.sample(f, w.x, w.y)
			clear(slope)
			return w.noise, nil
		},
	})
	if w.evals > maxEvals {
		w.outer.MaxPanels, w.inner.MaxPanels = 1, 1
	}
	var pole levin.PoleError
	var hole levin.NotFiniteError
	switch {
	case errors.As(err, &pole):
		w.trouble = notFinite(path(pole.X))
	case errors.As(err, &hole):
		w.trouble = notFinite(path(hole.X))
	default:
		return r.Value, r.Err, err
	}
	return cmplx.NaN(), 0, nil
}

// trace sets w.x and w.y to the points of a path, which are about to be evaluated.
func (w *sweeper) trace(path func(float64) (x, y float64), v []float64) {
	w.x, w.y = resize(w.x, len(v)), resize(w.y, len(v))
	for j, t := range v {
		w.x[j], w.y[j] = path(t)
	}
	w.evals += len(v)
}

// marks returns a, b, and the places between them at which a path meets a feature of the illumination.
func (w *sweeper) marks(a, b float64, path func(float64) (x, y float64)) []float64 {
	features := w.features
	if w.evals > maxEvals {
		features = nil
	}
	return w.search.Points(a, b, features, func(f levin.Feature, u []complex128, v []float64) {
		w.trace(path, v)
		w.evaluate(f.Func, u, w.x, w.y)
	})
}

// rounding estimates the typical error of the illumination, from its size and from
// how it changes when the coordinates are rounded.
func (w *sweeper) rounding() float64 {
	const cells, nudge = 8, 1e-7
	x, y := w.lattice(cells)
	values, moved := make([]complex128, len(x)), make([]complex128, len(x))
	w.sample(values, x, y)
	a, b := w.extent()
	for j := range x {
		x[j], y[j] = x[j]+nudge*a, y[j]+0.6*nudge*b
	}
	w.sample(moved, x, y)
	var sum float64
	for j, v := range values {
		// A large change is a jump, which says nothing of rounding.
		size, change := cmplx.Abs(v), cmplx.Abs(moved[j]-v)
		if w.contains(x[j], y[j]) && finite(size+change) && change <= 0.1*size {
			sum += size + change/nudge/2
		}
	}
	return epsilon / 2 * sum / float64(len(x))
}

// lattice returns cells² points, by rows, that cover the box round the aperture and
// avoid its lines of symmetry.
func (w *sweeper) lattice(cells int) (x, y []float64) {
	a, b := w.extent()
	for j := range cells * cells {
		x = append(x, a*((float64(j%cells)+math.Sqrt2/3)*2/float64(cells)-1))
		y = append(y, b*((float64(j/cells)+math.Phi/3)*2/float64(cells)-1))
	}
	return x, y
}
