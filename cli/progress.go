package cli

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

const (
	barAfter  = 200 * time.Millisecond // a short run shows nothing
	lineAfter = 2 * time.Second
	lineEvery = time.Minute // at the least, once the lines have spaced out
)

// progress shows a bar on a terminal, and plain lines anywhere else.
type progress struct {
	w        io.Writer
	name     string
	terminal bool
	bar      *progressbar.ProgressBar

	start time.Time
	first int64 // the points that were done at start
	next  time.Duration
}

func newProgress(w io.Writer, name string) *progress {
	f, ok := w.(*os.File)
	return &progress{w: w, name: name, terminal: ok && term.IsTerminal(int(f.Fd())), next: lineAfter}
}

func (p *progress) update(done, total int64) {
	if p.start.IsZero() {
		p.start, p.first = time.Now(), done
	}
	elapsed := time.Since(p.start)
	status := fmt.Sprintf("%s: %d of %d points", p.name, done, total)
	if done > p.first {
		left := time.Duration(min(float64(elapsed)*float64(total-done)/float64(done-p.first), 1e18))
		status += fmt.Sprintf(", %s left", left.Round(time.Second))
	}
	switch {
	case done >= total:
	case p.terminal && elapsed >= barAfter:
		if p.bar == nil {
			// The bar's own estimate would count resumed points as done in no time.
			p.bar = progressbar.NewOptions(1000, progressbar.OptionSetWriter(p.w), progressbar.OptionSetWidth(20),
				progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionClearOnFinish())
		}
		p.bar.Describe(status)
		_ = p.bar.Set(int(1000 * float64(done) / float64(total))) // a broken terminal must not stop the run
	case !p.terminal && elapsed >= p.next:
		fmt.Fprintln(p.w, status)
		p.next = elapsed + min(elapsed, lineEvery)
	}
}

func (p *progress) close() {
	if p.bar != nil {
		_ = p.bar.Finish()
	}
}
