// Package gauss supplies Gauss quadrature rules.
package gauss

import (
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/integrate/quad"
)

type rule struct{ x, w []float64 }

// kept holds the rules of low order, which adaptive methods ask for in their inner loops.
var kept [257]atomic.Pointer[rule]

// Legendre returns the ascending nodes and the weights of the n-point
// Gauss-Legendre rule on [-1, 1], for n >= 1. The caller must not change them.
func Legendre(n int) (x, w []float64) {
	if n < len(kept) {
		if r := kept[n].Load(); r != nil {
			return r.x, r.w
		}
	}
	x, w = make([]float64, n), make([]float64, n)
	quad.Legendre{}.FixedLocations(x, w, -1, 1)
	if x[0] > x[n-1] {
		slices.Reverse(x)
		slices.Reverse(w)
	}
	// Exact symmetry lets odd integrands cancel.
	for i := range n / 2 {
		x[i], w[i] = -x[n-1-i], w[n-1-i]
	}
	if n%2 == 1 {
		x[n/2] = 0
	}
	if n < len(kept) {
		kept[n].Store(&rule{x, w})
	}
	return x, w
}
