package wire

import "github.com/runexp/runexp/internal/gauss"

// rule returns a Gauss-Legendre rule of at least n nodes.
func rule(n int) (x, w []float64) {
	if n == 26 { // gonum's table for this order is wrong
		n++
	}
	return gauss.Legendre(n)
}
