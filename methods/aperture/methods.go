package aperture

import (
	"context"
	"errors"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/quadrule"
	"github.com/runexp/runexp/methods"
)

// models is in the order of the Model constants.
var models = []string{"fraunhofer", "fresnel", "huygens"}

// Methods declares the aperture.* methods.
func Methods() []*methods.Method {
	levin := fixedMethod("levin", quadrule.LevinSVD, "Levin collocation at Chebyshev-Lobatto nodes along each axis", "5")
	levin.Params, levin.Citation = append(levin.Params, quadrule.SolverParam()), quadrule.Paper

	auto := declare("auto", "Adaptive Levin collocation across the curves of equal phase, for any model, shape and illumination",
		func(ctx context.Context, s *scene, p methods.Point) (Result, error) {
			r, err := s.auto(ctx, p.Float("tol"))
			p.SetEstimate(p.Float("incident") * r.Err * (2*cmplx.Abs(r.Field) + r.Err))
			return r, err
		})
	auto.Citation = quadrule.AdaptivePaper
	auto.Params = append(auto.Params, methods.Param{
		Name: "tol", Type: methods.Float, Doc: "relative tolerance of the intensity", Default: 1e-10, Domain: methods.Above(0), Refine: methods.Down,
	})

	return []*methods.Method{
		uniformMethod("rectangle", quadrule.Rectangle, "Left rectangles on a uniform grid"),
		uniformMethod("trapezoid", quadrule.Trapezoid, "Trapezoids on a uniform grid"),
		fixedMethod("gauss", quadrule.Gauss, "The Gauss-Legendre rule along each axis", "[8, 16, 32]"),
		fixedMethod("filon", quadrule.Filon, "Filon's rule along each axis, exact for the linear part of the phase", "5"),
		levin,
		auto,
		declare("exact", "The closed form under uniform illumination: sinc, Airy or Fresnel integrals, or the axis of a circle",
			func(_ context.Context, s *scene, _ methods.Point) (Result, error) { return s.exact() }),
	}
}

func declare(name, summary string, compute func(context.Context, *scene, methods.Point) (Result, error)) *methods.Method {
	length := func(name, doc, example string, optional bool) methods.Param {
		return methods.Param{Name: name, Type: methods.Float, Unit: "m", Doc: doc, Domain: methods.Above(0), Example: example, Optional: optional}
	}
	return &methods.Method{
		Name:     "aperture." + name,
		Summary:  summary,
		Citation: "Added to the methods of " + quadrule.Paper,
		Params: []methods.Param{
			length("wavelength", "of the incident plane wave", "1e-6", false),
			length("half_width", "of a rectangle, along x", "0.01", true),
			length("half_height", "of a rectangle, along y", "0.01", true),
			length("radius", "of a circle", "", true),
			length("distance", "from the aperture to the screen", "1000", false),
			{Name: "screen_x", Type: methods.Float, Unit: "m", Doc: "where on the screen, from the axis", Default: 0.0, Example: "[0, 0.0715, 0.123]"},
			{Name: "screen_y", Type: methods.Float, Unit: "m", Doc: "likewise", Default: 0.0},
			{Name: "incident", Type: methods.Float, Doc: "the incident intensity, in any unit", Default: 1.0, Domain: methods.AtLeast(0)},
			{Name: "model", Type: methods.String, Doc: "the path to the screen: linear, quadratic or exact", Default: models[Fraunhofer], Choices: models},
			{Name: "shape", Type: methods.String, Doc: "of the aperture", Default: "rectangle", Choices: []string{"rectangle", "circle"}},
			{Name: "illumination", Type: methods.Expression, Vars: []string{"x", "y"}, Doc: "the complex amplitude in the aperture, with x and y in metres from its centre", Default: "1"},
		},
		Outputs: []methods.Output{
			{Name: "intensity", Type: methods.Float, Doc: "incident times the squared size of the field", Primary: true},
			{Name: "field", Type: methods.Complex, Doc: "for an incident amplitude of 1, without the carrier exp(ikZ)"},
		},
		Requires: requireSize,
		Point: func(ctx context.Context, p methods.Point) error {
			s, err := sceneAt(p)
			if err != nil {
				return err
			}
			r, err := compute(ctx, s, p)
			if err != nil && !errors.Is(err, methods.ErrInaccurate) {
				return err
			}
			intensity := p.Float("incident") * r.Intensity()
			if !finite(intensity) {
				return errOverflow
			}
			p.SetFloat("intensity", intensity)
			p.SetComplex("field", r.Field)
			if r.Evals > 0 {
				p.SetEvals(r.Evals)
			}
			return err
		},
	}
}

