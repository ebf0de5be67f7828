package convergence

import (
	"cmp"
	"math"
	"slices"

	"github.com/runexp/runexp/methods"
)

// A law says against what the logarithm of the error is a straight line.
type law int

const (
	powerLaw       law = iota // log n
	exponentialLaw            // n
)

// A point is an error, or the difference from the value at a finer refinement.
type point struct {
	at       [2]float64 // by law
	gap      [2]float64 // to that finer refinement; zero for an error
	err, y   float64    // y is log err
	from, to float64    // the refinements that it covers, as the user gave them
}

func byError(a, b point) int { return cmp.Compare(a.err, b.err) }

func (p point) isDifference() bool { return p.gap[powerLaw] > 0 }

// place returns the point at a refinement, if both laws have a place for it.
func place(over float64, refine methods.Direction) (point, bool) {
	n := over
	if refine == methods.Down {
		n = 1 / over
	}
	return point{at: [2]float64{math.Log(n), n}, from: over, to: over}, n > 0 && !math.IsInf(n, 0)
}

func coarsestFirst(a, b point) int { return cmp.Compare(a.at[powerLaw], b.at[powerLaw]) }

// errors returns the usable errors, coarsest first. Of repeats it keeps the worst.
func (s Series) errors() []point {
	points := make([]point, 0, len(s.Over))
	for i, over := range s.Over {
		if p, ok := place(over, s.Refine); ok && s.Errors[i] >= 0 && !math.IsInf(s.Errors[i], 0) {
			p.err = s.Errors[i]
			points = append(points, p)
		}
	}
	slices.SortFunc(points, func(a, b point) int { return cmp.Or(coarsestFirst(a, b), byError(b, a)) })
	return slices.CompactFunc(points, func(a, b point) bool { return coarsestFirst(a, b) == 0 })
}

// maxPoints bounds the search over ranges.
const maxPoints = 32

// condense takes logarithms, and averages a long series in bins of equal ratio.
// That keeps both laws straight, and smooths an error that oscillates.
func condense(points []point, scale float64) []point {
	least := math.Inf(1)
	for _, p := range points {
		if p.err > 0 {
			least = min(least, p.err)
		}
	}
	if scale > 0 { // a zero is less than half a unit in the last place
		least = min(least, max(epsilon/2*scale, math.SmallestNonzeroFloat64))
	}
	for i := range points {
		points[i].err = max(points[i].err, least)
		points[i].y = math.Log(points[i].err)
	}
	if len(points) <= maxPoints {
		return points
	}
	width := (points[len(points)-1].at[powerLaw] - points[0].at[powerLaw]) / (maxPoints - 1)
	var bins []point
	for end := len(points); end > 0; {
		start := end - 1
		for start > 0 && points[end-1].at[powerLaw]-points[start-1].at[powerLaw] < width {
			start--
		}
		bins, end = append(bins, average(points[start:end])), start
	}
	slices.Reverse(bins)
	return bins
}

func average(points []point) point {
	mean := point{from: points[0].from, to: points[len(points)-1].to}
	n := float64(len(points))
	for _, p := range points {
		for law := range p.at {
			mean.at[law] += p.at[law] / n
			mean.gap[law] += p.gap[law] / n
		}
		mean.y += p.y / n
	}
	mean.err = math.Exp(mean.y)
	return mean
}

// withoutDips drops the points at which the error happens to pass through zero.
func withoutDips(points []point) []point {
	const depth = 2 // below the line between the neighbours
	kept := make([]point, 0, len(points))
	for i, p := range points {
		if 0 < i && i < len(points)-1 {
			a, b := points[i-1], points[i+1]
			share := (p.at[powerLaw] - a.at[powerLaw]) / (b.at[powerLaw] - a.at[powerLaw])
			if p.y < b.y && p.y < a.y+share*(b.y-a.y)-depth {
				continue
			}
		}
		kept = append(kept, p)
	}
	return kept
}
