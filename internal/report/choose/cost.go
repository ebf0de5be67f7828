package choose

import (
	"slices"

	"github.com/runexp/runexp/internal/report/gather"
)

// work plots the error against its price, with a point for each setting of the knobs.
func (c *chooser) work() {
	if c.err.Source == "" || c.knobs == nil && c.method.count < 2 {
		return
	}
	// Text with a few values is an option of the method more often than of the problem.
	options := slices.DeleteFunc(c.others(c.knobs...), func(v *variable) bool { return v.column.Kind.Numeric() || v.count > 3 })
	for _, cost := range []string{"time_ns", "evals"} {
		if 2*c.filled(cost) < c.rows.Rows || c.variable(cost, "").count < 2 {
			continue
		}
		x := gather.Term{Source: cost}
		c.add(&gather.Request{
			Kind: gather.Line, Stem: "work-" + cost, Caption: "work against precision: " + c.err.Words() + " by " + x.Words(),
			X: x, Y: c.err, Merge: terms(c.knobs), Series: within(clearSeries, []*variable{c.method}, options),
		})
	}
}

// times plots the time where it was measured with care, or where nothing else compares the methods.
func (c *chooser) times() {
	careful := c.Column("time_lo_ns") != nil
	if !careful && (c.err.Source != "" || c.knobs == nil && c.method.count < 2) {
		return
	}
	time := gather.Term{Source: "time_ns"}
	along := slices.Concat(c.knobs, c.coordinates())
	if len(along) == 0 || along[0].count < 3 || !careful && c.knobs == nil {
		c.strip("time", time)
		return
	}
	for _, x := range along[:max(1, len(c.knobs))] {
		r, _ := c.curves("time", x, time)
		if careful {
			r.Lo, r.Hi = gather.Term{Source: "time_lo_ns"}, gather.Term{Source: "time_hi_ns"}
			r.Caption += ", with the interval of the median"
		}
		c.add(r)
	}
}
