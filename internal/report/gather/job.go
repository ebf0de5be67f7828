package gather

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/chart"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
)

// What one request may become.
const (
	mostPanels = 8
	mostSeries = 24 // in a legend
	mostShaded = 64 // told apart by a colour bar
	mostStrips = 32
	mostCases  = 500
	mostPoints = 12_000 // in a figure
	mostCells  = 420    // along a side of a map
	fewestMap  = 300    // scattered points that make a map; fewer are drawn as they are
)

// A job meets one request.
type job struct {
	*Request
	study   *study.Study
	columns []string
	err     error

	where                 *expr.Expr
	x, y, z, lo, hi       *quantity
	panels, series, cases *groups

	plane   bool // Z is what is shown, over X and Y
	missing string
	tally
	axes  [3]chart.Axis
	blank func() sink
	sinks []sink // by panel, then series
	worst []*row // by panel: of all rows, then of those marked ok
}

// A tally counts the rows that a figure does not show.
type tally struct{ valueless, unplaced, unscaled int64 }

// A row is one selected row. A failed one has NaN for the value shown.
type row struct {
	chart.Point
	panel, series, instance int
	failed, inaccurate      bool
}

// A sink thins the rows of one series.
type sink interface {
	add(r *row)
	// finish fills in the series, or the figure's map.
	finish(s *chart.Series, p *Panel)
}

func newJob(src Source, r *Request) *job {
	j := &job{Request: r, study: &src[0].Study}
	if slices.ContainsFunc(result.Total(src), func(m result.MethodSummary) bool { return len(m.NotOK) > 0 }) {
		j.columns = []string{"status"}
	}
	for _, t := range slices.Concat([]Term{r.X, r.Y, r.Z, r.Lo, r.Hi, {Source: r.Where}}, r.Panels, r.Series, r.Cases) {
		j.columns = append(j.columns, t.Uses(j.study)...)
	}
	if r.Where != "" {
		j.where, j.err = expr.Parse(r.Where)
	}
	j.begin()
	return j
}

func (j *job) begin() {
	compile := func(t Term) *quantity {
		q, err := newQuantity(j.study, t)
		j.err = errors.Join(j.err, err)
		return q
	}
	j.x, j.y, j.z, j.lo, j.hi = compile(j.X), compile(j.Y), compile(j.Z), compile(j.Lo), compile(j.Hi)
	j.plane = j.Kind.IsMap() || j.Kind == Scatter && !j.z.isParam
	if j.Kind.IsMap() {
		j.x.distinct, j.y.distinct = map[float64]bool{}, map[float64]bool{}
	}
	j.panels = newGroups(j.Panels, func(*groups) int { return mostPanels })
	j.cases = newGroups(j.Cases, func(*groups) int {
		if j.Kind == Strip {
			return mostStrips
		}
		return mostCases
	})
	j.series = newGroups(j.Series, func(g *groups) int {
		if _, values := g.ladder(); values != nil && j.Z.Source == "" && j.Kind != Strip {
			return mostShaded
		}
		return mostSeries
	})
}

// restart begins again with the modulus of each quantity that proved complex.
func (j *job) restart() (again bool) {
	for q, t := range map[*quantity]*Term{j.x: &j.X, j.y: &j.Y, j.z: &j.Z} {
		if q.unreal {
			before := t.Words()
			t.Part, again = Abs, true
			j.Caption = strings.TrimSpace(strings.Replace(" "+j.Caption+" ", " "+before+" ", " "+t.Words()+" ", 1))
		}
	}
	if again {
		j.begin()
	}
	return again
}

func (j *job) rewind() {
	j.tally, j.y.last = tally{}, map[string]complex128{}
}

func (j *job) averaged() bool { return j.Kind == Line && j.Cases != nil }

// shown is the quantity that the figure is about.
func (j *job) shown() *quantity {
	if j.plane {
		return j.z
	}
	return j.y
}

func (j *job) value(r chart.Point) float64 {
	if j.plane {
		return r.Z
	}
	return r.Y
}

