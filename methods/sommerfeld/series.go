package sommerfeld

import (
	"errors"
	"fmt"

	"github.com/runexp/runexp/internal/spherical"
	"github.com/runexp/runexp/methods"
)

// Spherical sums the completed spherical-wave series,
//
//	I₀ = -Σ d/dν [(2ν+1) i^ν P_ν(η) j_ν(r) P_ν(cos θ)] at ν = 0, 1, 2, ...
//
// and its like for I₁, with cos θ = Z/r. It takes the given number of terms, or
// if that is 0 as many as tol needs. Terms and cancellation grow with
// r |η + √(η²-1)|. With terms given, Result.Err includes the terms left out, but
// only rounding is held to tol.
func (in Integral) Spherical(terms int, tol float64) (Result, error) {
	p, err := in.seriesPoint(terms)
	if err != nil {
		return Result{}, err
	}
	return judgeSeries(spherical.Completed(p.Rho, p.Z, p.Eta, p.Bessel, terms, tol), terms, tol)
}

// Standing sums the series in the form that Jiang and Liu give it, with Legendre
// functions of the second kind as coefficients. It converges to
//
//	∫₋₁¹ exp(-iZt) J₀(ρs) / (t + η) dt   or   ∫₋₁¹ exp(-iZt) J₁(ρs) / (s (t + η)) dt
//
// with s = √(1-t²): a standing wave, and not to I₀ or I₁. For real η below 1 the
// integral has two values; the one returned, as inaccurate, is that of Im η > 0.
// The arguments are those of [Integral.Spherical].
func (in Integral) Standing(terms int, tol float64) (Result, error) {
	p, err := in.seriesPoint(terms)
	if err != nil {
		return Result{}, err
	}
	if p.Eta == 1 {
		return Result{}, errors.New("the standing-wave series is infinite at eta = 1")
	}
	res, err := judgeSeries(spherical.Standing(p.Rho, p.Z, p.Eta, p.Bessel, terms, tol), terms, tol)
	if err == nil && imag(p.Eta) == 0 && real(p.Eta) < 1 {
		err = methods.Inaccurate("eta = %g lies on the cut of the Legendre functions; this is the limit from above", real(p.Eta))
	}
	return res, err
}

func (in Integral) seriesPoint(terms int) (point, error) {
	if terms < 0 || terms > spherical.MaxTerms {
		return point{}, fmt.Errorf("terms = %d, but must be from 1 to %d", terms, spherical.MaxTerms)
	}
	return in.point()
}

// judgeSeries holds a series to tol, but for the terms that it was told to leave out.
func judgeSeries(s spherical.Sum, terms int, tol float64) (Result, error) {
	res := Result{s.Value, s.Rounding + s.Truncation, s.Terms}
	if s.CutShort {
		return res, methods.Inaccurate("%w", spherical.ErrCutShort)
	}
	held := res
	if terms > 0 {
		held.Err = s.Rounding
	}
	_, err := judge(held, tol, "cancellation in the series")
	return res, err
}
