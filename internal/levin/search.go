package levin

import (
	"math"
	"slices"
)

// A Search looks along an interval for the points that features mark.
type Search struct {
	Cells, MaxCells int // in the first scan of the interval, and in the finest

	a, b    float64
	points  []float64
	valleys []valley // of the current feature
	x       []float64
	u       []complex128
	one     [1]float64
	value   [1]complex128
	along   func(u []complex128, x []float64)
}

const (
	maxPoints = 1 << 15
	// A peak is narrow if its flanks are within the interval over this. No point is
	// further than a thirtieth from a node of the first panel, which sees any other.
	narrow = 24
)

// Points returns a, the marked points and b, in ascending order. along sets u to
// the feature's values at x. The result is valid until the next call.
func (s *Search) Points(a, b float64, features []Feature, along func(f Feature, u []complex128, x []float64)) []float64 {
	s.a, s.b, s.points = a, b, s.points[:0]
	for _, f := range features {
		if len(s.points) < maxPoints {
			s.along = func(u []complex128, x []float64) { along(f, u, x) }
			s.scan(f.Break)
			s.valleys = s.valleys[:0]
			s.examine(f.Break, 0)
			s.findTwins(f.Break)
		}
	}
	slices.Sort(s.points)
	// Points within rounding of each other, or of an end, are one point.
	last := a
	s.points = slices.DeleteFunc(s.points, func(x float64) bool {
		if x-last <= 16*ulp(x) || b-x <= 16*ulp(x) {
			return true
		}
		last = x
		return false
	})
	s.points = append(slices.Insert(s.points, 0, a), b)
	return s.points
}

// scan samples the feature, more finely for as long as it seems to oscillate.
func (s *Search) scan(isBreak bool) {
	for cells := s.Cells; ; cells *= 8 {
		s.x = slices.Grow(s.x[:0], cells+1)[:cells+1]
		for j := range s.x {
			// Uneven cells cannot keep in step with a periodic feature.
			t := (float64(j) + float64(uint32(j*j)*2654435761>>24)/640) / float64(cells)
			s.x[j] = s.a*(1-t) + s.b*t
		}
		s.x[0], s.x[cells] = s.a, s.b
		// On an interval that stands for the whole line, a feature may overflow everywhere else.
		if at, found := slices.BinarySearch(s.x, 0); !found && s.a < 0 && s.b > 0 {
			s.x = slices.Insert(s.x, at, 0)
		}
		s.includePoints()
		s.u = slices.Grow(s.u[:0], len(s.x))[:len(s.x)]
		s.along(s.u, s.x)
		dips := 0
		for j := 1; j < len(s.x)-1; j++ {
			if s.dips(j, isBreak) {
				dips++
			}
		}
		if dips <= len(s.x)/8 || cells*8 > s.MaxCells {
			return
		}
	}
}

// includePoints adds to the scan the points found so far, and one between each
// two. Inner parts of a formula come first, and an outer one turns where they break.
func (s *Search) includePoints() {
	if len(s.points) == 0 {
		return
	}
	slices.Sort(s.points)
	for i, x := range s.points {
		if s.a < x && x < s.b {
			s.x = append(s.x, x, max(s.a, x/2+s.points[max(i-1, 0)]/2))
		}
	}
	slices.Sort(s.x)
	s.x = slices.Compact(s.x)
}

// dips reports whether the feature is least at sample j, and by enough to matter.
func (s *Search) dips(j int, isBreak bool) bool {
	here, left, right := norm(s.u[j]), norm(s.u[max(j-1, 0)]), norm(s.u[min(j+1, len(s.u)-1)])
	if here > left || here > right || j > 0 && here == left {
		return false
	}
	// A peak with a flat top shows its depth only some cells away.
	reach := (s.Cells + narrow - 1) / narrow
	rim := max(left, right, norm(s.u[max(j-reach, 0)]), norm(s.u[min(j+reach, len(s.u)-1)]))
	if isBreak {
		return rim > 1.5*here
	}
	return rim > here+1
}

// A valley is a zero or a narrow minimum of a feature at x, which the scan isolated only as far as the reaches.
type valley struct {
	x     float64
	reach [2]float64
}

// findTwins scans again on either side of each valley, in steps that shrink toward it.
// Two valleys within a cell or two show as one, as where a curve nearly touches a ridge.
func (s *Search) findTwins(isBreak bool) {
	const most, steps, shrink = 64, 48, 0.72
	for _, v := range s.valleys[:min(len(s.valleys), most)] {
		for _, reach := range v.reach {
			s.x = s.x[:0]
			for gap := reach - v.x; len(s.x) < steps && math.Abs(gap) > 1024*ulp(v.x); gap *= shrink {
				s.x = append(s.x, v.x+gap)
			}
			if len(s.x) < 3 {
				continue
			}
			slices.Sort(s.x)
			s.u = slices.Grow(s.u[:0], len(s.x))[:len(s.x)]
			s.along(s.u, s.x)
			s.examine(isBreak, 1)
		}
	}
}

