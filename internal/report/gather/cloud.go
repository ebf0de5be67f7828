package gather

import (
	"maps"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/report/chart"
)

// A cloud keeps a series' points. Once there are too many, it keeps the worst in
// each cell of a grid, which it makes coarser until they fit.
type cloud struct {
	*job
	room   int
	points []chart.Point
	shareX func(float64) float64
	shareY func(float64) float64
	side   float64
	cells  map[uint64]chart.Point
}

func newCloud(j *job, room int) *cloud {
	return &cloud{job: j, room: room, shareX: share(&j.axes[0]), shareY: share(&j.axes[1]), side: 800}
}

func (c *cloud) add(r *row) {
	if c.cells == nil {
		c.points = append(c.points, r.Point)
	} else {
		c.keep(r.Point)
	}
	for len(c.points)+len(c.cells) > c.room {
		points := c.all()
		c.points, c.cells, c.side = nil, map[uint64]chart.Point{}, 0.8*c.side
		for _, p := range points {
			c.keep(p)
		}
	}
}

func (c *cloud) keep(p chart.Point) {
	cell := func(share float64) uint64 { return uint64((share + 1) * c.side) }
	key := cell(c.shareX(p.X))<<32 | cell(c.shareY(p.Y))<<1
	if math.IsNaN(c.value(p)) { // failures do not compete with values
		key |= 1
	}
	known, ok := c.cells[key]
	if !ok || c.shown().worse(c.value(p), c.value(known)) {
		c.cells[key] = p
	}
}

func (c *cloud) all() []chart.Point {
	if c.cells == nil {
		return c.points
	}
	return slices.SortedFunc(maps.Values(c.cells), byPlace)
}

func (c *cloud) finish(s *chart.Series, p *Panel) {
	s.Line, s.Shaded = c.Kind == Line && c.cells == nil, c.Z.Source != "" && c.Kind != Line
	for _, point := range c.all() {
		if math.IsNaN(c.value(point)) {
			s.Lost = append(s.Lost, point)
		} else {
			s.Points = append(s.Points, point)
		}
	}
	if c.cells != nil {
		p.Pooled = true
		p.note("Thinned: of points that lie close together, the " + c.extreme() + " is drawn.")
	}
}

// extreme names the value that thinning keeps.
func (j *job) extreme() string {
	if j.shown().isError {
		return "worst"
	}
	return "highest"
}
