package runner

import (
	"context"
	"math"
	"slices"
	"time"

	"golang.org/x/perf/benchmath"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
)

// groupTime is about how long the points that are sampled in turn take together.
// A longer group spreads each point's samples further, but loses more in a crash.
const groupTime = 2 * time.Second

// sampleColumns are the columns that careful timing adds.
var sampleColumns = []string{"time_lo_ns", "time_hi_ns", "time_samples_ns", "time_probe_ns"}

// subject is one point under measurement.
type subject struct {
	*piece
	evaluator *eval.Evaluator
	point     *frame.Frame
	loops     int // 0 if the point is not to be timed
	samples   []sample
	// elsewhere says that another process does the work, on a processor that the gauge does not see.
	elsewhere bool
}

// measure times every point with care. It starts no goroutine, and writes and
// reports only between groups, so that nothing runs beside a measurement.
func (r *run) measure(ctx context.Context) error {
	todo := make([][]task, len(r.Parts))
	for {
		more, err := r.cursor.advance()
		if err != nil {
			return err
		}
		if !more {
			break
		}
		t := r.cursor.take(math.MaxInt)
		todo[t.part] = append(todo[t.part], t)
	}
	j := newJob(r)
	defer j.close()
	sampler := &sampler{Timing: r.Timing, gauge: gauge, credit: r.Timing.Patience}
	for {
		if err := r.write(false); err != nil {
			return err
		}
		if err := r.store.save(true); err != nil {
			return err
		}
		r.report()
		group, err := j.nextGroup(ctx, todo)
		if err != nil || group == nil {
			return err
		}
		if err := sampler.sample(ctx, group); err != nil {
			return err
		}
		for _, s := range group {
			s.record()
			r.finish(s.piece, task{})
		}
	}
}

// nextGroup evaluates and calibrates the next point of each method, and again,
// until there is enough to sample.
func (j *job) nextGroup(ctx context.Context, todo [][]task) (group []*subject, err error) {
	for cost, before := time.Duration(0), -1; cost < groupTime && len(group) > before; {
		before = len(group)
		for part := range todo {
			if len(todo[part]) == 0 {
				continue
			}
			t := todo[part][0].cut(1)
			if todo[part][0].n == 0 {
				todo[part] = todo[part][1:]
			}
			m := j.Parts[part].Method
			s := &subject{evaluator: j.evaluator(j.own, m), elsewhere: m.Start != nil}
			if s.point, err = j.Parts[part].Fill(t.at, nil); err != nil {
				return nil, err
			}
			if s.piece, err = j.evaluate(ctx, &t); err != nil {
				return nil, err
			}
			cost += s.calibrate(ctx, j.Timing.SampleTime) * time.Duration(j.Timing.Samples)
			group = append(group, s)
		}
	}
	return group, ctx.Err()
}

// calibrate warms the point up and finds how many loops fill a sample. It returns
// what a sample takes.
func (s *subject) calibrate(ctx context.Context, target time.Duration) time.Duration {
	if s.Rows.Column("time_ns").IsNull(0) || s.Rows.Column("reused").Bool(0) || !eval.HasValue(s.Rows.Column("status").Text(0)) {
		return 0
	}
	for s.loops = 1; ; {
		start := time.Now()
		if _, err := s.evaluator.Repeat(ctx, s.point, s.loops); err != nil {
			s.fail(err)
			return 0
		}
		took := max(1, time.Since(start))
		if took >= target {
			return took
		}
		s.loops = int(math.Ceil(float64(s.loops) * min(10, 1.1*float64(target)/float64(took))))
	}
}

// fail marks a point that gave a value once but not when it was repeated.
func (s *subject) fail(err error) {
	s.loops = 0
	s.Rows.Put("status", frame.Constant(frame.String, eval.Error))
	s.Rows.Put("message", frame.Constant(frame.String, "when repeated for timing: "+err.Error()))
}

// record stores the median and its 95 % interval, which is null for too few samples.
func (s *subject) record() {
	if s.loops == 0 {
		return
	}
	times, probes := make([]float64, len(s.samples)), make([]float64, len(s.samples))
	for i, each := range s.samples {
		times[i], probes[i] = each.ns, each.probe
	}
	summary := benchmath.AssumeNothing.Summary(benchmath.NewSample(slices.Clone(times), &benchmath.DefaultThresholds), 0.95)
	s.Rows.Put("time_ns", frame.Constant(frame.Float, summary.Center))
	s.Rows.Put("time_samples_ns", frame.Constant(frame.FloatList, times))
	if slices.Sort(probes); !s.elsewhere {
		s.Rows.Put("time_probe_ns", frame.Constant(frame.Float, probes[len(probes)/2]))
	}
	if !math.IsInf(summary.Hi-summary.Lo, 0) {
		s.Rows.Put("time_lo_ns", frame.Constant(frame.Float, summary.Lo))
		s.Rows.Put("time_hi_ns", frame.Constant(frame.Float, summary.Hi))
	}
}
