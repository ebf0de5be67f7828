package fresnel

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/errfunc/paper"
	"github.com/runexp/runexp/methods"
)

// Methods declares the fresnel.* and fresnel_zero.* methods.
func Methods() []*methods.Method {
	x := func(example string) methods.Param {
		return methods.Param{Name: "x", Type: methods.Complex, Doc: "The upper limit of the integral", Example: example}
	}
	anyX := x("{ re = { from = 0, to = 6, count = 25 }, im = [-0.5, 0, 0.5] }")
	smallX := x("{ re = { from = 0, to = 3, count = 13 }, im = [-0.5, 0, 0.5] }")
	largeX := x("{ re = { from = 3, to = 6, count = 13 }, im = [-0.5, 0, 0.5] }")
	form := methods.Param{Name: "form", Type: methods.String, Default: "f", Choices: []string{"f", "normalized"},
		Doc: "The integrand: exp(-i t^2) for f, or exp(-i pi t^2/2) for normalized, which gives C - iS"}
	terms := func(doc string) methods.Param {
		return methods.Param{Name: "terms", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1),
			Limit: 100_000, Refine: methods.Up, Doc: doc}
	}
	seriesTerms := terms("Number of terms; without it, all that change the sum")
	value := []methods.Output{{Name: "value", Type: methods.Complex, Doc: "The integral from 0 to x"}}

	return []*methods.Method{{
		Name:     "fresnel.series",
		Summary:  "The Fresnel integral by its Taylor series, for small |x|",
		Citation: paper.Citation,
		Params:   []methods.Param{smallX, form, seriesTerms, paper.Precision()},
		Outputs:  value,
		Point:    byTerms(Series),
	}, {
		Name:     "fresnel.parts",
		Summary:  "The Fresnel integral by the series from integration by parts, for small |x|",
		Citation: paper.Citation,
		Params:   []methods.Param{smallX, form, seriesTerms, paper.Precision()},
		Outputs:  value,
		Point:    byTerms(Parts),
	}, {
		Name:     "fresnel.asymptotic",
		Summary:  "The Fresnel integral by its asymptotic series, for large |x|",
		Citation: paper.Citation,
		Params:   []methods.Param{largeX, form, terms("Most terms to take; the series never goes past its smallest"), paper.Precision()},
		Outputs:  value,
		Point:    byTerms(Asymptotic),
	}, {
		Name:     "fresnel.hybrid",
		Summary:  "The paper's method: the Taylor series inside a circle, the asymptotic series outside",
		Citation: paper.Citation,
		Params:   []methods.Param{anyX, form, paper.Switch(), paper.Precision()},
		Outputs:  value,
		Point: func(_ context.Context, p methods.Point) error {
			return expand(p, 0, func(x complex128, in Precision) Sum { return Hybrid(x, p.Float("switch"), in) })
		},
	}, {
		Name:     "fresnel.auto",
		Summary:  "The Fresnel integral to double precision in the whole plane, vectorized",
		Citation: paper.Replaces,
		Params:   []methods.Param{anyX, form},
		Outputs:  value,
		Batch:    auto,
	}, {
		Name:     "fresnel.exact",
		Summary:  "The Fresnel integral correctly rounded, in arbitrary precision",
		Citation: paper.Replaces,
		Params:   []methods.Param{anyX, form},
		Outputs:  value,
		Point:    exactPoint,
	}, {
		Name:     "fresnel_zero.auto",
		Summary:  "The nth zero of the Fresnel integral above the positive real axis",
		Citation: "The zeros of table 5 in " + paper.Citation,
		Params: []methods.Param{{Name: "n", Type: methods.Int, Domain: methods.AtLeast(1),
			Doc: "Which zero, counted from the origin", Example: "{ from = 1, to = 10, step = 1 }"}},
		Outputs: []methods.Output{{Name: "value", Type: methods.Complex, Doc: "The x at which f(x) = 0"}},
		Point: func(_ context.Context, p methods.Point) error {
			p.SetComplex("value", Zero(p.Int("n")))
			return nil
		},
	}}
}

func auto(_ context.Context, b methods.Batch) error {
	batch := FBatch
	if b.Text("form") == "normalized" {
		batch = NormalizedBatch
	}
	batch(b.OutComplexes("value"), b.Complexes("x"))
	return nil
}

func exactPoint(_ context.Context, p methods.Point) error {
	f := Exact
	if p.Text("form") == "normalized" {
		f = ExactNormalized
	}
	p.SetComplex("value", f(p.Complex("x")))
	return nil
}

func byTerms(expansion func(complex128, int, Precision) Sum) func(context.Context, methods.Point) error {
	return func(_ context.Context, p methods.Point) error {
		terms := p.Int("terms")
		return expand(p, terms, func(x complex128, in Precision) Sum { return expansion(x, terms, in) })
	}
}

// expand evaluates an expansion of f in the point's form and precision. terms is
// the number that the user asked for, or 0.
func expand(p methods.Point, terms int, expansion func(complex128, Precision) Sum) error {
	x, k := p.Complex("x"), 1.0
	if p.Text("form") == "normalized" {
		k = math.SqrtPi / math.Sqrt2
	}
	in := Float64
	if paper.Single(p) {
		in = Float32
	}
	s := expansion(complex(real(x)*k, imag(x)*k), in)
	if in == Float32 && x != 0 {
		s.Rounding += math.SmallestNonzeroFloat32 // x itself may underflow
	}
	return paper.Report(p, paper.Result{
		Value:      complex(real(s.Value)/k, imag(s.Value)/k),
		Terms:      s.Terms,
		Truncation: s.Truncation / k,
		Rounding:   s.Rounding / k,
		Floor:      min(1, cmplx.Abs(x)),
		FixedTerms: s.Terms == terms, // not if the series stopped sooner
	})
}