// examine marks the zeros and dips of the scan, but for a margin of samples at each end.
func (s *Search) examine(isBreak bool, margin int) {
	last := len(s.x) - 1
	for j := margin; j <= last-margin; j++ {
		if len(s.points) >= maxPoints {
			return
		}
		before, after := max(j-1, 0), min(j+1, last)
		from, to := max(j-3, 0), min(j+4, last)
		switch {
		case crosses(s.u[j], s.u[after]):
			if isBreak || norm(s.u[j]-s.u[after]) > 1 {
				x := s.root(s.x[j], s.x[after])
				s.mark(x, isBreak, true)
				if s.turns(from, to) || s.bends(x, j) {
					s.valleys = append(s.valleys, valley{x, [2]float64{s.x[from], s.x[to]}})
				}
			}
		case !crosses(s.u[before], s.u[j]) && s.dips(j, isBreak):
			x := s.x[j]
			if s.u[j] != 0 {
				x = s.least(s.x[before], s.x[after], s.u[j])
			}
			u, marked := s.at(x), len(s.points)
			if crosses(s.u[j], u) {
				s.mark(s.root(s.x[before], x), isBreak, true)
				s.mark(s.root(x, s.x[after]), isBreak, true)
			} else {
				s.mark(x, isBreak, u == 0)
			}
			if len(s.points) > marked {
				s.valleys = append(s.valleys, valley{x, [2]float64{s.x[from], s.x[to]}})
			}
		}
	}
}

// turns reports whether the feature may both rise and fall between those samples.
func (s *Search) turns(from, to int) bool {
	var rises, falls bool
	for j := from; j < to; j++ {
		change := real(s.u[j+1] - s.u[j])
		rises, falls = rises || change > 0, falls || change < 0
	}
	return rises && falls || from == 0 || to == len(s.u)-1
}

// bends reports whether the slope at the zero x is far from the mean slope of its cell j,
// as it is in a cluster of zeros.
func (s *Search) bends(x float64, j int) bool {
	const share = 1.0 / 64
	ratio := real(s.at(min(x+share*(s.x[j+1]-s.x[j]), s.b))) / (share * real(s.u[j+1]-s.u[j]))
	return !(ratio > 0.7 && ratio < 1.4)
}

func crosses(u, v complex128) bool {
	return imag(u) == 0 && imag(v) == 0 && (real(u) < 0 && real(v) > 0 || real(u) > 0 && real(v) < 0)
}

func (s *Search) at(x float64) complex128 {
	s.one[0] = x
	s.along(s.value[:], s.one[:])
	return s.value[0]
}

// root returns the float nearest to a change of sign, by false position and bisection in turn.
func (s *Search) root(a, b float64) float64 {
	ua, ub := real(s.at(a)), real(s.at(b))
	for step := 0; step < 400 && (ua < 0) != (ub < 0) && ua != 0 && ub != 0; step++ {
		x := a/2 + b/2
		if x <= a || x >= b {
			break
		}
		if secant := a + (b-a)*(ua/(ua-ub)); step%3 != 2 && secant >= a && secant <= b {
			x = min(max(secant, math.Nextafter(a, b)), math.Nextafter(b, a))
		}
		if a < 0 && b > 0 {
			x = 0
		}
		switch u := real(s.at(x)); {
		case u == 0:
			return x
		case (u < 0) == (ua < 0):
			a, ua = x, u
		default:
			b, ub = x, u
		}
	}
	if math.Abs(ua) <= math.Abs(ub) {
		return a
	}
	return b
}

// least returns where the feature is nearest to zero, by golden section, or any
// point where its sign is the opposite of known's.
func (s *Search) least(a, b float64, known complex128) float64 {
	const short = 2 - math.Phi
	best, least := a, math.Inf(1)
	// These often hold the minimum exactly, which no search would reach.
	for _, x := range [3]float64{min(max(0, a), b), a, b} {
		if u := norm(s.at(x)); u < least {
			best, least = x, u
		}
	}
	x := a + short*(b-a)
	u := s.at(x)
	for step := 0; step < 80 && !crosses(known, u) && b-a > 2*ulp(x); step++ {
		y := x + short*(b-x)
		if x-a > b-x {
			y = x - short*(x-a)
		}
		if v := s.at(y); norm(v) < norm(u) || crosses(known, v) {
			x, y, u = y, x, v
		}
		if y < x {
			a = y
		} else {
			b = y
		}
	}
	if least <= norm(u) && !crosses(known, u) {
		return best
	}
	return x
}

// mark adds x if the formula breaks there, or has a peak or a step that is
// narrow. A point on each flank shows a peak that is zero at its centre.
func (s *Search) mark(x float64, isBreak, isZero bool) {
	if isBreak && isZero {
		s.points = append(s.points, x)
		return
	}
	centre, change := s.at(x), 4.0
	if isBreak {
		change = norm(centre) / 4 // which a power of the feature can make a great deal
	}
	wide := s.b/narrow - s.a/narrow
	outside := func(offset float64) bool { return norm(s.at(min(max(x+offset, s.a), s.b))-centre) > change }
	for _, side := range [2]float64{-1, 1} {
		width := wide
		// One look could land on another peak of a periodic row.
		for width > 64*ulp(x) && (outside(side*width) || outside(side*width/math.Phi)) {
			width /= 4
		}
		if width < wide {
			s.points = append(s.points, x)
			if width > 64*ulp(x) {
				s.points = append(s.points, x+side*width)
			}
		}
	}
}
