package runner

import (
	"context"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	// A task is sized to take taskTime. One that passes taskBudget gives the rest
	// of its points back, so that slow points spread over the jobs.
	taskTime   = 10 * time.Millisecond
	taskBudget = 25 * time.Millisecond
	taskPoints = 1 << 13 // about what the second-level cache holds

	reportEvery = 100 * time.Millisecond
	saveEvery   = 5 // reports
	// stopGrace is how long a stopping run waits for a method that ignores its context.
	stopGrace = 3 * time.Second
)

// sweep evaluates every point once, in parallel, while this goroutine writes.
func (r *run) sweep(ctx context.Context) error {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	defer context.AfterFunc(ctx, r.queue.stop)()

	var jobs errgroup.Group
	for range min(int64(r.opts.Jobs), max(1, r.total)) {
		jobs.Go(func() error {
			j := newJob(r)
			err := j.work(ctx)
			if err != nil {
				cancel(err)
			}
			j.close()
			return err
		})
	}
	ended := make(chan struct{})
	go func() {
		_ = jobs.Wait() // the first error is the context's cause
		r.queue.stop()
		close(ended)
	}()
	defer r.tick(cancel)()

	if err := r.write(true); err != nil {
		cancel(err)
	}
	select {
	case <-ended:
	case <-time.After(stopGrace):
	}
	return context.Cause(ctx)
}

// write stores the pieces that are next in order.
func (r *run) write(wait bool) error {
	for p := r.queue.next(wait); p != nil; p = r.queue.next(wait) {
		if err := r.store.write(p); err != nil {
			return err
		}
	}
	return nil
}

// tick reports progress and saves finished work until stop is called.
func (r *run) tick(fail func(error)) (stop func()) {
	r.report()
	quit := make(chan struct{})
	var ticking sync.WaitGroup
	ticking.Go(func() {
		ticker := time.NewTicker(reportEvery)
		defer ticker.Stop()
		for i := 1; ; i++ {
			select {
			case <-quit:
				return
			case <-ticker.C:
			}
			if r.report(); i%saveEvery == 0 {
				if err := r.store.save(false); err != nil {
					fail(err)
				}
			}
		}
	})
	return func() {
		close(quit)
		ticking.Wait()
		r.report()
	}
}

// work evaluates tasks until there are none.
func (j *job) work(ctx context.Context) error {
	sizes := make([]int, len(j.Parts))
	for {
		t, err := j.queue.take(func(part int) int { return sizes[part] })
		if t.n == 0 {
			return err
		}
		for t.n > 0 {
			start := time.Now()
			p, err := j.evaluate(ctx, &t)
			if err != nil {
				return err
			}
			perPoint := max(1, time.Since(start)/time.Duration(p.Points))
			sizes[t.part] = min(int(taskTime/perPoint), 2*p.Points, taskPoints)
			// Points that an external worker has been sent must stay with this job.
			rest := t
			t = rest.cut(j.evaluator(j.own, j.Parts[rest.part].Method).Held())
			j.finish(p, rest)
		}
	}
}

func (r *run) finish(p *piece, rest task) {
	p.block = r.store.table.Prepare(p.Rows)
	r.store.hold(p)
	r.queue.finish(p, rest)
}
