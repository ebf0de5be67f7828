package external

import (
	"context"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"
	"unicode"
)

// habits is what the jobs of one method have learnt about its worker.
type habits struct {
	flushes atomic.Bool

	learn  sync.Once
	banner atomic.Pointer[banner]
}

// banner is what a worker prints when it is asked nothing.
type banner struct {
	text  string
	lines map[string]bool // without digits
}

// learnBanner reports whether the worker prints this line even when it is asked
// nothing. Such a greeting, often a library's, is no point's fault; and as every
// restart repeats it, it would otherwise fail them all.
func (h *habits) learnBanner(ctx context.Context, l *launcher, line strayLine) bool {
	h.learn.Do(func() {
		var output []byte
		p, err := l.startWorker(nil, func(r io.Reader) { output, _ = io.ReadAll(io.LimitReader(r, 1<<20)) })
		if err != nil {
			return
		}
		select {
		case <-p.exited:
		case <-ctx.Done():
		case <-time.After(startAllowance):
		}
		p.finish()
		b := &banner{string(output), map[string]bool{}}
		for text := range strings.Lines(b.text) {
			b.lines[withoutDigits(text)] = true
		}
		h.banner.Store(b)
	})
	return h.inBanner(line)
}

func (h *habits) inBanner(line strayLine) bool {
	b := h.banner.Load()
	return b != nil && b.lines[withoutDigits(string(line))]
}

func (h *habits) greeting() string {
	if b := h.banner.Load(); b != nil {
		return b.text
	}
	return ""
}

// withoutDigits lets a greeting hold the time or a process id.
func withoutDigits(s string) string {
	return strings.Join(strings.FieldsFunc(s, func(r rune) bool { return unicode.IsDigit(r) || unicode.IsSpace(r) }), " ")
}
