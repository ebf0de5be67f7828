package chart

import "math"

// Warp returns the coordinate in which the axis is even.
func (a *Axis) Warp(v float64) float64 {
	if a.Log {
		return math.Log2(v) * (math.Ln2 / math.Ln10) // Log10 is wrong for subnormal numbers on amd64
	}
	return v / 4 // so that no span overflows
}

// Unwarp is the inverse of Warp.
func (a *Axis) Unwarp(u float64) float64 {
	if a.Log {
		return max(math.SmallestNonzeroFloat64, min(math.Pow(10, u), math.MaxFloat64))
	}
	return max(-math.MaxFloat64, min(4*u, math.MaxFloat64))
}

// A scale lays an axis along a line of the canvas.
type scale struct {
	*Axis
	lo, hi   float64 // the warped range
	from, to float64 // where lo and hi fall
	strip    float64 // the width of a strip at an end, signed like to - from
}

// newScale leaves that share of the range free at each end.
func newScale(a *Axis, margin float64) *scale {
	s := &scale{Axis: a, lo: a.Warp(a.Min), hi: a.Warp(a.Max)}
	pad := margin * (s.hi - s.lo)
	switch size := math.Abs(s.hi); {
	case a.Names != nil:
		s.lo, s.hi, pad = 0, a.Warp(float64(len(a.Names)-1)), a.Warp(0.5)
	case a.Log && s.hi-s.lo < 1e-9:
		pad = 1
	case a.Log || s.hi-s.lo > max(4e-16*size, 1e-300):
	case a.Whole || size < 1e-300:
		pad = max(a.Warp(1), size*1e-6)
	default:
		pad = size / 10
	}
	s.lo, s.hi = s.lo-pad, s.hi+pad
	return s
}

func count(flags ...bool) (n float64) {
	for _, f := range flags {
		if f {
			n++
		}
	}
	return n
}

// lay puts the scale and its strips between start and end.
func (s *scale) lay(start, end, strip float64) {
	s.strip = math.Copysign(strip, end-start)
	s.from = start + s.strip*count(s.Zero)
	s.to = end - s.strip*count(s.Infinite, s.Missing != "")
}

// share is 0 at the low end of the range and 1 at the high end.
func (s *scale) share(v float64) float64 { return (s.Warp(v) - s.lo) / (s.hi - s.lo) }

func (s *scale) place(v float64) float64 {
	switch {
	case math.IsNaN(v):
		return s.to + s.strip*(count(s.Infinite)+0.5)
	case math.IsInf(v, 1) && s.Infinite, s.Huge && v > s.Max:
		return s.to + s.strip/2
	case s.Zero && v < s.Min:
		return s.from - s.strip/2
	case s.Log && v <= 0:
		return s.from
	}
	return s.from + max(0, min(s.share(v), 1))*(s.to-s.from)
}

// strips returns a tick in the middle of each strip.
func (s *scale) strips() (ticks []tick) {
	if s.Tiny {
		ticks = append(ticks, tick{s.place(0), "<" + power(int(math.Round(s.Warp(s.Min))))})
	} else if s.Zero {
		ticks = append(ticks, tick{s.place(0), "0"})
	}
	if s.Huge {
		ticks = append(ticks, tick{s.place(math.Inf(1)), ">" + power(int(math.Round(s.Warp(s.Max))))})
	} else if s.Infinite {
		ticks = append(ticks, tick{s.place(math.Inf(1)), "∞"})
	}
	if s.Missing != "" {
		ticks = append(ticks, tick{s.place(math.NaN()), s.Missing})
	}
	return ticks
}
