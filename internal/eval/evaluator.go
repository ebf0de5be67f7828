// Package eval calls a method on points and turns whatever happens, be it a
// value, a domain error, a panic or a timeout, into rows with a status.
package eval

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// Evaluator runs one method for one job. One goroutine uses it.
type Evaluator struct {
	m       *methods.Method
	timeout time.Duration
	cache   *Cache
	parsed  []parsed

	worker methods.Worker
	held   int           // points sent to the worker and not yet received
	pace   time.Duration // of the worker's last answer
}

// New returns an Evaluator that bounds each point by timeout, unless it is zero.
func New(m *methods.Method, timeout time.Duration, cache *Cache) *Evaluator {
	return &Evaluator{m: m, timeout: timeout, cache: cache, parsed: make([]parsed, len(m.Params)), pace: time.Second}
}

// Run evaluates the leading points of in, at least one, and stops at the first
// point that ends after budget; zero means all of them. An error means that the
// run cannot go on: ctx ended, or the method failed fatally.
func (e *Evaluator) Run(ctx context.Context, in *frame.Frame, budget time.Duration) (*Rows, error) {
	switch {
	case e.m.Batch != nil:
		return e.runBatch(ctx, in)
	case e.m.Start != nil:
		return e.runWorker(ctx, in, budget)
	}
	return e.runPoints(ctx, in, budget)
}

// Held is the number of points after the last Run's that are already in flight.
// The next Run must begin with them.
func (e *Evaluator) Held() int { return e.held }

// Close stops the method's worker, if one was started.
func (e *Evaluator) Close() error {
	if e.worker == nil {
		return nil
	}
	w := e.worker
	e.worker, e.held = nil, 0
	return w.Close()
}

func (e *Evaluator) newPoint() *point {
	p := &point{m: e.m, cache: e.cache, prepared: make([]any, len(e.m.Params))}
	p.reset()
	return p
}

var epoch = time.Now()

// now reads only the monotonic clock, which costs half of time.Now.
func now() time.Duration { return time.Since(epoch) }

func (e *Evaluator) runPoints(ctx context.Context, f *frame.Frame, budget time.Duration) (*Rows, error) {
	in, out, p := e.arrange(f), newCollector(e.m), e.newPoint()
	begin := now()
	for row := range f.Rows {
		if err := e.load(p, in, row); err != nil {
			out.add(p, -1, err)
			continue
		}
		call := p
		elapsed, abandoned, err := e.guard(ctx, func(ctx context.Context) error { return e.m.Point(ctx, call) })
		if err := stops(ctx, err); err != nil {
			return nil, err
		}
		if abandoned {
			p = e.newPoint()
		}
		out.add(p, float64(elapsed), err)
		// The clock is read again only when it may matter: it costs as much as a cheap point.
		if budget > 0 && (elapsed > time.Microsecond || row%64 == 63) && now()-begin > budget {
			break
		}
	}
	return out.rows(), nil
}

// stops returns the error that ends the whole run, if a point's error is one.
func stops(ctx context.Context, err error) error {
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if errors.Is(err, methods.ErrFatal) {
		return err
	}
	return nil
}

// guard times call and contains its panic. At the timeout it abandons a call
// that ignores its context, since Go cannot stop a goroutine.
func (e *Evaluator) guard(ctx context.Context, call func(context.Context) error) (elapsed time.Duration, abandoned bool, err error) {
	if e.timeout == 0 {
		elapsed, err = timed(ctx, call)
		return elapsed, false, err
	}
	ctx, cancel := context.WithTimeout(ctx, e.timeout)
	defer cancel()
	type outcome struct {
		elapsed time.Duration
		err     error
	}
	done := make(chan outcome, 1)
	go func() {
		elapsed, err := timed(ctx, call)
		done <- outcome{elapsed, err}
	}()
	select {
	case o := <-done:
		if o.err == nil || ctx.Err() == nil {
			return o.elapsed, false, o.err
		}
	case <-ctx.Done():
	}
	return e.timeout, true, timeoutError(e.timeout.String())
}

type panicError struct{ value any }

func (e panicError) Error() string { return fmt.Sprint("panic: ", e.value) }

func timed(ctx context.Context, call func(context.Context) error) (elapsed time.Duration, err error) {
	start := now()
	defer func() {
		elapsed = now() - start
		if r := recover(); r != nil {
			err = panicError{r}
		}
	}()
	return 0, call(ctx)
}
