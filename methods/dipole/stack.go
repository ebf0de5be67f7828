package dipole

import (
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/internal/spectral"
)

// stack is layered ground; with no slabs, a half-space.
type stack struct {
	slabs  []slab     // top first
	bottom complex128 // n²
	air    float64    // metres of it above the slabs, which only add to the heights
}

type slab struct {
	n2, inverse complex128 // n² and 1/n²
	thickness   float64    // times k
}

// line is the tangential field in the transmission line of one polarisation, up
// to a factor: Hφ or Eφ, and its weighted derivative by z.
type line struct{ field, slope complex128 }

// top carries the wave that leaves through the bottom up to the surface. Each
// slab's transfer matrix is even in its u, so only the bottom has a branch point.
// To stay in range it is divided by exp(ud) and by a positive number; if trace is
// not nil it is told 2ud and the product of the two numbers.
func (s *stack) top(n *spectral.Node, trace func(phase complex128, divisor float64)) [2]line {
	u := n.Root(s.bottom)
	lines := [2]line{tm: {1, u * quick.Inv(s.bottom)}, te: {1, u}}
	for _, l := range slices.Backward(s.slabs) {
		u := quick.Sqrt(n.Excess(l.n2))
		phase := quick.Scale(2*l.thickness, u)
		sinh := quick.Scale(-0.5, quick.Expm1(-phase))
		cosh, over, times := 1-sinh, complex(l.thickness, 0), sinh*u
		if u != 0 {
			over = sinh * quick.Inv(u)
		}
		a := lines[tm].through(cosh, over*l.n2, times*l.inverse)
		b := lines[te].through(cosh, over, times)
		if trace != nil {
			trace(phase, a*b)
		}
	}
	return lines
}

// through applies a transfer matrix, rescales, and returns the divisor.
func (l *line) through(cosh, upper, lower complex128) float64 {
	field, slope := cosh*l.field+upper*l.slope, cosh*l.slope+lower*l.field
	size := taxicab(field) + taxicab(slope)
	l.field, l.slope = quick.Scale(1/size, field), quick.Scale(1/size, slope)
	return size
}

func (s *stack) reflect(n *spectral.Node) (gamma [2]reflection) {
	for i, l := range s.top(n, nil) {
		a := n.U * l.field
		gamma[i] = newReflection(a, l.slope, a+l.slope)
	}
	return gamma
}

func (s *stack) normal() (w [2]complex128, ok bool) {
	y := 1i * quick.Sqrt(s.bottom)
	return [2]complex128{tm: -quick.Inv(y), te: y}, len(s.slabs) == 0
}

func (s *stack) drift(n *spectral.Node) [2]complex128 {
	u, y := n.Root(s.bottom), 1i*quick.Sqrt(s.bottom)
	d := u - y
	if quick.Abs2(u+y) > quick.Abs2(d) {
		d = n.Lambda * n.Lambda * quick.Inv(u+y)
	}
	return [2]complex128{tm: d * quick.Inv(s.bottom), te: d}
}

// dispersion is the product of the denominators of the two Γ.
func (s *stack) dispersion(phases []complex128, n *spectral.Node) (complex128, []complex128) {
	log := 0.0
	lines := s.top(n, func(phase complex128, divisor float64) {
		phases = append(phases, phase)
		log += math.Log(divisor)
	})
	product := (n.U*lines[tm].field + lines[tm].slope) * (n.U*lines[te].field + lines[te].slope)
	return cmplx.Log(product) + complex(log, 0), phases
}

func (s *stack) singularities() spectral.Kernel {
	k := spectral.Kernel{Branch: s.bottom, Dispersion: s.dispersion, Indices: []complex128{quick.Sqrt(s.bottom)}}
	least, thickness := min(1, quick.Abs(s.bottom)), 1.0
	for _, l := range s.slabs {
		k.Indices = append(k.Indices, quick.Sqrt(l.n2))
		least, thickness = min(least, quick.Abs(l.n2)), thickness+l.thickness
	}
	k.Detail = math.Sqrt(least / thickness)
	return k
}
