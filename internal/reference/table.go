package reference

import (
	"fmt"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
)

// Table is a reference file, ready to be joined.
type Table struct {
	File   string
	Index  *Index
	Values frame.Frame      // a column for each output
	Where  func(int) string // names a row, as in "table.csv:12"
	Lists  bool             // whether several rows for one point are its items
}

// Find returns the rows for point i of f, or an error that names the point.
func (t *Table) Find(f *frame.Frame, keys []*frame.Column, i int) ([]int, error) {
	rows := t.Index.Match(keys, i)
	if len(rows) == 1 || len(rows) > 1 && t.Lists {
		return rows, nil
	}
	point := "the point " + f.Describe(i, t.Index.Names)
	if len(t.Index.Names) == 0 {
		point = "every point, as it has no parameter column"
	}
	if rows == nil {
		return nil, fmt.Errorf("%s has no row for %s", t.File, point)
	}
	return nil, fmt.Errorf("%s has %d rows for %s: %s and %s", t.File, len(rows), point, t.Where(rows[0]), t.Where(rows[1]))
}

func (t *Table) values(points *frame.Frame) *eval.Rows {
	out := &eval.Rows{Points: points.Rows}
	keys, failures := points.Select(t.Index.Names), map[int]error{}
	var picks []int
	for i := range points.Rows {
		rows, err := t.Find(points, keys, i)
		if err != nil {
			failures[len(picks)], rows = err, []int{-1}
		}
		for _, r := range rows {
			picks, out.Source = append(picks, r), append(out.Source, i)
		}
	}
	if out.Rows = len(picks); out.Rows == out.Points {
		out.Source = nil
	}
	status, message := frame.Constant(frame.String, eval.OK), frame.Constant(frame.String, nil)
	for row, err := range failures {
		status, message = status.Dense(out.Rows), message.Dense(out.Rows)
		status.Set(row, eval.Error)
		message.Set(row, err.Error())
	}
	for i, c := range t.Values.Columns {
		if len(failures) == 0 {
			out.Put(t.Values.Names[i], c.Take(picks))
		} else {
			out.Put(t.Values.Names[i], takeOrNull(c, picks))
		}
	}
	out.Put("item", frame.Constant(frame.Int, nil))
	out.Put("status", status)
	out.Put("message", message)
	return out
}
