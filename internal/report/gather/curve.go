package gather

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/report/chart"
)

// A curve keeps a series' least and greatest value at each X, or, once there are
// too many, in each narrow interval of X.
type curve struct {
	*job
	room   int
	share  func(float64) float64
	binned bool
	spans  map[float64]*span // by X, or by interval
	lost   map[float64]chart.Point
	gaps   map[float64]float64 // the X of rows that the scale cannot hold
}

type span struct {
	low, high chart.Point
	n, mean   float64
}

func newCurve(j *job, room int) *curve {
	return &curve{job: j, room: room, share: share(&j.axes[0]), spans: map[float64]*span{}, lost: map[float64]chart.Point{}, gaps: map[float64]float64{}}
}

func (c *curve) add(r *row) {
	if math.IsNaN(r.Y) {
		c.lost[math.Round(200*c.share(r.X))] = r.Point
		return
	}
	if c.join(span{r.Point, r.Point, 1, r.Y}); len(c.spans) > c.room {
		exact := c.sorted()
		c.binned, c.spans = true, map[float64]*span{}
		for _, s := range exact {
			c.join(*s)
		}
	}
}

func (c *curve) join(s span) {
	key := s.low.X
	if c.binned {
		key = math.Round(float64(c.room/3) * c.share(key))
	}
	known := c.spans[key]
	if known == nil {
		c.spans[key] = new(s)
		return
	}
	if s.low.Y < known.low.Y {
		known.low = s.low
	}
	if s.high.Y > known.high.Y {
		known.high = s.high
	}
	if known.n += s.n; s.mean != known.mean {
		known.mean = known.mean*(1-s.n/known.n) + s.mean*(s.n/known.n)
	}
}

func (c *curve) sorted() []*span {
	return slices.SortedFunc(maps.Values(c.spans), func(a, b *span) int { return cmp.Compare(a.low.X, b.low.X) })
}

func byPlace(a, b chart.Point) int { return cmp.Or(cmp.Compare(a.X, b.X), cmp.Compare(a.Y, b.Y)) }

func (c *curve) finish(s *chart.Series, p *Panel) {
	s.Line, s.Lost = true, slices.SortedFunc(maps.Values(c.lost), byPlace)
	worst := c.y.isError && (c.y.negatives == 0 || c.y.formula == nil || c.y.max <= 0)
	spread := false
	for _, span := range c.sorted() {
		point := span.high
		switch {
		case c.binned && !worst: // through both extremes, which looks as the whole curve would
			s.Points = append(s.Points, slices.SortedFunc(slices.Values([]chart.Point{span.low, span.high}), byPlace)...)
			continue
		case !worst:
			point.Y = span.mean
		case c.y.falls:
			point = span.low
		}
		if point.Lo, point.Hi = span.low.Y, span.high.Y; span.low.Lo > 0 && span.high.Hi < math.Inf(1) {
			point.Lo, point.Hi = span.low.Lo, span.high.Hi
		}
		s.Points, spread = append(s.Points, point), spread || span.low.Y != span.high.Y
	}
	c.interrupt(s)
	const mostBands = 4 // more would hide each other
	s.Band = (spread || c.Lo.Source != "") && (len(c.series.all) <= mostBands || !worst) && (worst || !c.binned)
	p.Pooled = p.Pooled || spread || c.binned
	switch {
	case c.binned && !worst:
		p.note("Thinned to the least and greatest value in each narrow interval.")
	case spread && worst:
		p.note("Where several rows meet, the line is the worst of them.")
	case spread:
		p.note("Where several rows meet, the line is their mean and the band their range.")
	}
	if spread && worst && s.Band {
		p.note("The band reaches to the best.")
	}
}

// interrupt breaks the line where it would pass over rows that it does not show.
func (c *curve) interrupt(s *chart.Series) {
	gaps := slices.Collect(maps.Values(c.gaps))
	for _, p := range s.Lost {
		gaps = append(gaps, p.X)
	}
	for _, x := range gaps {
		i, there := slices.BinarySearchFunc(s.Points, x, func(p chart.Point, x float64) int { return cmp.Compare(p.X, x) })
		if !there && i < len(s.Points) {
			s.Points[i].Apart = true
		}
	}
}

// means keeps one point for each group of Request.Cases.
type means struct {
	*job
	at     map[int]int
	points []chart.Point
	rows   []float64
}

func (m *means) add(r *row) {
	if math.IsNaN(r.Y) {
		m.unplaced++
		return
	}
	i, known := m.at[r.instance]
	if !known {
		i, m.at[r.instance] = len(m.points), len(m.points)
		m.points, m.rows = append(m.points, r.Point), append(m.rows, 0)
	}
	p := &m.points[i]
	m.rows[i]++
	p.X, p.Y = p.X+(r.X-p.X)/m.rows[i], max(p.Y, r.Y)
}

func (m *means) finish(s *chart.Series, p *Panel) {
	s.Points, s.Line = m.points, len(m.Cases) > 0 && !m.Unjoined
	if slices.ContainsFunc(m.rows, func(n float64) bool { return n > 1 }) {
		p.Pooled = true
		p.note("Each point is the mean cost and the worst error over the problems.")
	}
}
