package runner

import (
	"bytes"
	"context"
	"fmt"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/methods"
)

// job turns tasks into rows. One goroutine uses it.
type job struct {
	*run
	// The reference has evaluators of its own, since a method may be both.
	own, reference map[*methods.Method]*eval.Evaluator
}

func newJob(r *run) *job {
	return &job{r, map[*methods.Method]*eval.Evaluator{}, map[*methods.Method]*eval.Evaluator{}}
}

func (j *job) evaluator(known map[*methods.Method]*eval.Evaluator, m *methods.Method) *eval.Evaluator {
	if known[m] == nil && m != nil {
		known[m] = eval.New(m, j.Timing.Timeout, j.cache)
	}
	return known[m]
}

// close ends the workers. All their answers are in, so how they end is of no account.
func (j *job) close() {
	for _, known := range []map[*methods.Method]*eval.Evaluator{j.own, j.reference} {
		for _, e := range known {
			_ = e.Close()
		}
	}
}

// evaluate takes at least one point off t, and returns their finished rows.
func (j *job) evaluate(ctx context.Context, t *task) (*piece, error) {
	part, memos := j.Parts[t.part], j.memos[t.part]
	points, err := part.Fill(t.at, nil)
	if err != nil {
		return nil, err
	}
	var right *eval.Rows
	var seen *frame.Frame
	if ref := part.Reference; ref != nil {
		if seen, err = ref.Points(&part.Part, t.at, points); err != nil {
			return nil, err
		}
		if right, err = ref.Values(ctx, seen, memos.reference, j.evaluator(j.reference, ref.Method), taskBudget); err != nil {
			return nil, err
		}
		points = points.Slice(0, right.Points)
	}

	var rows *eval.Rows
	from, n := j.origin(t.part, points, seen)
	if points = points.Slice(0, n); from == computed {
		rows, err = j.evaluator(j.own, part.Method).Run(ctx, points, taskBudget)
	} else {
		rows, err = memos.own.Run(ctx, j.evaluator(j.reference, part.Method), points, taskBudget)
	}
	if err != nil {
		return nil, err
	}
	if right != nil {
		part.Reference.Attach(rows, right)
	}
	done := t.cut(rows.Points)
	f := assemble(done, points, rows)
	f.Put("reused", frame.Constant(frame.Bool, from == reused))
	f.Put("host", frame.Constant(frame.String, j.meta.Host))
	return &piece{Seq: done.seq, Points: done.n, Rows: f}, j.failFast(f)
}

// origin is where a point's result comes from.
type origin int

const (
	computed origin = iota
	reused          // from the last result
	finest          // it is its own reference, and so is computed already
)

// origin returns that of the first point, and how many leading points share it.
func (j *job) origin(part int, points, seen *frame.Frame) (origin, int) {
	p, memo := j.Parts[part], j.memos[part].own
	if memo == nil {
		return computed, points.Rows
	}
	seeded := memo.Seeded(points)
	var own, pinned []*frame.Column
	if p.Reference != nil && p.Reference.Finest && !j.Timing.Careful {
		own, pinned = points.Select(p.Inputs), seen.Select(p.Inputs)
	}
	of := func(row int) origin {
		switch {
		case seeded(row):
			return reused
		case own != nil && bytes.Equal(frame.AppendKey(nil, own, row), frame.AppendKey(nil, pinned, row)):
			return finest
		}
		return computed
	}
	first, n := of(0), 1
	for n < points.Rows && of(n) == first {
		n++
	}
	return first, n
}

// assemble joins the parameters and numbers of a task's points to their rows.
func assemble(t task, points *frame.Frame, rows *eval.Rows) *frame.Frame {
	f := points.Slice(0, t.n)
	numbers := frame.New(frame.Int, t.n)
	rest := numbers.Ints
	for _, span := range t.points {
		for i := range rest[:span.N] {
			rest[i] = span.Start + int64(i)
		}
		rest = rest[span.N:]
	}
	if f.Put("point", numbers); rows.Source != nil {
		f = f.Take(rows.Source)
	}
	for i, name := range rows.Names {
		f.Put(name, rows.Columns[i])
	}
	return f
}

func (r *run) failFast(f *frame.Frame) error {
	status := f.Column("status")
	for i := 0; r.opts.FailFast && i < status.Stored(); i++ {
		if !eval.HasValue(status.Text(i)) {
			where := f.Describe(i, append([]string{"point", "method"}, r.Names(study.Param)...))
			return fmt.Errorf("stopped at the first failure, %s: %s: %s", where, status.Text(i), f.Column("message").Text(i))
		}
	}
	return nil
}
