package sommerfeld

import (
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/faddeeva"
)

// Asymptotic returns Norton's ground wave,
//
//	I₀ ≈ exp(-ir) √(π/B) w(i√A),   A, B = i (r + ηZ ∓ ρ√(1-η²)),
//
// where w is the Faddeeva function and -A the numerical distance, and the
// matching form of I₁. A surface wave, where there is one, has its exact
// amplitude. The relative error falls as 1/r; above 10 % it is inaccurate.
func (in Integral) Asymptotic() (Result, error) {
	p, err := in.point()
	if err != nil {
		return Result{}, err
	}
	im := newImage(&p)
	im.surface = imag(p.Eta) > 0 && imag(im.a) < 0 && p.Rho*quick.Abs(im.pole) >= 1
	rootB := cmplx.Sqrt(im.b)
	arg := -im.d0 / rootB // i√A
	amplitude := 1i * math.SqrtPi / rootB
	if im.surface {
		// w(z) = 2 exp(-z²) - w(-z), whose first term is the surface wave.
		arg, amplitude = -arg, -amplitude
	}
	integral := amplitude * faddeeva.W(arg) // of exp(-p)/D
	relErr := 1 / quick.Abs(im.b)
	if p.Bessel == 1 {
		// 1/(D (W+D)) = 1/(DW) - 1/(W (W+D)), and only 1/D varies quickly.
		inverse := quick.Inv(im.w0 + im.d0)
		relErr = 1 / min(quick.Abs(im.w0), quick.Abs(im.b))
		if im.byParts() {
			integral = inverse
			relErr += 1 / math.Sqrt(quick.Abs(im.b))
		} else {
			integral = (integral - inverse) / im.w0
		}
	}
	res := im.finish(integral, 2*relErr)
	res.Evals = 1
	if size := cmplx.Abs(res.Value); !(res.Err <= 0.1*size) {
		return res, methods.Inaccurate("the point is too near for the asymptotic form: its relative error may reach %.2g", res.Err/size)
	}
	return res, nil
}
