package aperture

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/internal/quadrule"
)

// Every rule here is a product of two one-dimensional rules. Each takes the phase
// along its own axis, and whatever phase is left over counts as amplitude.

// These bound the nodes along each axis when the integral does not separate.
const (
	maxGridNodes      = 1<<13 + 1
	maxLevinGridNodes = 1<<9 + 1
)

func (s *scene) fixed(ctx context.Context, kind quadrule.Kind, nodes int) (Result, error) {
	if err := errors.Join(s.check(), kind.Check(nodes)); err != nil {
		return Result{}, err
	}
	var sum tally
	var err error
	if scale, factors, ok := s.separate(); ok {
		sum, err = s.productRule(ctx, kind, nodes, factors)
		sum.value *= scale
	} else {
		sum, err = s.gridRule(ctx, kind, nodes)
	}
	if err != nil {
		return Result{}, err
	}
	r, err := Result{Field: s.field(sum.value) * s.centreFactor(), Evals: sum.evals}.checked()
	switch {
	case err != nil:
		return r, err
	case aliases(kind):
		return r, s.aliasing(nodes)
	}
	return r, quadrule.Breakdown(sum.lost)
}

// A tally is a rule's value, with what quadrule.Rule reports of it.
type tally struct {
	value complex128
	evals int
	lost  float64
}

// carrier returns the part of the axis's phase that the rule can take.
func (a axis) carrier(kind quadrule.Kind) axis {
	if kind == quadrule.Filon {
		return a.linearised()
	}
	return a
}

func (a *axis) rulePhase() quadrule.Phase {
	return quadrule.Phase{
		Sample: pointwise(a.theta),
		Slope:  pointwise(func(x float64) float64 { return a.slope(x, 0) }),
		Exact:  a.exactTheta,
	}
}

func pointwise(f func(float64) float64) func(dst, x []float64) error {
	return func(dst, x []float64) error {
		for j, t := range x {
			dst[j] = f(t)
		}
		return nil
	}
}

// productRule multiplies the integrals along the two axes.
func (s *scene) productRule(ctx context.Context, kind quadrule.Kind, nodes int, factors [2]*levin.Formula) (tally, error) {
	sum := tally{value: 1}
	for k, line := range s.axes() {
		half, carrier, factor := line.HalfWidth, line.carrier(kind), factors[k]
		if factor != nil {
			if err := factor.CheckPoles(levin.FormulaPoints(-half, half, factor.Func)); err != nil {
				return sum, alongAxis(k, err)
			}
		}
		rule, err := quadrule.New(ctx, kind, nodes, -half, half, carrier.rulePhase())
		if err != nil {
			return sum, err
		}
		value, lost, err := rule.Integrate(ctx, func(f []complex128, x []float64) error {
			if factor == nil {
				fill(f, 1)
			} else if err := factor.SampleLimits(f, x, -half, half); err != nil {
				return alongAxis(k, err)
			}
			if carrier.Model != line.Model {
				for j, t := range x {
					f[j] *= dd.Of(line.theta(t) - carrier.theta(t)).Cis()
				}
			}
			return nil
		})
		if err != nil {
			return sum, err
		}
		sum = tally{sum.value * value, sum.evals + rule.Evals(), max(sum.lost, lost)}
	}
	return sum, nil
}

// alongAxis words an error in the illumination's factor along axis k.
func alongAxis(k int, err error) error {
	var pole levin.PoleError
	var hole levin.NotFiniteError
	switch name := "xy"[k]; {
	case errors.As(err, &pole):
		return fmt.Errorf("the integral diverges: the illumination has a pole at %c = %.6g", name, pole.X)
	case errors.As(err, &hole):
		return fmt.Errorf("the illumination is not finite at %c = %.6g", name, hole.X)
	}
	return err
}

// A grid maps the nodes (u, v) of two rules to the aperture.
type grid struct {
	outer, inner *quadrule.Rule
	// row sets the points at u and each v, and the phase that the rules apply
	// there. It returns the Jacobian.
	row func(x, y, carried []float64, u float64, v []float64) float64
}

