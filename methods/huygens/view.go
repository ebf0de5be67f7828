package huygens

import (
	"math"
	"math/cmplx"
)

// view is the circle of beams as seen from the distance ρ. A beam's field is given without the factor
// exp(ik(ρ - ρ̃)) that all share, so that it cannot overflow nor lose its phase far away, and in units of
// |H₀(kρ)|. Lengths are in units of ρ.
type view struct {
	model   Model
	kRho    float64
	size    float64    // |H₀(kρ)|
	radius  complex128 // ρ̃
	axial   complex128 // ρ - ρ̃, the distance D for the beam that points at us
	ceiling float64    // no beam's amplitude is larger
}

func newView(model Model, c Circle, rho float64) view {
	v := view{
		model: model, kRho: k * rho, size: hankelSize(rho),
		radius: complex(c.Radius/rho, c.Beam/rho),
		axial:  complex((rho-c.Radius)/rho, -c.Beam/rho),
	}
	nearest := imag(v.radius)
	if model != Paraxial {
		// D² runs along a straight line as sin²(ψ/2) goes from 0 to 1.
		start, slope := v.axial*v.axial, 4*v.radius
		t := max(0, min(-real(start*cmplx.Conj(slope))/max(abs2(slope), 1e-300), 1))
		nearest = math.Sqrt(math.Sqrt(abs2(start + scale(t, slope))))
	}
	// For Re z >= 0, H₀(z) exceeds its asymptotic form by less than a quarter.
	v.ceiling = 1.25 * math.Sqrt(2/(math.Pi*v.kRho*nearest)) / v.size
	return v
}

// limit returns the attenuation, in nepers, past which a beam is sure to be weaker than floor.
func (v *view) limit(floor float64) float64 {
	if !(floor > 0) {
		return math.Inf(1)
	}
	return math.Log(v.ceiling / floor)
}

// beam returns the field of the beam that points psi away from us. Attenuation only grows with psi, so
// when ok is false, every further beam is past the limit too, or faces away in the paraxial model.
func (v *view) beam(psi, limit float64) (t term, ok bool) {
	var d, excess complex128 // the field is amplitude(kD) exp(ik excess)
	condition := 1.0
	if v.model == Paraxial {
		sin := math.Sin(psi / 2)
		drop := 2 * sin * sin // 1 - cos ψ
		if d = v.axial - complex(drop, 0); real(d) <= 0 {
			return term{}, false
		}
		excess = scale(drop, v.radius+complex(drop/2, 0)) / d // sin²ψ / 2D - drop, without the cancellation
		condition += drop / math.Sqrt(abs2(d))
	} else {
		sin := math.Sin(psi / 2)
		rise := scale(4*sin*sin, v.radius)
		square := v.axial*v.axial + rise
		d = rightRoot(square)
		sum := d + v.axial
		excess = scale(1/abs2(sum), rise*cmplx.Conj(sum))
		condition = max(1, math.Sqrt(abs2(rise)/abs2(square)))
	}
	attenuation, phase := v.kRho*imag(excess), v.kRho*real(excess)
	if attenuation > limit {
		return term{}, false
	}
	wave := cmplx.Rect(math.Exp(-attenuation)/v.size, phase)
	return term{v.model.amplitude(scale(v.kRho, d)) * wave, condition * (4 + 3*(attenuation+math.Abs(phase)))}, true
}

// rightRoot is cmplx.Sqrt for numbers near 1, which need none of its care for range.
func rightRoot(z complex128) complex128 {
	x, y := real(z), imag(z)
	t := math.Sqrt((math.Sqrt(x*x+y*y) + math.Abs(x)) / 2)
	if x >= 0 {
		return complex(t, y/(2*t))
	}
	return complex(math.Abs(y)/(2*t), math.Copysign(t, y))
}
