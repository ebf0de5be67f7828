package roots

import (
	"math"
	"math/cmplx"
)

// significant is how far a moment must stand above the noise to be believed. It
// allows for coefficients that were themselves computed in floating point.
const significant = 64

// A ring is what the Fourier series of log f on a circle tells of its inside.
type ring struct {
	radius  float64
	winding int
	noise   float64      // of one sample of log f; infinite if it is not finite
	sums    []complex128 // sums[k] is Σ order·w^k over the points inside the unit circle of w
}

// offset is the mean of the points inside, in units of the radius.
func (g *ring) offset() complex128 { return scale(1/float64(g.winding), g.sums[1]) }

// err bounds the error of that mean. The noise does not average out, because
// part of it lies in the function's own constants.
func (g *ring) err() float64 { return 5 * g.noise * g.radius / math.Abs(float64(g.winding)) }

// ring takes n samples round centre, where a point of that order is expected.
func (s *solver) ring(centre complex128, radius float64, order, n int) ring {
	samples := make([]complex128, 3*n)
	unit, z, log := samples[:n], samples[n:2*n], samples[2*n:]
	for j := range unit {
		unit[j] = cmplx.Rect(1, 2*math.Pi*float64(j)/float64(n))
		z[j] = centre + scale(radius, unit[j])
	}
	s.eval(log, z)
	size := 4 + math.Abs(float64(order))*4
	for j, v := range log {
		if !finite(v) {
			return ring{radius: radius, noise: math.Inf(1)}
		}
		size = max(size, math.Abs(real(v)))
		if order != 0 { // using the rounded z keeps its rounding out of the noise
			log[j] -= scale(float64(order), cmplx.Log(scale(1/radius, z[j]-centre)))
		}
	}
	first, previous, sum := log[0], log[0], complex128(0)
	for j, v := range log {
		sum += wrap(v-previous, 0)
		log[j], previous = sum, v
	}
	extra := math.Round(imag(sum+wrap(first-previous, 0)) / (2 * math.Pi))
	for j := range log {
		log[j] -= complex(0, extra*2*math.Pi*float64(j)/float64(n))
	}
	harmonic := func(k int) (c complex128) { // the coefficient of w^-k
		for j, v := range log {
			c += v * unit[j*k%n]
		}
		return scale(1/float64(n), c)
	}

	g := ring{radius: radius, winding: order + int(extra)}
	const highest = 8
	for k := range highest {
		c := abs(harmonic((n-highest)/2 + k))
		g.noise += c * c
	}
	g.noise = max(math.Sqrt(g.noise*float64(n)/highest), eps*size)
	g.sums = []complex128{complex(float64(g.winding), 0)}
	for k := 1; k <= max(1, order, -order); k++ {
		g.sums = append(g.sums, scale(-float64(k), harmonic(k)))
	}
	return g
}

// extent returns the radius of the cluster inside, or 0 if to within the noise
// it is a single point.
func (g *ring) extent() float64 {
	shift, extent := -g.offset(), 0.0
	for k := 2; k < len(g.sums); k++ {
		var central complex128
		term := complex128(1)
		for j := k; j >= 0; j-- { // the binomial expansion of (w + shift)^k
			central += term * g.sums[j]
			term = scale(float64(j)/float64(k-j+1), term*shift)
		}
		if size := abs(central); size > significant*float64(k)*g.noise {
			extent = max(extent, math.Pow(size, 1/float64(k)))
		}
	}
	return extent * g.radius
}
