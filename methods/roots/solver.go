package roots

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/methods"
)

// A point is a zero, or with a negative order a pole.
type point struct {
	z      complex128
	order  int
	err    float64 // of z, which is the mean of a cluster
	spread float64 // the radius of that cluster, at most
}

// A solver holds the state of one search.
type solver struct {
	ctx  context.Context
	f    LogFunc
	box  Box
	opt  Options
	goal float64 // for the error of a panel

	// What the formula shows in advance.
	poles    []point      // by real part
	suspects []complex128 // where f may have a branch point or an essential singularity

	evals       int
	stop        error // once set, every step gives up
	doubts      []error
	incomplete  bool    // whether a run has left a doubt about the count
	inseparable []point // clusters that a search of their own has not resolved
	one         [2]complex128
}

func newSolver(ctx context.Context, f LogFunc, box Box, opt Options) *solver {
	s := &solver{ctx: ctx, f: f, box: box, opt: opt, goal: fineGoal}
	if opt.NoPoles {
		s.goal = roughGoal
	}
	return s
}

// eval sets dst to log f at z, or to NaN once the search has stopped.
func (s *solver) eval(dst, z []complex128) {
	if s.stop == nil && s.evals+len(z) > s.opt.MaxEvals {
		s.stop = fmt.Errorf("gave up after %d evaluations, near %s: the box holds too many zeros or oscillations, or an essential singularity", s.evals, place(z[0]))
	}
	if s.stop == nil {
		s.stop = s.ctx.Err()
	}
	if s.stop != nil {
		for i := range dst {
			dst[i] = cmplx.NaN()
		}
		return
	}
	s.evals += len(z)
	s.f(dst, z)
}

func (s *solver) at(z complex128) complex128 {
	s.one[0] = z
	s.eval(s.one[1:], s.one[:1])
	return s.one[1]
}

func place(z complex128) string { return fmt.Sprintf("%.6g%+.6gi", real(z), imag(z)) }

// grain is the smallest distance near z that a search tries to resolve.
func (s *solver) grain(z complex128) float64 {
	return 256 * eps * max(cmplx.Abs(z), eps*min(1, s.box.radius()))
}

// doubt records that the count near a place is not certain.
func (s *solver) doubt(where Box, format string) {
	const tooMany = 40
	near := s.box.padded(where.radius())
	if !near.Contains(where.centre()) {
		return
	}
	s.incomplete = true
	s.doubts = append(s.doubts, fmt.Errorf(format, place(where.centre())))
	if len(s.doubts) > tooMany && s.stop == nil {
		s.stop = fmt.Errorf("the function is not analytic, or is lost in rounding errors, near %s", place(where.centre()))
	}
}

func (s *solver) run() ([]Zero, error) {
	s.stop, s.doubts, s.inseparable = nil, nil, nil
	var found []point
	if c := s.enclose(); c != nil {
		const leastCost = 100 // evaluations for one zero
		if c.count > s.opt.MaxEvals/leastCost {
			return nil, fmt.Errorf("the box holds about %d zeros, and the limit is %d", c.count, s.opt.MaxEvals/leastCost)
		}
		found = s.solve(c, math.Inf(1))
		for _, z := range s.suspects {
			found = s.closeIn(c.Box, z, found)
		}
	}
	if s.stop != nil {
		return nil, s.stop
	}
	found = slices.DeleteFunc(found, func(p point) bool {
		return p.order < 0 || !s.box.padded(p.err+2*eps*cmplx.Abs(p.z)).Contains(p.z)
	})
	for _, p := range found {
		if s.excess([]point{p}) > 1 {
			s.doubts = append(s.doubts, fmt.Errorf("rounding errors in the function leave the zero near %s uncertain by %.1e", place(p.z), p.err))
			break
		}
	}
	zeros := s.tidy(found)
	if len(s.doubts) > 0 {
		return zeros, methods.Inaccurate("%w", s.doubts[0])
	}
	return zeros, nil
}

// tidy sorts the zeros. Real parts that agree within their errors are made equal
// first, so that rounding does not decide the order of a conjugate pair.
func (s *solver) tidy(found []point) []Zero {
	for i := range found {
		s.snap(&found[i])
	}
	byPlace := func(a, b point) int {
		return cmp.Or(cmp.Compare(real(a.z), real(b.z)), cmp.Compare(imag(a.z), imag(b.z)))
	}
	slices.SortFunc(found, byPlace)
	for from, to := 0, 0; from < len(found); from = to {
		best := found[from]
		for to = from + 1; to < len(found) && real(found[to].z-best.z) <= found[to].err+best.err; to++ {
			if found[to].err < best.err {
				best = found[to]
			}
		}
		for i := from; i < to; i++ {
			p := &found[i]
			if shift := math.Abs(real(p.z - best.z)); shift <= 2*p.err {
				p.z, p.err = complex(real(best.z), imag(p.z)), p.err+shift
			}
		}
	}
	slices.SortFunc(found, byPlace)
	zeros := make([]Zero, len(found))
	for i, p := range found {
		zeros[i] = Zero{p.z, p.order, max(p.err, p.spread)}
	}
	return zeros
}

// snap puts a zero on an axis from which it differs only by rounding.
func (s *solver) snap(p *point) {
	x, y := real(p.z), imag(p.z)
	if math.Abs(x) <= p.err/4 {
		x = 0
	}
	if math.Abs(y) <= p.err/4 {
		y = 0
	}
	// A zero that is merely tiny stays where it is.
	if x == 0 && y == 0 && p.z != 0 && p.order == 1 && real(s.at(0)) > real(s.at(p.z)) {
		return
	}
	p.z = complex(x, y)
}
