package runner

import (
	"cmp"
	"context"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/quiet"
)

// The process has one gauge, so that what it has learnt serves every experiment.
var (
	gauge     = quiet.New()
	gaugeLock sync.Mutex
)

// sample is one measurement, and the worse of the gauge's readings before and after it.
type sample struct{ ns, probe float64 }

// sampler takes samples while the machine is quiet, for as long as its patience lasts.
type sampler struct {
	plan.Timing
	gauge *quiet.Gauge
	// credit is the time left for waiting and for samples taken again. Each sample
	// that was asked for adds its own length, so a long run takes at most twice as long.
	credit time.Duration
}

// sample takes one sample of each point in turn, so that a slow spell of the
// machine falls on all of them alike. Then it replaces the disturbed ones.
func (p *sampler) sample(ctx context.Context, group []*subject) error {
	gaugeLock.Lock()
	defer gaugeLock.Unlock()
	runtime.GC()
	for round, taken := 0, true; taken; round++ {
		taken = false
		for _, s := range group {
			again := round >= p.Samples
			if s.loops == 0 || again && (p.credit <= 0 || s.elsewhere || p.gauge.Quiet(s.samples[s.worst()].probe)) {
				continue
			}
			if p.take(ctx, s, again); ctx.Err() != nil {
				return ctx.Err()
			}
			taken = true
		}
	}
	return nil
}

// take adds a sample. With again it then drops the most disturbed one. That choice
// goes by the gauge alone, never by the time measured, and so biases nothing.
func (p *sampler) take(ctx context.Context, s *subject, again bool) {
	var before float64
	start := time.Now()
	if !s.elsewhere {
		before = p.gauge.Wait(ctx, p.credit)
	}
	waited := time.Since(start)
	ns, err := s.evaluator.Repeat(ctx, s.point, s.loops)
	if err != nil {
		s.fail(err)
	}
	s.samples = append(s.samples, sample{ns, max(before, p.gauge.Read())})
	if again {
		worst := s.worst()
		s.samples = slices.Delete(s.samples, worst, worst+1)
		p.credit -= time.Since(start)
	} else if p.Patience > 0 {
		p.credit += time.Since(start) - 2*waited
	}
}

// worst returns the place of the most disturbed sample.
func (s *subject) worst() int {
	return slices.Index(s.samples, slices.MaxFunc(s.samples, func(a, b sample) int { return cmp.Compare(a.probe, b.probe) }))
}
