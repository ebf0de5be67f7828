// Package sommerfeld evaluates the Sommerfeld integrals of an impedance plane,
//
//	I₀ = ∫₀^∞ exp(-uZ) J₀(λρ) λ / (u (u + iη)) dλ
//	I₁ = ∫₀^∞ exp(-uZ) J₁(λρ)   / (u (u + iη)) dλ
//
// where u = √(λ² - 1) with Re u >= 0 and Im u >= 0. Lengths are in units of 1/k,
// and the time factor is exp(+iωt). [Integral.Auto] is the method to use; the
// others are there to be compared with it.
//
// A method that misses its tolerance returns its result together with an error
// that wraps [methods.ErrInaccurate].
package sommerfeld

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/dd"
	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
	"github.com/runexp/runexp/methods"
)

// Integral names I₀ or I₁ at one point. The distance r = √(ρ² + Z²) must lie
// between 1e-30 and 1e12, and |η| may be at most 1e15.
type Integral struct {
	Rho    float64    // horizontal distance times k
	Z      float64    // sum of the heights of source and receiver, times k
	Eta    complex128 // surface impedance over that of free space; Re >= 0
	Bessel int        // the order, 0 or 1
}

// Result is the value of an integral.
type Result struct {
	Value complex128
	Err   float64 // estimate of the absolute error
	Evals int     // evaluations of an integrand, or terms of a series
}

const eps = 0x1p-53

// point is a valid Integral with its geometry.
type point struct {
	Integral
	r, gap float64 // gap is r - Z
}

func (in Integral) point() (point, error) {
	r := math.Hypot(in.Rho, in.Z)
	var err error
	switch {
	case in.Bessel != 0 && in.Bessel != 1:
		err = fmt.Errorf("bessel = %d, but the order must be 0 or 1", in.Bessel)
	case in.Rho < 0:
		err = fmt.Errorf("k_rho = %g is a negative distance", in.Rho)
	case in.Z < 0:
		err = fmt.Errorf("k_z = %g is below ground", in.Z)
	case real(in.Eta) < 0:
		err = fmt.Errorf("eta = %g is an active surface: its real part must not be negative", in.Eta)
	case r == 0:
		err = errors.New("k_rho = k_z = 0 puts the point on the source, where the field is infinite")
	case !(r >= 1e-30 && r <= 1e12):
		err = fmt.Errorf("k_rho and k_z give the distance %g, outside the limits 1e-30 and 1e12", r)
	case !(quick.Abs(in.Eta) <= 1e15):
		err = fmt.Errorf("eta = %g is beyond the limit of 1e15", in.Eta)
	}
	return point{in, r, spectral.Gap(in.Rho, in.Z)}, err
}

// wave returns exp(-ir), with r corrected for its rounding.
func (p *point) wave() complex128 {
	d := dd.Product(p.Rho, p.Rho).Add(dd.Product(p.Z, p.Z)).Sub(dd.Product(p.r, p.r)).Hi / (2 * p.r)
	return quick.Cis(-p.r) * complex(1-d*d/2, d*d*d/6-d)
}

// judge reports a result whose error is not within tol.
func judge(res Result, tol float64, cause string) (Result, error) {
	size := cmplx.Abs(res.Value)
	switch {
	case math.IsNaN(size) || math.IsInf(size, 0):
		return Result{}, errors.New("the value overflows")
	case res.Err <= tol*size:
		return res, nil
	}
	return res, methods.Inaccurate("%s leaves a relative error near %.1e, above tol = %g", cause, res.Err/size, tol)
}
