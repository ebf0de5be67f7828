package gather

import (
	"fmt"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/render"
)

func (p *Panel) note(text string) {
	if !slices.Contains(p.Notes, text) {
		p.Notes = append(p.Notes, text)
	}
}

// remark names the worst error, which a reader could otherwise only guess from the axes.
func (j *job) remark(p *Panel, worst, trusted *row) {
	q := j.shown()
	if worst == nil || !q.isError || j.averaged() || q.negatives > 0 && q.max > 0 && !q.falls {
		return
	}
	if j.value(worst.Point) == 0 && q.formula == nil {
		p.note("Every value is exactly 0.")
		return
	}
	var where []string
	if label := j.series.labels()[worst.series]; label != "" {
		where = append(where, label)
	}
	if j.Kind != Strip {
		where = append(where, j.X.Name()+" = "+Format(worst.X, 4))
	} else if label := j.cases.labels()[worst.instance]; label != "" && !slices.Contains(where, label) {
		where = append(where, label)
	}
	if j.plane {
		where, p.Figure.Ring = append(where, j.Y.Name()+" = "+Format(worst.Y, 4), "ringed"), &worst.Point
	}
	text := "Worst: " + Format(j.value(worst.Point), 3)
	if where != nil {
		text += " (" + strings.Join(where, ", ") + ")"
	}
	if worst.inaccurate {
		text += ", marked inaccurate"
	}
	if worst.inaccurate && trusted != nil {
		text += "; of the rows marked ok, " + Format(j.value(trusted.Point), 3)
	}
	if z := p.Figure.Z; j.plane && z.Max < q.max {
		p.note("Errors above " + Format(z.Max, 1) + " share the top colour.")
	}
	p.Notes = slices.Insert(p.Notes, 0, text+".")
}

// account tells of every selected row that is not drawn.
func (j *job) account(p *Panel, shared bool) {
	leftOut := "Left out"
	if shared {
		leftOut += " of these panels"
	}
	tell := func(n int64, why string) {
		if n > 0 {
			p.note(fmt.Sprintf("%s: %s %s.", leftOut, render.Count(n, "row"), why))
		}
	}
	if j.Y.Part != Change { // the first of each series has none
		tell(j.valueless, "with no "+j.shown().Words())
	}
	tell(j.unplaced, "that failed or with no finite coordinates")
	tell(j.unscaled, "below the scale: negative on a logarithmic axis, or -inf")
	for _, q := range []*quantity{j.x, j.y, j.z} {
		if q.Scale == "log" && q.n > 0 && q.least == 0 {
			p.note(q.Words() + " is never positive, so its scale is linear.")
		}
	}
	for _, t := range slices.Concat(j.panels.given, j.series.given, j.cases.given) {
		p.note(t.Name() + " has too many values to tell apart.")
	}
}
