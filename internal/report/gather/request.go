// Package gather turns the rows of a result into figures. It reads them twice,
// first for the ranges and then to thin them, so its memory does not grow with
// their number. Thinning keeps the worst value of every neighbourhood.
package gather

import (
	"context"
	"iter"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/chart"
	"github.com/runexp/runexp/internal/result"
)

// Source is one table, or the shards of one.
type Source []*result.Reader

// Frames yields the named columns of each table in turn. An error is the last thing yielded.
func (s Source) Frames(ctx context.Context, names []string) iter.Seq2[*frame.Frame, error] {
	return func(yield func(*frame.Frame, error) bool) {
		for _, r := range s {
			for f, err := range r.Frames(names, result.Piece) {
				if err == nil {
					err = ctx.Err()
				}
				if !yield(f, err) || err != nil {
					return
				}
			}
		}
	}
}

// Kind is a way to draw rows. The first four are those of [[plot]].
type Kind string

// The kinds.
const (
	Line    Kind = "line"
	Scatter Kind = "scatter"
	Heatmap Kind = "heatmap"
	Contour Kind = "contour"
	Strip   Kind = "strip" // a row of markers for each group of Cases; it has no X
)

// IsMap reports whether k shows Z over a plane.
func (k Kind) IsMap() bool { return k == Heatmap || k == Contour }

// Request asks for a figure, or for one in each panel.
type Request struct {
	Kind    Kind
	Stem    string // names its files
	Title   string // drawn in the figure
	Caption string // printed beside it
	Where   string
	X, Y, Z Term
	Lo, Hi  Term // an interval about Y

	// Rows that agree in Panels share a figure, and in Series a curve. While there
	// would be too many, the term with the most values is given up.
	Panels, Series []Term
	// Cases sets apart the rows of a Strip. In a Line, if it is not nil, the rows
	// that agree in it are one point: their mean X and their worst Y.
	Cases []Term

	// Overlay, if set, labels its one series, which joins the figure of the request
	// before it. Both have linear axes.
	Overlay string

	Trace    bool // join the points in the order of the rows, not of X
	Unjoined bool // leave the points of Cases apart: X is too noisy for a line
	Equal    bool // X and Y are the same kind of length
	Diagonal bool // draw Y = X
}

// Panel is a finished figure.
type Panel struct {
	*Request
	Figure chart.Figure
	Name   string // tells it from the request's other panels
	Notes  []string
	// Keys holds, for each series, the values of the columns that set it apart.
	Keys []map[string]any
	// Pooled says that some point stands for several rows.
	Pooled bool
}

// Gather returns the panels of each request. One that cannot be met, such as a
// formula that this build does not know, gives a panel with a note and no figure.
func Gather(ctx context.Context, src Source, requests []*Request) ([]*Panel, error) {
	var jobs []*job
	for _, r := range requests {
		jobs = append(jobs, newJob(src, r))
	}
	for todo := jobs; todo != nil; {
		if err := scan(ctx, src, todo, (*job).measure); err != nil {
			return nil, err
		}
		todo = nil
		for _, j := range jobs {
			if j.restart() {
				todo = append(todo, j)
			}
		}
	}
	figures := 0
	for _, j := range jobs {
		figures += len(j.panels.all)
	}
	for _, j := range jobs {
		j.prepare(min(1, fullFigures/float64(max(figures, 1))))
	}
	if err := scan(ctx, src, jobs, (*job).collect); err != nil {
		return nil, err
	}
	var panels []*Panel
	for _, j := range jobs {
		if own := j.finish(); j.Overlay == "" {
			panels = append(panels, own...)
		} else if under := panels[len(panels)-1]; under.Drawn() && own[0].Drawn() {
			overlay(&under.Figure, &own[0].Figure, j.Overlay)
		}
	}
	return panels, nil
}

// fullFigures is how many figures of one result get full detail. More share theirs.
const fullFigures = 8

func scan(ctx context.Context, src Source, jobs []*job, visit func(*job, *row)) error {
	names := []string{"point"}
	for _, j := range jobs {
		names = append(names, j.columns...)
		j.rewind()
	}
	for f, err := range src.Frames(ctx, names) {
		if err != nil {
			return err
		}
		for _, j := range jobs {
			if j.err == nil {
				j.err = j.each(f, visit)
			}
		}
	}
	return nil
}

// Drawn reports whether there is a figure.
func (p *Panel) Drawn() bool { return p.Figure.Map != nil || p.Figure.Series != nil }
