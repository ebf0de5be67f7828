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
	// maxPanels bounds the time of one integral to a few seconds. Layers lower it.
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
	limit  int // on the panels

	node  Node // scratch: these would escape from the stack
	value Vector
}

func newPath(p *Problem) *path {
	return &path{
		Problem: p, r: math.Hypot(p.Rho, p.Z), gap: Gap(p.Rho, p.Z), panels: make([]panel, 0, 32),
		limit: maxPanels / (1 + len(p.Indices)/6),
	}
}

func (p *path) add(c curve, from, to float64) {
	p.panels = append(p.panels, panel{curve: c, from: from, to: to, part: p.part, weight: 1})
}

func (p *path) full() bool { return len(p.panels) > p.limit }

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
			res.Err[g] = math.Hypot(res.Err[g], pan.weight*(2*pan.err[g]+4*eps*pan.mass[g]))
		}
	}
	return res
}

// integrate bisects panels until the tolerance is met or only noise is left.
func (p *path) integrate(ctx context.Context) (Result, error) {
	if p.full() {
		return Result{}, ErrTooLong
	}
	p.limit = min(p.limit, 3*len(p.panels)+4000)
	for i := range p.panels {
		if i%64 == 0 && ctx.Err() != nil {
			return Result{}, ctx.Err()
		}
		p.evaluate(&p.panels[i])
	}
	res, err := p.refine(ctx, p.Aim, 2)
	for g, size := range res.Value.Norms() {
		if over := res.Err[g] / (p.Tol * size); over > 0.3 && over < 4 && len(p.panels) < maxPanels/100 {
			return p.refine(ctx, p.Tol/4, 6)
		}
	}
	return res, err
}

// refine gives up on a panel after the given number of strikes.
func (p *path) refine(ctx context.Context, tol float64, strikes int) (Result, error) {
	for {
		res, count := p.total(), len(p.panels)
		allowed := res.Value.Norms()
		for g := range allowed {
			allowed[g] *= tol / (4 * math.Sqrt(float64(count)))
		}
		for i := 0; i < count && !p.full(); i++ {
			g := p.panels[i].wanting(allowed, strikes)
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
func (pan *panel) wanting(allowed [2]float64, strikes int) int {
	if math.Abs(pan.to-pan.from) < 1e-13*math.Abs(pan.to) {
		return -1
	}
	for g, e := range pan.err {
		if pan.weight*e > allowed[g] && e > 16*eps*pan.mass[g] && pan.strikes[g] < strikes {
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
