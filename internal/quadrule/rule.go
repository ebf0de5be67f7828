// Package quadrule has the fixed-order rules for the integral of f(x) exp(iθ(x)).
package quadrule

import (
	"context"
	"fmt"
	"math"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/gauss"
)

// Kind names a rule.
type Kind string

// The rules. Filon's takes θ to be linear. Levin's differ in their linear solver.
const (
	Rectangle      Kind = "rectangle"
	Trapezoid      Kind = "trapezoid"
	Simpson        Kind = "simpson"
	Gauss          Kind = "gauss"
	ClenshawCurtis Kind = "clenshaw_curtis"
	Filon          Kind = "filon"
	LevinSVD       Kind = "levin/svd"
	LevinQR        Kind = "levin/qr"
	LevinLU        Kind = "levin/lu"
)

// Nodes returns the least and the greatest number of nodes that the rule takes.
// The greatest keeps one integral within a few seconds.
func (k Kind) Nodes() (least, most int) {
	switch k {
	case Rectangle, Trapezoid, Filon:
		return 2, 20_000_001
	case Simpson:
		return 3, 20_000_001
	case Gauss:
		return 1, 1<<20 + 1
	case ClenshawCurtis:
		return 2, 1<<18 + 1
	case LevinSVD, LevinQR, LevinLU:
		return 2, 1<<10 + 1
	}
	return 0, 0
}

// IsLevin reports whether the rule is one of Levin's, which need θ'.
func (k Kind) IsLevin() bool { return k == LevinSVD || k == LevinQR || k == LevinLU }

// Check returns an error unless the rule exists and takes n nodes.
func (k Kind) Check(n int) error {
	switch least, most := k.Nodes(); {
	case most == 0:
		return fmt.Errorf("there is no rule %q", k)
	case n < least || n > most:
		return fmt.Errorf("this rule takes from %d to %d nodes, not %d", least, most, n)
	}
	return nil
}

// Phase gives θ in the forms that the rules need.
type Phase struct {
	Sample func(theta, x []float64) error
	Slope  func(slope, x []float64) error
	Exact  func(x float64) dd.Float // for the ends of the interval
}

// Amplitude sets f to its values at x.
type Amplitude func(f []complex128, x []float64) error

// A Rule is ready to integrate any number of amplitudes against one phase. One goroutine uses it.
type Rule struct {
	a, b  float64
	count int // of the nodes that carry weight
	phase Phase

	// A rule is a set of weights, or else a linear system.
	node   func(j int) (x float64, weight complex128)
	system *collocation

	// One block of nodes, so that memory does not grow with their number.
	from     int
	x, theta []float64
	w, f     []complex128
}

const blockSize = 8192

// New prepares a rule with n nodes from a to b.
func New(ctx context.Context, kind Kind, n int, a, b float64, phase Phase) (*Rule, error) {
	if err := kind.Check(n); err != nil {
		return nil, err
	}
	size := min(n, blockSize)
	r := &Rule{a: a, b: b, count: n, phase: phase, from: -1, x: make([]float64, size), f: make([]complex128, size)}
	var err error
	switch kind {
	case Rectangle:
		r.count--
		r.node = r.uniform(n, func(int) complex128 { return 1 })
	case Trapezoid:
		r.node = r.uniform(n, composite(n, 1, dd.Float{}))
	case Simpson:
		r.node = r.uniform(n, composite(n, 2, dd.Float{}))
	case Filon:
		turn := phase.Exact(b).Sub(phase.Exact(a)).Over(float64(n - 1))
		r.node = r.filon(n, turn)
		r.phase.Sample = nil // the weights hold it
	case Gauss:
		r.node = r.mapped(gauss.Legendre(n))
	case ClenshawCurtis:
		r.node = r.mapped(lobatto(n), clenshawCurtis(n))
	default:
		r.system, err = r.collocate(ctx, kind)
		return r, err
	}
	r.w, r.theta = make([]complex128, size), make([]float64, size)
	return r, nil
}

// Evals returns the number of points at which Integrate samples the amplitude.
func (r *Rule) Evals() int { return r.count }

func (r *Rule) radius() float64 { return r.b/2 - r.a/2 }

// at maps t from [-1, 1] to the interval, with the ends exact.
func (r *Rule) at(t float64) float64 {
	switch t {
	case -1:
		return r.a
	case 1:
		return r.b
	}
	return r.a/2 + r.b/2 + r.radius()*t
}

func (r *Rule) mapped(t, w []float64) func(int) (float64, complex128) {
	return func(j int) (float64, complex128) { return r.at(t[j]), complex(r.radius()*w[j], 0) }
}

// uniform places n evenly spaced nodes; weight is in steps.
func (r *Rule) uniform(n int, weight func(j int) complex128) func(int) (float64, complex128) {
	cells := float64(n - 1)
	step := complex(2*(r.radius()/cells), 0)
	return func(j int) (float64, complex128) { return r.at((2*float64(j) - cells) / cells), step * weight(j) }
}

// filon folds the phase, which advances by turn at each node, into the weights.
func (r *Rule) filon(n int, turn dd.Float) func(int) (float64, complex128) {
	start, weight := r.phase.Exact(r.a), composite(n, min(2, n-1), turn)
	return r.uniform(n, func(j int) complex128 { return weight(j) * start.Add(turn.Times(float64(j))).Cis() })
}

// Integrate applies the rule. lost is the share of the integral of |f| by which
// the breakdown of an unguarded linear solve may have changed the value.
func (r *Rule) Integrate(ctx context.Context, amplitude Amplitude) (value complex128, lost float64, err error) {
	if r.system != nil {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		if err := amplitude(r.f, r.x); err != nil {
			return 0, 0, err
		}
		value, lost = r.system.integrate(r.f)
		return value * complex(r.radius(), 0), lost, nil
	}
	var re, im dd.Float
	for from := 0; from < r.count; from += blockSize {
		if err := ctx.Err(); err != nil {
			return 0, 0, err
		}
		size := min(blockSize, r.count-from)
		if err := r.load(from, size); err != nil {
			return 0, 0, err
		}
		if err := amplitude(r.f[:size], r.x[:size]); err != nil {
			return 0, 0, err
		}
		// Short runs summed in extra precision keep rounding from growing with the nodes.
		const run = 16
		for start := 0; start < size; start += run {
			var sum complex128
			for j := start; j < min(start+run, size); j++ {
				sum += r.w[j] * r.f[j]
			}
			re, im = re.Plus(real(sum)), im.Plus(imag(sum))
		}
	}
	return complex(re.Hi, im.Hi), 0, nil
}

// load sets a block of nodes, and their weights times exp(iθ).
func (r *Rule) load(from, size int) error {
	if r.from == from {
		return nil
	}
	for j := range size {
		r.x[j], r.w[j] = r.node(from + j)
	}
	if r.phase.Sample != nil {
		if err := r.phase.Sample(r.theta[:size], r.x[:size]); err != nil {
			return err
		}
		for j, theta := range r.theta[:size] {
			sin, cos := math.Sincos(theta)
			r.w[j] *= complex(cos, sin)
		}
	}
	r.from = from
	return nil
}
