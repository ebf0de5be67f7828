package convergence

import (
	"math"
	"slices"
)

// The fit is a Bayesian average over hypotheses, each a linear model with normal
// errors for the logarithm of the error:
//
//	level - order x + a exp(-q (log n - log n₀)) + b floor/error + scatter
//
// The hypotheses differ in the coarsest point n₀ that follows the law, in the
// power q of the next term if there is one, in the floor and in the size of the
// scatter. Choosing one would hide the doubt about that choice from the interval.

// minWindow is the fewest points that test a law.
const minWindow = 3

// An estimate is a law's order.
type estimate struct {
	order, margin float64
	evidence      float64 // log of the probability of the points under the law
	likeliest
}

func (e estimate) lo() float64 { return e.order - e.margin }
func (e estimate) hi() float64 { return e.order + e.margin }

func (e estimate) result(kind Kind) Result {
	r := unknown(kind, "")
	r.Order, r.Lo, r.Hi, r.From, r.To = e.order, e.lo(), e.hi(), e.from, e.to
	return r
}

// likeliest describes the hypothesis with the most weight.
type likeliest struct {
	from, to  float64
	end       int  // of the points above the floor
	levelsOff bool // the last point lies above the law
}

// nextTerms are the corrections to the law: their power, and their size at n₀.
var nextTerms = [...]struct{ power, size, prior float64 }{{1, 0.7, 0.25}, {2, 0.7, 0.25}, {0, 0, 0.5}}

// weigh estimates the order under a law. It spends little on hypotheses whose
// evidence is far below the rival's.
func weigh(points []point, guesses []floorGuess, law law, rival float64) estimate {
	end := slices.MinFunc(guesses, func(a, b floorGuess) int { return a.end - b.end }).end
	order := fitLine(points[min(end/3, end-minWindow):end], law).order
	e := weighNear(points, guesses, law, order, rival)
	// Differences are straight only near some order.
	if points[0].isDifference() && math.Abs(e.order-order) > e.margin {
		e = weighNear(points, guesses, law, e.order, rival)
	}
	return e
}

func weighNear(points []point, guesses []floorGuess, law law, order, rival float64) estimate {
	h := hypotheses{points: points, law: law, order: order, mixture: mixture{best: math.Inf(-1)}}
	var xs, ys [maxPoints + 1]float64
	for i, p := range points {
		xs[i], ys[i] = p.straighten(law, order)
	}
	for _, guess := range guesses {
		last := guess.end - 1
		h.guess, h.unit = guess, points[last].at[law]-points[0].at[law]
		for i, p := range points {
			// Taking out the line known so far keeps the sums well conditioned.
			x, near := xs[i]-xs[last], min(guess.size/p.err, 0.7)
			bend := -math.Log1p(-near)
			h.rows[i] = row{terms: [terms]float64{1, -x / h.unit, 0, floorSpread * bend}, y: ys[i] - ys[last] + order*x - floorMean*bend, noise: near * guess.noise}
		}
		least, most := scatterRange(points[:guess.end], law)
		h.bestOfGuess = math.Inf(-1)
		for _, next := range nextTerms {
			for i, p := range points[:guess.end] {
				h.rows[i].terms[nextTerm] = math.Exp(next.power * (points[last].at[powerLaw] - p.at[powerLaw]))
			}
			// One grid of scatters serves every guess, so that their weights compare.
			for scatter := leastScatter; scatter < most; scatter *= scatterRatio {
				if scatter >= least {
					h.tryRanges(scatter, next.size, next.prior)
				}
			}
			if h.bestOfGuess < max(h.best, rival)-negligible {
				break
			}
		}
	}
	if h.total == 0 {
		return estimate{order: math.NaN(), margin: math.NaN(), evidence: h.best, likeliest: likeliest{end: len(points)}}
	}
	mean := h.first / h.total
	margin := intervalWidth * math.Sqrt(max(0, h.second/h.total-mean*mean))
	return estimate{order + mean, margin, h.best + math.Log(h.total), h.likeliest}
}

const scatterRatio = 2.2

