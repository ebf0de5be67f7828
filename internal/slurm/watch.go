package slurm

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"
)

// A shard is given up after maxFutile tasks in a row that finish no new point. One
// that gains on each try, as under a short time limit, has maxLosses.
const (
	maxFutile = 3
	maxLosses = 10
)

// pace is the wait between two looks. It grows with the time spent, so that a short
// run ends promptly and a long one asks little of the controller.
func pace(spent, least, most time.Duration) time.Duration { return min(max(spent/10, least), most) }

func sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}

// watch keeps a task alive for each missing shard, until all are done.
func (r *run) watch(ctx context.Context) error {
	start := time.Now()
	var nextPoll time.Time
	for first := true; ; first = false {
		// The queue is read before the files, so a task that has left it has written all it will.
		poll := !time.Now().Before(nextPoll)
		if poll && !first {
			r.look(ctx)
		}
		if err := errors.Join(ctx.Err(), r.scan()); err != nil {
			return err
		}
		if r.done == r.Shards {
			if err := r.rescan(); err != nil || r.done == r.Shards {
				return err
			}
		}
		if poll {
			if err := r.replenish(ctx); err != nil {
				return err
			}
			nextPoll = time.Now().Add(pace(time.Since(start), 500*time.Millisecond, 30*time.Second))
		}
		r.report()
		if err := sleep(ctx, pace(time.Since(start), 100*time.Millisecond, noteEvery)); err != nil {
			return err
		}
	}
}

// look brings r.live up to date. While squeue fails, a task counts as alive until
// its shard is done or it says that it stopped: to guess otherwise would submit twice.
func (r *run) look(ctx context.Context) {
	tasks, err := r.queue.list(ctx)
	if r.blind = err != nil; !r.blind {
		r.live = tasks
		return
	}
	if ctx.Err() == nil {
		r.once("squeue", "until squeue answers, a task that vanishes goes unnoticed: %v", err)
	}
	r.live = slices.DeleteFunc(r.live, func(t task) bool {
		return !r.ours(t) || r.shard(t.Shard).done() || r.folder.note(t.Shard).Stopped
	})
}

// ours is false for a task that is left from a run with more shards.
func (r *run) ours(t task) bool { return t.Shard >= 1 && t.Shard <= r.Shards }

// record writes the ledger, which stands in for squeue when the next command finds it
// failing. That is too rare to stop a run for.
func (r *run) record() { _ = r.folder.save(ledgerFile, r.live) }

// replenish submits the shards that are neither done nor alive.
func (r *run) replenish(ctx context.Context) error {
	alive := map[int]bool{}
	for _, t := range r.live {
		if alive[t.Shard] = true; r.ours(t) && t.Job != "" {
			r.shard(t.Shard).last = &t
		}
	}
	var missing, lost []int
	for k := 1; k <= r.Shards; k++ {
		if alive[k] || r.shard(k).done() {
			continue
		}
		if missing = append(missing, k); r.shard(k).last != nil {
			if err := r.countLoss(k); err != nil {
				return err
			}
			lost = append(lost, k)
		}
	}
	if lost != nil {
		r.notef("shard %s ended unfinished; resubmitting", indices(lost, 0))
	}
	return r.submit(ctx, missing)
}

// countLoss notes that a shard's task ended without it, and says if that is the end.
func (r *run) countLoss(k int) error {
	s, n := r.shard(k), r.folder.note(k)
	log := s.last.Log
	if s.points = max(s.points, n.Done); s.points > s.credited {
		s.futile = 0
	} else {
		s.futile++
	}
	s.last, s.rejected, s.credited, s.losses = nil, nil, s.points, s.losses+1
	what := fmt.Sprintf("shard %d of %d failed", k, r.Shards)
	switch {
	case r.FailFast && n.Failed:
	case s.futile >= maxFutile || s.losses >= maxLosses:
		what += fmt.Sprintf(" %d times", s.losses)
	default:
		return nil
	}
	path, tail := r.folder.logTail(log)
	if tail == "" {
		return fmt.Errorf("%s, and left nothing in %s; was it cancelled before it began, or do the nodes not share this folder?", what, path)
	}
	return fmt.Errorf("%s; %s ends:%s", what, path, tail)
}

// report tells of the progress. Points are dealt evenly, so a finished shard counts as its share.
func (r *run) report() {
	if r.progress == nil {
		return
	}
	p := Progress{Shards: r.Shards, Done: r.done, Total: r.points}
	p.Points = int64(float64(r.points) * float64(r.done) / float64(r.Shards))
	for _, t := range r.live {
		if !r.ours(t) || r.shard(t.Shard).done() {
			continue
		}
		s := r.shard(t.Shard)
		if t.waiting() {
			if p.Waiting++; !slices.Contains([]string{"", "None", "Dependency"}, t.Reason) {
				p.Reason = t.Reason
			}
		} else {
			p.Running++
		}
		if !t.waiting() || r.blind {
			s.points = max(s.points, r.folder.note(t.Shard).Done)
		}
		p.Points += s.points
	}
	p.Points = min(p.Points, p.Total-1)
	r.progress(p)
}

// drain waits a while for the tasks to leave the queue.
func (r *run) drain(ctx context.Context, limit time.Duration) {
	for start := time.Now(); len(r.live) > 0 && time.Since(start) < limit; {
		if r.look(ctx); r.blind || len(r.live) == 0 || sleep(ctx, 200*time.Millisecond+time.Since(start)/2) != nil {
			return
		}
	}
}

// cancel ends the tasks that are alive, and gives them up to limit to save their work.
func (r *run) cancel(ctx context.Context, limit time.Duration) {
	if len(r.live) == 0 {
		return
	}
	ids := jobs(r.live)
	if err := r.queue.cancel(ctx, r.live); err != nil {
		r.notef("job %s may still be running, since it could not be cancelled: %v", ids, err)
		return
	}
	if ids != "" {
		r.notef("cancelled job %s", ids)
	}
	if r.drain(ctx, limit); r.blind {
		r.live = nil
	}
}
