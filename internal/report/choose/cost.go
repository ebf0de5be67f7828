package choose

import (
	"slices"

	"github.com/runexp/runexp/internal/report/gather"
)

const roughTimes = " (times from a parallel sweep are rough)"

// work plots the error against its price, with a point for each setting of the knobs.
func (c *chooser) work() {
	if c.err.Source == "" || c.knobs == nil && (c.method.count < 2 || !c.careful()) {
		return
	}
	// Text with a few values is an option of the method more often than of the problem.
	options := slices.DeleteFunc(c.others(c.knobs...), func(v *variable) bool { return v.column.Kind.Numeric() || v.count > 3 })
	for _, cost := range []string{"evals", "time_ns"} {
		// A count that hardly changes, such as that of iterations, is not the work.
		costs := c.variable(cost, "").sorted()
		if 2*c.filled(cost) < c.rows.Rows || len(costs) < 2 || cost == "evals" && costs[len(costs)-1] < 3*costs[0] {
			continue
		}
		x, remark := gather.Term{Source: cost}, ""
		if cost == "time_ns" && !c.careful() {
			remark = roughTimes
		}
		c.add(&gather.Request{
			Kind: gather.Line, Stem: "work-" + cost, Caption: "work against precision: " + c.err.Words() + " by " + x.Words() + remark,
			X: x, Y: c.err, Cases: terms(c.knobs), Unjoined: remark != "", Series: within(clearSeries, []*variable{c.method}, options),
		})
		if !c.careful() && 10*c.filled(cost) > 9*c.rows.Rows {
			return // rough times would add nothing to exact counts
		}
	}
}

func (s *shape) careful() bool { return s.Column("time_lo_ns") != nil }

// times plots the time where it was measured with care, or where no error is known to weigh a knob's cost against.
func (c *chooser) times() {
	careful := c.careful()
	if !careful && (c.err.Source != "" || c.knobs == nil) {
		return
	}
	time := gather.Term{Source: "time_ns"}
	along := slices.Concat(c.knobs, c.coordinates())
	if len(along) == 0 || along[0].count < 3 {
		c.strip("time", time)
		return
	}
	for _, x := range along[:max(1, len(c.knobs))] {
		r, _ := c.curves("time", x, time)
		c.qualifyTime(r)
		c.add(r)
	}
}

// qualifyTime says how far the times of a figure can be trusted.
func (s *shape) qualifyTime(r *gather.Request) {
	switch {
	case r.Y.Source != "time_ns":
	case !s.careful():
		r.Caption += roughTimes
	case r.Kind == gather.Line && !r.Trace:
		r.Lo, r.Hi = gather.Term{Source: "time_lo_ns"}, gather.Term{Source: "time_hi_ns"}
		r.Caption += ", with the interval of the median"
	}
}
