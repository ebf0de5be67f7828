package wire

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/roots"
)

// Galerkin is the moment method with triangle functions on equal segments. Its
// matrix is symmetric Toeplitz, so time grows as the square of Segments and
// memory in proportion. With the exact kernel its poles converge at first order.
// It does not estimate their distance from the limit.
type Galerkin struct {
	Thickness float64
	Segments  int
	// Reduced puts the current on the axis. The equation then has no solution,
	// and the poles drift once segments are shorter than the radius.
	Reduced bool
}

const (
	maxSegments    = 16384
	maxBoxSegments = 2560 // a search takes thousands of determinants
)

// Mode returns the pole of mode n >= 1.
func (g Galerkin) Mode(ctx context.Context, n int) (Result, error) {
	if err := cmp.Or(checkMode(g.Thickness, n), g.check(float64(n))); err != nil {
		return Result{}, err
	}
	s := secant{ctx: ctx}
	pole, err := g.follow(&s, n)
	warning := g.warning()
	if errors.Is(err, errNoZero) && warning != nil {
		err = fmt.Errorf("%w: %s", err, warning.Error())
	}
	if err != nil {
		return Result{Evals: s.evals}, err
	}
	return Result{[]Pole{{Value: pole.Value}}, s.evals}, warning
}

// follow finds the pole of mode n. On a coarse mesh waves run too fast, which can
// move a pole past the estimate of the next. So it starts from the last mode that
// the mesh resolves well, and steps up through the others.
func (g Galerkin) follow(s *secant, n int) (pole Pole, err error) {
	// Linear elements raise mode m by at most m θ²/24, with θ = mπ/segments.
	const safeShift = 0.1
	resolved := int(math.Cbrt(24 * safeShift * math.Pow(float64(g.Segments)/math.Pi, 2)))
	first := n
	if n > resolved {
		first = max(1, resolved-1)
	}
	z := g.toeplitz(math.Pi * (1.2*float64(n) + 1))
	var shift, growth complex128
	for m := first; m <= n && err == nil; m++ {
		guess := estimate(g.Thickness, m)
		pole, err = findMode(s, z, m, guess+shift+growth, modeReach)
		if m > first {
			growth = pole.Value - guess - shift
		}
		shift = pole.Value - guess
	}
	return pole, err
}

// Poles returns every pole in box.
func (g Galerkin) Poles(ctx context.Context, box roots.Box, search roots.Search) (Result, error) {
	region, reach, ok, err := searchRegion(g.Thickness, box)
	if err = cmp.Or(err, g.check(max(highest(box), -real(box.Lower)/2))); err != nil || !ok {
		return Result{}, err
	}
	if g.Segments > maxBoxSegments {
		return Result{}, fmt.Errorf("segments is %d, and the limit for searching a box is %d", g.Segments, maxBoxSegments)
	}
	n := float64(g.Segments)
	r, err := findPoles(ctx, g.toeplitz(reach), region, search, n*(n+100))
	if warning := g.warning(); failed(err) && warning != nil {
		return r, fmt.Errorf("%s: %w", warning.Error(), err)
	}
	r.Poles = slices.DeleteFunc(r.Poles, func(p Pole) bool { return !padded(box, p.Err).Contains(p.Value) })
	for i := range r.Poles {
		r.Poles[i].Err = 0
	}
	return r, cmp.Or(err, g.warning())
}

func (g Galerkin) check(mode float64) error {
	if g.Segments > maxSegments {
		return fmt.Errorf("segments is %d, and the limit is %d", g.Segments, maxSegments)
	}
	if least := max(2, int(math.Ceil(1.5*mode))); g.Segments < least {
		return fmt.Errorf("too few segments: %d cannot carry the current at this frequency, which needs at least %d", g.Segments, least)
	}
	return nil
}

func (g Galerkin) warning() error {
	if g.Reduced && float64(g.Segments)*g.Thickness > 2 {
		return methods.Inaccurate("the segments are shorter than the radius, where the reduced kernel's poles drift without limit; use the exact kernel, or at most %d segments", int(2/g.Thickness))
	}
	return nil
}

