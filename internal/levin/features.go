package levin

import (
	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/methods"
)

// A Feature is a part of a formula that shows where the whole needs attention,
// even if every node of a panel would miss the place.
type Feature struct {
	methods.Func
	// Break says that the formula may jump, kink or blow up where this part is zero.
	// Otherwise it changes while this part moves by 1 from its least size.
	Break bool
}

// maxFeatures bounds the search in a huge formula.
const maxFeatures = 256

// Features returns those of the formulas.
func Features(formulas ...methods.Func) []Feature {
	var features []Feature
	for _, f := range formulas {
		for _, u := range expr.Breaks(f) {
			features = append(features, Feature{u, true})
		}
		for _, u := range expr.Arguments(f) {
			features = append(features, Feature{u, false})
		}
	}
	return features[:min(len(features), maxFeatures)]
}
