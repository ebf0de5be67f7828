package eval

import (
	"context"
	"fmt"

	"github.com/runexp/runexp/internal/frame"
)

// repeatBatch is the batch length at which a Batch method is timed: long enough
// for vector code, short enough for the first-level cache.
const repeatBatch = 256

// Repeat evaluates the first point of f about loops times over, and returns the
// time of one evaluation in nanoseconds. The point must have run once already.
func (e *Evaluator) Repeat(ctx context.Context, f *frame.Frame, loops int) (float64, error) {
	if e.m.Start != nil {
		return e.repeatWorker(ctx, f, loops)
	}
	in := e.arrange(f)
	var loop func(context.Context) error
	if e.m.Batch != nil {
		n := min(loops, repeatBatch)
		b, calls := e.newBatch((&frame.Frame{Columns: in.own}).Take(make([]int, n)).Columns, n), loops/n
		loops = calls * n
		loop = func(ctx context.Context) (err error) {
			for i := 0; i < calls && (err == nil || HasValue(statusOf(err))); i++ {
				err = e.m.Batch(ctx, b)
			}
			return err
		}
	} else {
		p := e.newPoint()
		if err := e.load(p, in, 0); err != nil {
			return 0, err
		}
		loop = func(ctx context.Context) (err error) {
			for i := 0; i < loops && (err == nil || HasValue(statusOf(err))); i++ {
				if p.items > 0 {
					p.reset()
				}
				err = e.m.Point(ctx, p)
			}
			return err
		}
	}
	elapsed, err := timed(ctx, loop)
	if !HasValue(statusOf(err)) {
		return 0, err
	}
	return float64(elapsed) / float64(loops), ctx.Err()
}

func (e *Evaluator) repeatWorker(ctx context.Context, f *frame.Frame, loops int) (float64, error) {
	total := 0.0
	for range loops { // one at a time: with several in flight their times overlap
		rows, err := e.runWorker(ctx, f.Slice(0, 1), 0)
		if err != nil {
			return 0, err
		}
		if !HasValue(rows.Column("status").Text(0)) {
			return 0, fmt.Errorf("%s", rows.Column("message").Text(0))
		}
		total += rows.Column("time_ns").Float(0)
	}
	return total / float64(loops), nil
}
