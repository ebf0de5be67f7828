package aperture

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/levin"
)

// corners returns the points x + iy at which two features vanish together: sharp
// where two edges cross, and soft where a ridge or a smooth step takes part.
func (w *sweeper) corners() (sharp, soft []complex128) {
	const cells, maxFeatures, maxStarts = 32, 32, 4096
	features := w.features[:min(len(w.features), maxFeatures)]
	if len(features) < 2 {
		return nil, nil
	}
	a, b := w.extent()
	x, y := w.lattice(cells)
	starts := 0
	for j := 0; j < len(x) && starts < maxStarts && len(sharp)+len(soft) < maxLandmarks; j++ {
		from := complex(x[j]/a, y[j]/b)
		var nearby []levin.Feature
		for _, f := range features {
			if u, gradient := w.tangent(f, from, 1e-6); math.Abs(u) < 2.0/cells*cmplx.Abs(gradient) {
				nearby = append(nearby, f)
			}
		}
		for k, f := range nearby {
			for _, g := range nearby[:k] {
				starts++
				z, ok := w.intersect(f, g, from)
				z = complex(a*real(z), b*imag(z))
				list := &soft
				if f.Break && g.Break {
					list = &sharp
				}
				same := func(other complex128) bool { return cmplx.Abs(z-other) < bandBlur*max(a, b) }
				if ok && w.contains(real(z), imag(z)) && !slices.ContainsFunc(*list, same) {
					*list = append(*list, z)
				}
			}
		}
	}
	return sharp, soft
}

// intersect finds a common zero of f and g by Newton's method. Points are in shares of the half sides.
func (w *sweeper) intersect(f, g levin.Feature, z complex128) (complex128, bool) {
	h := 1e-6
	for range 64 { // enough for a double zero, toward which each step goes half way
		u, du := w.tangent(f, z, h)
		v, dv := w.tangent(g, z, h)
		step := 1i * (complex(u, 0)*dv - complex(v, 0)*du) / complex(imag(cmplx.Conj(du)*dv), 0)
		size := cmplx.Abs(step)
		if u == 0 && v == 0 {
			return z, true
		}
		if !(size < 0.5) {
			break
		}
		if z += step; size < 1e-12 {
			return z, true
		}
		h = min(h, size/64)
	}
	return z, false
}

// tangent returns the real part of f at z, and its gradient by differences of step h.
func (w *sweeper) tangent(f levin.Feature, z complex128, h float64) (u float64, gradient complex128) {
	a, b := w.extent()
	at := func(dx, dy float64) float64 {
		return real(f.Eval(complex(a*(real(z)+dx), 0), complex(b*(imag(z)+dy), 0)))
	}
	u = at(0, 0)
	return u, complex((at(h, 0)-u)/h, (at(0, h)-u)/h)
}
