package eval

import (
	"context"
	"fmt"
	"time"

	"github.com/runexp/runexp/internal/frame"
)

// window is how many points to keep in flight: enough to hide the pipe's
// latency, but no queue of slow points that an idle job could have taken.
func (e *Evaluator) window() int {
	return int(min(64, 1+5*time.Millisecond/max(e.pace, 1)))
}

func (e *Evaluator) start(ctx context.Context) error {
	if e.worker != nil {
		return nil
	}
	w, err := e.m.Start(ctx, e.timeout)
	if err != nil {
		return fmt.Errorf("cannot start %s: %w", e.m.Name, err)
	}
	e.worker = w
	return nil
}

func (e *Evaluator) runWorker(ctx context.Context, f *frame.Frame, budget time.Duration) (*Rows, error) {
	if err := e.start(ctx); err != nil {
		return nil, err
	}
	in, out, p := e.arrange(f), newCollector(e.m), e.newPoint()
	begin, sent := now(), e.held
	for row := range f.Rows {
		for ; sent < f.Rows && sent < row+e.window(); sent++ {
			if e.load(p, in, sent) == nil {
				e.worker.Send(p)
			}
		}
		e.held = sent - row - 1
		if err := e.load(p, in, row); err != nil {
			out.add(p, -1, err)
			continue
		}
		elapsed, err := timed(ctx, func(ctx context.Context) error { return e.worker.Receive(ctx, p) })
		if err := stops(ctx, err); err != nil {
			return nil, err
		}
		e.pace = max(elapsed, e.pace/2)
		out.add(p, float64(elapsed), err)
		if budget > 0 && now()-begin > budget {
			break
		}
	}
	return out.rows(), nil
}
