package aperture

import (
	"fmt"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/methods"
)

// A scene is a setup with its illumination, which may be a formula. One goroutine uses it.
type scene struct {
	Setup
	formula methods.Func // in x and y; nil for Setup.Illumination
	args    [2][]complex128
}

func (s Setup) lit(formula methods.Func) *scene { return &scene{Setup: s, formula: formula} }

// uniform returns the illumination, if it is the same everywhere.
func (s *scene) uniform() (value complex128, ok bool) {
	if s.formula == nil {
		return 1, s.Illumination == nil
	}
	if expr.DependsOn(s.formula, 0) || expr.DependsOn(s.formula, 1) {
		return 0, false
	}
	return s.formula.Eval(0, 0), true
}

func (s *scene) check() error {
	if value, ok := s.uniform(); ok && !finite(cmplx.Abs(value)) {
		return fmt.Errorf("the illumination is not finite: it is %v", value)
	}
	return s.Setup.check()
}

// separate writes the illumination as scale u(x) v(y), if the integral too is then
// a product of two. The factors are nil for a uniform one.
func (s *scene) separate() (scale complex128, factors [2]*levin.Formula, ok bool) {
	if s.isCircle() || s.Model == Huygens {
		return 0, factors, false
	}
	if scale, ok = s.uniform(); ok || s.formula == nil {
		return scale, factors, ok
	}
	u, v, ok := expr.Separate(s.formula)
	return 1, [2]*levin.Formula{{Func: u}, {Func: v}}, ok
}

// sample sets dst to the illumination at the points (x, y).
func (s *scene) sample(dst []complex128, x, y []float64) {
	switch {
	case s.formula != nil:
		s.evaluate(s.formula, dst, x, y)
	case s.Illumination != nil:
		for j := range dst {
			dst[j] = s.Illumination(x[j], y[j])
		}
	default:
		fill(dst, 1)
	}
}

// evaluate is sample for any formula in x and y.
func (s *scene) evaluate(f methods.Func, dst []complex128, x, y []float64) {
	for k, reals := range [2][]float64{x, y} {
		s.args[k] = resize(s.args[k], len(dst))
		for j := range dst {
			s.args[k][j] = complex(reals[j], 0)
		}
	}
	f.EvalSlice(dst, s.args[:]...)
}

// around stands in for the illumination at a node where it has no value, as
// sin(r)/r has none at the centre: the mean of its neighbours, if they stay bounded.
func (s *scene) around(x, y float64) (complex128, error) {
	a, b := s.extent()
	ring := func(share float64) (mean complex128, size float64) {
		dx, dy := share*a, 0.7*share*b
		var values [4]complex128
		s.sample(values[:], []float64{x + dx, x - dx, x + dx/2, x - dx/2}, []float64{y + dy, y - dy, y - dy, y + dy})
		for _, v := range values {
			mean, size = mean+v/4, size+cmplx.Abs(v)
		}
		return mean, size
	}
	near, nearSize := ring(1e-5)
	far, farSize := ring(2e-5)
	if !(nearSize <= 1.01*farSize && finite(farSize)) {
		return 0, notFinite(x, y)
	}
	return (4*near - far) / 3, nil
}

func notFinite(x, y float64) error {
	return fmt.Errorf("the illumination is not finite, or has a pole, near x = %.6g, y = %.6g", x, y)
}

func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

func fill[T any](dst []T, v T) {
	for j := range dst {
		dst[j] = v
	}
}