// A toeplitz is the matrix of a Galerkin, held as its first row.
type toeplitz struct {
	h         float64
	spans     []span // one for each segment's worth of u
	powers    []complex128
	row       []complex128
	predictor []complex128
}

func (g Galerkin) toeplitz(reach float64) *toeplitz {
	k, n := kernel{g.Thickness / 2, g.Reduced, reach}, g.Segments
	t := &toeplitz{h: 1 / float64(n), spans: make([]span, n), row: make([]complex128, n-1), predictor: make([]complex128, n-1)}
	terms := 0
	for j := range t.spans {
		t.spans[j] = k.span(float64(j)*t.h, t.h, 4)
		terms = max(terms, t.spans[j].terms)
	}
	t.powers = make([]complex128, terms)
	return t
}

// fill sets the row. Two triangles overlap in a cubic B-spline of their distance,
// and their slopes in minus its second derivative.
func (t *toeplitz) fill(p complex128) {
	gamma := scale(math.Pi, p)
	powersOf(t.powers, gamma)
	square := scale(t.h*t.h, gamma*gamma)
	clear(t.row)
	var m [4]complex128
	for j := range t.spans {
		t.spans[j].means(m[:], t.powers)
		// The spline's outer and inner pieces, split into parts even and odd about
		// the middle of the span.
		outerEven := -m[0]/2 + square*(m[0]/24+m[2]/24)
		outerOdd := -m[1]/2 + square*(3*m[1]/40+m[3]/120)
		innerEven := m[0]/2 + square*(11*m[0]/24-m[2]/24)
		innerOdd := 3*m[1]/2 + square*(11*m[1]/40-m[3]/40)
		for k, piece := range [4]complex128{outerEven - outerOdd, innerEven - innerOdd, innerEven + innerOdd, outerEven + outerOdd} {
			// g is even, so a span also counts at -u.
			if lag := j - 1 + k; lag <= 0 {
				if -lag < len(t.row) {
					t.row[-lag] += piece
				}
				if lag == 0 {
					t.row[0] += piece
				}
			} else if lag < len(t.row) {
				t.row[lag] += piece
			}
		}
	}
}

// levinson runs Durbin's recursion on the row, which gives the ratio of each
// leading minor to the one before. It calls visit with each size, that ratio, and
// the solution a of T a = ratio·e₁ that has a[0] = 1.
func (t *toeplitz) levinson(visit func(a []complex128, ratio complex128)) {
	a, ratio := t.predictor, t.row[0]
	a[0] = 1
	visit(a[:1], ratio)
	for n := 1; n < len(a); n++ {
		k := -dotReversed(a[:n], t.row[1:n+1]) / ratio
		a[n] = 0
		// The matrix is symmetric, so the backward solution is the forward one reversed.
		for i, j := 0, n; i <= j; i, j = i+1, j-1 {
			a[i], a[j] = a[i]+k*a[j], a[j]+k*a[i]
		}
		ratio *= (1 - k) * (1 + k)
		visit(a[:n+1], ratio)
	}
}

func dotReversed(a, b []complex128) (sum complex128) {
	last := len(b) - 1
	for i, x := range a {
		sum += x * b[last-i]
	}
	return sum
}

func (t *toeplitz) logDet(p complex128) (sum complex128) {
	t.fill(p)
	t.levinson(func(_ []complex128, ratio complex128) { sum += cmplx.Log(ratio) })
	return sum
}

// impedance uses Z⁻¹ = Σ a aᵀ/ratio over the steps of the recursion, with each a reversed.
func (t *toeplitz) impedance(p complex128, n int) complex128 {
	t.fill(p)
	drive := make([]float64, len(t.row))
	for i := range drive {
		drive[i] = math.Sin(math.Pi * float64(n*(i+1)) * t.h)
	}
	var admittance complex128
	t.levinson(func(a []complex128, ratio complex128) {
		var dot complex128
		for i, x := range a {
			dot += scale(drive[len(a)-1-i], x)
		}
		if admittance += dot * dot / ratio; ratio == 0 {
			admittance = cmplx.Inf()
		}
	})
	return 1 / admittance
}
