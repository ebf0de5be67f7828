package compare

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/runexp/runexp/internal/quiet"
	"github.com/runexp/runexp/internal/render"
)

// falseAlarm bounds the chance that sampling noise alone flags any row at all.
const falseAlarm = 0.05

// sharedCore is how much slower a method can run beside a busy thread on its core,
// even if the probe slows less.
const sharedCore = 2

// MethodTime is the geometric mean of one method's times in each table.
type MethodTime struct {
	Method   string
	Rows     int
	Old, New float64
}

// suspect is a row whose time moved by more than the threshold.
type suspect struct {
	result  *Result
	p       float64
	ratio   float64
	example Example
}

func (p *pair) times(r *Result, couples []couple, opts Options) {
	switch {
	case p.old.Timing != "careful" || p.new.Timing != "careful":
		r.Unjudged = "they come from sweep mode"
	case p.old.CPU != p.new.CPU:
		r.Unjudged = fmt.Sprintf("they come from different processors, %s and %s", p.old.CPU, p.new.CPU)
	}
	method, item := p.new.rows.Column("method"), p.new.rows.Column("item")
	oldTime, newTime := p.old.rows.Column("time_ns"), p.new.rows.Column("time_ns")
	oldSamples, newSamples := p.old.rows.Column("time_samples_ns"), p.new.rows.Column("time_samples_ns")
	for _, c := range couples {
		before, after := oldTime.Float(c.old), newTime.Float(c.new)
		if !(before > 0 && after > 0) || item != nil && item.Float(c.new) > 0 { // the items of a point share its time
			continue
		}
		if len(r.Times) == 0 || r.Times[len(r.Times)-1].Method != method.Text(c.new) {
			r.Times = append(r.Times, MethodTime{Method: method.Text(c.new)})
		}
		t := &r.Times[len(r.Times)-1]
		t.Rows, t.Old, t.New = t.Rows+1, t.Old+math.Log(before), t.New+math.Log(after)
		if r.Unjudged != "" || oldSamples == nil || newSamples == nil || len(oldSamples.List(c.old)) == 0 || len(newSamples.List(c.new)) == 0 {
			continue
		}
		r.tested++
		a := benchmath.NewSample(slices.Clone(oldSamples.List(c.old)), &benchmath.DefaultThresholds)
		b := benchmath.NewSample(slices.Clone(newSamples.List(c.new)), &benchmath.DefaultThresholds)
		// A busy machine only ever adds time, and seldom to every sample. So the
		// fastest sample must have moved too, and not the median alone.
		ratio, fastest := after/before, b.Values[0]/a.Values[0]
		beyond := func(allowed float64) bool {
			return ratio > 1 && min(ratio, fastest) > allowed*(1+opts.Threshold) || ratio < 1 && max(ratio, fastest) < allowed/(1+opts.Threshold)
		}
		drift, busier := p.machine(c)
		if !beyond(drift) {
			continue
		}
		change := fmt.Sprintf("%+.0f%%", 100*(ratio-1))
		if math.Abs(drift-1) > 0.02 {
			change += fmt.Sprintf(", or %+.0f%% at the old clock speed", 100*(ratio/drift-1))
		}
		example := p.example(p.new, c.new, render.Time(before), fmt.Sprintf("%s (%s)", render.Time(after), change))
		if busier != 1 && busier > 1 == (ratio > 1) && !beyond(busier) {
			r.add("time changed, but so did the load on the machine", false, math.Abs(math.Log(ratio)), func() Example { return example })
		} else {
			r.suspects = append(r.suspects, suspect{r, benchmath.AssumeNothing.Compare(a, b).P, ratio, example})
		}
	}
	for i, t := range r.Times {
		r.Times[i].Old, r.Times[i].New = math.Exp(t.Old/float64(t.Rows)), math.Exp(t.New/float64(t.Rows))
	}
}

// machine returns how much of a change in time is the machine's own, as a ratio.
// Between two quiet runs that is the drift of the clock, which the probe follows.
// Where one was busier it is not known, and busier is the most that it can be.
func (p *pair) machine(c couple) (drift, busier float64) {
	oldProbe, newProbe := p.old.rows.Column("time_probe_ns"), p.new.rows.Column("time_probe_ns")
	if oldProbe == nil || newProbe == nil || oldProbe.IsNull(c.old) || newProbe.IsNull(c.new) {
		return 1, 1
	}
	switch before, after := oldProbe.Float(c.old), newProbe.Float(c.new); {
	case !quiet.Alike(after, before):
		return 1, max(sharedCore, after/before)
	case !quiet.Alike(before, after):
		return 1, 1 / max(sharedCore, before/after)
	default:
		return after / before, 1
	}
}

// judgeTimes applies Holm's correction over all the rows of all the results.
func judgeTimes(results []*Result) {
	var suspects []suspect
	tested := 0
	for _, r := range results {
		suspects, tested = append(suspects, r.suspects...), tested+r.tested
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(a.p, b.p) })
	significant := true
	for i, s := range suspects {
		example := func() Example { return s.example }
		switch significant = significant && s.p <= falseAlarm/float64(tested-i); {
		case !significant:
			s.result.add("time changed, but not significantly", false, math.Abs(math.Log(s.ratio)), example)
		case s.ratio > 1:
			s.result.add("slower", true, s.ratio, example)
		default:
			s.result.add("faster", false, 1/s.ratio, example)
		}
	}
}
