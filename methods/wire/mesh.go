package wire

import (
	"math"

	"github.com/runexp/runexp/internal/gauss"
)

// An element is a piece of one half of the wire, on which the current is a polynomial.
type element struct {
	from, width float64 // from is measured from the wire's end, which keeps tiny elements exact
	degree      int
	first       int // the index of its first Legendre polynomial among all elements'
}

// gradedMesh returns elements from the wire's end to its middle that should give
// poles up to |γ| = reach to within goal. The current goes as the square root of
// the distance from the end, so sizes fall geometrically and degrees with them.
func gradedMesh(reach, goal float64) []element {
	const (
		shrink   = 0.2
		gain     = 1.8 // the logarithm of what one more degree gains at that ratio
		maxPhase = 5   // across an element
	)
	count := int(math.Ceil(0.5 * reach / maxPhase))
	width := 0.5 / float64(count)
	// waveDegree follows the Legendre series of exp(γz), whose error enters squared.
	waveDegree := func(width float64) int {
		degree := 1
		for term := reach * width / 2; 0.1*reach*term*term/float64(4*degree*degree) > goal; degree++ {
			term *= reach * width / 2 / float64(2*degree+1)
		}
		return degree
	}
	edges := []float64{width}
	for edges[0]*reach > 20*goal {
		edges = append([]float64{edges[0] * shrink}, edges...)
	}
	for k := 2; k <= count; k++ {
		edges = append(edges, 0.5*float64(k)/float64(count))
	}
	var mesh []element
	from, first := 0.0, 0
	for _, to := range edges {
		degree := waveDegree(to - from)
		if to < 2.5*width {
			degree = max(degree, int(math.Log(min(to, width)*reach/goal/20)/gain)+1)
		}
		mesh = append(mesh, element{from, to - from, degree, first})
		from, first = to, first+degree+1
	}
	return mesh
}

// A piece is a range of distances u between two elements on which the overlaps
// of their Legendre polynomials are polynomials in u.
type piece struct {
	span
	rows, cols element
	mirrored   bool      // whether cols stands for its image in the other half
	degrees    int       // of those polynomials, plus one
	overlaps   []float64 // their Legendre coefficients: by row, column, then degree
}

// addPair adds the pieces of two elements that are gap apart. With x and y the
// fractions of e and f from their facing ends, u = gap + x e.width + y f.width.
func (g *graded) addPair(k kernel, e, f element, gap float64, mirrored bool) {
	short, long := min(e.width, f.width), max(e.width, f.width)
	// Each piece gives, for t in [0, 1], the ends of its line of constant u, as
	// fractions of the short and the long element.
	ratio := short / long
	add := func(from, width float64, line func(t float64) (s0, l0, s1, l1 float64)) {
		g.addPiece(k, e, f, mirrored, gap+from, width, func(t, along float64) (x, y, density float64) {
			s0, l0, s1, l1 := line(t)
			x, y = s0+along*(s1-s0), l0+along*(l1-l0)
			if e.width > f.width {
				x, y = y, x
			}
			if mirrored { // both face the middle; otherwise e faces the end
				x = 1 - x
			}
			return x, 1 - y, (s1 - s0) * width / long
		})
	}
	add(0, short, func(t float64) (_, _, _, _ float64) { return 0, t * ratio, t, 0 })
	if ratio < 1-1e-13 {
		add(short, long-short, func(t float64) (_, _, _, _ float64) { return 0, ratio + t*(1-ratio), 1, t * (1 - ratio) })
	}
	add(long, short, func(t float64) (_, _, _, _ float64) { return t, 1, 1, 1 - (1-t)*ratio })
}

// addSelf adds the half x > y of an element against itself; symmetry gives the rest.
func (g *graded) addSelf(k kernel, e element) {
	g.addPiece(k, e, e, false, 0, e.width, func(t, along float64) (x, y, density float64) {
		return t + along*(1-t), along * (1 - t), 1 - t
	})
}

// addPiece adds the part of the unit square of (x, y) that place covers as t and
// along run from 0 to 1, where u = from + t width.
func (g *graded) addPiece(k kernel, e, f element, mirrored bool, from, width float64, place func(t, along float64) (x, y, density float64)) {
	n, rows, cols := e.degree+f.degree+2, e.degree+1, f.degree+1
	p := piece{span: k.span(from, width, n), rows: e, cols: f, mirrored: mirrored, degrees: n, overlaps: make([]float64, rows*cols*n)}
	scratch := make([]float64, rows+cols+n+rows*cols)
	px, py, pt, overlap := scratch[:rows], scratch[rows:][:cols], scratch[rows+cols:][:n], scratch[rows+cols+n:]
	outer, outerWeight := gauss.Legendre(n)
	inner, innerWeight := gauss.Legendre(n / 2)
	for a, t := range outer {
		clear(overlap)
		for b, along := range inner {
			x, y, density := place((1+t)/2, (1+along)/2)
			legendre(px, 2*x-1)
			legendre(py, 2*y-1)
			for i, u := range px {
				u *= density * innerWeight[b] / 2
				for j, v := range py {
					overlap[i*cols+j] += u * v
				}
			}
		}
		legendre(pt, t)
		for l := range pt {
			pt[l] *= outerWeight[a] * (float64(l) + 0.5)
		}
		for i := range rows {
			for j := range cols {
				// This overlap has degree i+j+1, and no higher coefficients.
				dst, v := p.overlaps[(i*cols+j)*n:][:i+j+2], overlap[i*cols+j]
				for l := range dst {
					dst[l] += v * pt[l]
				}
			}
		}
	}
	g.pieces = append(g.pieces, p)
}
