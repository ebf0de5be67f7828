package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/runexp/runexp/internal/convergence"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/chart"
	"github.com/runexp/runexp/internal/report/choose"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/methods"
)

// mostOrders is the number of rows of a convergence table that are shown.
const mostOrders = 120

// readOrders shows the start of the convergence table, and returns it if that is all of it.
func (s *section) readOrders(r *result.Reader) *frame.Frame {
	if s.Convergence == nil || s.Shard.Count > 0 {
		return nil
	}
	stored, err := result.Open(result.ConvergencePath(r.Path))
	var f *frame.Frame
	if err == nil {
		defer stored.Close()
		for f, err = range stored.Frames(nil, result.Piece) {
			break
		}
	}
	if err != nil {
		s.Notes = append(s.Notes, "The convergence table cannot be read: "+err.Error())
	}
	if f == nil {
		return nil
	}
	shown := f.Slice(0, min(f.Rows, mostOrders))
	// A parameter that is the same in every series tells none apart.
	names := slices.DeleteFunc(stored.Names(""), func(name string) bool {
		c := stored.Column(name)
		return c.Role == study.Param && c.Axis == 0 && !c.Derived
	})
	s.Orders = frameTable(shown, names, func(name string) int {
		return cmp.Or(map[string]int{"order": 3, "order_lo": 3, "order_hi": 3, "floor": 2, "gci": 2}[name], 8)
	})
	s.Orders.Caption = "Observed convergence over " + s.Convergence.Over
	if int64(shown.Rows) < stored.Rows() {
		s.Orders.Caption += fmt.Sprintf(": the first %d of %d series", shown.Rows, stored.Rows())
	}
	if int64(f.Rows) < stored.Rows() {
		return nil
	}
	return f
}

// addSlopes fits each curve of error against a refining parameter, names the
// order in the legend, and picks the scale on which most curves are straight.
func addSlopes(p *gather.Panel, s *study.Study, orders *frame.Frame) {
	knob := s.Column(p.X.Source)
	isError := p.Y.Source == "rel_err" || p.Y.Source == "abs_err" || p.Y.Part == gather.Change
	if knob == nil || p.X.Part != "" || !isError || p.Kind != gather.Line || !p.Figure.Y.Log || !(p.Figure.X.Min > 0) {
		return
	}
	refine := knob.Refine
	if s.Convergence != nil && s.Convergence.Over == knob.Name {
		refine = s.Convergence.Refine
	} else if orders = nil; refine == 0 || choose.IsTolerance(knob) || knob.Derived {
		return
	}
	f, votes, guides := &p.Figure, 0, len(p.Figure.Guides)
	for i := range f.Series {
		series := &f.Series[i]
		fit, found := storedFit(orders, p.Keys[i])
		if !found {
			fit = drawnFit(series.Points, refine, p.Y.Source == "rel_err")
		}
		words, ok := map[convergence.Kind]string{convergence.Algebraic: "order ", convergence.Geometric: "rate ", convergence.Diverging: "diverges, order "}[fit.Kind]
		if !ok || math.IsNaN(fit.Order) {
			continue
		}
		if votes++; fit.Kind == convergence.Geometric && refine == methods.Up {
			votes -= 2
		}
		if series.Shaded {
			continue
		}
		if series.Label != "" {
			series.Label += ": "
		}
		if math.Abs(fit.Order) < 0.1 {
			series.Label += words + gather.Format(fit.Order, 2)
		} else {
			series.Label += words + strconv.FormatFloat(fit.Order, 'f', 2, 64)
		}
		f.Guides = append(f.Guides, guide(fit, refine, series.Points, &f.Y))
	}
	if p.X.Scale == "" && votes != 0 && !f.X.Zero {
		f.X.Log = votes > 0
	}
	if len(f.Guides) > guides {
		size := knob.Name
		if refine == methods.Down {
			size = "(1/" + size + ")"
		}
		p.Notes = append(p.Notes, fmt.Sprintf("Thin dashes are fits: order p means %[1]s^−p, and rate r means exp(−r·%[1]s).", size))
	}
}

// storedFit returns the row of the convergence table for a curve, if just one matches it.
func storedFit(orders *frame.Frame, key map[string]any) (fit convergence.Result, found bool) {
	if orders == nil || slices.Contains(orders.Select([]string{"kind", "order", "fit_from", "fit_to"}), nil) {
		return fit, false
	}
rows:
	for i := range orders.Rows {
		for name, value := range key {
			if c := cmp.Or(orders.Column("param_"+name), orders.Column(name)); c == nil || frame.Format(c.Value(i)) != frame.Format(value) {
				continue rows
			}
		}
		if found {
			return fit, false
		}
		found, fit = true, convergence.Result{
			Kind: convergence.Kind(frame.Format(orders.Column("kind").Value(i))), Order: orders.Column("order").Float(i),
			From: orders.Column("fit_from").Float(i), To: orders.Column("fit_to").Float(i),
		}
	}
	return fit, found
}

func drawnFit(points []chart.Point, refine methods.Direction, relative bool) convergence.Result {
	series := convergence.Series{Refine: refine, Errors: []float64{}}
	if relative {
		series.Scale = 1
	}
	for _, p := range points {
		series.Over, series.Errors = append(series.Over, p.X), append(series.Errors, p.Y)
	}
	return series.Analyse()
}

// guide draws the fitted law over the range that was fitted, at the height of the points.
func guide(fit convergence.Result, refine methods.Direction, points []chart.Point, y *chart.Axis) (line []chart.Point) {
	law := func(x float64) float64 {
		n := math.Pow(x, float64(refine))
		if fit.Kind == convergence.Geometric {
			return -fit.Order * n
		}
		return -fit.Order * math.Log(n)
	}
	lo, hi, level, n := math.Inf(1), 0.0, 0.0, 0.0
	for _, p := range points {
		if p.X >= min(fit.From, fit.To) && p.X <= max(fit.From, fit.To) && p.Y > 0 && p.Y <= y.Max {
			lo, hi, level, n = min(lo, p.X), max(hi, p.X), level+math.Log(p.Y)-law(p.X), n+1
		}
	}
	const steps = 24
	for k := 0.0; k <= steps && n > 1; k++ {
		x := lo * math.Pow(hi/lo, k/steps)
		if e := math.Exp(level/n + law(x)); e >= y.Min/1.05 && e <= y.Max*1.05 {
			line = append(line, chart.Point{X: x, Y: e})
		}
	}
	return line
}
