package fresnel

import (
	"context"

	"github.com/runexp/runexp/methods"
)

// Methods declares the fresnel.* and fresnel_zero.* methods.
func Methods() []*methods.Method {
	params := []methods.Param{
		{Name: "x", Type: methods.Complex, Doc: "The upper limit of the integral",
			Example: "{ re = { from = 2, to = 3, count = 11 }, im = [-0.5, 0, 0.5] }"},
		{Name: "form", Type: methods.String, Default: "f", Choices: []string{"f", "normalized"},
			Doc: "The integrand: exp(-i t^2) for f, exp(-i pi t^2/2) for normalized, which gives C - iS"},
	}
	value := []methods.Output{{Name: "value", Type: methods.Complex, Doc: "The integral from 0 to x"}}
	return []*methods.Method{{
		Name:    "fresnel.auto",
		Summary: "The Fresnel integral to double precision in the whole plane, vectorized",
		Params:  params,
		Outputs: value,
		Batch: func(_ context.Context, b methods.Batch) error {
			batch := FBatch
			if b.Text("form") == "normalized" {
				batch = NormalizedBatch
			}
			batch(b.OutComplexes("value"), b.Complexes("x"))
			return nil
		},
	}, {
		Name:    "fresnel.exact",
		Summary: "The Fresnel integral correctly rounded, in arbitrary precision",
		Params:  params,
		Outputs: value,
		Point: func(_ context.Context, p methods.Point) error {
			f := Exact
			if p.Text("form") == "normalized" {
				f = ExactNormalized
			}
			p.SetComplex("value", f(p.Complex("x")))
			return nil
		},
	}}
}
