package convergence

import (
	"math"
	"slices"
)

// A floorGuess says that the points from end on lie on a floor. It moves the
// errors before them by about its size, and scatters them by noise times that.
type floorGuess struct {
	end         int
	size, noise float64
	logWeight   float64 // its prior, times the likelihood of the points on it
}

// beforeRounding counts the points that come before a last run at rounding level.
func beforeRounding(points []point, scale float64) int {
	n := len(points)
	for n > 0 && points[n-1].err <= surelyRounding*scale {
		n--
	}
	return n
}

// beforeRise counts the points up to the bottom of a deep V, or else all.
func beforeRise(points []point) int {
	n, low := len(points), slices.Index(points, slices.MinFunc(points, byError))
	if low+1 < minWindow || low > n-minWindow {
		return n
	}
	after := min(points[n-1].err, points[n-2].err)
	if slices.MaxFunc(points[:low], byError).err > 100*points[low].err && after > 100*points[low].err {
		return low + 1
	}
	return n
}

// floorGuesses lists the floors that the points allow.
func floorGuesses(points []point, scale float64) []floorGuess {
	n, limit := len(points), beforeRounding(points, scale)
	limit = min(limit, beforeRise(points))
	var guesses []floorGuess
	if last := points[n-1].err; limit == n { // none, or one just below the last error
		guesses = append(guesses, floorGuess{n, 0, 0, 0}, floorGuess{n, last / 2, 0.7, -2}, floorGuess{n, last / 1.6, 0.1, -2}, floorGuess{n, last / 20, 0.7, -3})
	}
	const mostEnds = 4
	ends := 0
	for end := minWindow; end <= min(limit, n-1); end++ {
		tail, last := points[end:], points[end-1].err
		size := onset(tail)
		rounding := size <= likelyRounding*scale
		if end < limit && (ends == mostEnds || last < 1.3*size || !stalls(points, end) || !rounding && stillFalling(points[min(end-1, n-minWindow):])) {
			continue
		}
		weight := tailLikelihood(tail)
		if !rounding {
			weight -= 2
		}
		// The first errors on a noisy floor may be small by chance.
		noisy := max(size, last/8)
		if rounding {
			noisy = max(size, min(noisy, likelyRounding*scale))
		}
		guesses = append(guesses, floorGuess{end, noisy, 1, weight}, floorGuess{end, size, 0.1, weight})
		if len(tail) > 2 {
			ends++
		}
	}
	return guesses
}

// onset is the root mean square of the first errors on a floor.
func onset(tail []point) (size float64) {
	tail = tail[:min(len(tail), 3)]
	for _, p := range tail {
		size = math.Hypot(size, p.err)
	}
	return size / math.Sqrt(float64(len(tail)))
}

// stalls reports whether the points from end on fall much more slowly than
// those before them, as far as their scatter lets one tell.
func stalls(points []point, end int) bool {
	if len(points)-end < minWindow {
		return true
	}
	before, after := fitLine(points[min(end/2, end-minWindow):end], powerLaw), fitLine(points[end:], powerLaw)
	next := fitLine(points[end:min(end+4, len(points))], powerLaw)
	return max(after.order-after.standardError(), next.order-next.standardError()) < 0.4*before.order
}

// tailLikelihood is the log likelihood of points that scatter about a level or
// rising line.
func tailLikelihood(tail []point) float64 {
	const levels, slopes = 4, 4 // the widths of their priors
	n, mean := float64(len(tail)), average(tail).y
	var flat float64
	for _, p := range tail {
		flat += (p.y - mean) * (p.y - mean)
	}
	var rise line
	if len(tail) > 1 {
		rise = fitLine(tail, powerLaw)
	}
	var sum float64
	for _, s := range []float64{0.03, 0.1, 0.3, 0.7, 1.2, 2} {
		width := s * math.Sqrt(2*math.Pi)
		common := math.Pow(width, 1-n) / math.Sqrt(n) / levels / 6
		sum += common * math.Exp(-flat/(2*s*s))
		if rise.order < 0 {
			sum += common * math.Exp(-rise.residual/(2*s*s)) * min(0.3, width/math.Sqrt(rise.spread)/slopes)
		}
	}
	return math.Log(sum + math.SmallestNonzeroFloat64)
}

// level is the typical error on a floor, or at its start if it rises.
func level(tail []point) float64 {
	if len(tail) >= minWindow {
		if l := fitLine(tail, powerLaw); l.order < -3*l.standardError() {
			tail = tail[:2]
		}
	}
	sorted := slices.SortedFunc(slices.Values(tail), byError)
	return math.Exp((sorted[len(tail)/2].y + sorted[(len(tail)-1)/2].y) / 2)
}

// cliff returns the number of points before the error drops steeply onto a
// floor, or len(points) if it does not.
func cliff(points []point, scale float64) int {
	for end := 1; end < beforeRounding(points, scale); end++ {
		tail := points[end:]
		highest, floor := slices.MaxFunc(tail, byError).err, level(tail)
		flat := highest <= 100*floor && (highest <= likelyRounding*scale || len(tail) >= minWindow && tail[0].err < 3*floor && !stillFalling(tail))
		if flat && points[end-1].err > 100*floor {
			return end
		}
	}
	return beforeRounding(points, scale)
}

// stillFalling tells a change to a lower order from the approach to a floor.
func stillFalling(tail []point) bool {
	if len(tail) < minWindow {
		return true
	}
	middle := len(tail) / 2
	whole, early, late := fitLine(tail, powerLaw), fitLine(tail[:middle+1], powerLaw), fitLine(tail[middle:], powerLaw)
	return whole.order > 2*minOrder && whole.order > 6*whole.standardError() && late.order > 0.7*early.order
}

// divergentTail returns the points from the least error on, if what follows it
// is too large or too steep to be rounding that grows with the work.
func divergentTail(points []point, scale float64) []point {
	const (
		steepestRounding = 4.5  // the order of a fourth difference quotient's
		highestRounding  = 1e-6 // relative error at which rounding takes over
	)
	low := slices.Index(points, slices.MinFunc(points, byError))
	tail := points[low:]
	if len(tail) < minWindow {
		return nil
	}
	least, last := tail[0].err, tail[len(tail)-1].err
	n := len(tail)
	slowest := max(fitLine(tail[n-2:], powerLaw).order, fitLine(tail[n-3:n-1], powerLaw).order, fitLine(tail, powerLaw).order)
	steep := slowest < -steepestRounding && last > 1e4*least && last > maybeRounding*scale
	large := least > highestRounding*scale && last > 2*slices.MaxFunc(points[:low+1], byError).err
	if steep || large {
		return tail
	}
	return nil
}
