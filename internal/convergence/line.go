package convergence

import "math"

// A line is a least-squares fit of a law to the logarithms of some errors.
type line struct {
	law          law
	order        float64
	level, pivot float64 // the mean ordinate and abscissa
	spread       float64 // sum of squares of the abscissae about pivot
	residual     float64 // sum of squares
	count        float64
}

// straighten returns coordinates in which p lies on a line of slope -order, if
// that is its order and to first order if it is near.
//
// An error C exp(-order x) makes the difference across a gap g smaller by the
// factor 1 - exp(-order g). Dividing that by the order, which only moves the
// line, makes it smooth through zero.
func (p point) straighten(law law, order float64) (x, y float64) {
	g := p.gap[law]
	if g == 0 {
		return p.at[law], p.y
	}
	u := order * g
	shrink, shift := -u/2, 0.5
	if size := math.Abs(u); size > 1e-6 {
		shrink, shift = math.Log(-math.Expm1(-size)/size)+max(-u, 0), 1/u-1/math.Expm1(u)
	}
	return p.at[law] + g*shift, p.y - math.Log(g) - shrink - u*shift
}

// fitLine fits two or more points, by Gauss-Newton steps if they are differences.
func fitLine(points []point, law law) line {
	var xs, ys [maxPoints + 1]float64
	l := line{law: law, count: float64(len(points))}
	for range 30 {
		l.level, l.pivot, l.spread, l.residual = 0, 0, 0, 0
		for i, p := range points {
			xs[i], ys[i] = p.straighten(law, l.order)
			l.pivot += xs[i] / l.count
			l.level += ys[i] / l.count
		}
		var cross float64
		for i := range points {
			l.spread += (xs[i] - l.pivot) * (xs[i] - l.pivot)
			cross += (xs[i] - l.pivot) * (ys[i] - l.level)
		}
		previous := l.order
		l.order = -cross / l.spread
		for i := range points {
			miss := ys[i] - l.level + l.order*(xs[i]-l.pivot)
			l.residual += miss * miss
		}
		if !points[0].isDifference() || !(math.Abs(l.order-previous) > 1e-6*math.Abs(l.order)) {
			break
		}
	}
	return l
}

// leastScatter is the relative scatter below which no fit counts as better.
const leastScatter = 3e-4

// scatter estimates the standard deviation of the points about the line.
func (l line) scatter() float64 {
	return math.Sqrt(l.residual/max(l.count-2, 1) + leastScatter*leastScatter)
}

func (l line) standardError() float64 { return l.scatter() / math.Sqrt(l.spread) }
