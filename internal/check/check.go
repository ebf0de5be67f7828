// Package check tests an experiment's [[check]] assertions on its stored tables.
package check

import (
	"fmt"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
)

// Outcome is how one check fared.
type Outcome struct {
	study.Check
	Selected, Failed int64
	// Problem says why it failed, naming the first row at fault. It is empty for a pass.
	Problem string
}

// Passed reports whether the check selected rows and held on them all.
func (o Outcome) Passed() bool { return o.Problem == "" }

// Run tests the checks stored in r, in their order. Those on the convergence
// table read it from beside r. A shard is not checked: it is only part of the rows.
func Run(r *result.Reader) ([]Outcome, error) {
	if r.Shard.Count > 0 {
		return nil, nil
	}
	outcomes := make([]Outcome, len(r.Checks))
	var onRows, onSeries []*tester
	for i, c := range r.Checks {
		outcomes[i].Check = c
		t := &tester{Outcome: &outcomes[i]}
		if err := t.parse(); err != nil {
			t.Problem = err.Error()
		} else if c.OnConvergence && r.Table != "convergence" {
			onSeries = append(onSeries, t)
		} else if c.OnConvergence == (r.Table == "convergence") {
			onRows = append(onRows, t)
		}
	}
	if err := test(r, onRows); err != nil {
		return nil, err
	}
	if r.Table == "convergence" {
		return slices.DeleteFunc(outcomes, func(o Outcome) bool { return !o.OnConvergence }), nil
	}
	if onSeries == nil {
		return outcomes, nil
	}
	series, err := result.Open(result.ConvergencePath(r.Path))
	if err != nil {
		for _, t := range onSeries {
			t.Problem = "the convergence table cannot be read: " + err.Error()
		}
		return outcomes, nil
	}
	defer series.Close()
	return outcomes, test(series, onSeries)
}

type tester struct {
	*Outcome
	where, assert *expr.Expr
	first         int64 // the first row that failed
	undefined     bool  // whether it met a null or NaN
}

func (t *tester) parse() (err error) {
	if t.Where != "" {
		if t.where, err = expr.Parse(t.Where); err != nil {
			return err
		}
	}
	t.assert, err = expr.Parse(t.Assert)
	return err
}

// test reads only the columns that the checks use, once for them all.
func test(r *result.Reader, testers []*tester) error {
	if testers == nil {
		return nil
	}
	names := []string{}
	for _, t := range testers {
		names = append(names, scope.Uses(r.Names(""), t.where, t.assert)...)
	}
	offset := int64(0)
	for f, err := range r.Frames(names, result.Piece) {
		if err != nil {
			return err
		}
		for _, t := range testers {
			if err := t.add(f, offset); err != nil {
				t.Problem = err.Error()
			}
		}
		offset += int64(f.Rows)
	}
	for _, t := range testers {
		if err := t.explain(r); err != nil {
			return err
		}
	}
	return nil
}

func (t *tester) add(f *frame.Frame, offset int64) error {
	rows, err := scope.Select(t.where, f)
	if err != nil || rows == nil {
		return err
	}
	holds, err := scope.Eval(t.assert, f)
	if err != nil {
		return err
	}
	if holds.Kind != frame.Bool {
		return fmt.Errorf("%s is not a condition", t.Assert)
	}
	t.Selected += int64(len(rows))
	for _, i := range rows {
		if holds.Bool(i) && !holds.IsNull(i) {
			continue
		}
		if t.Failed++; t.Failed == 1 {
			t.first, t.undefined = offset+int64(i), holds.IsNull(i)
		}
	}
	return nil
}

func (t *tester) explain(r *result.Reader) error {
	switch {
	case t.Problem != "":
	case t.Selected == 0 && t.Where != "":
		t.Problem = "no row is selected by " + t.Where
	case t.Selected == 0:
		t.Problem = "there are no rows"
	case t.Failed > 0:
		params := append([]string{"point", "method", "item"}, r.Names(study.Param)...)
		used := slices.DeleteFunc(scope.Uses(r.Names(""), t.assert), func(n string) bool { return slices.Contains(params, n) })
		shown := slices.Concat(params, used, []string{"message"})
		row, err := r.Row(shown, t.first)
		if err != nil {
			return err
		}
		t.Problem = fmt.Sprintf("%s fails on %d of %d rows; first at %s", t.Assert, t.Failed, t.Selected, row.Describe(0, shown))
		if t.undefined {
			t.Problem += ", where it meets a null or NaN"
		}
	}
	return nil
}
