package wire

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

const paper = `Wu Xianliang, Jiao Dan and Wang Liangzhi, "A new algorithm for calculating poles of a scattering object"`

// Methods returns the declarations of the wire family, and of kernel_zero.fft.
func Methods() []*methods.Method {
	tol := func(value float64) methods.Param {
		return methods.Param{Name: "tol", Type: methods.Float, Default: value, Domain: methods.Above(0), Refine: methods.Down, Doc: "Absolute error allowed in a pole"}
	}
	return []*methods.Method{
		declare("auto", "Physical poles of a thin wire, converged on a graded mesh", "The limit of the moment method that is quoted in "+paper,
			func(p methods.Point) model { return Converged{p.Float("thickness"), p.Float("tol")} },
			tol(1e-6)),
		declare("mom", "Physical poles of a thin wire by the moment method on equal segments", "The singularity expansion method, which is quoted for comparison in "+paper,
			func(p methods.Point) model {
				return Galerkin{p.Float("thickness"), p.Int("segments"), p.Text("kernel") == "reduced"}
			},
			methods.Param{Name: "segments", Type: methods.Int, Default: 160, Domain: methods.AtLeast(2), Limit: maxSegments, Refine: methods.Up,
				Doc: "Number of equal segments; at least 1.5 times the mode"},
			methods.Param{Name: "kernel", Type: methods.String, Default: "exact", Choices: []string{"exact", "reduced"},
				Doc: "Current on the wire's surface (exact) or on its axis (reduced)"}),
		declare("fft", "Zeros of the FFT of a thin wire's kernel; not its physical poles", paper,
			func(p methods.Point) model { return FFT{p.Float("thickness"), p.Int("samples")} },
			methods.Param{Name: "samples", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1), Limit: maxSamples, Refine: methods.Up,
				Doc: "Samples of the kernel on [-L, L]; about 20/thickness are needed, and if left out enough are taken"}),
		declare("coefficient", "The zeros that wire.fft converges to, by Gauss quadrature; not the physical poles", "The coefficient, integrated by parts, of "+paper,
			func(p methods.Point) model { return Coefficient{p.Float("thickness"), p.Float("tol")} },
			tol(1e-12)),
		kernelZero(),
	}
}

func searchParam() methods.Param {
	return methods.Param{Name: "search", Type: methods.String, Default: "contour", Choices: []string{"contour", "kuhn", "muller"}, Doc: "How a box is searched"}
}

func boxAndSearch(p methods.Point) (roots.Box, roots.Search) {
	search := map[string]roots.Search{"contour": roots.Contour, "kuhn": roots.Kuhn, "muller": roots.Muller}[p.Text("search")]
	return roots.Box{Lower: p.Complex("lower"), Upper: p.Complex("upper")}, search
}

func declare(name, summary, citation string, build func(methods.Point) model, knobs ...methods.Param) *methods.Method {
	return &methods.Method{
		Name: "wire." + name, Summary: summary, Citation: citation, List: true, ListWith: "lower",
		Params: slices.Concat([]methods.Param{
			{Name: "thickness", Type: methods.Float, Domain: methods.Above(0), Example: "0.01", Doc: "Diameter over length; the model holds up to 0.1"},
			{Name: "mode", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1), Limit: maxMode, Example: "[1, 2, 3]", Doc: "Which pole: the one near i times mode"},
			{Name: "lower", Type: methods.Complex, Optional: true, Doc: "In place of mode, the lower left corner of a box whose poles are listed"},
			{Name: "upper", Type: methods.Complex, Optional: true, Doc: "The upper right corner of that box"},
			searchParam(),
		}, knobs),
		Outputs: []methods.Output{{Name: "value", Type: methods.Complex, Unit: "πc/L", Doc: "The pole s; those of a box are sorted by real part, then imaginary"}},
		Requires: func(given func(string) bool) error {
			if given("lower") != given("upper") || given("mode") == given("lower") {
				return errors.New("give either mode, or both lower and upper")
			}
			return nil
		},
		Point: func(ctx context.Context, p methods.Point) error {
			var r Result
			var err error
			list := p.Has("lower")
			if list {
				box, search := boxAndSearch(p)
				r, err = build(p).Poles(ctx, box, search)
			} else {
				r, err = build(p).Mode(ctx, p.Int("mode"))
			}
			p.SetEvals(r.Evals)
			for _, pole := range r.Poles {
				if list {
					p.NewItem()
				}
				if p.SetComplex("value", pole.Value); pole.Err > 0 {
					p.SetEstimate(pole.Err)
				}
			}
			return err
		},
	}
}

func kernelZero() *methods.Method {
	return &methods.Method{
		Name: "kernel_zero.fft", Summary: "Zeros in s of one Fourier coefficient of your own convolution kernel", Citation: paper, List: true,
		Params: []methods.Param{
			{Name: "kernel", Type: methods.Expression, Vars: []string{"u", "s"}, Example: `"exp(-s*abs(u))"`, Doc: "The kernel, analytic in s"},
			{Name: "half_length", Type: methods.Float, Default: 1.0, Domain: methods.Above(0), Doc: "L: the kernel is sampled on [-L, L]"},
			{Name: "samples", Type: methods.Int, Default: 4096, Domain: methods.AtLeast(1), Limit: maxKernelSamples, Refine: methods.Up, Doc: "Number of samples"},
			{Name: "harmonic", Type: methods.Int, Example: "1", Domain: methods.AtLeast(-maxKernelSamples / 2), Limit: maxKernelSamples / 2, Doc: "n: the coefficient is the mean of kernel times exp(i n pi u/L)"},
			{Name: "lower", Type: methods.Complex, Example: `"-1+4i"`, Doc: "Lower left corner of the box in s"},
			{Name: "upper", Type: methods.Complex, Example: `"1+20i"`, Doc: "Upper right corner of the box in s"},
			searchParam(),
		},
		Outputs: []methods.Output{
			{Name: "value", Type: methods.Complex, Primary: true, Doc: "A zero s; they are sorted by real part, then imaginary"},
			{Name: "multiplicity", Type: methods.Int, Doc: "Its multiplicity"},
		},
		Point: func(ctx context.Context, p methods.Point) error {
			kernel := p.Expression("kernel")
			if name := expr.NonAnalyticIn(kernel, 1); name != "" {
				return fmt.Errorf("the kernel is not analytic: it applies %s to s, so its zeros cannot be counted", name)
			}
			sample := func(dst, u []complex128, s complex128) { kernel.EvalSlice(dst, u, []complex128{s}) }
			box, search := boxAndSearch(p)
			r, err := Convolution{sample, p.Float("half_length"), p.Int("samples")}.Zeros(ctx, p.Int("harmonic"), box, search)
			p.SetEvals(r.Evals)
			for _, zero := range r.Zeros {
				p.NewItem()
				p.SetComplex("value", zero.Value)
				p.SetInt("multiplicity", zero.Multiplicity)
				p.SetEstimate(zero.Err)
			}
			return err
		},
	}
}
