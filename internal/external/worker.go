package external

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/runexp/runexp/methods"
)

// exitGrace is how long a worker may take to end by itself, saving what it must.
const exitGrace = 2 * time.Second

// worker keeps one process busy with pipelined requests, and replaces it after a fault.
type worker struct {
	*launcher
	timeout time.Duration
	habits  *habits

	// The unanswered requests, kept so that they can be sent again.
	pending []request
	lines   []byte
	nextID  int64

	talk     *conversation // nil until needed
	inbox    []answer
	taken    int       // of inbox
	answered int       // by this process
	started  time.Time // of this process
	free     time.Time // when it could turn to the oldest request; zero during start-up

	stall  stallWatch
	fatal  error
	closed bool
}

type request struct {
	size int // of its line
	sent time.Time
}

func newWorker(l *launcher, timeout time.Duration, known *habits) *worker {
	return &worker{launcher: l, timeout: timeout, habits: known}
}

func (w *worker) oldestID() int64 { return w.nextID - int64(len(w.pending)) }

func (w *worker) Send(p methods.Point) {
	start := len(w.lines)
	w.lines = appendRequest(w.lines, w.nextID, w.Params, p)
	w.pending = append(w.pending, request{len(w.lines) - start, time.Now()})
	if w.talk != nil {
		w.talk.ask(w.lines[start:], w.nextID)
	}
	w.nextID++
}

func (w *worker) Receive(ctx context.Context, p methods.Point) error {
	for w.fatal == nil {
		if err := ctx.Err(); err != nil {
			return err
		}
		if w.talk == nil {
			w.restart()
			continue
		}
		a, err := w.await(ctx)
		if err != nil {
			return err
		}
		if a.fault == nil {
			if w.heldBack(a) {
				continue
			}
			return a.apply(p, w.Outputs, w.accept(a))
		}
		spent := a.at.Sub(w.begun())
		if err := w.blame(ctx, a); err != nil {
			p.SetTime(float64(max(spent, 0)))
			w.pop()
			return err
		}
	}
	return w.fatal
}

// restart starts a process and sends it every unanswered request.
func (w *worker) restart() {
	talk, err := converse(w.launcher, w.oldestID(), w.habits.inBanner)
	if err != nil {
		w.fatal = methods.Fatal(err)
		return
	}
	w.talk, w.inbox, w.taken, w.answered = talk, w.inbox[:0], 0, 0
	w.started, w.free = time.Now(), time.Time{}
	talk.ask(w.lines, w.nextID-1)
}

func (w *worker) pop() {
	w.lines, w.pending = w.lines[w.pending[0].size:], w.pending[1:]
}

// begun is when the worker began on the oldest request, as far as can be told.
func (w *worker) begun() time.Time {
	begun := w.free
	if begun.IsZero() {
		begun = w.stall.lastSeenStarting(w.started)
	}
	if sent := w.pending[0].sent; sent.After(begun) {
		return sent
	}
	return begun
}

// accept retires the oldest request and returns the time that it took. Answers
// that came together share their time.
func (w *worker) accept(a answer) time.Duration {
	begun := w.begun()
	spent := max(a.at.Sub(begun)/time.Duration(a.sharers), 1)
	w.free = begun.Add(spent)
	w.answered++
	w.pop()
	w.noteAnswer(spent)
	return spent
}

// blame ends the process after a fault. It returns the oldest point's error, or
// nil if the fault was not that point's.
func (w *worker) blame(ctx context.Context, a answer) error {
	talk, fault := w.talk, a.fault
	w.talk = nil
	exited := errors.Is(fault, errOutputEnded) && talk.ended(exitGrace)
	read := talk.end()
	state := talk.cmd.ProcessState
	if exited {
		fault = fmt.Errorf("ended without answering (%v)", state)
	}
	stray, isStray := errors.AsType[strayLine](fault)
	switch {
	case w.answered > 0 && (a.at.Before(w.pending[0].sent) || exited && state.Success() || w.oldestID() > talk.lastID):
		// It failed before it was asked, or retired. If this point is the cause
		// after all, the next process will show it.
		return nil
	case isStray && w.answered == 0 && w.habits.learnBanner(ctx, w.launcher, stray):
		return nil
	case !read && w.answered == 0:
		if exited {
			fault = fmt.Errorf("ended before reading a request (%v)%s", state, lastWords(w.habits.greeting()))
		}
		// Not wrapped, lest it count as one point's timeout.
		w.fatal = methods.Fatal(talk.explain(fmt.Errorf("%s cannot start: %s %s", w.Name, w.commandLine(), fault.Error())))
		return nil
	case errors.Is(fault, context.DeadlineExceeded) && !w.habits.flushes.Load():
		fault = fmt.Errorf("%w (does it flush its output after each answer?)", fault)
	}
	return talk.explain(fmt.Errorf("the worker %w", fault))
}

func (w *worker) Close() error {
	if w.closed {
		return nil
	}
	w.closed = true
	if w.talk != nil {
		if len(w.pending) == 0 {
			w.talk.endInput()
			w.talk.ended(exitGrace)
		}
		w.talk.end()
	}
	w.keeper.close()
	return nil
}
