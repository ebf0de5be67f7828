package roots

import (
	"context"
	"fmt"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/methods"
)

// Methods returns the declarations of the roots family.
func Methods() []*methods.Method {
	return []*methods.Method{
		declare("auto", Auto, "Every zero of f in a box, with its multiplicity"),
		declare("contour", Contour, "Zeros in a box by the argument principle: moments, subdivision and polishing"),
		declare("kuhn", Kuhn, "Zeros in a box by Kuhn's labelled triangles, checked against the winding number"),
		declare("muller", Muller, "Zeros in a box by Muller's iteration with deflation, checked against the winding number"),
	}
}

const citation = `The searches are the three named, but not described, in Wu Xianliang, Jiao Dan and Wang Liangzhi, "A new algorithm for calculating poles of a scattering object"`

func declare(name string, search Search, summary string) *methods.Method {
	return &methods.Method{
		Name: "roots." + name, Summary: summary, Citation: citation, List: true,
		Params: []methods.Param{
			{Name: "f", Type: methods.Expression, Vars: []string{"z"}, Doc: "The function, analytic in the box but for poles", Example: `"(z - 1)^2 * (exp(z) - z)"`},
			{Name: "lower", Type: methods.Complex, Doc: "Lower left corner of the box", Example: `"-4-10i"`},
			{Name: "upper", Type: methods.Complex, Doc: "Upper right corner of the box", Example: `"4+10i"`},
			{Name: "tol", Type: methods.Float, Default: 1e-7, Domain: methods.Above(0),
				Doc: "Error beyond which a zero is inaccurate, relative to max(|z|, min(1, the box's diagonal)); zeros are always polished to rounding"},
		},
		Outputs: []methods.Output{
			{Name: "value", Type: methods.Complex, Primary: true, Doc: "A zero; they are sorted by real part, then imaginary"},
			{Name: "multiplicity", Type: methods.Int, Doc: "The number of zeros within est_err of value"},
		},
		Point: func(ctx context.Context, p methods.Point) error {
			box := Box{p.Complex("lower"), p.Complex("upper")}
			result, err := findExpression(ctx, p.Expression("f"), box, Options{Search: search, Tol: p.Float("tol")})
			p.SetEvals(result.Evals)
			for _, zero := range result.Zeros {
				p.NewItem()
				p.SetComplex("value", zero.Value)
				p.SetInt("multiplicity", zero.Multiplicity)
				p.SetEstimate(zero.Err)
			}
			return err
		},
	}
}

// findExpression is Find for a typed formula, whose form shows where it can be singular.
func findExpression(ctx context.Context, f methods.Func, box Box, opt Options) (Result, error) {
	if name := expr.NonAnalytic(f); name != "" {
		return Result{}, fmt.Errorf("f is not analytic: it applies %s to z, so its zeros cannot be counted", name)
	}
	logOf := func(f methods.Func) LogFunc {
		return func(dst, z []complex128) { expr.Log(f, dst, z) }
	}
	var breaks []LogFunc
	for _, d := range expr.Breaks(f) {
		breaks = append(breaks, logOf(d))
	}
	// A long formula gets fewer evaluations, so that giving up takes no longer.
	if opt.MaxEvals == 0 {
		opt.MaxEvals = min(defaultEvals, max(100_000, 1_000_000_000/len(f.String())))
	}
	// An exponential factor changes no zero, unless it is undefined, as exp(nan*z) is.
	probes, logs := []complex128{0.3 + 0.7i, -0.6 - 0.2i, box.Lower, box.Upper}, make([]complex128, 4)
	if expr.Log(f, logs, probes); slices.ContainsFunc(logs, finite) {
		f = expr.WithoutExponentials(f)
	}
	return find(ctx, logOf(f), breaks, box, opt)
}
