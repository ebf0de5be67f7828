package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// levels returns round values inside the colour bar's range, warped.
func (d *drawing) levels() (levels []float64) {
	const most = 14
	z := d.z
	if z.Log && z.hi-z.lo > 2 {
		levels, _ = roundValues(z.lo, z.hi, most, z.hi-z.lo > 5)
	} else {
		levels, _ = roundValues(z.Unwarp(z.lo), z.Unwarp(z.hi), most, false)
		for i, v := range levels {
			levels[i] = z.Warp(v)
		}
	}
	margin := 1e-6 * (z.hi - z.lo)
	return slices.DeleteFunc(levels, func(u float64) bool { return !(u > z.lo+margin && u < z.hi-margin) })
}

// A field holds warped values at the centres of a map's cells, which it places
// on the canvas, from the top left.
type field struct{ x, y, u []float64 }

func (f *field) at(i, j int) float64 { return f.u[j*len(f.x)+i] }

func (d *drawing) field() *field {
	centres := func(edges []float64, s *scale) (all []float64) {
		for i := range len(edges) - 1 {
			all = append(all, (s.place(edges[i])+s.place(edges[i+1]))/2)
		}
		return all
	}
	f := &field{x: centres(d.Map.X, d.x), y: centres(d.Map.Y, d.y)}
	slices.Reverse(f.y)
	for j := len(f.y) - 1; j >= 0; j-- {
		for _, v := range d.Map.Z[j*len(f.x):][:len(f.x)] {
			f.u = append(f.u, max(d.z.lo, min(d.z.Warp(v), d.z.hi)))
		}
	}
	return f
}

// A side joins node (i, j) to the one on its right, or to the one below it.
type side struct {
	i, j int
	down bool
}

// contours traces the levels by marching squares. It gives up on a field so
// rough that the lines would only blacken it.
func (f *field) contours(levels []float64) (p vg.Path, ok bool) {
	const mostPoints = 30_000
	for _, level := range levels {
		if p = f.trace(p, level); len(p) > mostPoints {
			return nil, false
		}
	}
	return p, len(f.x) > 1 && len(f.y) > 1
}

// crossings returns the sides at which a contour enters a square, in order, and
// for each the side at which it leaves, with the high ground on the same hand.
func (f *field) crossings(level float64) (entries []side, exit map[side]side) {
	exit = map[side]side{}
	for j := range len(f.y) - 1 {
		for i := range len(f.x) - 1 {
			corners := [4]float64{f.at(i, j), f.at(i+1, j), f.at(i+1, j+1), f.at(i, j+1)}
			mean := corners[0]/4 + corners[1]/4 + corners[2]/4 + corners[3]/4
			if math.IsNaN(mean) {
				continue
			}
			sides := [4]side{{i, j, false}, {i + 1, j, true}, {i, j + 1, false}, {i, j, true}}
			high := func(k int) bool { return corners[k%4] > level }
			turn := 1 // at a saddle, the mean says which corners are joined
			if mean > level {
				turn = 3
			}
			for k := range 4 {
				if high(k) || !high(k+1) {
					continue
				}
				m := k + turn
				for !high(m) || high(m+1) {
					m += turn
				}
				entries, exit[sides[k]] = append(entries, sides[k]), sides[m%4]
			}
		}
	}
	return entries, exit
}

func (f *field) trace(p vg.Path, level float64) vg.Path {
	entries, exit := f.crossings(level)
	continued := map[side]bool{}
	for _, s := range exit {
		continued[s] = true
	}
	for _, loops := range []bool{false, true} { // open lines first, each from its start
		for _, s := range entries {
			next, ok := exit[s]
			if !ok || continued[s] && !loops {
				continue
			}
			for p.Move(f.crossing(s, level)); ok; next, ok = exit[s] {
				delete(exit, s)
				s = next
				p.Line(f.crossing(s, level))
			}
		}
	}
	return p
}

func (f *field) crossing(s side, level float64) vg.Point {
	i, j := s.i+1, s.j
	if s.down {
		i, j = s.i, s.j+1
	}
	t := (level - f.at(s.i, s.j)) / (f.at(i, j) - f.at(s.i, s.j))
	return at(f.x[s.i]+t*(f.x[i]-f.x[s.i]), f.y[s.j]+t*(f.y[j]-f.y[s.j]))
}
