package faddeeva

import (
	"context"

	"github.com/runexp/runexp/methods"
)

// Methods declares the faddeeva.* methods.
func Methods() []*methods.Method {
	z := methods.Param{Name: "z", Type: methods.Complex, Doc: "The argument",
		Example: "{ re = { from = -4, to = 4, count = 17 }, im = [0, 0.5, 1] }"}
	value := []methods.Output{{Name: "value", Type: methods.Complex, Doc: "w(z) = exp(-z^2) erfc(-iz)"}}
	return []*methods.Method{{
		Name:    "faddeeva.auto",
		Summary: "The Faddeeva function to double precision in the whole plane, vectorized",
		Params:  []methods.Param{z},
		Outputs: value,
		Batch: func(_ context.Context, b methods.Batch) error {
			WBatch(b.OutComplexes("value"), b.Complexes("z"))
			return nil
		},
	}, {
		Name:    "faddeeva.exact",
		Summary: "The Faddeeva function correctly rounded, in arbitrary precision",
		Params:  []methods.Param{z},
		Outputs: value,
		Point: func(_ context.Context, p methods.Point) error {
			p.SetComplex("value", Exact(p.Complex("z")))
			return nil
		},
	}}
}
