package gather

import (
	"math"

	"github.com/runexp/runexp/internal/report/chart"
)

// An extent describes the values of a quantity.
type extent struct {
	n                  float64 // of finite values
	min, max           float64
	least              float64 // positive value
	mean, logs         float64 // logs sums rough logarithms of the positive values
	zeros, negatives   float64
	fraction, infinite bool
	distinct           map[float64]bool // if they are wanted, while they are few
	previous           float64
}

func (e *extent) add(v float64) {
	if v-v != 0 {
		e.infinite = e.infinite || v > 0
		return
	}
	if e.n++; e.n == 1 {
		e.min, e.max = v, v
	}
	if v < e.min {
		e.min = v
	} else if v > e.max {
		e.max = v
	}
	e.mean += v/e.n - e.mean/e.n
	e.fraction = e.fraction || v != math.Trunc(v)
	switch {
	case v == 0:
		e.zeros++
	case v < 0:
		e.negatives++
	default:
		if e.logs += roughLog(v); v < e.least || e.least == 0 {
			e.least = v
		}
	}
	if e.distinct != nil && (v != e.previous || e.n == 1) {
		if e.distinct[v] = true; len(e.distinct) > mostCells {
			e.distinct = nil
		}
	}
	e.previous = v
}

// roughLog is a linear function of the logarithm, to a tenth of an octave.
func roughLog(v float64) float64 { return float64(int64(math.Float64bits(v))) }

// wantsLog reports whether a logarithmic axis spreads the values better.
func (q *quantity) wantsLog() bool {
	if q.Scale != "" || q.least == 0 || q.negatives > 0 {
		return q.Scale == "log" && q.least > 0
	}
	ratio := q.max / q.least
	linear := (q.mean - q.min) / (q.max - q.min)
	logarithmic := (q.logs/(q.n-q.zeros) - roughLog(q.least)) / (roughLog(q.max) - roughLog(q.least))
	switch {
	case q.isError && !q.falls:
		return q.formula == nil || ratio >= 30
	case q.isCost:
		return ratio >= 10
	case q.isParam:
		return ratio >= 8 && linear < 0.42 && math.Abs(logarithmic-0.5) < 0.5-linear
	case q.isColour:
		return ratio >= 100 && linear < 0.12
	}
	return ratio >= 1e3 && (linear < 0.1 || linear < 0.25 && logarithmic < 0.7)
}

func (q *quantity) axis(label string) chart.Axis {
	a := chart.Axis{Label: label, Log: q.wantsLog(), Min: q.min, Max: q.max, Whole: !q.fraction, Infinite: q.infinite}
	if a.Log {
		a.Min, a.Zero = q.least, q.zeros > 0
	}
	// Far below rounding, an error is luck, and would squeeze the rest of the axis.
	const tiny = 1e-18
	if a.Log && q.Source == "rel_err" && a.Min < tiny/100 && a.Max > 10*tiny {
		a.Min, a.Zero, a.Tiny = tiny, true, true
	}
	// Nor should colours go to telling apart results that have no digit right.
	if a.Log && q.Source == "rel_err" && q.isColour && a.Min < 1e-3 && a.Max > 1e3 {
		a.Max = 1
	}
	// Nor the height of the figure, unless a plot asks for the whole scale.
	if a.Log && q.Source == "rel_err" && q.Scale == "" && a.Min < 1e-3 && a.Max > 1e12 {
		a.Max, a.Infinite, a.Huge = 100, true, true
	}
	return a
}

// holds reports whether a has a place for v.
func holds(a *chart.Axis, v float64) bool {
	return v > 0 || !a.Log && !math.IsInf(v, -1) || v == 0 && a.Zero || math.IsNaN(v)
}

// share is 0 at the low end of a and 1 at the high end, and outside in its strips.
func share(a *chart.Axis) func(v float64) float64 {
	lo, span := a.Warp(a.Min), a.Warp(a.Max)-a.Warp(a.Min)
	if span == 0 {
		span = 1
	}
	return func(v float64) float64 {
		switch u := (a.Warp(v) - lo) / span; {
		case u < -1:
			return -1
		case u < 2:
			return u
		}
		return 2
	}
}
