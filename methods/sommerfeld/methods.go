package sommerfeld

import (
	"context"
	"errors"

	"github.com/runexp/runexp/internal/spherical"
	"github.com/runexp/runexp/methods"
)

// Methods returns the declarations of the sommerfeld family.
func Methods() []*methods.Method {
	terms := methods.Param{
		Name: "terms", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1), Limit: spherical.MaxTerms, Refine: methods.Up,
		Doc:     "Terms of the series, from degree 0; without it, as many as tol needs",
		Example: "[5, 10, 20]",
	}
	nodes := methods.Param{
		Name: "nodes", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1), Limit: maxNodes, Refine: methods.Up,
		Doc:     "Gauss nodes along the image; without it, as many as tol needs",
		Example: "[8, 16, 32]",
	}
	standing := declare("standing", "The series as published, in Legendre functions Q: a standing wave, not the Sommerfeld integral",
		func(_ context.Context, in Integral, p methods.Point) (Result, error) {
			return in.Standing(p.Int("terms"), p.Float("tol"))
		}, terms, tolerance(1e-10))
	completed := declare("spherical", "The spherical-wave series, completed by derivatives with respect to the degree",
		func(_ context.Context, in Integral, p methods.Point) (Result, error) {
			return in.Spherical(p.Int("terms"), p.Float("tol"))
		}, terms, tolerance(1e-10))
	standing.Citation, completed.Citation = spherical.Citation, spherical.Citation

	asymptotic := declare("asymptotic", "Norton's ground wave, through the Faddeeva function; its error falls as 1/distance",
		func(_ context.Context, in Integral, _ methods.Point) (Result, error) { return in.Asymptotic() })
	asymptotic.Params[0].Example = "[100, 1000, 10000]"

	return []*methods.Method{
		declare("auto", "The Sommerfeld integral of an impedance plane, at a cost that does not grow with distance",
			func(_ context.Context, in Integral, p methods.Point) (Result, error) { return in.Auto(p.Float("tol")) },
			tolerance(1e-11)),
		standing,
		completed,
		declare("quadrature", "Quadrature along a path above the real axis, with an extrapolated tail",
			func(ctx context.Context, in Integral, p methods.Point) (Result, error) {
				return in.Quadrature(ctx, p.Float("tol"))
			}, tolerance(1e-10)),
		declare("image", "The exact line image, integrated along a path on which it decays",
			func(ctx context.Context, in Integral, p methods.Point) (Result, error) {
				if p.Has("nodes") {
					return in.ImageNodes(p.Int("nodes"))
				}
				return in.Image(ctx, p.Float("tol"))
			}, nodes, tolerance(1e-11)),
		asymptotic,
	}
}

func tolerance(value float64) methods.Param {
	return methods.Param{Name: "tol", Type: methods.Float, Default: value, Domain: methods.Above(0), Refine: methods.Down, Doc: "Relative tolerance"}
}

func declare(name, summary string, eval func(context.Context, Integral, methods.Point) (Result, error), knobs ...methods.Param) *methods.Method {
	params := []methods.Param{
		{Name: "k_rho", Type: methods.Float, Domain: methods.AtLeast(0), Example: "[0, 1, 3]", Doc: "Horizontal distance times the wavenumber"},
		{Name: "k_z", Type: methods.Float, Domain: methods.AtLeast(0), Example: "1", Doc: "Heights of source and receiver above ground, added, times the wavenumber"},
		{Name: "eta", Type: methods.Complex, Example: `"0.25+0.05i"`, Doc: "Surface impedance over that of free space, with a real part >= 0"},
		{Name: "bessel", Type: methods.Int, Default: 0, Domain: methods.Between(0, 1), Doc: "Order of the Bessel function: 0 for I0, 1 for I1"},
	}
	return &methods.Method{
		Name:     "sommerfeld." + name,
		Summary:  summary,
		Citation: spherical.Comparison,
		Params:   append(params, knobs...),
		Outputs:  []methods.Output{{Name: "value", Type: methods.Complex, Doc: "The integral, for the time factor exp(+iωt)"}},
		Point: func(ctx context.Context, p methods.Point) error {
			res, err := eval(ctx, Integral{p.Float("k_rho"), p.Float("k_z"), p.Complex("eta"), p.Int("bessel")}, p)
			if err == nil || errors.Is(err, methods.ErrInaccurate) {
				p.SetComplex("value", res.Value)
				p.SetEstimate(res.Err)
				p.SetEvals(res.Evals)
			}
			return err
		},
	}
}
