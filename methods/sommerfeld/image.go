package sommerfeld

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/internal/quick"
)

const (
	maxNodes = 4096
	// rayEnd is the Re p at which exp(-p) is below rounding.
	rayEnd = 36
)

// image is the line image I₀ = ∫ exp(-iηs - iR)/R ds, R² = ρ² + (Z+s)², with its
// phase as the variable: ηs + R = r - ip. With W = r + ηZ - ip and D = ηR + Z + s,
//
//	I₀ = -i exp(-ir) ∫₀^∞ exp(-p)/D dp,   D² = W² - ρ²(1 - η²) = -(p + A)(p + B)
//	I₁ = -iGm/(1+η) + ρ exp(-ir) ∫₀^∞ exp(-p)/(D (W + D)) dp
//
// Nothing here oscillates with distance or is singular at η = 1 or ρ = 0. A is
// minus Sommerfeld's numerical distance. The path must keep the branch point -A on
// its right; a ray that does not is made up for by the surface wave.
type image struct {
	*point
	w0, d0 complex128 // W and D at p = 0
	pole   complex128 // λ of the surface wave, √(1 - η²)
	a, b   complex128

	tilted  bool // the ray is p = (1+i)t, to avoid -A, and not p = t
	surface bool // -A lies to the left of the ray
}

func newImage(p *point) image {
	im := image{point: p, pole: quick.Sqrt((1 - p.Eta) * (1 + p.Eta))}
	if real(p.Eta) == 0 {
		im.pole = complex(real(im.pole), 0)
	}
	im.w0 = complex(p.r, 0) + quick.Scale(p.Z, p.Eta)
	im.d0 = complex(p.Z, 0) + quick.Scale(p.r, p.Eta)
	if quick.Abs(im.d0) < 1e-18*min(p.r, math.Sqrt(p.r)) {
		// The integral cannot tell so small a D from zero, but the scaling can.
		im.d0 = complex(1e-18*min(p.r, math.Sqrt(p.r)), 0)
	}
	im.b = 1i * (im.w0 + quick.Scale(p.Rho, im.pole))
	im.a = -im.d0 * im.d0 * quick.Inv(im.b)
	// The branch point -B is always below the real axis, and when -A is above it,
	// at a larger angle. So one of the two rays is at least π/8 from both.
	inTheWay := func(z complex128) bool { return math.Abs(imag(z)) < (math.Sqrt2-1)*real(z) }
	im.tilted = inTheWay(-im.a) && quick.Abs(im.a) < rayEnd+4 || inTheWay(-im.b) && quick.Abs(im.b) < rayEnd+4
	// Far down the ray the two may pinch it, but then they are passed together.
	passed := inTheWay(-im.a) && (im.tilted || p.Rho*quick.Abs(im.pole) < 1)
	im.surface = imag(p.Eta) > 0 && imag(im.a) < 0 && !passed
	return im
}

func (im *image) dir() complex128 {
	if im.tilted {
		return 1 + 1i
	}
	return 1
}

// byParts reports whether I₁ is integrated once by parts, which avoids the
// cancellation of its two terms within the first Fresnel zone.
func (im *image) byParts() bool { return im.gap < 1 }

// reflected reports whether 1/(W + D) is taken as 2W/(W² - D²) + 1/(D - W). Near
// the axis the first term cancels the pole of the surface wave, so both are left out.
func (im *image) reflected() bool {
	return im.surface && im.Bessel == 1 && im.byParts() && im.Rho*quick.Abs(im.pole) < 0.5
}

// sum applies a rule, whose weights include exp(-p) dp, at the points t of the ray.
func (im *image) sum(t []float64, weights []complex128) (sum complex128) {
	dir := im.dir()
	ca, cb := dir*quick.Inv(im.a), dir*quick.Inv(im.b)
	// D/D₀ is the product of the roots of 1 + ca t and 1 + cb t. If both turn the
	// same way, it may pass the imaginary axis.
	side := 0.0
	if imag(ca)*imag(cb) > 0 {
		side = imag(ca)
	}
	weights = weights[:len(t)]
	if im.Bessel == 0 {
		for i, t := range t {
			_, inverse := root((1+quick.Scale(t, ca))*(1+quick.Scale(t, cb)), side)
			sum += weights[i] * inverse
		}
		return sum * quick.Inv(im.d0)
	}
	product := quick.Scale(im.Rho*im.Rho, im.pole*im.pole) // (W + D)(W - D)
	byParts, reflected := im.byParts(), im.reflected()
	for i, t := range t {
		d, _ := root((1+quick.Scale(t, ca))*(1+quick.Scale(t, cb)), side)
		d *= im.d0
		w := im.w0 + quick.Scale(t, complex(imag(dir), -real(dir)))
		if reflected {
			w = -w
		}
		num, den := weights[i], w+d
		if real(w)*real(d)+imag(w)*imag(d) < 0 {
			num, den = num*(w-d), product
		}
		if !byParts {
			den *= d
		}
		sum += num * quick.Inv(den)
	}
	return sum
}

