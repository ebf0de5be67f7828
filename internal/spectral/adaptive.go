package spectral

import (
	"context"
	"errors"
	"math"

	"github.com/runexp/runexp/internal/gauss"
)

const (
	fineNodes, coarseNodes = 22, 16
	// span is the phase, in radians, that the coarse rule resolves on one panel.
	span = 14
	// maxPanels bounds the time of one integral to a few seconds.
	maxPanels = 150_000
)

// ErrTooLong says that a path would need too many nodes.
var ErrTooLong = errors.New("the integrand oscillates too many times along the path")

// curve sets n to the point t of a path, with dλ/dt in the weights.
type curve func(n *Node, t float64)

// panel is a stretch of a curve. It runs backwards if from > to.
type panel struct {
	curve    curve
	from, to float64
	part     int     // the part of the path, for errors that panels share
	weight   float64 // of the panel in the total

	sum       Vector
	err, mass [2]float64
	strikes   [2]int // bisections that did not help
}

// path is a contour, cut into panels.
type path struct {
	*Problem
	r, gap float64 // gap is r - Z
	panels []panel
	part   int
	evals  int

	node  Node // scratch: these would escape from the stack
	value Vector
}

func newPath(p *Problem) *path {
	r := math.Hypot(p.Rho, p.Z)
	return &path{Problem: p, r: r, gap: p.Rho * (p.Rho / (r + p.Z)), panels: make([]panel, 0, 32)}
}

func (p *path) add(c curve, from, to float64) {
	p.panels = append(p.panels, panel{curve: c, from: from, to: to, part: p.part, weight: 1})
}

func (p *path) full() bool { return len(p.panels) > maxPanels }

// rule applies the n-point Gauss rule to the integrand and to its size.
func (p *path) rule(pan *panel, n int) (sum Vector, mass [2]float64) {
	x, w := gauss.Legendre(n)
	mid, half := (pan.from+pan.to)/2, (pan.to-pan.from)/2
	for i := range x {
		pan.curve(&p.node, mid+half*x[i])
		p.Eval(&p.value, &p.node)
		sum.AddScaled(half*w[i], &p.value)
		for g, size := range p.value.Norms() {
			mass[g] += math.Abs(half) * w[i] * size
		}
	}
	p.evals += n
	return sum, mass
}

func (p *path) evaluate(pan *panel) {
	pan.sum, pan.mass = p.rule(pan, fineNodes)
	diff, _ := p.rule(pan, coarseNodes)
	diff.AddScaled(-1, &pan.sum)
	pan.err = diff.Norms()
}

// total adds up the panels. The differences of the two rules far overstate
// truncation, and what else they hold is noise, so they add in squares.
func (p *path) total() Result {
	res := Result{Value: p.Known, Evals: p.evals}
	for i := range p.panels {
		pan := &p.panels[i]
		res.Value.AddScaled(pan.weight, &pan.sum)
		for g := range res.Err {
			e := pan.weight * (2*pan.err[g] + 4*eps*pan.mass[g])
			res.Err[g] += e * e
		}
	}
	res.Err = [2]float64{math.Sqrt(res.Err[0]), math.Sqrt(res.Err[1])}
	return res
}

// integrate bisects panels until the tolerance is met or only noise is left.
func (p *path) integrate(ctx context.Context) (Result, error) {
	if p.full() {
		return Result{}, ErrTooLong
	}
	for i := range p.panels {
		if i%64 == 0 && ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
		p.evaluate(&p.panels[i])
	}
	for {
		res, count := p.total(), len(p.panels)
		allowed := res.Value.Norms()
		for g := range allowed {
			allowed[g] *= p.Tol / (4 * math.Sqrt(float64(count)))
		}
		for i := 0; i < count && !p.full(); i++ {
			g := p.panels[i].wanting(allowed)
			if g < 0 {
				continue
			}
			if err := ctx.Err(); err != nil {
				return Result{}, err
			}
			p.bisect(i, g)
		}
		if len(p.panels) == count {
			return res, nil
		}
	}
}

// wanting returns a half of the vector that bisection may improve, or -1.
func (pan *panel) wanting(allowed [2]float64) int {
	if math.Abs(pan.to-pan.from) < 1e-13*math.Abs(pan.to) {
		return -1
	}
	for g, e := range pan.err {
		if pan.weight*e > allowed[g] && e > 16*eps*pan.mass[g] && pan.strikes[g] < 2 {
			return g
		}
	}
	return -1
}

func (p *path) bisect(i, g int) {
	whole := p.panels[i]
	a, b := whole, whole
	a.to = (whole.from + whole.to) / 2
	b.from = a.to
	p.evaluate(&a)
	p.evaluate(&b)
	// Noise is small, and outlasts bisection, which truncation error does not.
	if e := whole.err[g]; e <= 1e-6*whole.mass[g] && min(a.err[g], b.err[g]) >= e/1000 {
		a.strikes[g]++
		b.strikes[g]++
	}
	p.panels[i] = a
	p.panels = append(p.panels, b)
}

// parts returns the integral over each part of the path, without the weights.
func (p *path) parts() []Vector {
	sums := make([]Vector, p.part+1)
	for i := range p.panels {
		sums[p.panels[i].part].AddScaled(1, &p.panels[i].sum)
	}
	return sums
}

// Blame adds c times the size of v to the error.
func (r *Result) Blame(c float64, v *Vector) {
	for g, size := range v.Norms() {
		r.Err[g] += c * size
	}
}
