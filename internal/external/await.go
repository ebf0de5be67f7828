package external

import (
	"context"
	"fmt"
	"runtime"
	"time"

	"github.com/runexp/runexp/methods"
)

const (
	// startAllowance is the least time that a run with a timeout gives for start-up.
	startAllowance = 30 * time.Second
	// A silent worker's input is closed after idlePatience if it is seen waiting
	// for more. Where that cannot be seen, and it has never been known to flush,
	// it is closed after blindPatience.
	idlePatience  = 250 * time.Millisecond
	blindPatience = 10 * time.Second
	// promptly is how soon after its input is closed a held-back answer appears.
	promptly = 500 * time.Millisecond
)

// stallWatch is what a worker remembers about its silences.
//
// A worker that does not flush would wait for runexp while runexp waits for it.
// Closing its input breaks the tie and harms no other worker, which finishes
// what it has, ends, and is started again.
type stallWatch struct {
	starting time.Time     // the last time at which it had read nothing
	longest  time.Duration // that an answer has taken
	strikes  int           // answers that came just when the input was closed
}

func (s *stallWatch) lastSeenStarting(started time.Time) time.Time {
	if s.starting.After(started) {
		return s.starting
	}
	return started
}

// await returns the next answer, which for a timeout is one with a fault. Its
// error is that of ctx.
func (w *worker) await(ctx context.Context) (answer, error) {
	var exitSeen time.Time
	for {
		if w.taken == len(w.inbox) {
			w.inbox, w.taken = w.talk.take(w.inbox), 0
		}
		if w.taken < len(w.inbox) {
			w.taken++
			return w.inbox[w.taken-1], nil
		}
		now := time.Now()
		wait, fault := w.check(now)
		if fault != nil {
			return answer{fault: fault, at: now}, nil
		}
		select {
		case <-w.talk.arrived:
		case <-ctx.Done():
			return answer{}, ctx.Err()
		case <-time.After(wait):
			// The output of a dead worker stays open if a descendant holds it.
			if !w.talk.ended(0) {
				break
			}
			if exitSeen.IsZero() {
				exitSeen = now
				w.talk.family.killStrays()
			} else if now.Sub(exitSeen) > exitGrace {
				return answer{fault: errOutputEnded, at: now}, nil
			}
		}
	}
}

// check looks at a silent worker, and says how long to wait before looking again.
func (w *worker) check(now time.Time) (wait time.Duration, fault error) {
	const tick = 50 * time.Millisecond
	if w.free.IsZero() {
		// Start-up ends when the worker first reads.
		if !w.talk.hasRead() {
			w.stall.starting = now
			spent, allowed := now.Sub(w.started), max(w.timeout, startAllowance)
			if w.timeout > 0 && spent > allowed {
				return 0, fmt.Errorf("read no request within %v (a longer timeout allows a longer start-up)", allowed)
			}
			return min(max(spent/500, 200*time.Microsecond), tick), nil
		}
		w.free = w.stall.lastSeenStarting(w.started)
	}
	silent := now.Sub(w.begun())
	if runtime.GOOS == "windows" && w.answered == 0 {
		silent = max(0, silent-startAllowance) // see unreadBytes
	}
	if w.timeout > 0 && silent >= w.timeout {
		return 0, timedOut(w.timeout)
	}
	if silent > max(idlePatience, 4*w.stall.longest) && w.talk.inputEnded.IsZero() {
		// Once it is known to flush, only a skipped request or threads explain this.
		flushes := w.habits.flushes.Load()
		idle := (!flushes || silent > 10*idlePatience) && unreadBytes(w.talk.workersEnd) == 0 && waitsForInput(w.talk.cmd.Process.Pid)
		if idle || !flushes && silent > blindPatience {
			w.talk.endInput()
		}
	}
	if w.timeout > 0 {
		return min(tick, w.timeout-silent), nil
	}
	return tick, nil
}

// noteAnswer learns from an accepted answer.
func (w *worker) noteAnswer(spent time.Duration) {
	w.stall.longest = max(w.stall.longest, spent)
	if w.habits.flushes.Load() || !w.talk.inputEnded.IsZero() {
		return
	}
	// A buffer that empties only when full gives 4096 bytes or more at a time,
	// and hardly ever ends just at the newest request.
	w.talk.mu.Lock()
	defer w.talk.mu.Unlock()
	if w.talk.firstGot < 1024 || len(w.pending) == 0 {
		w.habits.flushes.Store(true)
	}
}

// heldBack reports whether an answer seems to have come only because the input
// was closed, and if so ends the process. Once may be chance, so the point is
// tried again with more patience; twice stops the run.
func (w *worker) heldBack(a answer) bool {
	closed := w.talk.inputEnded
	if closed.IsZero() || w.habits.flushes.Load() || w.begun().After(closed) || a.at.Before(closed) || a.at.Sub(closed) > promptly {
		return false
	}
	w.stall.longest = max(w.stall.longest, a.at.Sub(w.begun())/2)
	w.talk.end()
	w.talk = nil
	if w.stall.strikes++; w.stall.strikes == 2 {
		w.fatal = methods.Fatal(fmt.Errorf("%s: %s answers only when its input is closed; it must read one line at a time and flush its output after each answer: "+
			"print(..., flush=True) in Python, fflush(stdout) in C, flush(6) in Fortran", w.Name, w.commandLine()))
	}
	return true
}