// gridRule sums over every pair of nodes.
func (s *scene) gridRule(ctx context.Context, kind quadrule.Kind, nodes int) (sum tally, err error) {
	limit := maxGridNodes
	if kind.IsLevin() {
		limit = maxLevinGridNodes
	}
	if nodes > limit {
		return sum, fmt.Errorf("this integral does not separate, so the rule takes at most %d nodes along each axis, not %d; aperture.auto has no such limit", limit, nodes)
	}
	makeGrid := s.boxGrid
	if s.isCircle() && !aliases(kind) {
		makeGrid = s.chordGrid
	}
	g, err := makeGrid(ctx, kind, nodes)
	if err != nil {
		return sum, err
	}
	var x, y, carried []float64
	sum.evals = g.outer.Evals() * g.inner.Evals()
	value, lost, err := g.outer.Integrate(ctx, func(rows []complex128, us []float64) error {
		for i, u := range us {
			var jacobian float64
			row, lost, err := g.inner.Integrate(ctx, func(f []complex128, v []float64) error {
				x, y, carried = resize(x, len(v)), resize(y, len(v)), resize(carried, len(v))
				jacobian = g.row(x, y, carried, u, v)
				return s.amplitude(f, x, y, carried)
			})
			if err != nil {
				return err
			}
			rows[i], sum.lost = complex(jacobian, 0)*row, max(sum.lost, lost)
		}
		return nil
	})
	sum.value, sum.lost = value, max(sum.lost, lost)
	return sum, err
}

// amplitude sets f to the integrand at the points (x, y), less the phase that the rules apply.
func (s *scene) amplitude(f []complex128, x, y, carried []float64) (err error) {
	s.sample(f, x, y)
	for j := range f {
		if s.isCircle() && !s.contains(x[j], y[j]) {
			f[j] = 0
			continue
		}
		if cmplx.IsNaN(f[j]) || cmplx.IsInf(f[j]) {
			if f[j], err = s.around(x[j], y[j]); err != nil {
				return err
			}
		}
		theta, falloff := s.relativePhase(x[j], y[j])
		sin, cos := math.Sincos(theta - carried[j])
		f[j] *= complex(falloff*cos, falloff*sin)
	}
	return nil
}

// boxGrid covers the box round the aperture.
func (s *scene) boxGrid(ctx context.Context, kind quadrule.Kind, nodes int) (g grid, err error) {
	a, b := s.extent()
	axes := s.axes()
	across, along := axes[0].carrier(kind), axes[1].carrier(kind)
	if g.outer, err = quadrule.New(ctx, kind, nodes, -a, a, across.rulePhase()); err != nil {
		return g, err
	}
	g.inner, err = quadrule.New(ctx, kind, nodes, -b, b, along.rulePhase())
	g.row = func(x, y, carried []float64, u float64, v []float64) float64 {
		theta := across.theta(u)
		for j, t := range v {
			x[j], y[j], carried[j] = u, t, theta+along.theta(t)
		}
		return 1
	}
	return g, err
}

// chordGrid covers a circle with chords square to the direction of the screen
// point, along which the phase changes least.
func (s *scene) chordGrid(ctx context.Context, kind quadrule.Kind, nodes int) (g grid, err error) {
	radius, turned := s.Radius, axis{s.Setup}
	turned.X, turned.Y = math.Hypot(s.X, s.Y), 0
	line := turned.carrier(kind)
	// A chord at R sin u has half length R cos u, which is smooth at the rim.
	end := math.Pi / 2
	chord := func(u float64) (offset, half, speed float64) {
		sin, cos := math.Sincos(u)
		return radius * sin, radius * cos, radius * cos
	}
	if kind == quadrule.Filon { // whose phase must stay linear
		end = 1
		chord = func(u float64) (offset, half, speed float64) {
			return radius * u, radius * math.Sqrt((1-u)*(1+u)), radius
		}
	}
	offset := func(u float64) float64 {
		offset, _, _ := chord(u)
		return offset
	}
	g.outer, err = quadrule.New(ctx, kind, nodes, -end, end, quadrule.Phase{
		Sample: pointwise(func(u float64) float64 { return line.theta(offset(u)) }),
		Exact:  func(u float64) dd.Float { return line.exactTheta(offset(u)) },
		Slope: pointwise(func(u float64) float64 {
			offset, _, speed := chord(u)
			return line.slope(offset, 0) * speed
		}),
	})
	if err != nil {
		return g, err
	}
	if kind.IsLevin() {
		kind = quadrule.ClenshawCurtis // its limit where the phase stands still
	}
	g.inner, err = quadrule.New(ctx, kind, nodes, -1, 1, quadrule.Phase{Exact: func(float64) dd.Float { return dd.Float{} }})
	cos, sin := s.direction()
	g.row = func(x, y, carried []float64, u float64, v []float64) float64 {
		offset, half, speed := chord(u)
		theta := line.theta(offset)
		for j, t := range v {
			x[j], y[j], carried[j] = offset*cos-half*t*sin, offset*sin+half*t*cos, theta
		}
		return half * speed
	}
	return g, err
}

// direction is the unit vector toward the screen point, or along x if that is on the axis.
func (s *Setup) direction() (x, y float64) {
	if d := math.Hypot(s.X, s.Y); d > 1e-200 {
		return s.X / d, s.Y / d
	}
	return 1, 0
}
