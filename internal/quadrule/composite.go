package quadrule

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// composite returns the weights, in steps, of the rule that joins n evenly spaced
// nodes by polynomials of degree 1 or 2 and integrates them exactly against a phase
// that advances by turn at each node. A weight is relative to the phase at its node.
// If parabolas leave a cell over, a cubic takes the last three.
func composite(n, degree int, turn dd.Float) func(j int) complex128 {
	piece, cubic := pieceWeights(degree, turn), [4]complex128{}
	last := n - 1 // the node at which the pieces of that degree end
	if last%degree != 0 {
		last, cubic = last-3, pieceWeights(3, turn)
	}
	return func(j int) (w complex128) {
		if j >= last {
			w = cubic[j-last]
		}
		k := j % degree
		if j < last {
			w += piece[k]
		}
		if k == 0 && j > 0 && j <= last {
			w += piece[degree]
		}
		return w
	}
}

// pieceWeights integrates each Lagrange polynomial of the nodes 0, 1, ..., degree
// against exp(i turn (s - its node)).
func pieceWeights(degree int, turn dd.Float) (weights [4]complex128) {
	half := float64(degree) / 2
	moment := moments(turn.Times(half))
	for j := range degree + 1 {
		// Expand the polynomial in t = s/half - 1.
		poly := [4]float64{1}
		for k := range degree + 1 {
			if k == j {
				continue
			}
			slope, offset := half/float64(j-k), (half-float64(k))/float64(j-k)
			for m := degree; m > 0; m-- {
				poly[m] = offset*poly[m] + slope*poly[m-1]
			}
			poly[0] *= offset
		}
		for m, c := range poly {
			weights[j] += complex(half*c, 0) * moment[m]
		}
		weights[j] *= turn.Times(half - float64(j)).Cis()
	}
	return weights
}

// moments returns the integrals of t^m exp(iκt) over [-1, 1].
func moments(kappa dd.Float) (moment [4]complex128) {
	ik := complex(0, kappa.Hi)
	if math.Abs(kappa.Hi) < 2 {
		// Integration by parts would cancel here.
		term := complex(2, 0)
		for k := range 26 {
			for m := k % 2; m < len(moment); m += 2 {
				moment[m] += term / complex(float64(m+k+1), 0)
			}
			term *= ik / complex(float64(k+1), 0)
		}
		return moment
	}
	e := kappa.Cis()
	ends := [2]complex128{complex(0, 2*imag(e)), complex(2*real(e), 0)}
	var previous complex128
	for m := range moment {
		moment[m] = (ends[m%2] - complex(float64(m), 0)*previous) / ik
		previous = moment[m]
	}
	return moment
}
