package oscillatory

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/internal/quadrule"
	"github.com/runexp/runexp/methods"
)

// typed is an Integral whose functions are formulas. A formula shows where it
// breaks or peaks, and can be evaluated in extra precision.
type typed struct {
	f, g, dg    levin.Formula
	a, b, omega float64
	scratch     []complex128
}

// These are the imaginary parts, relative to the real, that rounding may leave in a
// real g: that of the arithmetic, and in extra precision that of the constants alone.
const stray, preciseStray = 1e-13, 16 * epsilon

func complexPhase(x float64, g complex128) error {
	return fmt.Errorf("g must be real, but is complex at x = %.6g, where it is %.6g; put its imaginary part into f", x, g)
}

// points returns the places between the ends that need attention, and checks that g is real between them.
func (in *typed) points() ([]float64, error) {
	points := levin.FormulaPoints(min(in.a, in.b), max(in.a, in.b), in.f.Func, in.g.Func)
	shares := [...]float64{0.03, 0.21, 0.44, 0.62, 0.81, 0.98}
	x := make([]float64, 0, len(shares)*len(points))
	for i, end := range points[1:] {
		for _, t := range shares {
			x = append(x, points[i]*(1-t)+end*t)
		}
	}
	values := in.buffer(len(x))
	in.g.Sample(values, x)
	return points, in.checkReal(values, x)
}

func (in *typed) checkReal(values []complex128, x []float64) error {
	var size float64
	for _, g := range values {
		if finite(real(g)) {
			size = max(size, math.Abs(real(g)))
		}
	}
	for j, g := range values {
		if imag(g) == 0 {
			continue
		}
		// A large omega makes even a slight loss matter.
		_, im, full := expr.Extended(in.g.Func, dd.Of(x[j]))
		if math.Abs(imag(g)) > stray*size || full && math.Abs(im.Hi) > preciseStray*size {
			return complexPhase(x[j], g)
		}
	}
	return nil
}

func (in *typed) buffer(n int) []complex128 {
	in.scratch = slices.Grow(in.scratch[:0], n)[:n]
	return in.scratch
}

func (in *typed) differentiate() (err error) {
	if in.dg.Func, err = in.g.Derivative(0); err != nil {
		return fmt.Errorf("g cannot be differentiated: %w", err)
	}
	return nil
}

// phase returns omega g(x), and a bound on its error.
func (in *typed) phase(x float64) (theta dd.Float, doubt float64) {
	g, im, full := expr.Extended(in.g.Func, dd.Of(x))
	// At the end of its domain, as in sqrt(2-x^2) at sqrt(2), rounding can take g off the real line.
	if !(math.Abs(im.Hi) <= 1e-6*(1+math.Abs(g.Hi))) {
		return dd.Of(math.NaN()), 0
	}
	theta = g.Times(in.omega)
	switch {
	case !full:
		doubt = 4 * epsilon * math.Abs(theta.Hi)
	case g.Lo != 0:
		doubt = 4 * epsilon * epsilon * math.Abs(theta.Hi)
	}
	return theta, doubt
}

// slope returns omega times a value of g', or NaN if that is not real.
func (in *typed) slope(dg complex128) float64 {
	if math.Abs(imag(dg)) > stray*(1+math.Abs(real(dg))) {
		return math.NaN()
	}
	return in.omega * real(dg)
}

func (in *typed) auto(ctx context.Context, tol, absTol float64) (Result, error) {
	points, err := in.points()
	if err == nil {
		err = in.differentiate()
	}
	// A phase that blows up too can make a pole integrable, which the integrator finds out.
	if err == nil && len(expr.Breaks(in.g.Func)) == 0 {
		err = in.f.CheckPoles(points)
	}
	if err != nil {
		return Result{}, err
	}
	r, err := adapt(ctx, &levin.Integrand{
		Points: points,
		Phase:  in.phase,
		Sample: func(f []complex128, slope, _, x []float64) error {
			in.dg.Sample(f, x)
			for j, dg := range f {
				slope[j] = in.slope(dg)
			}
			in.f.Sample(f, x)
			return nil
		},
		Precise: func(x dd.Float) (complex128, float64) { return in.f.Precise(x), in.slope(in.dg.Precise(x)) },
	}, in.a > in.b, tol, absTol)
	return r, in.blame(err)
}

// blame says which of the user's formulas has no value.
func (in *typed) blame(err error) error {
	var at levin.NotFiniteError
	if !errors.As(err, &at) {
		return err
	}
	x := complex(at.X, 0)
	switch f, g := in.f.Eval(x), in.g.Eval(x); {
	case !finite(cmplx.Abs(f)):
		return fmt.Errorf("%w: f is %v there", err, f)
	case !finite(cmplx.Abs(g)):
		return fmt.Errorf("%w: g is %v there", err, g)
	case imag(g) != 0:
		return complexPhase(at.X, g)
	}
	return fmt.Errorf("%w: the derivative of g has no value there, or a product overflows", err)
}

func (in *typed) fixed(ctx context.Context, rule Rule, nodes int) (Result, error) {
	points, err := in.points()
	if err == nil {
		err = in.f.CheckPoles(points)
	}
	if err == nil && rule == Filon {
		err = checkLinear(func(x float64) float64 { return real(in.g.Eval(complex(x, 0))) }, points)
	}
	if err != nil {
		return Result{}, err
	}
	phase := quadrule.Phase{
		Sample: func(theta, x []float64) error { return in.scaled(&in.g, theta, x) },
		Slope: func(slope, x []float64) error {
			if err := in.differentiate(); err != nil {
				return err
			}
			return in.scaled(&in.dg, slope, x)
		},
		Exact: in.phaseLimit,
	}
	r, err := apply(ctx, rule, nodes, in.a, in.b, phase, func(f []complex128, x []float64) error {
		return in.f.SampleLimits(f, x, in.a, in.b)
	})
	return r, in.blame(err)
}

// scaled sets dst to omega times g or its derivative.
func (in *typed) scaled(g *levin.Formula, dst, x []float64) error {
	values := in.buffer(len(x))
	if err := g.SampleLimits(values, x, in.a, in.b); err != nil {
		return err
	}
	for j, v := range values {
		if math.Abs(imag(v)) > 1e-6*(1+math.Abs(real(v))) {
			return complexPhase(x[j], in.g.Eval(complex(x[j], 0)))
		}
		dst[j] = in.omega * real(v)
	}
	return nil
}

// phaseLimit is the phase at x, or its limit there, or NaN.
func (in *typed) phaseLimit(x float64) dd.Float {
	theta, _ := in.phase(x)
	if limit := [1]float64{}; !theta.IsFinite() && in.scaled(&in.g, limit[:], []float64{x}) == nil {
		return dd.Of(limit[0])
	}
	return theta
}

func typedAt(p methods.Point) *typed {
	return &typed{
		f: levin.Formula{Func: p.Expression("f")}, g: levin.Formula{Func: p.Expression("g")},
		a: p.Float("a"), b: p.Float("b"), omega: p.Float("omega"),
	}
}
