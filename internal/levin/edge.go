package levin

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// An edge is an end of a panel, as seen from inside it.
type edge struct {
	x      float64
	theta  dd.Float
	doubt  float64    // of theta
	sliver complex128 // corrects the integral for a jump that lies just inside the edge
	step   float64    // inward, and enough to get past a jump whose place was rounded
	kind   edgeKind
}

type edgeKind uint8

const (
	continuous edgeKind = iota // the value at x checks the panel's interpolant
	jump                       // the value a step inside does, since that at x belongs to the other side
	open                       // no value does
	singular                   // the integrand may be unbounded
)

func (in *Integrand) edgeAt(x float64) edge {
	e := edge{x: x}
	if in.Phase != nil {
		e.theta, e.doubt = in.Phase(x)
	}
	return e
}

// inspect returns the edge at one of the integrand's points, on the side of toward.
func (s *Solver) inspect(in *Integrand, x, toward float64) (edge, error) {
	e := in.edgeAt(x)
	step := math.Copysign(max(4*ulp(x), in.Blur*math.Abs(toward/2-x/2)), toward-x)
	e.step = step
	if math.Abs(toward-x) < 64*math.Abs(step) {
		e.kind = open
		return e, nil
	}
	const at, near, far = 0, 1, 2
	xs, f, slope := append(s.x[:0], x, x+step, x+16*step), s.f[:3], s.slope[:3]
	s.evals += len(xs)
	if err := s.fill(in, len(xs)); err != nil {
		return e, err
	}
	noise := s.noise[near] + s.noise[far]
	// The phase on this side, in case θ jumps too.
	inner := in.edgeAt(xs[near])
	inner.theta = inner.theta.Sub(dd.Product(slope[near], xs[near]-x))

	// A value at x is in line if it is as near to its neighbour as the next one is.
	const same, steep = 1e-9, 1.001
	slopeChange := math.Abs(slope[far] - slope[near])
	steadyF := norm(f[at]-f[near]) <= same*norm(f[near])+noise+2*norm(f[far]-f[near])
	steadySlope := math.Abs(slope[at]-slope[near]) <= same*math.Abs(slope[near])+2*slopeChange
	phaseSlack := 1e-15 + inner.doubt + e.doubt + math.Abs(step)*(slopeChange+4*epsilon*math.Abs(slope[near]))
	switch {
	case !finite(norm(f[at])+norm(f[near])+slope[at]+slope[near]) || !e.theta.IsFinite() || !inner.theta.IsFinite(),
		math.Abs(slope[near]) > steep*math.Abs(slope[far]):
		e.kind = singular
	case norm(f[near]) > steep*norm(f[far])+noise:
		// The flank of a narrow peak is steep too, but nearly straight.
		straight := norm(f[at]-f[near]) < norm(f[far]-f[near])/8
		if !straight && (in.Precise == nil || !levelsOff(in.amplitude, x, step)) {
			e.kind = singular
		}
	case math.Abs(inner.theta.Sub(e.theta).Hi) > phaseSlack:
		e.kind, e.theta, e.doubt = jump, inner.theta, inner.doubt
	case !steadyF || !steadySlope:
		e.kind = jump
		if !steadyF && in.Precise != nil {
			e.sliver = s.sliver(in, e, step)
		}
	}
	return e, nil
}

// levelsOff reports whether f, steep as it may be on that side of x, is smooth on the
// scale of x's rounding. Its singularity is then some floats off, as that of 1/√(1-x)
// is from 1-1e-15, and cannot be taken to lie at x.
func levelsOff(f func(dd.Float) complex128, x, side float64) bool {
	step := math.Copysign(ulp(x)/2, side)
	change := func(from float64) complex128 { return f(dd.Sum(x, from+step/8)) - f(dd.Sum(x, from)) }
	near, far := change(0), change(step)
	return norm(near-far) < norm(near)/3
}

func (in *Integrand) amplitude(x dd.Float) complex128 {
	f, _ := in.Precise(x)
	return f
}

// sliver finds a jump of f between the floats at e.x and e.x + step, and returns
// what it adds to the integral. That is 1e-16 of f, but so may the integral be.
func (s *Solver) sliver(in *Integrand, e edge, step float64) complex128 {
	at := func(share float64) (complex128, float64) {
		s.evals++
		return in.Precise(dd.Sum(e.x, share*step))
	}
	outside, _ := at(epsilon)
	inside, slope := at(1)
	if !(norm(outside-inside) > 1e-9*norm(inside)) {
		return 0
	}
	var share float64
	for part := 0.5; part > epsilon; part /= 2 {
		if f, _ := at(share + part); norm(f-outside) < norm(f-inside) {
			share += part
		}
	}
	return times(share*math.Abs(step), (outside-inside)*e.theta.Plus(slope*share*step/2).Cis())
}

func truth(b bool) float64 {
	if b {
		return 1
	}
	return 0
}
