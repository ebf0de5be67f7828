package gather

import (
	"maps"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/report/chart"
)

// A grid keeps the worst value in each cell of a map.
type grid struct {
	*job
	across, up    cells
	out           chart.Map
	exact, pooled bool
}

// cells cuts an axis into intervals.
type cells struct {
	edges []float64
	of    func(v float64) int
	exact bool // there is one for each value
}

// newCells gives each value its own cell if asked to and if they fit, and else cuts evenly.
func newCells(q *quantity, a *chart.Axis, each bool, most int) cells {
	values := slices.DeleteFunc(slices.Sorted(maps.Keys(q.distinct)), func(v float64) bool { return !holds(a, v) })
	lo, hi := a.Warp(a.Min), a.Warp(a.Max)
	if lo == hi {
		half := max(math.Abs(lo)/10, 0.1)
		return cells{[]float64{a.Unwarp(lo - half), a.Unwarp(hi + half)}, func(float64) int { return 0 }, true}
	}
	n := len(values)
	if n < 2 || n > most || !each && n > 16 {
		edges, share := make([]float64, most+1), share(a)
		for i := range edges {
			edges[i] = a.Unwarp(lo + (hi-lo)*(float64(i)/float64(most)))
		}
		return cells{edges, func(v float64) int { return max(0, min(int(share(v)*float64(most)), most-1)) }, false}
	}
	edges := []float64{a.Unwarp(lo - (a.Warp(values[1])-lo)/2)}
	for i := 1; i < n; i++ {
		edges = append(edges, a.Unwarp((a.Warp(values[i-1])+a.Warp(values[i]))/2))
	}
	edges = append(edges, a.Unwarp(hi+(hi-a.Warp(values[n-2]))/2))
	return cells{edges, func(v float64) int { i, _ := slices.BinarySearch(values, v); return min(i, n-1) }, true}
}

func newGrid(j *job, lattice bool, most int) *grid {
	most = max(most, 32)
	g := &grid{job: j, across: newCells(j.x, &j.axes[0], lattice, most), up: newCells(j.y, &j.axes[1], lattice, most)}
	g.exact = g.across.exact && g.up.exact
	size := (len(g.across.edges) - 1) * (len(g.up.edges) - 1)
	g.out = chart.Map{X: g.across.edges, Y: g.up.edges, Z: slices.Repeat([]float64{math.NaN()}, size), Lost: make([]bool, size), Contour: j.Kind == Contour}
	return g
}

func (g *grid) add(r *row) {
	k := g.up.of(r.Y)*(len(g.out.X)-1) + g.across.of(r.X)
	switch known := &g.out.Z[k]; {
	case math.IsNaN(r.Z):
		g.out.Lost[k] = true
	case math.IsNaN(*known):
		*known = r.Z
	default:
		if g.pooled = g.pooled || r.Z != *known; g.z.worse(r.Z, *known) {
			*known = r.Z
		}
	}
}

func (g *grid) finish(_ *chart.Series, p *Panel) {
	if g.pooled {
		p.Pooled = true
		p.note("A cell that holds several rows shows the " + g.extreme() + ".")
	}
	if !g.exact && g.spread() {
		p.note("Between the points, the map takes the nearest one's value.")
	}
	f := &p.Figure
	f.Map = &g.out
	f.X.Min, f.X.Max, f.Y.Min, f.Y.Max = g.out.X[0], slices.Max(g.out.X), g.out.Y[0], slices.Max(g.out.Y)
}

// spread gives each empty cell the value of the nearest point, if one lies within
// a few times the usual spacing. It reports whether there were many such cells.
func (g *grid) spread() bool {
	width, z := len(g.out.X)-1, g.out.Z
	nearest, full := make([]int, len(z)), 0
	for k := range z {
		if nearest[k] = -1; g.out.Lost[k] || !math.IsNaN(z[k]) {
			nearest[k], full = k, full+1
		}
	}
	distance := func(a, b int) int {
		dx, dy := a%width-b%width, a/width-b/width
		if g.across.exact && dx != 0 || g.up.exact && dy != 0 {
			return math.MaxInt32
		}
		return dx*dx + dy*dy
	}
	// Two sweeps, in opposite directions, pass the nearest point on from cell to cell.
	for _, step := range []int{1, -1} {
		for k := (len(z) - 1) * (1 - step) / 2; k >= 0 && k < len(z); k += step {
			for _, back := range [...]int{1, width - 1, width, width + 1} {
				if from := k - step*back; from >= 0 && from < len(z) && nearest[from] >= 0 &&
					(nearest[k] < 0 || distance(k, nearest[from]) < distance(k, nearest[k])) {
					nearest[k] = nearest[from]
				}
			}
		}
	}
	area := float64(len(z)) / float64(full) // that one point has
	reach := 4 * area
	if g.across.exact || g.up.exact {
		reach *= area
	}
	for k, from := range nearest {
		if from >= 0 && float64(distance(k, from)) <= reach {
			z[k], g.out.Lost[k] = z[from], g.out.Lost[from]
		}
	}
	if g.out.Contour && area > 1.5 && !g.across.exact && !g.up.exact {
		for range 2 {
			g.blur(1, int(math.Sqrt(area)*0.6+1))
			g.blur(width, int(math.Sqrt(area)*0.6+1))
		}
	}
	return area > 1.1
}

// blur averages along one direction. Without it, contours would follow the
// borders between the points' cells.
func (g *grid) blur(stride, radius int) {
	width, old, a := len(g.out.X)-1, slices.Clone(g.out.Z), &g.axes[2]
	for k := range old {
		old[k] = a.Warp(old[k])
	}
	for k, own := range old {
		mean, n := 0.0, 0.0
		for d := -radius; d <= radius && own-own == 0; d++ {
			if m := k + d*stride; m >= 0 && m < len(old) && (stride > 1 || m/width == k/width) && old[m]-old[m] == 0 {
				n++
				mean += (old[m] - mean) / n
			}
		}
		if n > 0 {
			g.out.Z[k] = a.Unwarp(mean)
		}
	}
}
