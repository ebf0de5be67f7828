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
	maxEvals = 40_000_000
	// maxCurvePanels bounds the work on one curve.
	maxCurvePanels = 4096
	// Where a curve grazes a feature, rounding moves their crossing a long way. The
	// band keeps further from a singular point than its curves need to.
	curveBlur, bandBlur = 1e-12, 1e-9
)

// A sweeper integrates across the bands of an aperture, and along each of their curves.
type sweeper struct {
	*scene
	ctx          context.Context
	outer, inner *levin.Solver
	features     []levin.Feature
	search       levin.Search
	grain        float64 // the rounding error of the coordinates on the current curve
	brightest    float64 // mean of |A| on any curve so far
	peak         float64 // about the largest |A|
	values       []complex128
	evals        int
	x, y         []float64
	trouble      error // the last curve that had no integral
}

// sweep computes an integral that does not separate.
func (s *scene) sweep(ctx context.Context, solver *levin.Solver, goal levin.Goal) (levin.Result, error) {
	w := &sweeper{scene: s, ctx: ctx, outer: solver, search: levin.Search{Cells: 32, MaxCells: 2048}}
	amplitude, uniform := s.uniform()
	var landmarks []complex128
	if !uniform {
		w.inner = solvers.Get().(*levin.Solver)
		defer solvers.Put(w.inner)
		w.inner.MaxPanels = maxCurvePanels
		if s.formula != nil {
			w.features = levin.Features(s.formula)
		}
		landmarks = w.landmarks()
		w.peak = w.peakNear(landmarks)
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
		r.Cause = levin.Rounding
		return scaled(r, amplitude), nil
	}
	r.Evals, r.Cause = w.evals, "rounding errors, or a roughness or singularity of the illumination"
	if w.evals > maxEvals {
		r.Cause = fmt.Sprintf("the limit of %d evaluations: the illumination oscillates too fast or is too rough", maxEvals)
	}
	// Terms cancel along the curves too, over the aperture or its first Fresnel zone.
	const nesting = 8
	a, b := s.extent()
	r.Size = nesting * (r.Size + w.brightest*min(4*a*b, s.Wavelength*s.Distance))
	return r, nil
}

// across returns the oscillatory integrand in the band's variable t.
func (w *sweeper) across(b band, points []float64) *levin.Integrand {
	var blur float64
	if len(w.features) > 0 {
		blur = bandBlur
	}
	return &levin.Integrand{
		Points: points,
		Blur:   blur,
		Phase: func(t float64) (dd.Float, float64) {
			return withDoubt(w.phaseAt(b.base.Add(b.span.Times(t).Times(t))))
		},
		Sample: func(f []complex128, slope, noise, ts []float64) error {
			for j, t := range ts {
				c := b.curve(t)
				rate, falloff := w.rateAt(b.base.Hi + b.span.Hi*t*t)
				mean, doubt, err := w.mean(&c)
				if err != nil {
					return err
				}
				weight := c.area * falloff
				f[j], slope[j], noise[j] = complex(weight, 0)*mean, 2*rate*b.span.Hi*t, weight*doubt
			}
			return nil
		},
	}
}

// mean returns that of the illumination along a curve, and a bound on its error.
// It is NaN if there is none, which does no harm on an isolated curve.
func (w *sweeper) mean(c *curve) (mean complex128, doubt float64, err error) {
	if w.inner == nil || c.area == 0 {
		return 1, 0, nil
	}
	w.grain = 0
	for _, share := range [...]float64{0, 0.5, 1} {
		x, y := c.at(share)
		w.grain = max(w.grain, epsilon/4*math.Abs(x), epsilon/4*math.Abs(y))
	}
	// The variable runs from start to start + 1, where its rounding is as coarse as
	// that of the coordinates and is allowed for in the same way.
	start := math.Ceil(min(max(2, 4*w.grain/(epsilon*c.length()+1e-300)), 1<<20))
	path := func(v float64) (x, y float64) { return c.at(v - start) }
	r, err := w.inner.Integrate(w.ctx, levin.Goal{Absolute: epsilon * w.brightest / 64}, &levin.Integrand{
		Blur:   curveBlur,
		Scale:  w.peak,
		Points: w.marks(start, start+1, path),
		Sample: func(f []complex128, slope, noise, v []float64) error {
			w.trace(path, v)
			clear(slope)
			fill(noise, w.illuminate(f))
			return nil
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
		w.brightest = max(w.brightest, r.Size)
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

// illuminate sets f to the illumination at w.x and w.y, and returns how far the
// rounding of the coordinates moves it, as measured at three of the points.
func (w *sweeper) illuminate(f []complex128) (noise float64) {
	const ulps = 16
	n := len(f)
	probes := [...]int{0, n / 2, n - 3} // a panel's edges come last, and may be on a jump
	if n <= len(probes) {
		probes = [...]int{n - 1, n - 1, n - 1}
	}
	for _, j := range probes {
		w.x, w.y = append(w.x, w.x[j]+ulps*w.grain, w.x[j]), append(w.y, w.y[j], w.y[j]+ulps*w.grain)
	}
	w.values = resize(w.values, len(w.x))
	w.sample(w.values, w.x, w.y)
	copy(f, w.values)
	for k, j := range probes {
		if change := cmplx.Abs(w.values[n+2*k]-f[j]) + cmplx.Abs(w.values[n+2*k+1]-f[j]); finite(change) {
			noise = max(noise, change/ulps)
		}
	}
	return noise
}
