package spectral

import (
	"cmp"
	"context"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/quick"
)

// loop encloses singularities: those with shadows from lo to hi, all below the
// depth top. The three are whole numbers.
type loop struct{ lo, hi, top float64 }

const (
	surface = -1 // the depth of a path that clears everything
	margin  = 2  // between a loop and what it encloses
)

func around(a, t float64) loop {
	return loop{math.Floor(a) - margin, math.Ceil(a) + margin, max(surface, math.Floor(t)-margin)}
}

// loops returns, from left to right, loops that enclose every singularity above
// the depth of the path. The first starts near λ = 0.
func (s *sheet) loops(ctx context.Context) ([]loop, error) {
	start := math.Floor(5 - s.gap)
	loops := []loop{{start, start, surface}, around(0, 0)}
	for _, u := range s.Poles {
		if a, t, ok := s.locate(u); ok && t > surface && t < depth {
			loops = append(loops, around(a, t))
		}
	}
	if s.Branch != 0 {
		// The point may be seen from either lip of the saddle's cut, or from neither.
		u := quick.Sqrt(s.Branch - 1)
		for _, u := range []complex128{u, -u} {
			if a, t, ok := s.locate(u); ok && t > surface {
				s.divide = a
				if t < depth {
					loops = append(loops, around(a, t))
				}
			}
		}
	}
	loops = merge(loops, start)
	if s.Dispersion == nil {
		return loops, nil
	}

	f := finder{sheet: s, ctx: ctx}
	for i, l := range loops {
		loops[i].top = f.shallowest(l.lo, l.hi, l.top)
		end := s.lastShadow()
		if i+1 < len(loops) {
			end = loops[i+1].lo
		}
		if end > l.hi {
			f.search(l.hi, end, f.count(l.hi, end, depth))
		}
	}
	return merge(append(loops, f.found...), start), f.err
}

// lastShadow bounds the shadows of the zeros of Dispersion that matter. An energy
// identity gives every mode Re λ² <= √2 max |n|².
func (s *sheet) lastShadow() float64 {
	if s.aloft() {
		return 0
	}
	index := 1.0
	if len(s.Indices) > 1 { // a half-space has its only pole at |λ| < 1
		for _, n := range s.Indices {
			index = max(index, cmplx.Abs(n))
		}
	}
	return math.Ceil(1.25*index*s.r) + 2*margin
}

// merge sorts the loops, drops what lies left of start, and joins neighbours
// when the way across is cheaper than two legs.
func merge(loops []loop, start float64) []loop {
	slices.SortStableFunc(loops, func(a, b loop) int { return cmp.Compare(a.lo, b.lo) })
	merged := []loop{{start, start, surface}}
	for _, l := range loops {
		last := &merged[len(merged)-1]
		switch {
		case l.hi <= start:
		case l.lo <= last.hi || l.lo <= last.hi+3*span && math.Abs(l.top-last.top) < 2*margin:
			last.hi, last.top = max(last.hi, l.hi), min(last.top, l.top)
		default:
			merged = append(merged, l)
		}
	}
	return merged
}
