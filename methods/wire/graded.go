package wire

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/internal/linalg"
)

// A graded is the Galerkin system of the exact kernel on a graded mesh. The wire
// is symmetric, so it falls into one matrix for even currents and one for odd.
type graded struct {
	mesh   []element
	pieces []piece
	basis  []shape // the last, which is not zero at the middle, is even only

	powers, means []complex128
	// own and image are the integrals of g between the Legendre polynomials of
	// the elements, in the same half and across the middle.
	own, image linalg.Matrix
	lu         linalg.LU
}

// A shape is a basis function and its derivative, in Legendre polynomials.
type shape struct{ value, slope []term }

type term struct {
	index  int
	weight float64
}

func newGraded(ctx context.Context, thickness, reach, goal float64) (*graded, error) {
	g := &graded{mesh: gradedMesh(reach, goal)}
	k := kernel{radius: thickness / 2, reach: reach}
	for i, e := range g.mesh {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, f := range g.mesh[:i] {
			gap := max(0, e.from-(f.from+f.width))
			if gap < 1e-9*f.width {
				gap = 0
			}
			g.addPair(k, e, f, gap, false)
		}
		g.addSelf(k, e)
		for _, f := range g.mesh[:i+1] {
			gap := (0.5 - e.from - e.width) + (0.5 - f.from - f.width)
			if gap < 1e-9 {
				gap = 0
			}
			g.addPair(k, e, f, gap, true)
		}
		g.addShapes(i)
	}
	terms, degrees := 0, 0
	for _, p := range g.pieces {
		terms, degrees = max(terms, p.terms), max(degrees, p.degrees)
	}
	last := g.mesh[len(g.mesh)-1]
	size := last.first + last.degree + 1
	g.powers, g.means = make([]complex128, terms), make([]complex128, degrees)
	g.own, g.image = linalg.NewMatrix(size, size), linalg.NewMatrix(size, size)
	return g, nil
}

// addShapes adds the bubbles of element i, and the hat at its inner end. The
// integrals of g are means, so each weight carries its element's width.
func (g *graded) addShapes(i int) {
	e := g.mesh[i]
	for l := 2; l <= e.degree; l++ {
		c := e.width / float64(4*l-2)
		g.basis = append(g.basis, shape{[]term{{e.first + l, c}, {e.first + l - 2, -c}}, []term{{e.first + l - 1, 1}}})
	}
	hat := shape{[]term{{e.first, e.width / 2}, {e.first + 1, e.width / 2}}, []term{{e.first, 1}}}
	if i+1 < len(g.mesh) {
		f := g.mesh[i+1]
		hat.value = append(hat.value, term{f.first, f.width / 2}, term{f.first + 1, -f.width / 2})
		hat.slope = append(hat.slope, term{f.first, -1})
	}
	g.basis = append(g.basis, hat)
}

// fill sets own and image.
func (g *graded) fill(gamma complex128) {
	powersOf(g.powers, gamma)
	clear(g.own.Data)
	clear(g.image.Data)
	for k := range g.pieces {
		p := &g.pieces[k]
		means, target := g.means[:p.degrees], g.own
		p.means(means, g.powers)
		if p.mirrored {
			target = g.image
		}
		whole := p.mirrored && p.rows == p.cols // the piece covers both triangles of its block
		for i := range p.rows.degree + 1 {
			for j := range p.cols.degree + 1 {
				var sum complex128
				for l, c := range p.overlaps[(i*(p.cols.degree+1)+j)*p.degrees:][:i+j+2] {
					sum += scale(c, means[l])
				}
				row, col := p.rows.first+i, p.cols.first+j
				if target.Row(row)[col] += sum; !whole {
					target.Row(col)[row] += sum
				}
			}
		}
	}
}

// factorize factorises the matrix of the even currents, or of the odd ones.
func (g *graded) factorize(gamma complex128, even bool) ([]shape, error) {
	basis, sign := g.basis, 1.0
	if !even {
		basis, sign = basis[:len(basis)-1], -1
	}
	between := func(a, b []term, sign float64) (sum complex128) {
		for _, s := range a {
			for _, t := range b {
				sum += scale(s.weight*t.weight, g.own.At(s.index, t.index)+scale(sign, g.image.At(s.index, t.index)))
			}
		}
		return sum
	}
	z := linalg.NewMatrix(len(basis), len(basis))
	for i, a := range basis {
		for j, b := range basis[:i+1] {
			v := between(a.slope, b.slope, -sign) + gamma*gamma*between(a.value, b.value, sign)
			z.Set(i, j, v)
			z.Set(j, i, v)
		}
	}
	return basis, g.lu.Factorize(z)
}

func (g *graded) logDet(p complex128) (sum complex128) {
	gamma := scale(math.Pi, p)
	g.fill(gamma)
	for _, even := range [...]bool{true, false} {
		if _, err := g.factorize(gamma, even); errors.Is(err, linalg.ErrNotFinite) {
			return cmplx.NaN()
		}
		sum += g.lu.LogDet()
	}
	return sum
}

func (g *graded) impedance(p complex128, n int) complex128 {
	gamma := scale(math.Pi, p)
	g.fill(gamma)
	basis, err := g.factorize(gamma, n%2 == 1)
	if errors.Is(err, linalg.ErrSingular) {
		return 0
	} else if err != nil {
		return cmplx.NaN()
	}
	// The means of sin(nπz) against each Legendre polynomial.
	sine := make([]float64, g.own.Rows)
	for _, e := range g.mesh {
		x, w := gauss.Legendre(e.degree + 3)
		values := make([]float64, e.degree+1)
		for k := range x {
			legendre(values, x[k])
			for l, v := range values {
				sine[e.first+l] += w[k] / 2 * v * math.Sin(math.Pi*float64(n)*(e.from+e.width*(1+x[k])/2))
			}
		}
	}
	drive := make([]complex128, len(basis))
	for i, b := range basis {
		for _, t := range b.value {
			drive[i] += complex(t.weight*sine[t.index], 0)
		}
	}
	var admittance complex128
	for i, current := range g.lu.Solve(nil, drive) {
		admittance += current * drive[i]
	}
	return 1 / admittance
}

// cost is the work of one determinant, in complex multiplications.
func (g *graded) cost() float64 {
	n := float64(len(g.basis))
	return n*n*n + 300*float64(len(g.pieces))
}
