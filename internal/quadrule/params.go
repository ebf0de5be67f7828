package quadrule

import "github.com/runexp/runexp/methods"

// The sources that the methods cite.
const (
	Paper         = `"Comparison of numerical integration methods for calculating diffraction ..." (in Russian)`
	AdaptivePaper = "After the adaptive Levin method of Chen, Serkh and Bremer, arXiv 2211.13400"
)

// NodesParam declares the parameter "nodes" of a method that applies the rule.
func (k Kind) NodesParam(doc, example string) methods.Param {
	least, most := k.Nodes()
	return methods.Param{
		Name: "nodes", Type: methods.Int, Doc: doc, Example: example,
		Domain: methods.AtLeast(float64(least)), Limit: most, Refine: methods.Up,
	}
}

// SolverParam declares the parameter that chooses among Levin's rules.
func SolverParam() methods.Param {
	return methods.Param{
		Name: "solver", Type: methods.String, Default: "svd", Choices: []string{"svd", "qr", "lu"},
		Doc: "for the collocation system: truncated SVD, rank-revealing QR, or plain LU, which breaks down where the phase hardly changes",
	}
}

// At returns the rule that a method declared with k applies at p.
func (k Kind) At(p methods.Point) Kind {
	if k == LevinSVD {
		return Kind("levin/" + p.Text("solver"))
	}
	return k
}

// Breakdown turns the loss that Rule.Integrate reports into a warning, if it matters.
func Breakdown(lost float64) error {
	if lost < 1e-12 {
		return nil
	}
	return methods.Inaccurate(`the collocation matrix is ill conditioned, and LU may be off by %.1g of the integral of |f|; use solver "svd" or "qr"`, lost)
}
