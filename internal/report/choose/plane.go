package choose

import (
	"math"
	"slices"

	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/study"
)

// The smallest map: a lattice of this many values a side, or this many scattered points.
const (
	fewestCells     = 8
	fewestScattered = 200
)

// plane returns two of the variables that span a map, or nil.
func (s *shape) plane(variables []*variable) (x, y *variable) {
	for i, a := range variables[:min(len(variables), 3)] {
		for _, b := range variables[i+1 : min(len(variables), 4)] {
			if a.Source == b.Source && a.Part != gather.Re && a.Part != gather.Im || !fill(a, b) {
				continue
			}
			names := s.Names("")
			if a.Source == b.Source && a.Part == gather.Im || slices.Index(names, a.Source) > slices.Index(names, b.Source) {
				return b, a
			}
			return a, b
		}
	}
	return nil, nil
}

// fill reports whether the points cover a good part of the plane of a and b.
func fill(a, b *variable) bool {
	points := combinations(a, b)
	if min(a.count, b.count) < fewestCells || points < fewestScattered && 2*points < a.count*b.count {
		return false
	}
	across, up, seen := a.cells(), b.cells(), map[[2]int]bool{}
	for i := range a.ids {
		if a.ids[i] != 0 && b.ids[i] != 0 {
			seen[[2]int{across(a.values.Float(i)), up(b.values.Float(i))}] = true
		}
	}
	return 5*len(seen) > 3*fewestCells*fewestCells
}

// cells cuts v's range evenly, on whichever scale leaves fewer cells empty.
func (v *variable) cells() (best func(float64) int) {
	values, most := v.sorted(), 0
	for _, warp := range []func(float64) float64{func(x float64) float64 { return x / 4 }, math.Log} {
		lo, hi := warp(values[0]), warp(values[len(values)-1])
		cell := func(x float64) int { return int(math.Round((warp(x) - lo) / (hi - lo) * (fewestCells - 1))) }
		used := map[int]bool{}
		for _, x := range values {
			used[cell(x)] = true
		}
		if best == nil || values[0] > 0 && len(used) > most {
			best, most = cell, len(used)
		}
	}
	return best
}

func (s *shape) chart(kind gather.Kind, stem string, x, y *variable, z gather.Term) *gather.Request {
	over := x.Name() + " and " + y.Name()
	if x.Source == y.Source {
		over = "the plane of " + x.Source
	}
	return &gather.Request{Kind: kind, Stem: stem, Caption: z.Words() + " over " + over, X: x.Term, Y: y.Term, Z: z, Equal: alike(s.Study, x.Term, y.Term)}
}

// alike reports whether x and y are coordinates of one plane.
func alike(s *study.Study, x, y gather.Term) bool {
	if x.Source == y.Source {
		return x.Part == gather.Re && y.Part == gather.Im
	}
	a, b := s.Column(x.Source), s.Column(y.Source)
	return a != nil && b != nil && x.Part+y.Part == "" && (a.Unit == b.Unit && a.Unit != "" || a.Name+b.Name == "xy")
}
