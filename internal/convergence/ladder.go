package convergence

import (
	"math"
	"math/cmplx"
	"slices"
)

// A ladder is a series' usable values, coarsest first.
type ladder []rung

type rung struct {
	point
	value []complex128
}

func newLadder(s Series) ladder {
	if len(s.Values) == 0 {
		return nil
	}
	l := make(ladder, 0, len(s.Over))
	width := len(s.Values) / len(s.Over)
	for i, over := range s.Over {
		value := s.Values[i*width:][:width]
		if p, ok := place(over, s.Refine); ok && distance(value, nil) < math.MaxFloat64/2 {
			l = append(l, rung{p, value})
		}
	}
	slices.SortStableFunc(l, func(a, b rung) int { return coarsestFirst(a.point, b.point) })
	return slices.CompactFunc(l, func(a, b rung) bool { return coarsestFirst(a.point, b.point) == 0 })
}

// distance is the Euclidean norm of a - b; a nil b is zero.
func distance(a, b []complex128) (d float64) {
	for i, z := range a {
		if b != nil {
			z -= b[i]
		}
		d = math.Hypot(d, cmplx.Abs(z))
	}
	return d
}

// settled returns the finer of the two neighbours that agree best.
func (l ladder) settled() rung {
	best, least := l[len(l)-1], math.Inf(1)
	for i := 1; i < len(l); i++ {
		if d := distance(l[i].value, l[i-1].value); d <= least {
			best, least = l[i], d
		}
	}
	return best
}

func (l ladder) scale() float64 {
	if len(l) == 0 {
		return 0
	}
	return distance(l.settled().value, nil)
}

// stride is the least gap in log n across which to take a difference. Close
// neighbours on a dense ladder differ by little more than their noise.
func (l ladder) stride() float64 {
	const ratio, fewest = 1.4, 6
	if len(l) <= fewest {
		return 0
	}
	finest := l[len(l)-1].at[powerLaw]
	return min(math.Log(ratio), (finest-l[0].at[powerLaw])/5, finest-l[fewest-1].at[powerLaw])
}

// differences compares each value with the next that is a stride finer.
func (l ladder) differences() []point {
	points := make([]point, 0, len(l))
	stride, j := l.stride(), 0
	for i, coarse := range l {
		for j < len(l) && (j <= i || l[j].at[powerLaw]-coarse.at[powerLaw] < stride) {
			j++
		}
		if j == len(l) {
			break
		}
		p := coarse.point
		for law := range p.gap {
			p.gap[law] = l[j].at[law] - p.at[law]
		}
		p.err, p.to = distance(coarse.value, l[j].value), l[j].to
		points = append(points, p)
	}
	return points
}

// coarser returns the finest rung that is a stride coarser than rung i, or -1.
func (l ladder) coarser(i int) int {
	j, stride := i-1, l.stride()
	for j >= 0 && l[i].at[powerLaw]-l[j].at[powerLaw] < stride {
		j--
	}
	return j
}

// safety is the usual factor of the grid convergence index for an observed order.
const safety = 1.25

// extrapolate returns the limit of the values and the grid convergence index of
// the finest, given what their differences show.
func (l ladder) extrapolate(r Result) (limit []complex128, gci float64) {
	if r.Kind == Exact || r.Floor <= maybeRounding*l.scale() || r.Floor > 0 && r.Order > 0 {
		value := l.settled().value
		return slices.Clone(value), safety * r.Floor / distance(value, nil)
	}
	if r.Kind == Diverging || !(r.Order > 0) {
		return nil, math.NaN()
	}
	i := l.coarser(len(l) - 1)
	fine, coarse, coarsest := l[len(l)-1], l[i], l[max(l.coarser(i), 0)]
	law := powerLaw
	if r.Kind == Geometric {
		law = exponentialLaw
	}
	share := 1 / math.Expm1(r.Order*(fine.at[law]-coarse.at[law]))
	step, previous := distance(fine.value, coarse.value), distance(coarse.value, coarsest.value)
	var cosine float64
	for k, z := range fine.value {
		cosine += real((z - coarse.value[k]) / complex(step, 0) * cmplx.Conj((coarse.value[k]-coarsest.value[k])/complex(previous, 0)))
	}
	limit = slices.Clone(fine.value)
	if cosine > 0.9 {
		for k, z := range fine.value {
			limit[k] += (z - coarse.value[k]) * complex(share, 0)
		}
	} else {
		// Values that turn or alternate cannot be extrapolated, and their last
		// step may be short by chance.
		share = max(share, 1)
		step = max(step, previous*math.Exp(-r.Order*(coarse.at[law]-coarsest.at[law])))
	}
	return limit, safety * max(share*step/distance(fine.value, nil), epsilon)
}
