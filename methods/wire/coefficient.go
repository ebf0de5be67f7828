package wire

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

// Coefficient gives the zeros that [FFT] converges to. After two integrations by
// parts, the Fourier coefficient of Pocklington's kernel is
//
//	a_n = (-1)^n g'(1) - (n²π² + γ²) ∫₀¹ g(u) cos(nπu) du
//
// with g = exp(-γR)/4πR and R² = u² + a², and a Gauss rule does the integral.
type Coefficient struct {
	Thickness float64
	Tol       float64 // the absolute error allowed; 0 means 1e-12
}

// harmonicReach is half the side of the square round i n in which the zero of
// a_n is pole n. Its other zeros lie much further left, and are no poles.
const harmonicReach = 0.45

// Mode returns the pole of mode n >= 1.
func (c Coefficient) Mode(ctx context.Context, n int) (Result, error) {
	if err := checkMode(c.Thickness, n); err != nil {
		return Result{}, err
	}
	s := secant{ctx: ctx}
	pole, err := s.zero(c.function(n, c.order()), complex(0, float64(n)), harmonicReach/2)
	if err != nil {
		return Result{Evals: s.evals}, err
	}
	return c.refine(&s, n, pole.Value)
}

// Poles lists the zero near ±i n of each a_n that lies in box.
func (c Coefficient) Poles(ctx context.Context, box roots.Box, search roots.Search) (Result, error) {
	return eachHarmonic(c.Thickness, box, func(n int) (Result, error) {
		zero, evals, err := searchHarmonic(ctx, c.function(n, c.order()), n, search)
		if err != nil {
			return Result{Evals: evals}, err
		}
		return c.refine(&secant{ctx, evals}, n, zero)
	})
}

func (c Coefficient) tol() float64 { return cmp.Or(c.Tol, 1e-12) }

// order is the number of nodes in a panel that should meet the tolerance.
func (c Coefficient) order() int { return 4 + int(max(0, min(-math.Log10(c.tol()), 16))*0.7) }

// refine repeats the zero with a finer rule, which gives its error.
func (c Coefficient) refine(s *secant, n int, zero complex128) (Result, error) {
	pole, err := s.zero(c.function(n, c.order()+4), zero, 0.01)
	if err != nil {
		return Result{Evals: s.evals}, err
	}
	if pole.Err += cmplx.Abs(pole.Value - zero); pole.Err > c.tol() {
		err = methods.Inaccurate("rounding errors limit the accuracy to %.1e, which is above tol", pole.Err)
	}
	return Result{[]Pole{pole}, s.evals}, err
}

// function returns 4π a_n as a function of sL/(πc).
func (c Coefficient) function(n, order int) func(complex128) complex128 {
	a, k := c.Thickness/2, math.Pi*float64(n)
	x, w := gauss.Legendre(order)
	var distance, weight []float64
	for lo := 0.0; lo < 1; {
		hi := min(1, lo+min(max(a, lo), 2/k))
		for i := range x {
			u := lo + (hi-lo)*(1+x[i])/2
			r := math.Hypot(u, a)
			distance, weight = append(distance, r), append(weight, (hi-lo)/2*w[i]*math.Cos(k*u)/r)
		}
		lo = hi
	}
	end, sign := math.Hypot(1, a), float64(1-2*(n%2))
	return func(p complex128) complex128 {
		gamma := scale(math.Pi, p)
		var integral complex128
		for i, r := range distance {
			integral += scale(weight[i], cmplx.Exp(scale(-r, gamma)))
		}
		slope := scale(-sign/(end*end*end), (1+scale(end, gamma))*cmplx.Exp(scale(-end, gamma)))
		mode := complex(0, float64(n))
		return slope - scale(math.Pi*math.Pi, (p-mode)*(p+mode))*integral
	}
}

// harmonicSquare is where pole n must lie.
func harmonicSquare(n int) roots.Box {
	centre := complex(0, float64(n))
	return padded(roots.Box{Lower: centre, Upper: centre}, harmonicReach)
}

// searchHarmonic returns the one zero of a_n in its square.
func searchHarmonic(ctx context.Context, a func(complex128) complex128, n int, search roots.Search) (zero complex128, evals int, err error) {
	found, err := roots.Find(ctx, roots.Log(a), harmonicSquare(n), roots.Options{Search: search, NoPoles: true, Tol: 1e-5, MaxEvals: 50_000})
	if failed(err) {
		return 0, found.Evals, err
	}
	if err != nil || len(found.Zeros) != 1 {
		return 0, found.Evals, fmt.Errorf("%w near %di", errNoZero, n)
	}
	return found.Zeros[0].Value, found.Evals, nil
}

// eachHarmonic gathers the poles in box from the harmonics whose squares meet it.
func eachHarmonic(thickness float64, box roots.Box, pole func(n int) (Result, error)) (Result, error) {
	if err := checkBox(thickness, box); err != nil {
		return Result{}, err
	}
	var all Result
	var warning error
	near := padded(box, harmonicReach)
	for n := 1; float64(n) <= highest(near); n++ {
		if centre := complex(0, float64(n)); !near.Contains(centre) && !near.Contains(-centre) {
			continue
		}
		r, err := pole(n)
		if all.Evals += r.Evals; failed(err) {
			return Result{Evals: all.Evals}, err
		}
		p := r.Poles[0]
		all.Poles, warning = append(all.Poles, p, Pole{cmplx.Conj(p.Value), p.Err}), cmp.Or(warning, err)
	}
	all.Poles = arrange(all.Poles, box)
	return all, warning
}
