package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
)

// severity orders the statuses.
var severity = map[string]int{"ok": 0, "inaccurate": 1, "timeout": 2, "error": 2}

// unreferenced is how many times Options.Rounding a value may move when there is
// no reference: nothing then tells how much rounding the method suffers.
const unreferenced = 100

func (p *pair) accuracy(r *Result, couples []couple, opts Options) {
	oldStatus, newStatus := p.old.rows.Column("status"), p.new.rows.Column("status")
	oldErr, newErr := p.old.rows.Column("abs_err"), p.new.rows.Column("abs_err")
	references := p.new.rows.Select(p.new.Names(study.Ref))
	largest := 0.0 // the scale of rounding where the reference is 0
	for _, c := range couples {
		if size := norm(references, c.new); !math.IsInf(size, 0) {
			largest = max(largest, size)
		}
	}
	values := p.values()
	for _, c := range couples {
		before, after := oldStatus.Text(c.old), newStatus.Text(c.new)
		if before != after {
			what, worse := "status improved", severity[after] >= severity[before]
			if worse {
				what = "status worse"
			}
			r.add(what, worse, float64(severity[after]), func() Example {
				return p.example(p.new, c.new, before, strings.TrimSuffix(after+": "+p.new.rows.Column("message").Text(c.new), ": "))
			})
			continue
		}
		if oldErr.IsNull(c.old) || newErr.IsNull(c.new) {
			values.compare(r, c, opts)
			continue
		}
		a, b, size := oldErr.Float(c.old), newErr.Float(c.new), norm(references, c.new)
		if size == 0 || math.IsInf(size, 0) {
			size = largest
		}
		errs := func() Example {
			return p.example(p.new, c.new, fmt.Sprintf("abs_err %.3g", a), fmt.Sprintf("abs_err %.3g", b))
		}
		if rounding := opts.Rounding * size; b > a*(1+opts.Growth)+rounding {
			r.add("accuracy lost", true, b/(a+rounding), errs)
		} else if a > b*(1+opts.Growth)+rounding {
			r.add("accuracy gained", false, a/(b+rounding), errs)
		}
	}
}

// norm is the Euclidean norm of what is known of a row.
func norm(columns []*frame.Column, row int) (size float64) {
	for i := range columns {
		if _, part, known := frame.Distance(columns[i:i+1], row, columns[i:i+1], row); known && !math.IsNaN(part) {
			size = math.Hypot(size, part)
		}
	}
	return size
}

// values compares outputs themselves, for rows that have no error.
type values struct {
	*pair
	names          []string
	before, after  []*frame.Column
	oldEst, newEst *frame.Column
}

// values leaves out integer outputs beside others: they count work, such as beams used.
func (p *pair) values() *values {
	v := &values{pair: p, oldEst: p.old.rows.Column("est_err"), newEst: p.new.rows.Column("est_err")}
	for _, kinds := range [][]frame.Kind{{frame.Float, frame.Complex}, {frame.Int}} {
		for _, name := range p.new.Names(study.Output) {
			if old := p.old.Column(name); old != nil && old.Kind.Numeric() && slices.Contains(kinds, p.new.Column(name).Kind) {
				v.names = append(v.names, name)
			}
		}
		if v.names != nil {
			break
		}
	}
	v.before, v.after = p.old.rows.Select(v.names), p.new.rows.Select(v.names)
	return v
}

func (v *values) compare(r *Result, c couple, opts Options) {
	worst, excess := v.change(c, opts)
	// Rounding can swap two items of a list, so any item of the old point will do.
	if point := v.old.rows.Column("point"); worst >= 0 {
		for _, step := range []int{-1, 1} {
			for old := c.old + step; old >= 0 && old < v.old.rows.Rows && point.Int(old) == point.Int(c.old); old += step {
				if other, _ := v.change(couple{old, c.new}, opts); other < 0 {
					return
				}
			}
		}
		r.add("value changed, with no reference to say which is right", true, excess, func() Example {
			name := v.names[worst] + " "
			return v.example(v.new, c.new, name+frame.Format(v.before[worst].Value(c.old)), name+frame.Format(v.after[worst].Value(c.new)))
		})
	}
}

// change returns the output that moved most beyond what is allowed, or -1.
func (v *values) change(c couple, opts Options) (worst int, excess float64) {
	allowed := unreferenced * opts.Rounding * min(norm(v.before, c.old), math.MaxFloat64)
	if v.oldEst != nil && v.newEst != nil && !v.oldEst.IsNull(c.old) && !v.newEst.IsNull(c.new) {
		allowed += v.oldEst.Float(c.old) + v.newEst.Float(c.new)
	}
	worst = -1
	for i := range v.names {
		gap, _, _ := frame.Distance(v.after[i:i+1], c.new, v.before[i:i+1], c.old)
		if v.after[i].IsNull(c.new) && !v.before[i].IsNull(c.old) {
			gap = math.Inf(1)
		}
		if gap > allowed && gap/allowed > excess {
			worst, excess = i, gap/allowed
		}
	}
	return worst, excess
}

// orderChange is the least change of an observed order that is reported.
const orderChange = 0.1

// orders compares two convergence tables.
func (p *pair) orders(r *Result) {
	couples, _, _ := p.match() // a series that is gone has been reported by its rows
	type fit struct {
		kind          string
		order, lo, hi float64
	}
	fitOf := func(f *frame.Frame, row int) fit {
		return fit{f.Column("kind").Text(row), f.Column("order").Float(row), f.Column("order_lo").Float(row), f.Column("order_hi").Float(row)}
	}
	text := func(f fit) string { return strings.TrimSuffix(fmt.Sprintf("%s %.3g", f.kind, f.order), " NaN") }
	rank := func(f fit) int {
		return slices.Index([]string{"diverging", "undetermined", "algebraic", "geometric", "exact"}, f.kind)
	}
	for _, c := range couples {
		a, b := fitOf(p.old.rows, c.old), fitOf(p.new.rows, c.new)
		change := float64(rank(b) - rank(a))
		if apart := b.hi < a.lo || b.lo > a.hi; change == 0 && apart && math.Abs(b.order-a.order) > orderChange*min(1, math.Abs(a.order)) {
			change = b.order - a.order
		}
		example := func() Example { return p.example(p.new, c.new, text(a), text(b)) }
		if change < 0 {
			r.add("order of convergence worse", true, -change, example)
		} else if change > 0 {
			r.add("order of convergence better", false, change, example)
		}
	}
}
