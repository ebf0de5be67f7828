package levin

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/linalg"
)

// Solver is a workspace whose zero value is ready for use by one goroutine.
type Solver struct {
	// MaxPanels bounds the work on one integral; zero means a second or two.
	// An integrand may lower it to cut the work short.
	MaxPanels int

	*basis
	x, slope, noise [order + 2]float64 // the nodes, then the edges
	f               [order + 2]complex128
	p               [order]complex128
	system          linalg.Matrix
	lu              linalg.LU

	list          []panel
	evals, panels int
}

const (
	defaultMaxPanels = 150_000
	keptPanels       = 1024 // between calls
	maxHoles         = 32
)

// Integrate returns the sum of the integrals. Missing the goal is no error: the
// result's estimate then shows it.
func (s *Solver) Integrate(ctx context.Context, goal Goal, parts ...*Integrand) (Result, error) {
	s.basis, s.evals, s.panels = tables(), 0, 0
	defer func() {
		if cap(s.list) > keptPanels {
			s.list = nil
		}
	}()
	for holes := 0; ; holes++ {
		err := s.cover(ctx, goal, parts)
		if err == nil {
			return s.result()
		}
		var hole holeError
		if !errors.As(err, &hole) {
			return Result{}, err
		}
		// An isolated point without a value is harmless once it is an edge.
		at, known := slices.BinarySearch(hole.in.Points, hole.x)
		if known || holes == maxHoles {
			return Result{}, NotFiniteError{hole.x}
		}
		mended := *hole.in
		mended.Points = slices.Insert(slices.Clone(mended.Points), at, hole.x)
		parts = slices.Clone(parts)
		parts[slices.Index(parts, hole.in)] = &mended
	}
}

// fill samples the integrand at the first n of s.x.
func (s *Solver) fill(in *Integrand, n int) error {
	clear(s.noise[:n])
	return in.Sample(s.f[:n], s.slope[:n], s.noise[:n], s.x[:n])
}

func (s *Solver) exhausted() bool {
	if s.MaxPanels == 0 {
		return s.panels >= defaultMaxPanels
	}
	return s.panels >= s.MaxPanels
}

// cover fills s.list with panels that meet the goal, if it can.
func (s *Solver) cover(ctx context.Context, goal Goal, parts []*Integrand) error {
	s.list = s.list[:0]
	for _, in := range parts {
		for i := 1; i < len(in.Points); i++ {
			if err := s.start(ctx, goal, in, in.Points[i-1], in.Points[i]); err != nil {
				return err
			}
		}
	}
	return s.refine(ctx, goal, 0, math.MaxInt)
}

// start adds the first panels between two neighbouring points.
func (s *Solver) start(ctx context.Context, goal Goal, in *Integrand, a, b float64) error {
	if a/2 == b/2 {
		return nil
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	p := panel{in: in}
	ends := [2]float64{a, b}
	for side, x := range ends {
		e, err := s.inspect(in, x, ends[1-side])
		if err == nil && e.kind == singular {
			e, err = s.descend(ctx, goal, in, e, ends[1-side])
		}
		if err != nil {
			return err
		}
		p.edge[side] = e
	}
	return s.add(p)
}

func (s *Solver) add(p panel) error {
	if err := s.evaluate(&p); err != nil {
		return err
	}
	s.list = append(s.list, p)
	return nil
}

// reducible is the part of p's error that more work can remove.
func (p *panel) reducible() float64 {
	switch {
	case p.final:
		return 0
	case p.precise || p.in.Precise == nil:
		return p.err
	}
	return p.err + p.jitter
}

// refine improves the worst of s.list[from:], round after round, until they meet the
// goal or the count of panels evaluated reaches maxPanels.
func (s *Solver) refine(ctx context.Context, goal Goal, from, maxPanels int) error {
	for {
		var value complex128
		var size, total, worst float64
		for i := from; i < len(s.list); i++ {
			p := &s.list[i]
			value += p.value()
			size += p.size
			total += p.reducible()
			worst = max(worst, p.reducible())
		}
		target := max(goal.Relative*norm(value)/4, goal.Absolute/2, epsilon*size)
		if total <= target {
			return nil
		}
		count := len(s.list)
		threshold := min(worst, max(target/float64(count-from), worst/1024))
		for i := from; i < count; i++ {
			if s.list[i].reducible() < threshold {
				continue
			}
			if s.exhausted() || s.panels >= maxPanels {
				return nil
			}
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := s.improve(i); err != nil {
				return err
			}
		}
	}
}

// improve evaluates panel i more precisely, halves it, or gives up on it.
func (s *Solver) improve(i int) error {
	p := &s.list[i]
	if !p.precise && p.in.Precise != nil && p.jitter > p.err {
		p.precise, p.stalls = true, 0
		return s.evaluate(p)
	}
	a, b, cut := p.edge[0].x, p.edge[1].x, p.centre()
	narrowest := 64 * ulp(cut)
	if p.precise {
		narrowest = ulp(cut)
	}
	if b-a <= narrowest || p.stalls >= 3 && p.err < 1e-12*p.size || p.stalls >= 1 && p.err < 8*epsilon*p.in.Scale*(b-a) {
		p.final = true
		return nil
	}
	if min(-a, b) > p.radius()/4 {
		cut = 0 // where a stationary point or a singularity is likeliest
	}
	parent, middle := *p, p.in.edgeAt(cut)
	if !middle.theta.IsFinite() {
		return holeError{p.in, cut}
	}
	right := parent
	p.edge[1], right.edge[0] = middle, middle
	for _, half := range [2]*panel{p, &right} {
		if err := s.evaluate(half); err != nil {
			return err
		}
		half.stalls = 0
		if half.size == 0 || parent.size > 0 && half.err/half.size > parent.err/parent.size/8 {
			half.stalls = min(parent.stalls+1, 100)
		}
	}
	s.list = append(s.list, right)
	return nil
}
