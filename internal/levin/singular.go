package levin

import (
	"context"
	"errors"
	"math"
	"slices"
)

// A rung is the integral between two distances from a singular point, one twice the other.
type rung struct {
	value           complex128
	size, mass, err float64
}

const (
	maxRungs = 240
	// maxRungPanels ends a descent into ever faster oscillation, to leave work for the rest.
	maxRungPanels = defaultMaxPanels / 8
	// removableRungs is how long a descent looks for the integrand to turn smooth.
	removableRungs = 24
	// leastRungs is the fewest that show a trend.
	leastRungs = 12
)

// descend covers the neighbourhood of a singular edge, on the side of toward, and
// returns the edge at which ordinary panels can go on. It takes ever shorter
// steps until the rest is smooth, is negligible, or has to be extrapolated.
func (s *Solver) descend(ctx context.Context, goal Goal, in *Integrand, point edge, toward float64) (edge, error) {
	// Powers of two keep the distances exact.
	_, exp := math.Frexp(toward/2 - point.x/2)
	reach := math.Copysign(math.Ldexp(1, exp-2), toward-point.x)
	outermost := in.edgeAt(point.x + reach)
	outer, precise := outermost, false
	nearest := 8 * math.Abs(point.step)
	if in.Precise != nil {
		nearest = 2 * ulp(point.x)
	}
	var rungs []rung
	var total rung
	var work int // on the last rung
	for len(rungs) < maxRungs && math.Abs(reach) >= nearest && work < maxRungPanels && !s.exhausted() {
		if len(rungs) < removableRungs && s.finishSmooth(between(in, point, outer, precise)) {
			return outermost, nil
		}
		reach /= 2
		inner, from, before := in.edgeAt(point.x+reach), len(s.list), s.panels
		err := s.add(between(in, inner, outer, precise))
		if err == nil {
			err = s.refine(ctx, Goal{Absolute: epsilon * total.size / 16}, from)
		}
		if err != nil {
			if len(rungs) < leastRungs || !errors.As(err, new(NotFiniteError)) {
				return point, err
			}
			s.list = s.list[:from] // overflow: the rungs so far must tell
			break
		}
		var r rung
		for i := from; i < len(s.list); i++ {
			p := &s.list[i]
			r = r.plus(rung{p.value(), p.size, p.mass, p.err + p.jitter + p.noise})
			precise = precise || p.precise
		}
		rungs, total, outer = append(rungs, r), total.plus(r), inner

		negligible := epsilon * total.size / 4
		if work = s.panels - before; work > 64 {
			negligible = max(negligible, goal.Relative*norm(total.value)/8, goal.Absolute/8)
		}
		if rest := bound(rungs); rest < negligible {
			s.finish(between(in, point, outer, false), 0, rest)
			return outermost, nil
		}
	}
	if work < maxRungPanels && !s.exhausted() && diverges(rungs) {
		return point, PoleError{point.x}
	}
	rest, err := extrapolate(rungs)
	if limit := bound(rungs); limit < err {
		rest, err = 0, limit
	}
	if !finite(err) {
		rest, err = 0, total.mass // nothing is known of the rest
	}
	if len(rungs) == 0 {
		// There is no room for steps, or no time.
		point.kind = open
		return point, nil
	}
	s.finish(between(in, point, outer, false), rest, err)
	return outermost, nil
}

func (r rung) plus(q rung) rung {
	return rung{r.value + q.value, r.size + q.size, r.mass + q.mass, r.err + q.err}
}

func between(in *Integrand, a, b edge, precise bool) panel {
	if a.x > b.x {
		a, b = b, a
	}
	return panel{in: in, edge: [2]edge{a, b}, precise: precise}
}

