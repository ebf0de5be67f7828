package report

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/runexp/runexp/internal/report/chart"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// mostRuns is the number of earlier runs that the trends go back.
const mostRuns = 200

// trends plots each method's worst error and mean time over the earlier runs
// of r. It needs only their summaries.
func (s *section) trends(r *result.Reader) (panels []*gather.Panel) {
	if r.Shard.Count > 0 {
		return nil
	}
	paths := result.PlaceOf(r.Path).History()
	var runs []*result.Meta
	for _, path := range paths[max(0, len(paths)-mostRuns):] {
		old, err := result.Open(path)
		if err != nil {
			s.Notes = append(s.Notes, "An earlier run is left out of the trends: "+err.Error())
			continue
		}
		old.Close()
		runs = append(runs, &result.Meta{Origin: study.Origin{Meaning: old.Meaning}, Start: old.Start, CPU: old.CPU, Timing: old.Timing, Summary: old.Summary})
	}
	if runs == nil {
		return nil
	}
	runs = append(runs, r.Meta)
	worst := func(x float64) float64 {
		if x == math.MaxFloat64 {
			return math.Inf(1)
		}
		return x
	}
	errs := trend(runs, "history-error", "worst relative error", "", func(m result.MethodSummary) float64 { return worst(m.WorstRel) })
	if !errs.Drawn() {
		errs = trend(runs, "history-error", "worst absolute error", "", func(m result.MethodSummary) float64 { return worst(m.WorstAbs) })
	}
	times := trend(runs, "history-time", "mean time", " (ns)", func(m result.MethodSummary) float64 { return m.TimeNS / float64(m.Rows) })
	if r.Timing != "careful" {
		times.Notes = append(times.Notes, "Times from a parallel sweep are rough.")
	}
	return slices.DeleteFunc([]*gather.Panel{errs, times}, func(p *gather.Panel) bool { return !p.Drawn() })
}

// trend plots a quantity that is negative where a method lacks it.
func trend(runs []*result.Meta, stem, what, unit string, of func(result.MethodSummary) float64) *gather.Panel {
	p := &gather.Panel{Request: &gather.Request{Stem: stem, Caption: fmt.Sprintf("history: %s in %d runs", what, len(runs))}}
	f := &p.Figure
	f.X, f.Y = chart.Axis{Label: "run, by its start (UTC)", Names: startNames(runs)}, chart.Axis{Label: what + unit, Min: math.Inf(1)}
	latest := runs[len(runs)-1].Summary
	for i, method := range latest[:min(len(latest), 24)] {
		series := chart.Series{Label: method.Method, Line: true, Hue: i, Shape: i}
		for run, meta := range runs {
			k := slices.IndexFunc(meta.Summary, func(m result.MethodSummary) bool { return m.Method == method.Method })
			if k < 0 || !(of(meta.Summary[k]) >= 0) {
				continue
			}
			v := of(meta.Summary[k])
			series.Points = append(series.Points, chart.Point{X: float64(run), Y: v})
			f.Y.Zero, f.Y.Infinite = f.Y.Zero || v == 0, f.Y.Infinite || math.IsInf(v, 1)
			if v > 0 && !math.IsInf(v, 1) {
				f.Y.Log, f.Y.Min, f.Y.Max = true, min(f.Y.Min, v), max(f.Y.Max, v)
			}
		}
		if series.Points != nil {
			f.Series = append(f.Series, series)
		}
	}
	if !f.Y.Log {
		f.Y.Min, f.Y.Zero = 0, false
	}
	// A little room keeps noise from looking like change.
	f.Y.Min, f.Y.Max = max(f.Y.Min/1.2, min(f.Y.Min, 1e-300)), min(f.Y.Max*1.2, math.MaxFloat64)
	for i := 1; i < len(runs); i++ {
		a, b := runs[i-1], runs[i]
		changed := slices.DeleteFunc(study.Changed(a.Meaning, b.Meaning), func(key string) bool { return key == study.MeansBuild })
		if changed != nil || unit != "" && (a.CPU != b.CPU || a.Timing != b.Timing) {
			f.Guides = append(f.Guides, []chart.Point{{X: float64(i) - 0.5, Y: 0}, {X: float64(i) - 0.5, Y: math.Inf(1)}})
		}
	}
	if f.Guides != nil {
		p.Notes = []string{"Runs on the two sides of a dashed line differ in the experiment, its data or, for times, the processor or the timing mode."}
	}
	return p
}

// startNames gives dates, or times of day if all runs are of one day.
func startNames(runs []*result.Meta) (names []string) {
	day, _, _ := strings.Cut(runs[0].Start, "T")
	layout := time.DateOnly
	if strings.HasPrefix(runs[len(runs)-1].Start, day) {
		layout = time.TimeOnly
	}
	for _, m := range runs {
		names = append(names, started(m).Format(layout))
	}
	return names
}

// started is the start of 1970 if the metadata does not say.
func started(m *result.Meta) time.Time {
	t, err := time.Parse(time.RFC3339, m.Start)
	if err != nil {
		return time.Unix(0, 0).UTC()
	}
	return t.UTC()
}
