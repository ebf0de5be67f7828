package choose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
)

// plot completes the nth [[plot]].
func (s *shape) plot(n int, p study.Plot) *gather.Request {
	term := func(source, scale, label string) gather.Term {
		t := gather.ParseTerm(s.Study, source)
		t.Scale, t.Label = scale, label
		return t
	}
	r := &gather.Request{
		Kind: gather.Kind(p.Kind), Stem: fmt.Sprint("plot-", n), Title: p.Title, Where: p.Where,
		X: term(p.X, p.XScale, p.XLabel), Y: term(p.Y, p.YScale, p.YLabel), Z: term(p.Z, p.ZScale, p.ZLabel),
	}
	r.Equal = alike(s.Study, r.X, r.Y)
	if selected := s.evaluate(p.Where); selected != nil && selected.Kind == frame.Bool {
		s = s.where(func(i int) bool { return selected.Bool(i) && !selected.IsNull(i) })
	}
	x, y := s.number(r.X, s.evaluate(p.X)), s.number(r.Y, s.evaluate(p.Y))
	r.Trace = !s.isGiven(r.X) || s.isGiven(r.Y) && !slices.Contains(r.Y.Uses(s.Study), "evals")
	switch {
	case r.Kind != "":
	case p.Z != "" && s.isGiven(r.X) && s.isGiven(r.Y):
		r.Kind = gather.Heatmap
	case p.Z != "" || r.Trace || x.count > 0 && x.values.Kind.Numeric() && s.rough(x):
		r.Kind = gather.Scatter
	default:
		r.Kind = gather.Line
	}
	var by []gather.Term
	for _, name := range p.By {
		by = append(by, gather.ParseTerm(s.Study, name))
	}
	if r.Kind.IsMap() {
		r.Caption, r.Panels = r.Z.Words()+" over "+r.X.Words()+" and "+r.Y.Words(), by
		if by == nil {
			r.Panels = within(clearMaps, []*variable{s.method}, s.others(x, y))
		}
		return r
	}
	r.Caption, r.Series = r.Y.Words()+" against "+r.X.Words(), by
	if s.qualifyTime(r); by != nil {
		return r
	}
	others := s.others(x)
	if r.Trace && len(others) > 0 && !s.isGiven(r.X) {
		others = s.others()
		along := cmp.Or(slices.IndexFunc(others, (*variable).refines)+1, len(others))
		others = slices.Delete(others, max(along-1, 0), along)
	}
	if r.Kind == gather.Line {
		return s.lines(others, clearPanels).apply(r)
	}
	if r.Series = within(clearSeries, []*variable{s.method}, others); p.Z != "" {
		r.Series, r.Panels = nil, []gather.Term{s.method.Term} // colour is taken
	}
	return r
}

// evaluate returns nil for a formula that fails; drawing it will say why.
func (s *shape) evaluate(source string) *frame.Column {
	e, err := expr.Parse(source)
	if err != nil || s.rows.Rows == 0 {
		return nil
	}
	c, _ := scope.Eval(e, s.rows)
	return c
}

// isGiven reports whether t is set by the sweep, and so has an order of its own.
func (s *shape) isGiven(t gather.Term) bool {
	return !slices.ContainsFunc(t.Uses(s.Study), func(name string) bool {
		return s.Column(name).Role != study.Param && name != "item" && name != "point" && name != "evals"
	})
}