// scatterRange bounds the scatters worth trying, by how far the points of the
// finer half lie from the line through their neighbours.
func scatterRange(points []point, law law) (least, most float64) {
	var kinks []float64
	for end := len(points); end >= minWindow && end > len(points)/2; end-- {
		kinks = append(kinks, fitLine(points[end-minWindow:end], law).scatter())
	}
	slices.Sort(kinks)
	if len(kinks) > 4 {
		least = kinks[len(kinks)/4] / 8
	}
	return min(least, 0.5), min(8, 10*kinks[len(kinks)*3/4])
}

// hypotheses holds the points as rows for one floor and one next term.
type hypotheses struct {
	mixture // of corrections to order
	points  []point
	law     law
	order   float64
	guess   floorGuess
	unit    float64 // of the abscissa in rows
	rows    [maxPoints + 1]row

	bestOfGuess float64 // the largest log weight with this floor
}

// tryRanges adds a hypothesis for each coarsest point.
func (h *hypotheses) tryRanges(scatter, nextSize, prior float64) {
	end := h.guess.end
	sums := normalEquations{density: 1}
	for start := end - 1; start >= 0; start-- {
		if sums.add(&h.rows[start], scatter); end-start < minWindow {
			continue
		}
		fit := sums.solve(nextSize / h.rows[start].terms[nextTerm])
		if !(fit.misfit < hopeless) {
			return
		}
		change, spread := fit.coefficients[slope]/h.unit, math.Sqrt(fit.slopeVariance)/h.unit
		density := fit.density * fit.strays(h.rows[:start], scatter) * prior * orderPrior(h.law, h.order+change, spread, h.points[end-1]) / h.unit
		weight := math.Log(density) - fit.misfit/2 + h.guess.logWeight
		this := likeliest{from: h.points[start].from, to: h.points[end-1].to, end: end}
		if end < len(h.points) {
			// The law must come down to the floor by itself.
			short := -fit.miss(&h.rows[end]) - max(0, h.points[len(h.points)-1].y-h.points[end].y) - 1 - 2*scatter
			weight -= min(2*max(short, 0), 6)
			this.levelsOff = fit.miss(&h.rows[len(h.points)-1]) > 0
		}
		h.bestOfGuess = max(h.bestOfGuess, weight)
		// One term does not describe a bend exactly.
		bend := fit.coefficients[nextTerm] * nextSize / (h.points[end-1].at[h.law] - h.points[start].at[h.law])
		h.add(weight, change, math.Hypot(spread, unexplained*bend), this)
	}
}

const (
	// A floor may add to the error, subtract from it or do neither.
	floorMean, floorSpread = 0.5, 0.6
	// unexplained is the share of the next term that may be of another shape.
	unexplained = 0.1
	// hopeless is a chi-squared that more points cannot redeem.
	hopeless = 100
	// negligible is a gap in log weight that another next term will not close.
	negligible = 10
	// usualOrder is the highest order that is common in practice.
	usualOrder = 8
	// intervalWidth is the half-width of the 95 % interval in standard deviations.
	intervalWidth = 2.2
)

// orderPrior is log-uniform, so that it does not depend on the unit of n. But
// power laws of order 20 are rare in practice, and so are exponentials that at
// the finest point are no faster than a usual power law.
func orderPrior(law law, order, spread float64, last point) float64 {
	size := math.Abs(order) + spread
	if law == powerLaw {
		excess := size * size / (usualOrder * usualOrder)
		return 1 / size / (1 + excess*excess)
	}
	return 1 / (size + usualOrder/last.at[exponentialLaw])
}

// A mixture sums the moments of weighted normal distributions.
type mixture struct {
	best                 float64 // the largest log weight; the sums are relative to it
	total, first, second float64
	likeliest
}

func (m *mixture) add(logWeight, mean, spread float64, this likeliest) {
	if !(logWeight > m.best-20) || math.IsInf(logWeight, 1) {
		return
	}
	if logWeight > m.best {
		shrink := math.Exp(m.best - logWeight)
		*m = mixture{logWeight, m.total * shrink, m.first * shrink, m.second * shrink, this}
	}
	w := math.Exp(logWeight - m.best)
	m.total += w
	m.first += w * mean
	m.second += w * (mean*mean + spread*spread)
}
