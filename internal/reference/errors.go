package reference

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
)

// Attach adds the reference and error columns to rows. right covers at least the
// same points. A reference that failed turns its rows into errors, with their
// values kept: a silent null would pass for a checked result.
func (s *Spec) Attach(rows, right *eval.Rows) {
	got, want := make([]*frame.Column, len(s.Outputs)), make([]*frame.Column, len(s.Outputs))
	for i, o := range s.Outputs {
		got[i], want[i] = rows.Column(o.Name), right.Column(o.Name)
	}
	notes := remarks{rows: rows}
	match := pair(rows, right, got, want, &notes)
	for i, o := range s.Outputs {
		if match == nil {
			want[i] = want[i].Slice(0, rows.Rows)
		} else {
			want[i] = takeOrNull(want[i], match)
		}
		rows.Put(o.Name+"_ref", want[i])
	}
	abs, rel := frame.New(frame.Float, rows.Rows), frame.New(frame.Float, rows.Rows)
	for i := range rows.Rows {
		gap, size, known := frame.Distance(got, i, want, i)
		switch {
		case !known || math.IsNaN(size):
			if known {
				notes.add(i, eval.OK, "the reference is NaN")
			} else if s.Table != nil && !s.Table.Lists && right.Column("status").Const {
				notes.add(i, eval.OK, "the reference has an empty cell, or the method no value")
			}
			abs.SetNull(i)
			rel.SetNull(i)
		case size == 0:
			abs.Floats[i] = gap
			rel.SetNull(i)
		case math.IsInf(gap, 0):
			abs.Floats[i], rel.Floats[i] = gap, gap
		default:
			abs.Floats[i], rel.Floats[i] = gap, gap/size
		}
	}
	rows.Put("abs_err", abs)
	rows.Put("rel_err", rel)
	s.relay(rows, right, &notes)
}

// relay passes the reference's own troubles on to the rows.
func (s *Spec) relay(rows, right *eval.Rows, notes *remarks) {
	status, message := right.Column("status"), right.Column("message")
	if status.Const && status.Text(0) == eval.OK {
		return
	}
	name := "the reference"
	if s.Method != nil {
		name += " " + s.Method.Name
	}
	r := 0
	for i := range rows.Rows {
		for right.Point(r) < rows.Point(i) {
			r++
		}
		switch status.Text(r) {
		case eval.OK:
		case eval.Inaccurate:
			notes.add(i, eval.OK, name+" is inaccurate: "+message.Text(r))
		default:
			notes.add(i, status.Text(r), name+" failed: "+message.Text(r))
		}
	}
}

// pair returns, for each row, its row of right or -1; nil stands for the same row.
// Items of a list are paired nearest first, since rounding can reorder them.
func pair(rows, right *eval.Rows, got, want []*frame.Column, notes *remarks) []int {
	item := rows.Column("item")
	if rows.Source == nil && right.Source == nil && item.Const {
		return nil
	}
	match := slices.Repeat([]int{-1}, rows.Rows)
	start := make([]int, right.Points+1)
	right.EachPoint(func(point, _, to int) { start[point+1] = to })
	type couple struct {
		gap  float64
		i, j int
	}
	rows.EachPoint(func(point, from, to int) {
		first, end := start[point], start[point+1]
		var couples []couple
		for i := from; i < to; i++ {
			for j := first; j < end; j++ {
				gap, _, _ := frame.Distance(got, i, want, j)
				couples = append(couples, couple{gap, i, j})
			}
		}
		slices.SortStableFunc(couples, func(a, b couple) int { return cmp.Compare(a.gap, b.gap) })
		taken := make([]bool, end-first)
		for _, c := range couples {
			if match[c.i] < 0 && !taken[c.j-first] {
				match[c.i], taken[c.j-first] = c.j, true
			}
		}
		found, listed := to-from, end-first
		if got[0].IsNull(from) {
			found = 0
		}
		if want[0].IsNull(first) {
			listed = 0
		}
		// A formula gives one value, which is not a claim about how many there are.
		if isList := !item.IsNull(from) || found == 0; isList && listed > 0 && found != listed && right.Column("item") != nil {
			for i := from; i < to; i++ {
				notes.add(i, eval.Inaccurate, fmt.Sprintf("the method lists %d items, the reference %d", found, listed))
			}
		}
	})
	return match
}

func takeOrNull(c *frame.Column, rows []int) *frame.Column {
	out := frame.New(c.Kind, len(rows))
	for i, r := range rows {
		if r < 0 {
			out.SetNull(i)
		} else {
			out.Set(i, c.Value(r))
		}
	}
	return out
}

// remarks adds to the messages of rows, on copies of their columns.
type remarks struct {
	rows            *eval.Rows
	status, message *frame.Column
}

// add appends text to a row that has a value, and gives it status unless that is ok.
func (r *remarks) add(i int, status, text string) {
	if !eval.HasValue(r.rows.Column("status").Text(i)) {
		return
	}
	if r.status == nil {
		r.status, r.message = r.rows.Column("status").Dense(r.rows.Rows).Clone(), r.rows.Column("message").Dense(r.rows.Rows).Clone()
		r.rows.Put("status", r.status)
		r.rows.Put("message", r.message)
	}
	if !r.message.IsNull(i) {
		text = r.message.Text(i) + "; " + text
	}
	if r.message.Set(i, text); status != eval.OK {
		r.status.Set(i, status)
	}
}
