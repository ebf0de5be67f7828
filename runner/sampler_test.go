package runner

import (
	"context"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/quiet"
	"github.com/runexp/runexp/methods"
)

// sampled takes five samples on a made-up machine, which turns busy during the
// calls that busy names, and is quiet again once the thread has moved.
func sampled(t *testing.T, patience time.Duration, busy func(call int) bool) (calls, disturbed int) {
	load := 100.0
	m := &methods.Method{Name: "m", Point: func(context.Context, methods.Point) error {
		if calls++; busy(calls) {
			load = 180
		}
		return nil
	}}
	s := &subject{evaluator: eval.New(m, 0, nil), point: &frame.Frame{Rows: 1}, loops: 1}
	p := &sampler{
		Timing: plan.Timing{Samples: 5, Patience: patience}, credit: patience,
		gauge: &quiet.Gauge{Probe: func() float64 { return load }, Move: func() { load = 100 }},
	}
	if err := p.sample(t.Context(), []*subject{s}); err != nil || len(s.samples) != 5 {
		t.Fatalf("%d samples, %v", len(s.samples), err)
	}
	for _, each := range s.samples {
		if each.probe > 100 {
			disturbed++
		}
	}
	return calls, disturbed
}

func TestDisturbedSamplesAreTakenAgain(t *testing.T) {
	some := func(call int) bool { return call == 2 || call == 4 || call == 6 }
	if calls, disturbed := sampled(t, time.Hour, some); calls != 8 || disturbed != 0 {
		t.Errorf("%d calls left %d disturbed samples, want 8 and 0", calls, disturbed)
	}
	if calls, disturbed := sampled(t, 0, some); calls != 5 || disturbed != 4 {
		t.Errorf("with no patience, %d calls left %d disturbed samples, want 5 and 4", calls, disturbed)
	}
	if _, disturbed := sampled(t, time.Millisecond, func(int) bool { return true }); disturbed != 5 {
		t.Errorf("a machine that is never quiet left %d disturbed samples, want 5", disturbed)
	}
}