// each visits the rows of f that have a place in the figure.
func (j *job) each(f *frame.Frame, visit func(*job, *row)) error {
	selected, err := frame.Constant(frame.Bool, true), error(nil)
	if j.where != nil {
		if selected, err = scope.Eval(j.where, f); err != nil || selected.Kind != frame.Bool {
			return cmp.Or(err, errors.New(j.Where+" is not a condition"))
		}
	}
	var c [5]*frame.Column
	for k, q := range []*quantity{j.x, j.y, j.z, j.lo, j.hi} {
		if c[k], err = q.eval(f); err != nil {
			return err
		}
	}
	if j.Kind == Strip {
		c[0] = frame.Constant(frame.Float, 0.0)
	}
	r := &row{}
	across, value, shown, status := c[0], c[1], &r.Y, f.Column("status")
	if j.plane {
		across, value, shown = c[1], c[2], &r.Z
	}
	j.panels.load(f)
	j.series.load(f)
	j.cases.load(f)
	for i := range f.Rows {
		if !selected.Bool(i) || selected.IsNull(i) {
			continue
		}
		r.Point = chart.Point{X: c[0].Float(i), Y: c[1].Float(i), Z: c[2].Float(i), Lo: c[3].Float(i), Hi: c[4].Float(i)}
		r.failed = status != nil && (value.IsNull(i) || j.shown().isCost) && (status.Text(i) == "error" || status.Text(i) == "timeout")
		if r.failed { // the time that it took to fail is no measure of a method
			r.Lo, r.Hi, *shown = math.NaN(), math.NaN(), math.NaN()
		}
		r.inaccurate = status != nil && status.Text(i) == "inaccurate"
		switch absent := c[0].IsNull(i) || across.IsNull(i); {
		case absent && (!r.failed || j.x.isParam): // its method has no such parameter
		case r.X-r.X != 0 || j.plane && r.Y-r.Y != 0 || j.averaged() && r.failed:
			j.unplaced++
		case value.IsNull(i) && !r.failed:
			j.valueless++
		default:
			r.panel, r.series, r.instance = j.panels.of(i), j.series.of(i), j.cases.of(i)
			visit(j, r)
		}
	}
	return nil
}

func (j *job) measure(r *row) {
	j.x.add(r.X)
	j.y.add(r.Y)
	j.z.add(r.Z)
	if r.Lo > 0 && r.Hi < math.Inf(1) {
		j.y.add(r.Lo)
		j.y.add(r.Hi)
	}
	if r.failed {
		j.missing = "failed"
	} else if math.IsNaN(j.value(r.Point)) && j.missing == "" {
		j.missing = "NaN"
	}
}

// prepare fixes the axes and the way to thin. detail is the share of a full figure's size allowed.
func (j *job) prepare(detail float64) {
	if j.err != nil {
		return
	}
	if j.Kind.IsMap() && j.x.zeros > 0 {
		j.x.Scale = cmp.Or(j.x.Scale, "linear") // a map has no strip for zeros
	}
	if j.Kind.IsMap() && j.y.zeros > 0 {
		j.y.Scale = cmp.Or(j.y.Scale, "linear")
	}
	j.z.isColour = true
	for k, q := range []*quantity{j.x, j.y, j.z} {
		if j.axes[k] = q.axis(q.label(j.study)); q == j.shown() {
			j.axes[k].Missing = j.missing
		}
	}
	panels, series := len(j.panels.all), max(len(j.series.all), 1)
	j.sinks, j.worst = make([]sink, panels*series), make([]*row, 2*panels)
	room := max(64, int(detail*mostPoints)/series)
	if j.Kind == Strip {
		j.axes[0].Max = float64(len(j.cases.all))
	} else if j.Kind == Scatter && (series > chart.Hues || series > 1 && j.Z.Source != "") {
		room /= 3 // they need markers, which are longer to write than dots
	}
	rows := j.x.n / float64(max(panels, 1))
	lattice := j.x.distinct != nil && j.y.distinct != nil && float64(len(j.x.distinct)*len(j.y.distinct)) <= 4*rows
	switch {
	case j.Kind.IsMap() && (lattice || rows >= fewestMap):
		j.axes[0].Zero, j.axes[1].Zero = false, false
		j.blank = func() sink { return newGrid(j, lattice, int(mostCells*math.Sqrt(detail))) }
	case j.averaged():
		j.blank = func() sink { return &means{job: j, at: map[int]int{}} }
	case j.Kind == Line && !j.Trace:
		j.blank = func() sink { return newCurve(j, min(room, 2000)) }
	default:
		j.blank = func() sink { return newCloud(j, room) }
	}
}

func (j *job) collect(r *row) {
	if !holds(&j.axes[0], r.X) || !holds(&j.axes[1], r.Y) || j.Z.Source != "" && !holds(&j.axes[2], r.Z) {
		j.unscaled++
		if c, ok := j.sinks[r.panel*len(j.series.all)+r.series].(*curve); ok && holds(&j.axes[0], r.X) {
			c.gaps[math.Round(4000*c.share(r.X))] = r.X
		}
		return
	}
	if j.Kind == Strip {
		r.X = float64(r.instance)
	}
	s := &j.sinks[r.panel*len(j.series.all)+r.series]
	if *s == nil {
		*s = j.blank()
	}
	(*s).add(r)
	if j.rank(&j.worst[2*r.panel], r); !r.inaccurate {
		j.rank(&j.worst[2*r.panel+1], r)
	}
}

func (j *job) rank(worst **row, r *row) {
	switch v := j.value(r.Point); {
	case math.IsNaN(v):
	case *worst == nil:
		*worst = new(*r)
	case j.shown().worse(v, j.value((*worst).Point)):
		**worst = *r
	}
}
