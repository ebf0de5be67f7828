// Package wire computes the natural frequencies (poles) of a straight, perfectly
// conducting thin wire.
//
// The wire has length L and radius a, and its thickness is 2a/L. A pole s is
// given as sL/(πc), so mode n lies near i n, in the left half-plane.
//
// [Converged] gives the physical poles, and [Galerkin] approaches them as its
// segments shrink. [FFT] and [Coefficient] give the zeros of Wu, Jiao and Wang,
// "A new algorithm for calculating poles of a scattering object", which ignore
// the wire's ends and are not the physical poles.
//
// An error that wraps [methods.ErrInaccurate] comes with a [Result] that is
// usable but in doubt.
package wire

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

// Pole is one natural frequency.
type Pole struct {
	Value complex128 // sL/(πc)
	Err   float64    // estimates the absolute error; 0 if the model has no estimate
}

// Result is what a model found, and how often it evaluated its function.
type Result struct {
	Poles []Pole // by real part, then imaginary
	Evals int
}

// A model is a way to compute poles.
type model interface {
	Mode(ctx context.Context, n int) (Result, error)
	Poles(ctx context.Context, box roots.Box, search roots.Search) (Result, error)
}

const (
	minThickness = 1e-12
	maxThickness = 0.1
	maxMode      = 100
	// maxGirth bounds the circumference in wavelengths, ka. At 2.405 the tube's
	// inside begins to guide waves, and has resonances of its own.
	maxGirth = 2
)

// checkWire refuses a wire that is not thin at frequencies up to sL/(πc) = i top.
func checkWire(thickness, top float64) error {
	switch {
	case !(thickness >= minThickness):
		return fmt.Errorf("thickness %g is below the limit of %g", thickness, minThickness)
	case thickness > maxThickness:
		return fmt.Errorf("the wire is too thick for the thin-wire model: thickness is %g, and the limit is %g", thickness, maxThickness)
	case math.Pi*top*thickness/2 > maxGirth:
		return fmt.Errorf("the wire is too thick for the thin-wire model at Im value = %g: its circumference is over %d wavelengths above %.4g",
			top, maxGirth, 2*maxGirth/(math.Pi*thickness))
	case top > maxMode+1:
		return fmt.Errorf("the frequency Im value = %g is above the limit, mode %d", top, maxMode)
	}
	return nil
}

func checkMode(thickness float64, n int) error {
	if n < 1 {
		return fmt.Errorf("mode is %d, and must be at least 1", n)
	}
	return checkWire(thickness, float64(n))
}

func checkBox(thickness float64, box roots.Box) error {
	if err := box.Check(); err != nil {
		return err
	}
	return checkWire(thickness, highest(box))
}

func highest(box roots.Box) float64 { return max(imag(box.Upper), -imag(box.Lower)) }

// failed reports whether err comes without a result.
func failed(err error) bool { return err != nil && !errors.Is(err, methods.ErrInaccurate) }

func scale(x float64, z complex128) complex128 { return complex(x*real(z), x*imag(z)) }
