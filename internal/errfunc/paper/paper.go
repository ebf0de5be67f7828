// Package paper holds what the declarations of the Fresnel paper's methods
// share: their parameters, and the rule that gives a sum its status.
package paper

import (
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/methods"
)

// Citation names the paper.
const Citation = `Wu Liangchao and Wang Maoguang, "Numerical computations and characteristics of complex argument Fresnel integral"`

// Replaces is the citation of a method that does the paper's job in another way.
const Replaces = "In place of the expansions of " + Citation

// Precision declares the parameter that [Single] reads.
func Precision() methods.Param {
	return methods.Param{Name: "precision", Type: methods.String, Default: "float64", Choices: []string{"float64", "float32"},
		Doc: "The arithmetic of the sums; the paper used float32"}
}

// Single reports whether the point asks for float32.
func Single(p methods.Point) bool { return p.Text("precision") == "float32" }

// Switch declares the radius at which the paper's method changes series.
func Switch() methods.Param {
	return methods.Param{Name: "switch", Type: methods.Float, Default: 3.0, Domain: methods.AtLeast(0),
		Doc: "The |x| of f(x) from which the asymptotic series replaces the Taylor series"}
}

// Result is a sum with estimates of its absolute errors.
type Result struct {
	Value                complex128
	Terms                int
	Truncation, Rounding float64
	Floor                float64 // errors are judged beside this where |Value| is smaller
	FixedTerms           bool    // the user chose the truncation, so it is no fault
}

// Report sets the point's results. These methods have no tolerance, and their
// error is what users come to study, so a row is inaccurate only when the estimate
// does not promise two digits.
func Report(p methods.Point, r Result) error {
	if cmplx.IsNaN(r.Value) {
		return errors.New("the terms overflow " + p.Text("precision") + " at this argument")
	}
	p.SetComplex("value", r.Value)
	p.SetEvals(r.Terms)
	if cmplx.IsInf(r.Value) {
		return methods.Inaccurate("the value overflows %s", p.Text("precision"))
	}
	estimate := r.Truncation + r.Rounding
	if math.IsNaN(estimate) {
		estimate = math.Inf(1)
	}
	p.SetEstimate(estimate)
	if r.FixedTerms {
		estimate = r.Rounding
	}
	switch {
	case estimate <= 0.01*max(cmplx.Abs(r.Value), r.Floor):
		return nil
	case !r.FixedTerms && r.Truncation > r.Rounding:
		return methods.Inaccurate("the asymptotic series may be off by over 1 %% at so small an argument")
	}
	return methods.Inaccurate("rounding in %s may have changed the value by over 1 %%", p.Text("precision"))
}
