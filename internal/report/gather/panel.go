package gather

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/report/chart"
)

func (j *job) finish() (panels []*Panel) {
	if j.err != nil {
		return []*Panel{{Request: j.Request, Notes: []string{"This plot cannot be drawn: " + j.err.Error() + "."}}}
	}
	if q := j.shown(); q.n == 0 && !q.infinite && j.missing == "failed" {
		return []*Panel{{Request: j.Request, Notes: []string{"The rows failed, so none has a value to draw."}}}
	}
	for i, name := range j.panels.labels() {
		if p := j.panel(i, name); p.Drawn() {
			j.remark(p, j.worst[2*i], j.worst[2*i+1])
			panels = append(panels, p)
		}
	}
	if panels == nil {
		panels = []*Panel{{Request: j.Request, Notes: []string{"No row has a value to draw."}}}
	}
	if j.Kind == Line && !j.Trace {
		j.tighten(panels)
	}
	if panels[0].Figure.Map != nil && slices.ContainsFunc(panels, func(p *Panel) bool { return p.Pooled }) {
		j.recolour(panels)
	}
	j.account(panels[0], len(panels) > 1)
	return panels
}

func (j *job) panel(index int, name string) *Panel {
	p := &Panel{Request: j.Request, Name: name}
	f := &p.Figure
	*f = chart.Figure{Title: j.Title, X: j.axes[0], Y: j.axes[1], Equal: j.Equal}
	if j.Title != "" && name != "" {
		f.Title += ": "
	}
	f.Title += name
	if f.Title == "" && j.Where == "" && len(j.study.Methods) > 1 && j.Kind != Strip {
		f.Title = cmp.Or(j.series.only("method"), j.panels.only("method"))
	}
	if j.Z.Source != "" && j.Kind != Line {
		f.Z = new(j.axes[2])
	}
	series, n := j.styles(f), len(j.series.all)
	for i, sink := range j.sinks[index*n:][:n] {
		if sink == nil {
			continue
		}
		s := &series[i]
		shade, shaded := s.Points, s.Shaded
		s.Points = nil
		if sink.finish(s, p); f.Map != nil {
			continue
		}
		for k := 0; shaded && k < len(s.Points); k++ {
			s.Points[k].Z, s.Shaded = shade[0].Z, true
		}
		f.Series, p.Keys = append(f.Series, *s), append(p.Keys, map[string]any{})
		j.panels.describe(index, p.Keys[len(p.Keys)-1])
		j.series.describe(i, p.Keys[len(p.Keys)-1])
	}
	if j.Kind == Strip {
		j.turn(f)
	}
	return p
}

// only returns the value of a column that all groups share, or "".
func (g *groups) only(column string) string {
	k := slices.IndexFunc(g.terms, func(t Term) bool { return t.Source == column })
	if k < 0 || slices.Contains(g.varying(), k) {
		return ""
	}
	return Format(g.all[0].values[k], -1)
}

func (g *groups) describe(i int, into map[string]any) {
	for k, t := range g.terms {
		if t.Part == "" {
			into[t.Source] = g.all[i].values[k]
		}
	}
}

// styles labels and colours the series. Many that differ in one number get a colour
// bar, and then each has one point that holds its Z. Otherwise the first term that
// varies sets the colour, if it can, and the rest the marker.
func (j *job) styles(f *chart.Figure) []chart.Series {
	series := make([]chart.Series, len(j.series.all))
	if term, values := j.series.ladder(); len(values) > chart.Hues && f.Z == nil && j.Kind != Strip {
		q := quantity{Term: term, isParam: true}
		for i, v := range values {
			q.add(v)
			series[i] = chart.Series{Shaded: true, Points: []chart.Point{{Z: v}}}
		}
		f.Z = new(q.axis(term.label(j.study)))
		return series
	}
	var firsts, rests []string
	number := func(all *[]string, key string) int {
		if !slices.Contains(*all, key) {
			*all = append(*all, key)
		}
		return slices.Index(*all, key)
	}
	varying := j.series.varying()
	for i, label := range j.series.labels() {
		if o := j.series.all[i]; varying != nil {
			series[i] = chart.Series{Label: label, Hue: number(&firsts, o.parts[varying[0]]), Shape: number(&rests, strings.Join(o.parts[varying[0]+1:], ""))}
		}
	}
	// Colour is the easier to follow, so it goes to the term with more values.
	swap := len(rests) > len(firsts)
	crossed := min(len(firsts), len(rests)) > 1 && min(len(firsts), len(rests)) <= 4 && max(len(firsts), len(rests)) <= chart.Hues
	crossed = crossed && (j.Kind == Line || len(series) > chart.Hues)
	for i := range series {
		s := &series[i]
		if !crossed {
			s.Hue, s.Shape = i, i
		} else if swap {
			s.Hue, s.Shape = s.Shape, s.Hue
		}
		s.Dashed = crossed || !j.y.isError && !j.y.isCost || i >= chart.Hues
	}
	return series
}

