// Package oscillatory integrates f(x) exp(iω g(x)) over an interval, by fixed rules
// or adaptively.
package oscillatory

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/internal/quadrule"
)

// Integral is that of F(x) exp(i Omega G(x)) from A to B. B may be less than A.
type Integral struct {
	F           func(x float64) complex128
	G           func(x float64) float64
	DG          func(x float64) float64 // the derivative of G, for Auto and Levin's rules
	A, B, Omega float64

	// Breaks tells Auto of places where F or G has a jump, a kink, a singularity
	// or a narrow peak. It finds most by itself, but not one that no sample touches.
	Breaks []float64
}

// Result is the value of an integral.
type Result struct {
	Value complex128
	Err   float64 // Auto's estimate of its absolute error; 0 for a fixed rule
	Evals int     // the number of points at which F was evaluated
}

// Rule is a fixed-order rule.
type Rule string

// The rules. Rectangle, Trapezoid, Simpson and Filon use evenly spaced nodes, of
// which left rectangles leave out the last. Filon needs a linear G. Levin solves
// its system by truncated SVD; LevinLU breaks down as Omega G' goes to zero.
const (
	Rectangle      = Rule(quadrule.Rectangle)
	Trapezoid      = Rule(quadrule.Trapezoid)
	Simpson        = Rule(quadrule.Simpson)
	Gauss          = Rule(quadrule.Gauss)
	ClenshawCurtis = Rule(quadrule.ClenshawCurtis)
	Filon          = Rule(quadrule.Filon)
	Levin          = Rule(quadrule.LevinSVD)
	LevinQR        = Rule(quadrule.LevinQR)
	LevinLU        = Rule(quadrule.LevinLU)
)

// Auto integrates to the relative tolerance tol by adaptive Levin collocation, at a
// cost that grows at most as log Omega. An integral whose terms cancel to zero, within
// 1e-12 of their size, is accepted too, since it can meet no relative tolerance.
//
// If the tolerance is missed, the result is still set and the error matches
// methods.ErrInaccurate. G is taken to be good to one rounding, which limits the
// relative accuracy to about 1e-16 Omega G.
func (in Integral) Auto(ctx context.Context, tol float64) (Result, error) {
	if err := in.check(true); err != nil {
		return Result{}, err
	}
	a, b := min(in.A, in.B), max(in.A, in.B)
	points := []float64{a, b}
	for _, x := range in.Breaks {
		if a < x && x < b {
			points = append(points, x)
		}
	}
	slices.Sort(points)
	return adapt(ctx, &levin.Integrand{
		Points: points,
		Sample: func(f []complex128, slope, _, x []float64) error {
			for j, t := range x {
				f[j], slope[j] = in.F(t), in.Omega*in.DG(t)
			}
			return nil
		},
		Phase: func(x float64) (dd.Float, float64) {
			theta := dd.Product(in.Omega, in.G(x))
			return theta, epsilon * math.Abs(theta.Hi)
		},
	}, in.A > in.B, tol, acceptNulls)
}

// Fixed applies a rule with that many nodes. It returns the rule's value, however
// far that is from the integral. When LevinLU breaks down, the result is still set
// and the error matches methods.ErrInaccurate.
func (in Integral) Fixed(ctx context.Context, rule Rule, nodes int) (Result, error) {
	if err := in.check(quadrule.Kind(rule).IsLevin()); err != nil {
		return Result{}, err
	}
	scaled := func(g func(float64) float64) func(dst, x []float64) error {
		return func(dst, x []float64) error {
			for j, t := range x {
				if dst[j] = in.Omega * g(t); !finite(dst[j]) {
					return levin.NotFiniteError{X: t}
				}
			}
			return nil
		}
	}
	if rule == Filon {
		if err := checkLinear(in.G, []float64{in.A, in.B}); err != nil {
			return Result{}, err
		}
	}
	phase := quadrule.Phase{
		Sample: scaled(in.G),
		Slope:  scaled(in.DG),
		Exact:  func(x float64) dd.Float { return dd.Product(in.Omega, in.G(x)) },
	}
	return apply(ctx, rule, nodes, in.A, in.B, phase, func(f []complex128, x []float64) error {
		for j, t := range x {
			if f[j] = in.F(t); !finite(cmplx.Abs(f[j])) {
				return levin.NotFiniteError{X: t}
			}
		}
		return nil
	})
}

func (in Integral) check(needsSlope bool) error {
	switch {
	case in.F == nil || in.G == nil:
		return errors.New("the integral needs F and G")
	case needsSlope && in.DG == nil:
		return errors.New("this method needs DG, the derivative of G")
	case !finite(in.A) || !finite(in.B) || !finite(in.Omega):
		return errors.New("the ends of the interval and Omega must be finite")
	}
	return nil
}

const epsilon = 0x1p-52

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
