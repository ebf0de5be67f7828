package huygens

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/levin"
	"github.com/runexp/runexp/methods"
)

// landmarks returns angles on and between the narrow peaks and the edges that a formula has on the
// circle. Two grids would agree on a field whose slit lies between the samples of both.
func landmarks(f methods.Func, radius float64) (phi []float64) {
	const most = 64
	search := levin.Search{Cells: 128, MaxCells: 8192}
	points := search.Points(-math.Pi, math.Pi, levin.Features(f), func(part levin.Feature, u []complex128, phi []float64) {
		formulaSampler(part.Func)(u, radius, phi)
	})
	for i, end := range points[1:] {
		phi = append(phi, (points[i]+end)/2)
	}
	return phi[:min(len(phi), most)]
}

// missed returns the most by which the series is off f at the angles, or 0 if rounding explains that.
func (f sampler) missed(h *harmonics, phi []float64) (most float64) {
	if len(phi) < 2 {
		return 0
	}
	values := make([]complex128, len(phi))
	f(values, h.radius, phi)
	for j, want := range values {
		r := h.at(phi[j])
		if off := cmplx.Abs(r.Value - want); finite(want) && off > 10*r.Err+1e-11*r.typical {
			most = max(most, off)
		}
	}
	return most
}
