package spectral

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/bessel"
	"github.com/runexp/runexp/internal/quick"
)

// With J = ½H⁽¹⁾ + ½H⁽²⁾, the second half of the integrand varies as
// exp(-iλρ - uZ) = exp(-ir) exp(-iv). As a function of the phase v it is a Fourier
// integral along the real axis, with the saddle as a branch point at v = 0. The
// path sinks to Im v = -depth, where nothing is left, and rises only to loop over
// singularities. The H⁽¹⁾ half dies at once in the first quadrant.
//
// A point is v = a + (1-i)t: t is its depth and a its shadow on the real axis.
// Loops and branch cuts run along lines of constant shadow. The slant keeps the
// singularities of good conductors, at arg λ = -π/4, off to the left.
const slant = 1 - 1i

// Descent integrates along a path on which the integrand decays, so that neither
// the cost nor the cancellation grows with distance.
func Descent(ctx context.Context, problem *Problem) (Result, error) {
	p := newPath(problem)
	if p.Rho <= 2*p.Z && (p.gap <= 60 || !p.aloft()) {
		// Few oscillations come before the saddle, and past it J itself may climb.
		if end, died := p.lift(p.Rho / p.r); !died {
			dir := complex(1, min(0.75, p.Z/(2*p.Rho)))
			p.march(line{from: end, dir: quick.Scale(1/cmplx.Abs(dir), dir)}, math.Inf(1))
		}
		return p.integrate(ctx)
	}

	s := &sheet{path: p}
	loops, err := s.loops(ctx)
	if err != nil {
		return Result{}, err
	}
	for i, l := range loops {
		if l.hi > 1e15 {
			return Result{}, errors.New("a wave along the ground travels too many wavelengths for its phase to be known")
		}
		p.part = i
		if i == 0 {
			s.leaveOrigin(l)
		} else {
			s.leg(l.lo, l.top, true)
		}
		for a := l.lo; a < l.hi && !p.full(); a += span / 2 {
			p.add(s.curve(a, quick.Scale(l.top, slant), 1), 0, min(span/2, l.hi-a))
		}
		s.leg(l.hi, l.top, false)
	}
	res, err := p.integrate(ctx)
	if err != nil {
		return res, err
	}
	// The wave that a loop picks up has a phase as uncertain as its singularity.
	var phase [2]float64
	total := res.Value.Norms()
	for i, sum := range p.parts() {
		for g, size := range sum.Norms() {
			if i == 0 && p.Cancels {
				size = min(size, total[g])
			}
			phase[g] = math.Hypot(phase[g], 4*eps*max(-loops[i].lo, loops[i].hi)*size)
		}
		// Under a thick layer that hardly reflects, F grows with the depth.
		s.curve(loops[i].lo, 0, slant)(&p.node, depth)
		p.Eval(&p.value, &p.node)
		res.Blame(depth, &p.value)
	}
	res.Err = [2]float64{res.Err[0] + phase[0], res.Err[1] + phase[1]}
	return res, nil
}

// aloft reports whether waves bound to the ground have died out at the height Z.
func (p *path) aloft() bool { return p.Z*p.Z > (depth+10)*p.Rho }

// sheet is the plane of v, cut from the saddle and from Kernel.Branch.
type sheet struct {
	*path
	divide float64 // points whose shadow is less lie left of the cut of Branch
}

// root returns √(r² - (r+v)²) = dv/dβ, where λ = sin β.
func (s *sheet) root(v complex128) complex128 {
	q := quick.Sqrt(-v)
	if imag(q) > (1+math.Sqrt2)*real(q) {
		q = -q
	}
	return q * quick.Sqrt(v+complex(2*s.r, 0))
}

// place puts n at v = a + offset and returns dv/dβ. A whole number a keeps both
// v and its distance from λ = 0 exact where they are small.
func (s *sheet) place(n *Node, a float64, offset complex128) complex128 {
	v := complex(a, 0) + offset
	x := complex(a+s.gap, 0) + offset
	w := x + complex(s.Z, 0)
	root := s.root(v)
	n.Lambda = x * (w + complex(s.Z, 0)) * quick.Inv(quick.Scale(s.Rho, w)+quick.Scale(s.Z, root))
	n.U = 1i * quick.Scale(1/(s.r*s.r), quick.Scale(s.Z, w)+quick.Scale(s.Rho, root))
	n.left = real(v)+imag(v) < s.divide
	return root
}

// locate returns the shadow and the depth of the point with the given u, and
// whether it lies on the sheet.
func (s *sheet) locate(u complex128) (a, t float64, ok bool) {
	lambda, cos := quick.Sqrt(1+u*u), -1i*u
	v := quick.Scale(s.Rho, lambda) + quick.Scale(s.Z, cos) - complex(s.r, 0)
	root := quick.Scale(s.Rho, cos) - quick.Scale(s.Z, lambda)
	return real(v) + imag(v), -imag(v), real(root*cmplx.Conj(s.root(v))) >= 0
}

// curve is the H⁽²⁾ half of the integrand along v = a + offset + t dir.
func (s *sheet) curve(a float64, offset, dir complex128) curve {
	factor := -0.5i * quick.Cis(-a) * dir
	return func(n *Node, t float64) {
		off := offset + quick.Scale(t, dir)
		root := s.place(n, a, off)
		x := quick.Scale(s.Rho, n.Lambda)
		h0, h1 := bessel.H201Scaled(x)
		n.set(factor*cmplx.Exp(complex(imag(off), -real(off)))*n.Lambda*quick.Inv(root), h0, h1, x)
	}
}

// leg joins the depths top and depth under the shadow a, upwards or downwards.
func (s *sheet) leg(a, top float64, up bool) {
	c := s.curve(a, 0, slant)
	for t, step := top, 3.0; t < depth; step *= 2 {
		next := min(t+step, depth)
		if up {
			s.add(c, next, t)
		} else {
			s.add(c, t, next)
		}
		t = next
	}
}

// leaveOrigin integrates J from λ = 0, where the Hankel functions are infinite,
// to the start of the first loop, and the H⁽¹⁾ half from there on.
func (s *sheet) leaveOrigin(first loop) {
	var n Node
	s.place(&n, first.lo, quick.Scale(first.top, slant))
	length := cmplx.Abs(n.Lambda)
	s.march(line{dir: quick.Scale(1/length, n.Lambda)}, length)
	s.march(line{from: n.Lambda, dir: uphill, hankel: true}, math.Inf(1))
}
