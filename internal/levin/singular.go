package levin

import (
	"context"
	"errors"
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// A rung is the integral between two distances from a singular point, one twice the other.
type rung struct {
	value           complex128
	size, mass, err float64
	inner           edge
	listed          int // the length of the list of panels once this rung was in it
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
			err = s.refine(ctx, Goal{Absolute: epsilon * total.size / 16}, from, before+maxRungPanels)
		}
		if err != nil {
			if len(rungs) < leastRungs || !errors.As(err, new(NotFiniteError)) {
				return point, err
			}
			s.list = s.list[:from] // overflow: the rungs so far must tell
			break
		}
		r := rung{inner: inner, listed: len(s.list)}
		for i := from; i < len(s.list); i++ {
			p := &s.list[i]
			r.add(rung{value: p.value(), size: p.size, mass: p.mass, err: p.err + p.jitter + p.noise})
			precise = precise || p.precise
		}
		total.add(r)
		rungs, outer = append(rungs, r), inner

		negligible := epsilon * total.size / 4
		if work = s.panels - before; work > 64 {
			negligible = max(negligible, goal.Relative*norm(total.value)/8, goal.Absolute/8)
		}
		if rest := bound(rungs); rest < negligible {
			s.finish(between(in, point, outer, false), 0, rest)
			return outermost, nil
		}
	}
	if work < maxRungPanels && !s.exhausted() && (diverges(rungs) || hidesPole(in, point, outermost.x, total.size)) {
		return point, PoleError{point.x}
	}
	if len(rungs) == 0 {
		// There is no room for steps, or no time.
		point.kind = open
		return point, nil
	}
	kept, rest, err := extrapolate(rungs)
	if limit := bound(rungs); limit <= err {
		kept, rest, err = len(rungs), 0, limit
	}
	if !finite(err) {
		err = total.mass // nothing is known of the rest
	}
	last := rungs[kept-1]
	s.list = s.list[:last.listed]
	s.finish(between(in, point, last.inner, false), rest, err)
	return outermost, nil
}

// hidesPole looks far closer to a singular point than floats, and so rungs, can come.
// Extrapolation would give a finite value to a faint part that diverges. A part that is
// mere rounding at the distance of from, beside an integral of that size, was not
// meant: it comes from a constant, as in sin(πx)/(1-x)^1.5.
func hidesPole(in *Integrand, point edge, from, size float64) bool {
	if in.Precise == nil || !point.theta.IsFinite() {
		return false
	}
	mass := func(share float64) float64 {
		return math.Abs(share*point.step) * norm(in.amplitude(dd.Sum(point.x, share*point.step)))
	}
	near, middle, far := mass(0x1p-200), mass(0x1p-150), mass(0x1p-100)
	halvings := 150 + math.Log2((from-point.x)/point.step)
	return near > 0.999*middle && middle > 0.999*far && middle*math.Pow(middle/near, halvings/50) > 1e-14*size
}

func (r *rung) add(q rung) {
	r.value += q.value
	r.size += q.size
	r.mass += q.mass
	r.err += q.err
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