func requireSize(given func(string) bool) error {
	if given("radius") || given("half_width") && given("half_height") {
		return nil
	}
	return errors.New(`give half_width and half_height, or else radius with shape = "circle"`)
}

func sceneAt(p methods.Point) (*scene, error) {
	s := Setup{
		Model:      Model(slices.Index(models, p.Text("model"))),
		Wavelength: p.Float("wavelength"), Distance: p.Float("distance"), X: p.Float("screen_x"), Y: p.Float("screen_y"),
	}
	switch circle := p.Text("shape") == "circle"; {
	case circle && !p.Has("radius"):
		return nil, errors.New("a circle needs a radius")
	case circle:
		s.Radius = p.Float("radius")
	case !p.Has("half_width") || !p.Has("half_height"):
		return nil, errors.New(`a rectangle needs half_width and half_height; radius goes with shape = "circle"`)
	default:
		s.HalfWidth, s.HalfHeight = p.Float("half_width"), p.Float("half_height")
	}
	return s.lit(p.Expression("illumination")), nil
}

const nodesDoc = "the number of nodes along each axis"

func fixedMethod(name string, kind quadrule.Kind, summary, nodes string) *methods.Method {
	m := declare(name, summary, func(ctx context.Context, s *scene, p methods.Point) (Result, error) {
		return s.fixed(ctx, kind.At(p), p.Int("nodes"))
	})
	m.Params = append(m.Params, kind.NodesParam(nodesDoc, nodes))
	return m
}

// uniformMethod declares a rule that aliases, and whose nodes may come from the paper's step rule.
func uniformMethod(name string, kind quadrule.Kind, summary string) *methods.Method {
	nodesParam := kind.NodesParam(nodesDoc, "[21, 41, 81]")
	nodesParam.Optional = true
	m := declare(name, summary, func(ctx context.Context, s *scene, p methods.Point) (r Result, err error) {
		nodes := p.Int("nodes")
		if !p.Has("nodes") {
			if nodes, err = s.stepRule(p.Float("alpha"), p.Float("screen_max"), nodesParam.Limit); err != nil {
				return r, err
			}
		}
		half, _ := s.extent()
		p.SetInt("nodes_used", nodes)
		p.SetFloat("alias_period", s.aliasPeriod(half, nodes))
		return s.fixed(ctx, kind, nodes)
	})
	m.Citation = quadrule.Paper
	m.Params = append(m.Params, nodesParam,
		methods.Param{Name: "alpha", Type: methods.Float, Optional: true, Domain: methods.Above(0), Refine: methods.Up,
			Doc: "in place of nodes: the step along x is distance/(alpha k screen_max), to the nearest whole number of nodes"},
		methods.Param{Name: "screen_max", Type: methods.Float, Unit: "m", Optional: true, Domain: methods.Above(0),
			Doc: "with alpha: the farthest screen_x that the step must serve"})
	m.Outputs = append(m.Outputs,
		methods.Output{Name: "nodes_used", Type: methods.Int, Doc: "along each axis"},
		methods.Output{Name: "alias_period", Type: methods.Float, Unit: "m", Doc: "the interval in screen_x at which the grid repeats the pattern"})
	m.Requires = func(given func(string) bool) error {
		if !given("nodes") && (!given("alpha") || !given("screen_max")) {
			return errors.New("give nodes, or else alpha and screen_max")
		}
		return requireSize(given)
	}
	return m
}
