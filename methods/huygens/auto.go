package huygens

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"sort"
	"sync"
)

// Auto sums exact beams, and chooses their number and the cut-off at each point to meet a tolerance.
// It keeps the weights that it computes; a few sets serve all points.
type Auto struct {
	source Source
	circle Circle
	kept   sync.Map
}

// NewAuto prepares to replace source by beams on c.
func NewAuto(source Source, c Circle) (*Auto, error) {
	if err := checkProblem(source, c); err != nil {
		return nil, err
	}
	return &Auto{source: source, circle: c}, nil
}

// At returns the field at a point further than |Radius + i Beam| from the centre. The relative tolerance
// was met if Err <= tol |Value|.
//
// Some sound problems have no usable sum of beams: the beams cancel beyond the precision of float64, or
// hundreds of thousands are needed. The value is then that of [Source.At], and Beams is 0.
func (a *Auto) At(ctx context.Context, rho, phi, tol float64) (Result, error) {
	return auto(ctx, a.share, a.source, a.circle, rho, phi, tol)
}

func (a *Auto) share(key any, build func() (any, error)) (any, error) {
	once, ok := a.kept.Load(key)
	if !ok {
		once, _ = a.kept.LoadOrStore(key, sync.OnceValues(build))
	}
	return once.(func() (any, error))()
}

// cache returns the result of build, which it calls once for all equal keys.
type cache func(key any, build func() (any, error)) (any, error)

func shared[T any](c cache, key any, build func() (T, error)) (T, error) {
	v, err := c(key, func() (any, error) { return build() })
	t, _ := v.(T)
	return t, err
}

// weightsKey names an Expansion, or with no sources a spectrum.
type weightsKey struct {
	source  Source
	circle  Circle
	reach   float64
	sources int
}

func auto(ctx context.Context, share cache, source Source, c Circle, rho, phi, tol float64) (Result, error) {
	if !(tol > 0) {
		return Result{}, fmt.Errorf("tol must be positive, not %g", tol)
	}
	if err := c.checkPoint(rho, phi); err != nil {
		return Result{}, err
	}
	if err := source.known(rho); err != nil {
		return Result{}, err
	}
	beams, err := sumTo(ctx, share, source, c, rho, phi, tol)
	if err == nil && beams.meets(tol) || err != nil && !errors.Is(err, errUnsummable) {
		return beams, err
	}
	direct, directErr := source.At(rho, phi)
	if err == nil && beams.Err < direct.Err {
		return beams, nil
	}
	direct.evals = beams.evals
	if err != nil {
		direct.fallback = err.Error()
	} else {
		direct.fallback = fmt.Sprintf("a sum of beams may be off by %.1e of the field: %s", beams.Err/max(cmplx.Abs(direct.Value), direct.Err), beams.cause)
	}
	return direct, directErr
}

func (r Result) meets(tol float64) bool {
	return finite(r.Value) && r.Err <= tol*(cmplx.Abs(r.Value)-r.Err)
}

// sumTo makes its best attempt at the tolerance with beams.
func sumTo(ctx context.Context, share cache, source Source, c Circle, rho, phi, tol float64) (Result, error) {
	key := weightsKey{source: source, circle: c, reach: zone(c.reach(), rho)}
	s, err := shared(share, key, func() (*spectrum, error) { return newSpectrum(source, c, key.reach) })
	if err != nil {
		return Result{}, err
	}
	// Aliasing and the cut-off each get a quarter of the tolerance. The first pass assumes a field of
	// typical size; near a null it finds a smaller one, and a second pass follows.
	size := hankelSize(rho)
	goal := max(min(tol, 1e-3), eps) / 4
	slack := goal * s.typical
	var r Result
	for range 3 {
		var aliasing float64
		if key.sources, aliasing = s.sourcesFor(rho, slack*size); key.sources == 0 {
			return r, fmt.Errorf("%w: over %d would be needed", errUnsummable, rung(rungs-1))
		}
		e, err := shared(share, key, func() (*Expansion, error) { return s.expand(key.sources), nil })
		if err != nil {
			return Result{}, err
		}
		evals := r.evals
		if r, err = e.sum(ctx, rho, phi, Options{}, slack); err != nil {
			return Result{}, err
		}
		r.evals += evals
		hopeless := !r.meets(tol)
		if r.Beams < r.Sources {
			r.Err += s.unit * size * slack
		}
		r.Err += s.unit * aliasing
		if hopeless || r.meets(tol) {
			break
		}
		slack = min(slack/8, goal*cmplx.Abs(r.Value)/(s.unit*size)/2)
	}
	return r, nil
}

// zone rounds the distance rho down to one of a few, so that many points share weights. Further zones
// need fewer harmonics, which matters when a source is close to the circle.
func zone(reach, rho float64) float64 {
	for gap := 1.0; gap > 1e-6; gap /= 8 {
		if edge := reach * (1 + gap); edge <= rho {
			return edge
		}
	}
	return reach
}

// rungs is the length of the ladder from which the number of sources is taken; the last is 262144.
const rungs = 67

// rung returns 1, 2, ... 6, then 8, 10, 12, 15 and their doubles: few enough to be shared, and quick to transform.
func rung(i int) int {
	if i < 6 {
		return i + 1
	}
	return [4]int{8, 10, 12, 15}[(i-6)%4] << ((i - 6) / 4)
}

// sourcesFor returns the fewest sources on the ladder whose aliasing error is below slack, and that
// error. It returns 0 if there is none.
//
// With M sources, order m of the weights also radiates the orders n = m ± M, m ± 2M, ... of a beam,
// which have the size |Jₙ(kρ̃) Hₙ(kρ)|. That falls with n, in the end as (|ρ̃|/ρ)ⁿ / n.
func (s *spectrum) sourcesFor(rho, slack float64) (sources int, aliasing float64) {
	z, order := scale(k, s.circle.complexRadius()), len(s.plus)-1
	if z == 0 || s.total == 0 {
		return 1, 0
	}
	reach := s.circle.reach()
	gap := (rho - reach) / rho
	sort.Search(rungs, func(i int) bool {
		n := float64(rung(i) - order)
		if n < 1 {
			return false
		}
		multiples := 1 + math.Log1p(1/(float64(rung(i))*gap))
		e := 2 * s.total * multiples * math.Exp(logBesselBound(n, z)+logHankelBound(n, k*rho))
		if e <= slack {
			sources, aliasing = rung(i), e
		}
		return e <= slack
	})
	return sources, aliasing
}
