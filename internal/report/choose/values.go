package choose

import (
	"math/cmplx"
	"regexp"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/study"
)

// locates reports whether the value is a place in the complex plane: an item of
// a list, or the answer of a method that is named for finding one.
func (s *shape) locates() bool {
	c := s.Column("value")
	if c == nil || c.Role != study.Output || c.Kind != frame.Complex {
		return false
	}
	finder := regexp.MustCompile(`^wire\.|(^|[._-])(zero|root|pole|eigenvalue)s?($|[._-])`)
	return s.Column("item") != nil || slices.ContainsFunc(s.Methods, finder.MatchString)
}

func (c *chooser) poles() {
	if !c.locates() || c.err.Source != "" && c.coincide() {
		return
	}
	r := &gather.Request{
		Kind: gather.Scatter, Stem: "poles", Caption: "the values in the complex plane", Equal: true,
		X: gather.Term{Source: "value", Part: gather.Re, Scale: "linear"}, Y: gather.Term{Source: "value", Part: gather.Im, Scale: "linear"},
	}
	// An integer that refines nothing numbers the poles, which their places show well enough.
	others := slices.DeleteFunc(c.others(), func(v *variable) bool { return v.column.Kind == frame.Int && !v.refines() })
	if last := len(others) - 1; last >= 0 && !fits(clearSeries, []*variable{c.method}, others[last]) && len(others[last].parts) == 1 {
		r.Z, others = others[last].parts[0].Term, others[:last]
	}
	r.Series = within(clearSeries, []*variable{c.method}, others)
	c.add(r)
	if c.Reference != nil && c.Reference.Kind == "file" && c.filled("value_ref") > 0 {
		given := &gather.Request{Kind: r.Kind, X: r.X, Y: r.Y, Overlay: "reference"}
		given.X.Source, given.Y.Source = "value_ref", "value_ref"
		c.add(given)
	}
}

// coincide reports whether the values are one place, give or take their errors.
func (s *shape) coincide() bool {
	var first complex128
	for i, c := 0, s.rows.Column("value"); i < s.rows.Rows; i++ {
		switch z := c.Complex(i); {
		case c.IsNull(i):
		case first == 0:
			first = z
		case cmplx.Abs(z-first) > 1e-6*cmplx.Abs(first):
			return false
		}
	}
	return true
}

// values shows the outputs themselves.
func (c *chooser) values() {
	if c.locates() {
		return
	}
	coordinates := c.coordinates()
	x, y := c.plane(coordinates)
	for i, name := range c.outputs() {
		switch {
		case x != nil:
			c.valueMaps(name, x, y, i == 0)
		case c.knobs == nil && c.listed():
			if c.err.Source == "" {
				c.strip(name, gather.Term{Source: name})
			}
		case coordinates != nil && coordinates[0].count >= fewestPoints && (c.knobs == nil || coordinates[0].count >= fewestCells):
			c.valueCurves(name, coordinates[0], i == 0)
		case c.knobs != nil:
			if r, p := c.curves(name, c.knobs[0], gather.Term{Source: name}); p.hidden == nil && p.panels == nil {
				c.add(r)
			}
		case c.err.Source == "":
			c.strip(name, gather.Term{Source: name})
		}
	}
}

// reference returns the column of right values for an output, if they are the
// same for every method, with the variables that they depend on.
func (c *chooser) reference(output string, axes ...*variable) (gather.Term, []*variable) {
	if c.filled(output+"_ref") == 0 || c.Reference == nil || c.Reference.Kind == "finest" {
		return gather.Term{}, nil
	}
	right := c.variable(output+"_ref", "")
	return right.Term, slices.DeleteFunc(c.others(axes...), (*variable).refines)
}

func (c *chooser) valueMaps(name string, x, y *variable, first bool) {
	z, others := c.reference(name, x, y)
	var panels []*variable
	if z.Source == "" {
		z, others, panels = gather.Term{Source: name}, c.others(x, y), []*variable{c.method}
	}
	kinds := []gather.Kind{gather.Heatmap}
	if first && len(others) == 0 && combinations(panels...) == 1 && c.err.Source == "" {
		kinds = append(kinds, gather.Contour)
	} else if first && c.err.Source != "" {
		kinds[0] = gather.Contour
	}
	for _, kind := range kinds {
		r := c.chart(kind, name+"-"+string(kind), x, y, z)
		r.Panels = within(clearPanels, panels, others)
		c.add(r)
	}
}

func (c *chooser) valueCurves(name string, x *variable, first bool) {
	r, p := c.curves(name, x, gather.Term{Source: name})
	if r.Kind == gather.Scatter && c.err.Source != "" {
		return
	}
	if p.hidden != nil || p.panels != nil {
		right, others := c.reference(name, x)
		if p = (split{}).place(others, 1); right.Source != "" && p.hidden == nil {
			r.Y, r.Caption = right, right.Name()+" against "+x.Name()
			p.apply(r)
		} else if c.err.Source != "" {
			return
		}
	}
	if c.add(r); !first || c.err.Source != "" || c.variable(name, gather.Im).count < 2 {
		return
	}
	for _, part := range []gather.Part{gather.Re, gather.Im} {
		own := *r
		own.Y.Part = part
		own.Stem, own.Caption = string(part)+"-"+r.Stem, own.Y.Name()+" against "+x.Name()
		c.add(&own)
	}
}
