package roots

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/linalg"
)

const (
	maxDistinct = moments/2 - 1 // leaves two moments to test a fit
	maxSimple   = moments - 3
)

// byMoments solves for the zeros and poles of c from its moments. It returns nil
// if they are too many or too close together.
func (s *solver) byMoments(c *cell) []point {
	for n := 1; n <= maxDistinct; n++ {
		if found := s.polishAll(c, c.prony(n)); found != nil {
			return found
		}
	}
	return s.polishAll(c, c.simpleZeros())
}

func (s *solver) polishAll(c *cell, guesses []point) []point {
	if guesses == nil || !(c.misfit(guesses) < 2+1e-4/c.noise) {
		return nil
	}
	var found []point
	for i, guess := range guesses {
		points := s.polish(c, guess, c.room(guesses, i))
		if points == nil {
			return nil
		}
		found = append(found, points...)
	}
	if !s.accounts(c, found) {
		return nil
	}
	return found
}

// prony fits n distinct points to the first 2n moments. It returns nil unless
// their orders come out whole.
func (c *cell) prony(n int) []point {
	hankel := linalg.NewMatrix(n, n)
	poly := make([]complex128, n)
	for i := range n {
		copy(hankel.Row(i), c.sums[i:])
		poly[i] = -c.sums[i+n]
	}
	var lu linalg.LU
	if lu.Factorize(hankel) != nil {
		return nil
	}
	lu.Solve(poly, poly)
	// The fit must predict the next moment, which is cheaper to test than to solve.
	next := c.sums[2*n]
	for k, a := range poly {
		next += a * c.sums[n+k]
	}
	if !(abs(next) < 1e-2+100*c.noise) {
		return nil
	}
	points := make([]point, n)
	for i, w := range monicRoots(poly) {
		// The order is the moment functional of the Lagrange polynomial of w.
		var quotient, weight, slope complex128 = 1, 0, 0
		for k := n - 1; k >= 0; k-- {
			weight += quotient * c.sums[k]
			slope = slope*w + quotient
			quotient = quotient*w + poly[k]
		}
		weight /= slope
		order := math.Round(real(weight))
		if order == 0 || !(abs(weight-complex(order, 0)) < 0.1 && abs(w) < 1.01) {
			return nil
		}
		points[i] = point{z: c.centre() + scale(c.radius(), w), order: int(order)}
	}
	return points
}

// simpleZeros returns the zeros of c on the assumption that they are simple and
// it has no poles, by Newton's identities.
func (c *cell) simpleZeros() []point {
	n := c.count
	if n < 2 || n > maxSimple {
		return nil
	}
	poly := make([]complex128, n)
	for k := 1; k <= n; k++ {
		sum := c.sums[k]
		for j := 1; j < k; j++ {
			sum += poly[n-j] * c.sums[k-j]
		}
		poly[n-k] = scale(-1/float64(k), sum)
	}
	points := make([]point, n)
	for i, w := range monicRoots(poly) {
		if !(abs(w) < 2) {
			return nil
		}
		points[i] = point{z: c.centre() + scale(c.radius(), w), order: 1}
	}
	return points
}

// monicRoots returns the roots of w^n + Σ poly[k] w^k, which should lie in the
// unit disc, by the Aberth iteration.
func monicRoots(poly []complex128) []complex128 {
	n := len(poly)
	w := make([]complex128, n)
	for i := range w {
		w[i] = cmplx.Rect(0.6, 0.7+2*math.Pi*float64(i)/float64(n)) - poly[n-1]/complex(float64(n), 0)
	}
	for range 60 {
		largest := 0.0
		for i, x := range w {
			var p, slope, repulsion complex128 = 1, 0, 0
			for k := n - 1; k >= 0; k-- {
				slope = slope*x + p
				p = p*x + poly[k]
				if k != i {
					repulsion += inverse(x - w[k])
				}
			}
			step := p * inverse(slope-p*repulsion)
			w[i] -= step
			largest = max(largest, abs(step))
		}
		if !(largest > 1e-9) {
			break
		}
	}
	return w
}

func inverse(z complex128) complex128 {
	return scale(1/(real(z)*real(z)+imag(z)*imag(z)), cmplx.Conj(z))
}
