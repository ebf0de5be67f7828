// Package convergence finds how fast a series of results converges.
//
// [Series.Analyse] works on plain slices: it sets the rounding floor aside, then
// weighs every range of the remaining points under a power law and under an
// exponential. [Table] applies it to each series of a result file.
package convergence

import (
	"math"
	"slices"

	"github.com/runexp/runexp/methods"
)

// Kind is how a series behaves. With n for the size, or for 1/h:
type Kind string

// The kinds.
const (
	Algebraic    Kind = "algebraic"    // the error falls like n^-order
	Geometric    Kind = "geometric"    // like exp(-order n), or faster
	Exact        Kind = "exact"        // it is rounding at every size
	Diverging    Kind = "diverging"    // it grows like n^-order
	Undetermined Kind = "undetermined" // the data cannot tell
)

// Series is one computation repeated at several refinements, in any order.
type Series struct {
	Over   []float64
	Refine methods.Direction

	// Errors holds the distance from a reference of size Scale. If it is nil, the
	// differences between Values are used.
	Errors []float64
	Scale  float64

	// Values, if not nil, holds the same number of outputs for each refinement in turn.
	Values []complex128
}

// Result is what a series shows. A number that it does not show is NaN.
type Result struct {
	Kind          Kind
	Order, Lo, Hi float64 // with the 95 % interval
	Floor         float64 // the absolute error at which it stops falling
	From, To      float64 // the coarsest and finest refinement fitted
	Note          string  // why, where the numbers do not say

	Extrapolated []complex128 // nil if the values do not converge
	GCI          float64      // relative to the size of the value
}

func unknown(kind Kind, note string) Result {
	nan := math.NaN()
	return Result{Kind: kind, Order: nan, Lo: nan, Hi: nan, Floor: nan, From: nan, To: nan, GCI: nan, Note: note}
}

// Analyse classifies the series. It leaves out refinements that are not
// positive, and errors and values that are not finite.
func (s Series) Analyse() Result {
	l := newLadder(s)
	r := unknown(Undetermined, "")
	if s.Errors != nil {
		r = classify(s.errors(), s.Scale)
	}
	// Errors that stop falling may show a fault of the reference, not of the values.
	own := r
	if len(l) < minWindow || !(r.Order > 0) || r.Floor > 0 {
		own = classify(l.differences(), l.scale())
	}
	if s.Errors == nil {
		r = own
	}
	r.Extrapolated, r.GCI = l.extrapolate(own)
	return r
}

// Relative errors that count as rounding.
const (
	epsilon        = 0x1p-52
	surelyRounding = 4 * epsilon
	likelyRounding = 1e-13
	maybeRounding  = 1e-11 // if it does not fall either
)

// classify judges errors or differences, coarsest first, of a value of that size.
func classify(points []point, scale float64) Result {
	if len(points) == 0 {
		return unknown(Undetermined, "too few points")
	}
	worst := slices.MaxFunc(points, byError).err
	exact := unknown(Exact, "")
	exact.Floor = worst
	if worst <= likelyRounding*scale && (len(points) > 1 || points[0].isDifference()) {
		return exact
	}
	r := judge(condense(points, scale), scale)
	if scale == 0 { // nothing better is known of the size of the terms
		scale = 1e-3
	}
	if r.Kind != Algebraic && r.Kind != Geometric && worst <= maybeRounding*scale && len(points) > 2 {
		return exact
	}
	return r
}

func judge(points []point, scale float64) Result {
	if len(points) < 2 {
		return unknown(Undetermined, "too few points")
	}
	if rise := divergentTail(points, scale); len(rise) >= minWindow {
		if r := growth(rise); r.Kind == Diverging {
			return r
		}
	}
	points = withoutDips(points)
	end := cliff(points, scale)
	r := unknown(Undetermined, "")
	if end >= minWindow {
		r = descent(points, scale)
	}
	if r.Kind == Undetermined && (end < len(points) || r.Note == "") {
		r = fromTwo(points[max(0, end-2):end], points[end:])
	}
	return r
}

// minOrder is the slowest change that is not called standing still.
const minOrder = 0.1

// growth judges points whose errors may be rising.
func growth(points []point) Result {
	e := weigh(points, []floorGuess{{end: len(points)}}, powerLaw, math.Inf(-1))
	r := e.result(Diverging)
	first, last := points[0], points[len(points)-1]
	steady := slices.IsSortedFunc(points[max(0, len(points)-4):], byError) && last.err > 100*first.err
	switch {
	case e.order <= -minOrder && (e.hi() < 0 || steady) && last.err > 2*slices.MinFunc(points, byError).err:
	case first.isDifference() && e.hi() < minOrder/2 && e.lo() > -minOrder:
		r.Note = "the differences do not shrink"
	default:
		r = unknown(Undetermined, "the error does not fall steadily")
		if math.Abs(e.order) < minOrder && !first.isDifference() {
			r.Note, r.Floor = "the error does not fall", last.err
			if first.err > 10*last.err {
				r.Note = "the error stops at a floor before an order shows"
			}
		}
	}
	return r
}

// decisive is the odds at which one law is preferred to the other.
const decisive = 5

// descent judges points whose errors may be falling.
func descent(points []point, scale float64) Result {
	guesses := floorGuesses(points, scale)
	power := weigh(points, guesses, powerLaw, math.Inf(-1))
	exponential := weigh(points, guesses, exponentialLaw, power.evidence)
	odds := power.evidence - exponential.evidence
	e := power
	if odds < 0 {
		e = exponential
	}
	drop := slices.MaxFunc(points[:e.end], byError).err / points[e.end-1].err
	var r Result
	switch {
	case odds < -math.Log(decisive) && e.order > 0 && (e.lo() > 0 || drop > 1000):
		r = e.result(Geometric)
		r.Lo = max(r.Lo, 0)
	case !(power.order >= minOrder):
		if r = growth(points); r.Kind == Diverging || r.Floor > 0 {
			return r
		}
	case power.lo() <= 0:
		r = unknown(Undetermined, "the error does not fall steadily")
	case odds > math.Log(decisive):
		r = e.result(Algebraic)
	default:
		r = unknown(Undetermined, "algebraic and geometric fit alike")
	}
	// A last point below the line is a lucky one, not a floor.
	if tail := points[e.end:]; len(tail) > 0 && (e.levelsOff || level(tail) <= likelyRounding*scale) {
		r.Floor = level(tail)
	}
	return r
}

// fromTwo says what can be said with no point to spare for a test of the law.
// The rest lie on a floor.
func fromTwo(points, rest []point) Result {
	r := unknown(Undetermined, "too few points")
	if len(rest) > 0 {
		r.Note, r.Floor = "too few points on the way down to the floor", level(rest)
	}
	if len(points) < 2 {
		return r
	}
	order := fitLine(points, powerLaw).order
	switch {
	case len(rest) > 0 && points[0].err > 30*points[1].err && outruns(points[1], order, rest):
		r.Kind, r.Order, r.Note = Geometric, fitLine(points, exponentialLaw).order, "the rate rests on two points"
	case len(rest) == 0 && points[0].isDifference() && order >= minOrder:
		r.Order, r.Note = order, "three values give an order but no test of it"
	default:
		return r
	}
	r.From, r.To = points[0].from, points[1].to
	return r
}

// outruns reports whether the error gets from last to the floor far sooner than
// a power law of that order allows, or the order is beyond any likely one.
func outruns(last point, order float64, rest []point) bool {
	predicted := last.err * math.Exp(-order*(rest[0].at[powerLaw]-last.at[powerLaw]))
	return order > 2*usualOrder || predicted > 100*onset(rest)
}
