package levin

import (
	"math"
	"slices"
)

// bound limits the sum of all further rungs, if the last few shrink steadily.
func bound(rungs []rung) float64 {
	const recent = 4
	if len(rungs) <= recent {
		return math.Inf(1)
	}
	var ratio float64
	for i := len(rungs) - recent; i < len(rungs); i++ {
		if rungs[i].size > 0 {
			ratio = max(ratio, rungs[i].size/rungs[i-1].size)
		}
	}
	if !(ratio < 0.99) {
		return math.Inf(1)
	}
	return 2 * rungs[len(rungs)-1].size * ratio / (1 - ratio)
}

// diverges reports whether the rungs have stopped shrinking. It leaves out the
// last, which feel the rounding of the singular point itself.
func diverges(rungs []rung) bool {
	if len(rungs) < leastRungs {
		return false
	}
	last := max(len(rungs)-16, len(rungs)/2)
	grows := func(i int) bool {
		late, early := rungs[i], rungs[i-4]
		return late.mass > 0.999*early.mass && late.size > 0.999*early.size
	}
	return grows(last) && rungs[len(rungs)-5].mass > 0.7*rungs[last].mass
}

// extrapolate returns how many rungs to keep, and the sum of all after them. Near a singularity such as
// x^α log^m x they are sums of geometric sequences, which Wynn's epsilon algorithm
// adds up. Early rungs hold more such sequences and late ones more rounding, so
// each depth is tried; an earlier one wins only if the later ones bear it out.
func extrapolate(rungs []rung) (kept int, rest complex128, err float64) {
	const maxSequences = 5
	n := len(rungs)
	// Partial sums count from the deepest rung, so that they are no larger than need be.
	sums := make([]complex128, n+1)
	for i := n - 1; i >= 0; i-- {
		sums[i] = sums[i+1] - rungs[i].value
	}
	limits := wynn(sums, maxSequences)
	kept, err = n, math.Inf(1)
	for depth := 0; depth < n; depth++ {
		for _, column := range limits {
			i := len(column) - 1 - depth
			if i < 4 {
				continue
			}
			var spread float64
			for _, earlier := range column[i-4 : i] {
				spread = max(spread, norm(column[i]-earlier))
			}
			// Where the rungs shrink slowly, so may the drift of these limits.
			late, early := rungs[n-1-depth], rungs[n-2-depth]
			slowness := max(2, 1/math.Abs(1-late.size/early.size))
			spread = slowness * (2*spread + late.err + 2*epsilon*late.size)
			if spread < err && norm(column[i]-rest) <= err+spread {
				kept, rest, err = n-depth, column[i], spread
			}
		}
	}
	return kept, rest - sums[kept], err
}

// wynn returns the even columns of the epsilon table: column m-1 has the limits
// that remove m geometric sequences from each run of 2m+1 sums.
func wynn(sums []complex128, sequences int) (limits [][]complex128) {
	older, old := make([]complex128, len(sums)), slices.Clone(sums)
	for k := 1; k <= 2*sequences && len(old) > 1; k++ {
		next := make([]complex128, len(old)-1)
		for i := range next {
			next[i] = older[i+1] + 1/(old[i+1]-old[i])
			if k%2 == 0 && !finite(norm(next[i])) {
				next[i] = older[i+1] // the column before had converged exactly
			}
		}
		if k%2 == 0 {
			limits = append(limits, next)
		}
		older, old = old, next
	}
	return limits
}
