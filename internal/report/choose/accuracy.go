package choose

import (
	"slices"

	"github.com/runexp/runexp/internal/report/gather"
)

// curves plots y against x, as lines unless the points are scattered.
func (s *shape) curves(stem string, x *variable, y gather.Term) (*gather.Request, split) {
	sub, x := s.having(x)
	r := &gather.Request{Kind: gather.Line, Stem: stem + "-" + x.Name(), Caption: y.Words() + " against " + x.Name(), X: x.Term, Y: y}
	others := sub.others(x)
	if !x.refines() && sub.rough(x) {
		r.Kind, others = gather.Scatter, slices.DeleteFunc(others, func(v *variable) bool { return v.count >= fewestCells })
	}
	p := sub.lines(others, clearPanels)
	return p.apply(r), p
}

// refinement shows how the error falls with a knob, or with no reference, how the value settles.
func (c *chooser) refinement(knob *variable) {
	stem, y, outputs := "error", c.err, c.outputs()
	if y.Source == "" {
		if outputs == nil {
			return
		}
		sub, knob := c.having(knob)
		stem, y = "change", gather.Term{Source: outputs[0], Part: gather.Change, Within: []string{"method"}}
		for _, v := range sub.others(knob) {
			y.Within = append(y.Within, v.Source)
		}
	}
	r, _ := c.curves(stem, knob, y)
	r.Caption = "convergence: " + r.Caption
	if IsTolerance(knob.column) { // what matters is whether it is ever missed
		sub, knob := c.having(knob)
		r.Diagonal, r.Series, r.Panels = true, within(clearSeries, []*variable{sub.method}, sub.others(knob)), nil
	}
	c.add(r)
}

// errors shows where in the space of problems the error is large.
func (c *chooser) errors() {
	if c.err.Source == "" {
		return
	}
	if c.knobs == nil && c.listed() {
		c.strip("error", c.err)
		return
	}
	before, coordinates := len(c.requests), c.coordinates()
	x, y := c.plane(coordinates)
	if x == nil && coordinates != nil && c.knobs != nil && fill(coordinates[0], c.knobs[0]) {
		x, y = coordinates[0], c.knobs[0]
	}
	if x != nil {
		r := c.chart(gather.Heatmap, "error-map", x, y, c.err)
		r.Panels = within(clearMaps, []*variable{c.method}, c.others(x, y))
		c.add(r)
	}
	var drawn []*variable
	for _, v := range coordinates {
		// Parameters that advance together would give the same curve.
		repeats := slices.ContainsFunc(drawn, func(w *variable) bool { return c.sharesAxis(v, w) && !c.rough(v) && !fill(v, w) })
		repeats = repeats || v.Part == gather.Arg && c.rough(v)
		if v != x && v != y && v.count >= fewestPoints && len(drawn) < 3 && !repeats && (c.knobs == nil || v.count >= fewestCells) {
			r, _ := c.curves("error", v, c.err)
			c.add(r)
			drawn = append(drawn, v)
		}
	}
	if len(c.requests) == before && c.knobs == nil {
		c.strip("error", c.err)
	}
}

// fewestPoints make a curve.
const fewestPoints = 4

// strip sets a few cases side by side, or if there are many, the methods.
func (c *chooser) strip(stem string, y gather.Term) {
	r := &gather.Request{Kind: gather.Strip, Stem: stem, Caption: y.Words() + " of each row", Y: y, Series: []gather.Term{c.method.Term}}
	if r.Cases = within(clearStrips, nil, c.others()); len(r.Cases) == 0 {
		r.Cases = r.Series
	}
	c.add(r)
}

// listed reports whether the problems are a short list with no order to it.
func (s *shape) listed() bool {
	coordinates := s.coordinates()
	return combinations(s.others()...) <= clearStrips && (coordinates == nil || coordinates[0].count < fewestPoints || s.rough(coordinates[0]))
}
