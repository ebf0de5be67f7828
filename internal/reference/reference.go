// Package reference finds the right value for each point, and the error of a
// method's rows against it.
package reference

import (
	"context"
	"fmt"
	"time"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/methods"
)

// Spec is the reference for one method's points. One of Method, Table and
// Formulas is set.
type Spec struct {
	Outputs []Output // those compared

	// Method is evaluated on the columns Inputs, and on Pinned. With Finest, it is
	// the point's own method, and Pinned goes in before parameters are derived.
	Method *methods.Method
	Inputs []string
	Pinned frame.Frame
	Finest bool

	Table    *Table
	Formulas []*expr.Expr // by output; they too see Pinned
}

// Output is one compared output and the kind of its column.
type Output struct {
	Name string
	Kind frame.Kind
}

// Points returns what the reference sees of some points of a part.
func (s *Spec) Points(part *sweep.Part, at sweep.Spans, points *frame.Frame) (*frame.Frame, error) {
	if s.Finest {
		return part.Fill(at, &s.Pinned)
	}
	if s.Table != nil {
		return points, nil
	}
	seen := &frame.Frame{Rows: points.Rows}
	for _, name := range append([]string{"method", "message"}, s.Inputs...) {
		if c := points.Column(name); c != nil {
			seen.Put(name, c)
		}
	}
	for i, name := range s.Pinned.Names {
		seen.Put(name, s.Pinned.Columns[i])
	}
	return seen, nil
}

// Values returns the reference for the leading rows of what Points gave. A
// method is run by e, through memo, and stops after about budget.
func (s *Spec) Values(ctx context.Context, points *frame.Frame, memo *eval.Memo, e *eval.Evaluator, budget time.Duration) (*eval.Rows, error) {
	switch {
	case s.Method != nil:
		return memo.Run(ctx, e, points, budget)
	case s.Table != nil:
		return s.Table.values(points), nil
	}
	rows := &eval.Rows{Frame: frame.Frame{Rows: points.Rows}, Points: points.Rows}
	status, message := frame.Constant(frame.String, eval.OK), frame.Constant(frame.String, nil)
	for i, o := range s.Outputs {
		c, err := scope.Eval(s.Formulas[i], points)
		if err != nil {
			return nil, fmt.Errorf("reference: %w", err)
		}
		if c.Kind == frame.Complex && o.Kind != frame.Complex {
			for row := range points.Rows {
				if _, isReal := sweep.Fit(c.Complex(row), frame.Float); !isReal {
					status, message = status.Dense(points.Rows), message.Dense(points.Rows)
					status.Set(row, eval.Error)
					message.Set(row, fmt.Sprintf("%s is real, but the formula gives %s", o.Name, frame.Format(c.Complex(row))))
				}
			}
			c, _ = c.Parts()
		}
		rows.Put(o.Name, c)
	}
	rows.Put("status", status)
	rows.Put("message", message)
	return rows, nil
}
