// Package spectral evaluates Sommerfeld integrals,
//
//	∫₀^∞ F(λ) exp(-uZ) Jₙ(λρ) λ/u dλ,   u = √(λ² - 1),
//
// for several kernels F at once. Lengths are in units of 1/k and the time factor
// is exp(+iωt). A kernel must be that of a passive ground, which has no
// singularity in 0 < arg λ <= π/4.
//
// Results leave out the factor exp(-ir), r = √(ρ² + Z²), so that its rounding
// is not magnified when the caller adds waves that nearly cancel.
package spectral

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
)

// Vector holds two vectors of three components, whose errors are judged apart.
type Vector [6]complex128

// Norms returns the Euclidean length of each half.
func (v *Vector) Norms() [2]float64 {
	return [2]float64{norm(v[0], v[1], v[2]), norm(v[3], v[4], v[5])}
}

func norm(a, b, c complex128) float64 {
	if sum := quick.Abs2(a) + quick.Abs2(b) + quick.Abs2(c); sum > 1e-280 || a == 0 && b == 0 && c == 0 {
		return math.Sqrt(sum)
	}
	return math.Hypot(cmplx.Abs(a), math.Hypot(cmplx.Abs(b), cmplx.Abs(c)))
}

// AddScaled adds c times w to v.
func (v *Vector) AddScaled(c float64, w *Vector) {
	for i, z := range w {
		v[i] += quick.Scale(c, z)
	}
}

// Node is a point of the path.
type Node struct {
	Lambda, U complex128
	// J0, J1 and Jq stand for J₀(λρ), J₁(λρ) and J₁(λρ)/(λρ), each times the rest
	// of the integrand but F. On parts of a path they hold Hankel functions.
	J0, J1, Jq complex128
	// left says that the path came here by the left of Kernel.Branch.
	left bool
}

// At returns a node for the given u in the first quadrant, without weights.
func At(u complex128) *Node { return &Node{Lambda: quick.Sqrt(1 + u*u), U: u} }

// Excess returns λ² - n², from whichever of λ and u is the smaller.
func (n *Node) Excess(n2 complex128) complex128 {
	if quick.Abs2(n.Lambda) < quick.Abs2(n.U) {
		return n.Lambda*n.Lambda - n2
	}
	return n.U*n.U - (n2 - 1)
}

// Root returns √(λ² - n²) for n² = Kernel.Branch, continued along the path.
func (n *Node) Root(n2 complex128) complex128 {
	q := n.Excess(n2)
	if n.left && math.Signbit(imag(q)) {
		return -quick.Sqrt(q)
	}
	return quick.Sqrt(q)
}

// Kernel is the F of an integral, with what is known of its singularities.
type Kernel struct {
	// Eval sets dst to the integrand: a sum of F times n.J0, n.J1 and n.Jq.
	Eval func(dst *Vector, n *Node)

	// Poles lists values of u at which F is infinite.
	Poles []complex128
	// Branch is n², if F has a branch point at λ = n, and otherwise 0.
	Branch complex128
	// Dispersion, if set, describes a function whose zeros are the other poles.
	// It is analytic but for the branch points, and equals exp(log + Σ phases).
	// The phases, appended to dst, have Re >= 0 and may jump in sign.
	Dispersion func(dst []complex128, n *Node) (log complex128, phases []complex128)
	// Indices lists the refractive indices of the media.
	Indices []complex128
	// Detail is the scale of the finest feature of F near λ = 0, at most 1.
	Detail float64
}

// Problem is an integral to evaluate.
type Problem struct {
	Kernel
	Rho, Z float64
	// Known is added to the integral.
	Known Vector
	// Cancels says that Known holds a wave exp(-iZ) that the integral takes away.
	Cancels bool
	// Aim is the error to try for, relative to the sum. Tol, no smaller, is the
	// one for which it is worth averaging out rounding noise with more nodes.
	Aim, Tol float64
}

// Result is Problem.Known plus the integral, with the absolute error of each half.
type Result struct {
	Value Vector
	Err   [2]float64
	Evals int
}

// Blame adds c times the size of v to the error.
func (r *Result) Blame(c float64, v *Vector) {
	for g, size := range v.Norms() {
		r.Err[g] += c * size
	}
}

const (
	eps = 0x1p-53
	// depth is the decay, in nepers, at which a path ends.
	depth = 50
)

// Gap returns r - Z. A wave exp(-iZ) cancels against that of an integral to the
// last digit if its phase comes from here.
func Gap(rho, z float64) float64 { return rho * (rho / (math.Hypot(rho, z) + z)) }
