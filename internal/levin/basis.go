package levin

import (
	"math"
	"sync"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/gauss"
)

// order is the number of nodes in a panel. It is even, so that none is at the
// centre, where a removable singularity is likeliest.
const order = 24

type row [order]float64

// A basis holds linear operations on values at the Gauss-Legendre nodes of [-1, 1].
type basis struct {
	node, weight row
	diff         [order]row // derivative at each node
	primitive    [order]row // integral from 0 to each node
	end          [2]row     // value at -1 and at 1
	half         [2]row     // integral from 0 to -1 and to 1
	top, middle  [2]row     // the last two Legendre coefficients, and two earlier ones
}

var tables = sync.OnceValue(func() *basis {
	b := new(basis)
	x, w := gauss.Legendre(order)
	copy(b.node[:], x)
	// The entries come from Lagrange's polynomials on the nodes as rounded, in
	// extra precision, so that the operations add no bias of their own.
	var scale [order]dd.Float
	for j := range order {
		scale[j] = b.product(j, x[j])
	}
	for i := range order {
		var diagonal dd.Float
		for j := range order {
			if j != i {
				gap := dd.Sum(x[i], -x[j])
				b.diff[i][j] = scale[i].Div(scale[j].Mul(gap)).Hi
				diagonal = diagonal.Add(dd.Of(1).Div(gap))
			}
		}
		b.diff[i][i] = diagonal.Hi
		b.end[0][i], b.end[1][i] = b.product(i, -1).Div(scale[i]).Hi, b.product(i, 1).Div(scale[i]).Hi
	}
	coefficient := expansion(x, w)
	for j := range order {
		b.weight[j] = 2 * coefficient[0][j]
	}
	b.top = [2]row(coefficient[order-2:])
	b.middle = [2]row(coefficient[order/2:])
	for i := range order {
		b.primitive[i] = integralTo(x[i], &coefficient)
	}
	b.half = [2]row{integralTo(-1, &coefficient), integralTo(1, &coefficient)}
	return b
})

// product multiplies t - node[k] over every k but j.
func (b *basis) product(j int, t float64) dd.Float {
	p := dd.Of(1)
	for k, x := range b.node {
		if k != j {
			p = p.Mul(dd.Sum(t, -x))
		}
	}
	return p
}

// legendre returns the Legendre polynomials at t, up to degree order.
func legendre(t float64) (p [order + 1]dd.Float) {
	p[0], p[1] = dd.Of(1), dd.Of(t)
	for k := 1; k < order; k++ {
		p[k+1] = p[k].Times(t).Times(float64(2*k + 1)).Sub(p[k-1].Times(float64(k))).Over(float64(k + 1))
	}
	return p
}

// expansion returns the rows that give the Legendre coefficients. Gauss's rule
// would be exact at the true nodes; a Newton step makes up for their rounding.
func expansion(x, w []float64) (coefficient [order]row) {
	var values [order][order + 1]dd.Float
	var first, defect [order]row
	for j := range order {
		values[j] = legendre(x[j])
		for k := range order {
			first[k][j] = (float64(k) + 0.5) * w[j] * values[j][k].Hi
		}
	}
	for i := range order {
		for j := range order {
			sum := dd.Of(truth(i == j))
			for k := range order {
				sum = sum.Sub(values[i][k].Times(first[k][j]))
			}
			defect[j][i] = sum.Hi
		}
	}
	for k := range order {
		for j := range order {
			coefficient[k][j] = first[k][j] + first[k].dot((*[order]float64)(&defect[j]))
		}
	}
	return coefficient
}

// integralTo returns the weights of the integral from 0 to t.
func integralTo(t float64, coefficient *[order]row) (weights row) {
	p, p0 := legendre(t), legendre(0)
	for k := range order {
		area := t
		if k > 0 {
			area = p[k+1].Sub(p[k-1]).Sub(p0[k+1]).Add(p0[k-1]).Over(float64(2*k + 1)).Hi
		}
		for j := range weights {
			weights[j] += area * coefficient[k][j]
		}
	}
	return weights
}

func (r *row) dot(v *[order]float64) (sum float64) {
	for j, c := range r {
		sum += c * v[j]
	}
	return sum
}

func (r *row) apply(v *[order]complex128) complex128 {
	var re, im float64
	for j, c := range r {
		re += c * real(v[j])
		im += c * imag(v[j])
	}
	return complex(re, im)
}

// tail is the size of a pair of Legendre coefficients: one even, one odd.
func tail(pair *[2]row, v *[order]complex128) float64 {
	return norm(pair[0].apply(v)) + norm(pair[1].apply(v))
}

func realTail(pair *[2]row, v *[order]float64) float64 {
	return math.Abs(pair[0].dot(v)) + math.Abs(pair[1].dot(v))
}