// root returns the square root of q whose imaginary part has the sign of side,
// or the principal one if side is 0, and its inverse.
func root(q complex128, side float64) (s, inverse complex128) {
	x, y := real(q), imag(q)
	size := math.Sqrt(x*x + y*y)
	re, im := size+math.Abs(x), y
	k := 1 / (size * math.Sqrt(2*re))
	if x < 0 {
		re, im = math.Abs(y), math.Copysign(re, y)
		if im*side < 0 {
			k = -k
		}
	} else if y*side < 0 {
		k = -k
	}
	return complex(re*k*size, im*k*size), complex(re*k, -im*k)
}

// finish turns the integral along the ray, which has the given relative error,
// into I₀ or I₁.
func (im *image) finish(integral complex128, relErr float64) Result {
	var closed complex128
	switch {
	case im.Bessel == 0:
		integral *= -1i
	case im.byParts():
		// -(exp(iδ) - 1 - iδ)/ρ, with δ = r - Z
		sinc := 1 + quick.Sincm1(im.gap/2)
		closed = quick.Scale(im.Rho/(im.r+im.Z), complex(im.gap/2*sinc*sinc, -quick.Sincm1(im.gap)))
		integral *= complex(0, -im.Rho)
	default:
		// exp(iδ) from exact phases
		closed = quick.Scale(1/im.Rho, 1-quick.Cis(-im.Z)*cmplx.Conj(im.wave()))
		integral = quick.Scale(im.Rho, integral)
	}
	closed *= quick.Inv(1 + im.Eta)
	surface, surfaceErr := im.surfaceWave()
	return Result{
		Value: im.wave()*(closed+integral) + surface,
		Err:   (relErr+16*eps)*cmplx.Abs(integral) + 8*eps*cmplx.Abs(closed) + surfaceErr,
	}
}

// mapped applies one Gauss rule to the whole ray, in the variable log(1 + t/c),
// which spreads its nodes over every scale between the branch points and 1.
func (im *image) mapped(nodes int) complex128 {
	x, w := gauss.Legendre(nodes)
	c := min(quick.Abs(im.a), quick.Abs(im.b), 4)
	half := math.Log1p(rayEnd/c) / 2
	t, weights := make([]float64, nodes), make([]complex128, nodes)
	for i := range x {
		t[i] = c * math.Expm1(half*(1+x[i]))
		weights[i] = quick.Scale(half*w[i]*(t[i]+c), im.dir()*cmplx.Exp(quick.Scale(-t[i], im.dir())))
	}
	return im.sum(t, weights)
}

// ImageNodes integrates the exact line image, along a path on which it decays,
// by one Gauss rule of at most 4096 nodes. The error is estimated from a rule
// with three quarters as many.
func (in Integral) ImageNodes(nodes int) (Result, error) {
	p, err := in.point()
	if err != nil {
		return Result{}, err
	}
	if nodes < 1 || nodes > maxNodes {
		return Result{}, fmt.Errorf("nodes = %d, but must be from 1 to %d", nodes, maxNodes)
	}
	im := newImage(&p)
	fine, coarse := im.mapped(nodes), complex128(0)
	if nodes > 1 {
		coarse = im.mapped(nodes * 3 / 4)
	}
	res := im.finish(fine, quick.Abs(fine-coarse)/quick.Abs(fine))
	res.Evals = nodes
	return res, nil
}

// Image is [Integral.ImageNodes] with the nodes increased until the relative
// error is within tol.
func (in Integral) Image(ctx context.Context, tol float64) (Result, error) {
	p, err := in.point()
	if err != nil {
		return Result{}, err
	}
	im := newImage(&p)
	var res Result
	last, evals := im.mapped(16), 16
	for nodes := 32; nodes <= maxNodes/2; nodes *= 2 {
		if err := ctx.Err(); err != nil {
			return Result{}, err
		}
		next := im.mapped(nodes)
		change := quick.Abs(next-last) / quick.Abs(next)
		last, evals = next, evals+nodes
		res = im.finish(next, change+math.Log(2+1/quick.Abs(im.a))*4*eps)
		if res.Err <= tol*cmplx.Abs(res.Value) && change < 1e-4 || change < 32*eps {
			break
		}
	}
	res.Evals = evals
	return judge(res, tol, "rounding")
}
