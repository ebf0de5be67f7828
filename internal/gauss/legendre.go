// Package gauss supplies Gauss quadrature rules.
package gauss

import (
	"math"
	"slices"
	"sync/atomic"

	"gonum.org/v1/gonum/integrate/quad"

	"github.com/runexp/runexp/internal/dd"
)

type rule struct{ x, w []float64 }

// kept holds the rules of low order, which adaptive methods ask for in their inner loops.
var kept [257]atomic.Pointer[rule]

// tabulated is the order up to which gonum reads its rules from tables. One of
// those, for n = 26, is wrong in v0.17, so these orders are computed here.
const tabulated = 100

// Legendre returns the ascending nodes and the weights of the n-point
// Gauss-Legendre rule on [-1, 1], for n >= 1. The caller must not change them.
func Legendre(n int) (x, w []float64) {
	if n < len(kept) {
		if r := kept[n].Load(); r != nil {
			return r.x, r.w
		}
	}
	x, w = make([]float64, n), make([]float64, n)
	if n <= tabulated {
		for i := n / 2; i < n; i++ {
			x[i], w[i] = newton(n, i)
		}
	} else {
		quad.Legendre{}.FixedLocations(x, w, -1, 1)
		if x[0] > x[n-1] {
			slices.Reverse(x)
			slices.Reverse(w)
		}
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

// newton returns node i and its weight, found in extra precision and then rounded.
func newton(n, i int) (node, weight float64) {
	order := float64(n)
	x := dd.Of(-(1 - (order-1)/(8*order*order*order)) * math.Cos(math.Pi*(float64(i)+0.75)/(order+0.5)))
	for {
		before, p := dd.Of(1), x
		for k := 1.0; k < order; k++ {
			before, p = p, p.Mul(x).Times(2*k+1).Sub(before.Times(k)).Over(k+1)
		}
		sine2 := x.Plus(1).Mul(x.Neg().Plus(1))
		slope := before.Sub(x.Mul(p)).Times(order).Div(sine2)
		step := p.Div(slope)
		if math.Abs(step.Hi) < 1e-22 {
			return x.Hi, dd.Of(2).Div(sine2.Mul(slope).Mul(slope)).Hi
		}
		x = x.Sub(step)
	}
}
