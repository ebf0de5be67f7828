package wire

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/methods/roots"
)

// A system is a Galerkin matrix Z of Pocklington's equation, as a function of
// p = sL/(πc). The poles are the zeros of its determinant.
type system interface {
	logDet(p complex128) complex128
	// impedance returns 1/(bᵀ Z⁻¹ b) for a drive b shaped like sin(nπz). It is
	// zero at the poles of n's symmetry, and nearly linear round that of mode n,
	// where the determinant itself grows exponentially.
	impedance(p complex128, n int) complex128
}

// estimate returns the physical pole of mode n to within 0.2. It treats the wire
// as a line whose ends reflect with a loss and a delay, both in inverse proportion
// to its characteristic impedance. The constants are a fit, and only start an iteration.
func estimate(thickness float64, n int) complex128 {
	m := float64(n)
	impedance := math.Log(2 + 1/(m*thickness))
	return complex(-(0.22+0.1*math.Log(2*math.Pi*m))/impedance-0.2*m*thickness, m-(0.36+0.25*m*thickness)/impedance)
}

// modeReach bounds how far the pole of a mode lies from its estimate. The next
// pole of the same symmetry is 2 away.
const modeReach = 0.5

func findMode(s *secant, z system, n int, start complex128, reach float64) (Pole, error) {
	return s.zero(func(p complex128) complex128 { return z.impedance(p, n) }, start, reach)
}

// maxDepth bounds -Re value in a box. The matrix grows as exp(π depth) across its
// width, and beyond this its determinant is lost in rounding.
const maxDepth = 8

// searchRegion returns the part of box that can hold poles, with a margin so that
// real poles are clear of its edge, and the largest |γ| that a search of it meets.
// It returns false if there is none: a passive wire has no growing modes.
func searchRegion(thickness float64, box roots.Box) (region roots.Box, reach float64, ok bool, err error) {
	if err := checkBox(thickness, box); err != nil {
		return region, 0, false, err
	}
	if real(box.Lower) < -maxDepth {
		return region, 0, false, fmt.Errorf("the box reaches too far left: rounding errors hide the poles beyond Re value = %d", -maxDepth)
	}
	region = padded(box, searchMargin)
	region.Upper = complex(min(real(region.Upper), 0.25), imag(region.Upper))
	return region, math.Pi * (math.Hypot(real(region.Lower), highest(region)) + 1), real(box.Lower) < 0, nil
}

const searchMargin = 0.0371

func padded(b roots.Box, by float64) roots.Box {
	return roots.Box{Lower: b.Lower - complex(by, by), Upper: b.Upper + complex(by, by)}
}

// findPoles returns the zeros of z's determinant in region. cost is the work of
// one determinant, in complex multiplications.
func findPoles(ctx context.Context, z system, region roots.Box, search roots.Search, cost float64) (Result, error) {
	const budget = 3e10
	logDet := func(dst, p []complex128) {
		for i := range p {
			if dst[i] = cmplx.NaN(); ctx.Err() == nil {
				dst[i] = z.logDet(p[i])
			}
		}
	}
	opt := roots.Options{Search: search, NoPoles: true, MaxEvals: int(min(3e5, budget/cost))}
	found, err := roots.Find(ctx, logDet, region, opt)
	return collect(found), err
}

func collect(found roots.Result) Result {
	r := Result{Evals: found.Evals}
	for _, zero := range found.Zeros {
		for range zero.Multiplicity {
			r.Poles = append(r.Poles, Pole{zero.Value, zero.Err})
		}
	}
	return r
}