// finishSmooth adds p if its nodes resolve it to rounding, as they do once a
// removable singularity is all that is in it.
func (s *Solver) finishSmooth(p panel) bool {
	if !p.edge[0].theta.IsFinite() || !p.edge[1].theta.IsFinite() || s.evaluate(&p) != nil {
		return false
	}
	if p.size == 0 || p.err > 2*epsilon*p.size || p.jitter > 1e-9*p.size {
		return false
	}
	s.list = append(s.list, p)
	return true
}

// finish adds p with a value that came from the rungs.
func (s *Solver) finish(p panel, value complex128, err float64) {
	side := 0
	if p.edge[0].kind == singular {
		side = 1
	}
	p.edge[1-side].doubt = 0
	p.term[side] = times(float64(2*side-1), value)
	p.err, p.size, p.final = err, norm(value), true
	s.list = append(s.list, p)
}

// bound limits the sum of all further rungs, if the last few shrink steadily.
func bound(rungs []rung) float64 {
	const recent = 4
	if len(rungs) <= recent {
		return math.Inf(1)
	}
	var ratio float64
	for i := len(rungs) - recent; i < len(rungs); i++ {
		if rungs[i].size > 0 {
			ratio = max(ratio, rungs[i].size/rungs[i-1].size)
		}
	}
	if !(ratio < 0.99) {
		return math.Inf(1)
	}
	return 2 * rungs[len(rungs)-1].size * ratio / (1 - ratio)
}

// diverges reports whether the rungs have stopped shrinking. It leaves out the
// last, which feel the rounding of the singular point itself.
func diverges(rungs []rung) bool {
	if len(rungs) < leastRungs {
		return false
	}
	last := max(len(rungs)-16, len(rungs)/2)
	grows := func(i int) bool {
		late, early := rungs[i], rungs[i-4]
		return late.mass > 0.999*early.mass && late.size > 0.999*early.size
	}
	return grows(last) && rungs[len(rungs)-5].mass > 0.7*rungs[last].mass
}

// extrapolate returns the sum of all further rungs. Near a singularity such as
// x^α log^m x they are sums of geometric sequences, which Wynn's epsilon algorithm
// adds up. Early rungs hold more such sequences and late ones more rounding, so
// each depth is tried; an earlier one wins only if the later ones bear it out.
func extrapolate(rungs []rung) (rest complex128, err float64) {
	const maxSequences = 5
	n := len(rungs)
	// Partial sums count from the deepest rung, so that they are no larger than need be.
	sums := make([]complex128, n+1)
	for i := n - 1; i >= 0; i-- {
		sums[i] = sums[i+1] - rungs[i].value
	}
	limits := wynn(sums, maxSequences)
	err = math.Inf(1)
	for depth := 0; depth < n; depth++ {
		for _, column := range limits {
			i := len(column) - 1 - depth
			if i < 4 {
				continue
			}
			var spread float64
			for _, earlier := range column[i-4 : i] {
				spread = max(spread, norm(column[i]-earlier))
			}
			// Where the rungs shrink slowly, so may the drift of these limits.
			late, early := rungs[n-1-depth], rungs[n-2-depth]
			slowness := max(2, 1/math.Abs(1-late.size/early.size))
			spread = slowness * (2*spread + late.err + 2*epsilon*late.size)
			if spread < err && norm(column[i]-rest) <= err+spread {
				rest, err = column[i], spread
			}
		}
	}
	return rest, err
}

// wynn returns the even columns of the epsilon table: column m-1 has the limits
// that remove m geometric sequences from each run of 2m+1 sums.
func wynn(sums []complex128, sequences int) (limits [][]complex128) {
	older, old := make([]complex128, len(sums)), slices.Clone(sums)
	for k := 1; k <= 2*sequences && len(old) > 1; k++ {
		next := make([]complex128, len(old)-1)
		for i := range next {
			next[i] = older[i+1] + 1/(old[i+1]-old[i])
			if k%2 == 0 && !finite(norm(next[i])) {
				next[i] = older[i+1] // the column before had converged exactly
			}
		}
		if k%2 == 0 {
			limits = append(limits, next)
		}
		older, old = old, next
	}
	return limits
}
