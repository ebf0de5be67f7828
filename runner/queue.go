package runner

import (
	"cmp"
	"slices"
	"sync"
)

// Jobs may run this far ahead of the oldest unfinished point, which bounds memory.
const (
	pointsAhead = 1 << 17
	piecesAhead = 1 << 15
)

// queue hands out tasks, and hands back finished pieces in order.
type queue struct {
	mu      sync.Mutex
	changed sync.Cond
	run     *run

	returned []task // the parts of tasks that ran out of time, in order
	finished map[int64]*piece
	written  int64 // points handed back
	done     int64 // points finished
	stopped  bool
}

func newQueue(r *run) *queue {
	q := &queue{run: r, finished: map[int64]*piece{}, written: r.store.written, done: r.store.written}
	q.changed.L = &q.mu
	for _, p := range r.store.recovered {
		p.block = r.store.table.Prepare(p.Rows)
		q.finished[p.Seq], q.done = p, q.done+int64(p.Points)
	}
	r.store.recovered = nil
	return q
}

// take waits for a task of at most size(part) points. It returns an empty one
// when the run is over.
func (q *queue) take(size func(part int) int) (task, error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	// Tasks shrink towards the end, so that the jobs finish together.
	fair := func(part int) int {
		return int(max(1, min(int64(size(part)), (q.run.total-q.done)/int64(4*q.run.opts.Jobs))))
	}
	for c := q.run.cursor; !q.stopped; q.changed.Wait() {
		if len(q.returned) > 0 {
			t := q.returned[0].cut(fair(q.returned[0].part))
			if q.returned[0].n == 0 {
				q.returned = q.returned[1:]
			}
			return t, nil
		}
		more, err := c.advance()
		if err != nil {
			return task{}, err
		}
		if !more && q.done == c.block.seq {
			q.changed.Broadcast()
			break
		}
		if more && c.block.seq-q.written < pointsAhead && len(q.finished) < piecesAhead {
			return c.take(fair(c.block.part)), nil
		}
	}
	return task{}, nil
}

// finish takes in a piece, and the points of its task that other jobs may have.
func (q *queue) finish(p *piece, rest task) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.finished[p.Seq], q.done = p, q.done+int64(p.Points)
	if rest.n > 0 {
		i, _ := slices.BinarySearchFunc(q.returned, rest.seq, func(t task, seq int64) int { return cmp.Compare(t.seq, seq) })
		q.returned = slices.Insert(q.returned, i, rest)
	}
	q.changed.Broadcast()
}

// next returns the next piece in order. With wait it blocks until that is
// finished; it returns nil if it is not, or will never be.
func (q *queue) next(wait bool) *piece {
	q.mu.Lock()
	defer q.mu.Unlock()
	for q.finished[q.written] == nil && wait && !q.stopped {
		q.changed.Wait()
	}
	p := q.finished[q.written]
	if p != nil {
		delete(q.finished, p.Seq)
		q.written += int64(p.Points)
		q.changed.Broadcast()
	}
	return p
}

// stop ends all waiting.
func (q *queue) stop() {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.stopped = true
	q.changed.Broadcast()
}

func (q *queue) progress() (done, total int64) {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.done, max(q.done, q.run.total-q.run.cursor.rejected/int64(max(1, q.run.opts.Shards)))
}
