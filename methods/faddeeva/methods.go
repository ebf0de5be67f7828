package faddeeva

import (
	"context"

	"github.com/runexp/runexp/internal/errfunc/paper"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/fresnel"
)

// Methods declares the faddeeva.* methods.
func Methods() []*methods.Method {
	z := methods.Param{Name: "z", Type: methods.Complex, Doc: "The argument",
		Example: "{ re = { from = -4, to = 4, count = 17 }, im = [0, 0.5, 1] }"}
	terms := func(standard int, doc string) methods.Param {
		return methods.Param{Name: "terms", Type: methods.Int, Default: standard, Domain: methods.AtLeast(1),
			Limit: 4096, Refine: methods.Up, Doc: doc}
	}
	value := []methods.Output{{Name: "value", Type: methods.Complex, Doc: "w(z) = exp(-z^2) erfc(-iz)"}}

	return []*methods.Method{{
		Name:     "faddeeva.auto",
		Summary:  "The Faddeeva function to double precision in the whole plane, vectorized",
		Citation: paper.Replaces,
		Params:   []methods.Param{z},
		Outputs:  value,
		Batch: func(_ context.Context, b methods.Batch) error {
			WBatch(b.OutComplexes("value"), b.Complexes("z"))
			return nil
		},
	}, {
		Name:     "faddeeva.exact",
		Summary:  "The Faddeeva function correctly rounded, in arbitrary precision",
		Citation: paper.Replaces,
		Params:   []methods.Param{z},
		Outputs:  value,
		Point: func(_ context.Context, p methods.Point) error {
			p.SetComplex("value", Exact(p.Complex("z")))
			return nil
		},
	}, {
		Name:     "faddeeva.fresnel",
		Summary:  "The Faddeeva function from the Fresnel integral, by the paper's method",
		Citation: paper.Citation,
		Params:   []methods.Param{z, paper.Switch(), paper.Precision()},
		Outputs:  value,
		Point:    fresnelPoint,
	}, {
		Name:     "faddeeva.weideman",
		Summary:  "The Faddeeva function by Weideman's polynomial in (L+iz)/(L-iz)",
		Citation: paper.Replaces,
		Params:   []methods.Param{z, terms(40, "Number of the polynomial's coefficients")},
		Outputs:  value,
		Point:    rulePoint(Weideman),
	}, {
		Name:     "faddeeva.trapezoid",
		Summary:  "The Faddeeva function by the modified trapezoid rule of Al Azah and Chandler-Wilde",
		Citation: paper.Replaces,
		Params:   []methods.Param{z, terms(11, "N: the sum runs over the nodes 0 to N, with the step sqrt(pi/(N+1))")},
		Outputs:  value,
		Point:    rulePoint(Trapezoid),
	}}
}

func fresnelPoint(_ context.Context, p methods.Point) error {
	in := fresnel.Float64
	if paper.Single(p) {
		in = fresnel.Float32
	}
	s := ByFresnel(p.Complex("z"), p.Float("switch"), in)
	return paper.Report(p, paper.Result{Value: s.Value, Terms: s.Terms, Truncation: s.Truncation, Rounding: s.Rounding})
}

func rulePoint(rule func(terms int) func(complex128) complex128) func(context.Context, methods.Point) error {
	return func(_ context.Context, p methods.Point) error {
		terms := p.Int("terms")
		w, err := p.Shared(terms, func() (any, error) { return rule(terms), nil })
		if err != nil {
			return err
		}
		p.SetComplex("value", w.(func(complex128) complex128)(p.Complex("z")))
		return nil
	}
}
