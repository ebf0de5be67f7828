package aperture

import (
	"fmt"
	"math"

	"github.com/runexp/runexp/internal/quadrule"
	"github.com/runexp/runexp/methods"
)

// aliases reports whether the rule weights the nodes of an even grid alike, and so repeats the pattern.
func aliases(kind quadrule.Kind) bool {
	return kind == quadrule.Rectangle || kind == quadrule.Trapezoid
}

// aliasPeriod is λZ/h: a grid of step h repeats the pattern at that interval on the screen.
func (s *Setup) aliasPeriod(half float64, nodes int) float64 {
	return s.Wavelength * s.Distance * float64(nodes-1) / (2 * half)
}

// aliasing warns of a screen point that is as near to a false copy of the pattern as to the true one.
func (s *Setup) aliasing(nodes int) error {
	a, b := s.extent()
	var worst struct{ share, period, at float64 }
	var name byte
	for k, side := range [2]struct{ half, at float64 }{{a, s.X}, {b, s.Y}} {
		reach := math.Abs(side.at)
		if s.Model != Fraunhofer {
			reach += side.half // nearer in, each copy is as wide as the aperture
		}
		period := s.aliasPeriod(side.half, nodes)
		if share := 2 * reach / period; share > worst.share {
			worst.share, worst.period, worst.at, name = share, period, side.at, "xy"[k]
		}
	}
	const slack = 1 + 1e-12 // so that rounding cannot excuse a point at exactly half the period
	if worst.share*slack < 1 {
		return nil
	}
	return methods.Inaccurate("aliasing: %d nodes repeat the pattern every %.4g along %c, and screen_%c = %.4g is at or past half that period from part of it; %.0f nodes would resolve it",
		nodes, worst.period, name, name, worst.at, math.Floor(worst.share*slack*float64(nodes-1))+2)
}

// stepRule returns the nodes for the step h = Z/(alpha k screenMax) across the aperture's width.
func (s *Setup) stepRule(alpha, screenMax float64, limit int) (int, error) {
	a, _ := s.extent()
	nodes := math.Round(1 + 2*a*(2*math.Pi/s.Wavelength)*screenMax*alpha/s.Distance)
	if !(nodes <= float64(limit)) {
		return 0, fmt.Errorf("alpha = %g and screen_max = %g ask for %.3g nodes, and the limit is %d", alpha, screenMax, nodes, limit)
	}
	return max(2, int(nodes)), nil
}