func overlay(f, over *chart.Figure, label string) {
	const black, plus = chart.Hues - 1, 5
	f.Series[0].Label = cmp.Or(f.Series[0].Label, "computed")
	f.Series = append(f.Series, chart.Series{Label: label, Points: over.Series[0].Points, Hue: black, Shape: plus})
	f.X.Min, f.X.Max = min(f.X.Min, over.X.Min), max(f.X.Max, over.X.Max)
	f.Y.Min, f.Y.Max = min(f.Y.Min, over.Y.Min), max(f.Y.Max, over.Y.Max)
}

// turn lays a strip figure on its side, where long names have room.
func (j *job) turn(f *chart.Figure) {
	labels := j.cases.labels()
	labels[0] = cmp.Or(labels[0], j.cases.only("method"))
	order := make([]int, len(labels)) // of the cases
	for i := range order {
		order[i] = i
	}
	if _, values := j.cases.ladder(); values != nil {
		slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(values[a], values[b]) })
	}
	slices.Reverse(order)
	f.X, f.Y = f.Y, chart.Axis{}
	for _, i := range order {
		f.Y.Names = append(f.Y.Names, labels[i])
	}
	for i := range f.Series {
		s := &f.Series[i]
		if slices.Contains(f.Y.Names, s.Label) {
			s.Label, s.Shape = "", 0
		}
		for _, points := range [][]chart.Point{s.Points, s.Lost} {
			for k, p := range points {
				points[k] = chart.Point{X: p.Y, Y: float64(slices.Index(order, int(p.X)))}
			}
		}
	}
}

// tighten fits the axes of curves to what is drawn, which may be much less than the rows span.
func (j *job) tighten(panels []*Panel) {
	x, y := *j.x, *j.y
	x.extent, y.extent = extent{}, extent{}
	for _, p := range panels {
		for _, s := range p.Figure.Series {
			for _, point := range s.Points {
				x.add(point.X)
				if y.add(point.Y); s.Band {
					y.add(point.Lo)
					y.add(point.Hi)
				}
			}
		}
	}
	for _, p := range panels {
		f := &p.Figure
		if f.Y = y.axis(f.Y.Label); j.averaged() {
			f.X = x.axis(f.X.Label)
		} else {
			f.Y.Missing = j.missing
		}
		if lo, hi := f.X.Min, f.X.Max; j.Diagonal && f.X.Log && f.Y.Log {
			f.Y.Min, f.Y.Max = min(f.Y.Min, lo), max(f.Y.Max, hi)
			f.Guides = [][]chart.Point{{{X: lo, Y: lo}, {X: hi, Y: hi}}}
			p.note("On the dashed line, the error equals " + j.X.Words() + ".")
		}
	}
}

// recolour fits the colour bar to the cells of maps, which have lost their lesser values.
func (j *job) recolour(panels []*Panel) {
	z := *j.z
	z.extent, z.Scale = extent{}, "linear"
	if j.axes[2].Log {
		z.Scale = "log"
	}
	for _, p := range panels {
		for _, v := range p.Figure.Map.Z {
			z.add(v)
		}
	}
	fitted := z.axis(j.axes[2].Label)
	if fitted.Missing = j.missing; !z.falls && fitted.Log == j.axes[2].Log {
		fitted.Max = max(fitted.Min, j.axes[2].Max) // as the notes have it
	}
	for _, p := range panels {
		*p.Figure.Z = fitted
	}
}
