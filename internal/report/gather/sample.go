package gather

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
)

const (
	sampleRows = 12_000
	worstRows  = 12
)

// Sample returns rows enough to tell the shape of a sweep: all of a small one, or
// a seeded choice with an equal share for each method. It also returns each
// method's rows of greatest error.
func Sample(ctx context.Context, src Source, names []string) (sample, worst *frame.Frame, err error) {
	type tracker struct {
		chance float64
		worst  []ranked
	}
	summary, methods := result.Total(src), map[string]*tracker{}
	for _, m := range summary {
		methods[m.Method] = &tracker{chance: sampleRows / float64(len(summary)) / float64(m.Rows)}
	}
	keep := max(2, worstRows/max(len(summary), 1))
	random := rand.New(rand.NewPCG(1, 2))
	sample, worst = &frame.Frame{}, &frame.Frame{}
	for f, err := range src.Frames(ctx, append([]string{"method", "abs_err", "rel_err"}, names...)) {
		if err != nil {
			return nil, nil, err
		}
		method, absolute, relative := f.Column("method"), f.Column("abs_err"), f.Column("rel_err")
		var chosen []int
		for i := range f.Rows {
			t := methods[method.Text(i)]
			if t == nil { // the summary is not this table's
				continue
			}
			if t.chance >= 1 || random.Float64() < t.chance {
				chosen = append(chosen, i)
			}
			if absolute.IsNull(i) {
				continue
			}
			e := relative.Float(i)
			if relative.IsNull(i) {
				e = absolute.Float(i)
			}
			if math.IsNaN(e) {
				e = math.Inf(1)
			}
			if len(t.worst) < keep || e > t.worst[keep-1].err {
				t.worst = append(t.worst[:min(len(t.worst), keep-1)], ranked{e, i, nil})
				slices.SortStableFunc(t.worst, func(a, b ranked) int { return cmp.Compare(b.err, a.err) })
			}
		}
		sample.Append(f.Take(chosen))
		for _, t := range methods {
			for k := range t.worst {
				if w := &t.worst[k]; w.row == nil {
					w.row = f.Take([]int{w.index})
				}
			}
		}
	}
	for _, m := range summary {
		for _, w := range methods[m.Method].worst {
			worst.Append(w.row)
		}
	}
	return sample, worst, nil
}

// ranked is a row among the worst. It is copied only if it is still there at the end of its frame.
type ranked struct {
	err   float64
	index int
	row   *frame.Frame
}
