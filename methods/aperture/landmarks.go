package aperture

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/levin"
)

// A narrow beam, a small stop or a thin ring may lie between all the curves that a
// band samples. The searches here find curves that meet such a feature.

// crossings returns the points in t for a band: where its edges or its middle meet
// a feature, and where its curves pass a landmark.
func (w *sweeper) crossings(b band, landmarks []complex128) []float64 {
	var points []float64
	if len(w.features) > 0 {
		// On the rim itself, a feature that follows the rim would be all rounding errors.
		for _, share := range [...]float64{bandBlur, 0.43, 1 - bandBlur} {
			points = append(points, w.marks(0, 1, func(t float64) (x, y float64) {
				c := b.curve(t)
				return c.at(share)
			})...)
		}
	}
	for _, z := range landmarks {
		if square := w.levelAt(real(z), imag(z)).Sub(b.base).Div(b.span).Hi; square > 0 && square < 1 {
			points = append(points, math.Sqrt(square))
		}
	}
	slices.Sort(points)
	const apart = bandBlur // rounding in the geometry can make two points of one
	kept := []float64{0}
	for _, t := range points {
		if t-kept[len(kept)-1] > apart && 1-t > apart {
			kept = append(kept, t)
		}
	}
	return append(kept, 1)
}

const maxLandmarks = 256

// landmarks returns points x + iy on and round the isolated features. Each such
// feature surrounds an extremum of a part of the formula, or has corners.
func (w *sweeper) landmarks() (points []complex128) {
	var centres []complex128
	for _, f := range w.features {
		centres = append(centres, w.extrema(f)...)
	}
	sharp, soft := w.corners()
	a, b := w.extent()
	for _, centre := range append(centres, soft...) {
		for _, step := range [2]complex128{complex(a, 0), complex(0, b)} {
			// The line through the centre along one coordinate.
			origin := complex(real(centre)*imag(step)/b, imag(centre)*real(step)/a)
			at := func(t float64) complex128 { return origin + complex(t, 0)*step }
			marks := w.marks(-1, 1, func(t float64) (x, y float64) { return real(at(t)), imag(at(t)) })
			for _, t := range marks[1 : len(marks)-1] {
				points = append(points, at(t))
			}
		}
		if len(points) >= maxLandmarks {
			points = points[:maxLandmarks]
			break
		}
	}
	return append(points, sharp...)
}

// peakNear returns the largest |A| on a lattice and at the landmarks, but not at a singularity.
func (w *sweeper) peakNear(landmarks []complex128) (peak float64) {
	x, y := w.lattice(8)
	for _, z := range landmarks {
		x, y = append(x, real(z)), append(y, imag(z))
	}
	here, beside := make([]complex128, len(x)), make([]complex128, len(x))
	w.sample(here, x, y)
	a, b := w.extent()
	for j := range x {
		x[j], y[j] = x[j]+1e-6*a, y[j]+0.7e-6*b
	}
	w.sample(beside, x, y)
	for j, v := range here {
		if size := cmplx.Abs(v); cmplx.Abs(beside[j]-v) < size/100 && w.contains(x[j], y[j]) {
			peak = max(peak, size)
		}
	}
	return peak
}

// extrema returns the first few local extrema of the feature's real part, and minima of its size if it is complex.
func (w *sweeper) extrema(f levin.Feature) (found []complex128) {
	const cells, most = 32, 12
	x, y := w.lattice(cells)
	values := make([]complex128, len(x))
	w.evaluate(f.Func, values, x, y)
	measures := []func(complex128) float64{
		func(u complex128) float64 { return real(u) },
		func(u complex128) float64 { return -real(u) },
	}
	if slices.ContainsFunc(values, func(u complex128) bool { return imag(u) != 0 }) {
		measures = append(measures, cmplx.Abs)
	}
	for _, measure := range measures {
		count := 0
		for j := 0; j < len(values) && count < most; j++ {
			if isLeast(values, j, cells, measure) {
				found = append(found, w.descend(f, measure, complex(x[j], y[j]), 2.0/cells))
				count++
			}
		}
	}
	return found
}

// isLeast reports whether no neighbour of lattice point j is lower. Of equals the first counts.
func isLeast(values []complex128, j, cells int, measure func(complex128) float64) bool {
	here := measure(values[j])
	for row := max(j/cells-1, 0); row <= min(j/cells+1, cells-1); row++ {
		for column := max(j%cells-1, 0); column <= min(j%cells+1, cells-1); column++ {
			k := row*cells + column
			if other := measure(values[k]); other < here || other == here && k < j {
				return false
			}
		}
	}
	return !math.IsNaN(here)
}

// descend goes downhill from z by compass search, staying in the box round the
// aperture. step is a share of its half sides.
func (w *sweeper) descend(f levin.Feature, measure func(complex128) float64, z complex128, step float64) complex128 {
	a, b := w.extent()
	height := func(z complex128) float64 { return measure(f.Eval(complex(real(z), 0), complex(imag(z), 0))) }
	least := height(z)
	for try := 0; try < 400 && step > 1e-12; try++ {
		from := z
		for _, move := range [...]complex128{1, -1, 1i, -1i} {
			next := complex(min(max(real(z)+step*a*real(move), -a), a), min(max(imag(z)+step*b*imag(move), -b), b))
			if h := height(next); h < least {
				z, least = next, h
			}
		}
		if z == from {
			step /= 2
		}
	}
	return z
}

// lattice returns cells² points, by rows, that cover the box round the aperture and
// avoid its lines of symmetry.
func (w *sweeper) lattice(cells int) (x, y []float64) {
	a, b := w.extent()
	for j := range cells * cells {
		x = append(x, a*((float64(j%cells)+math.Sqrt2/3)*2/float64(cells)-1))
		y = append(y, b*((float64(j/cells)+math.Phi/3)*2/float64(cells)-1))
	}
	return x, y
}
