package gather_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/chart"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// source writes a result with the parameters x and y, whose rows row makes. An error of -1 is a failure.
func source(t testing.TB, rows int, row func(i int) (x, y, err float64)) gather.Source {
	meta, f := result.Meta{Table: "results"}, &frame.Frame{Rows: rows}
	for name, kind := range map[string]frame.Kind{
		"point": frame.Int, "method": frame.String, "status": frame.String, "message": frame.String,
		"x": frame.Float, "y": frame.Float, "abs_err": frame.Float, "rel_err": frame.Float, "time_ns": frame.Float,
	} {
		role := study.Own
		if len(name) == 1 {
			role = study.Param
		}
		meta.Columns = append(meta.Columns, study.Column{Name: name, Kind: kind, Role: role, Unit: map[string]string{"time_ns": "ns"}[name]})
		f.Put(name, frame.New(kind, rows))
	}
	c := f.Select([]string{"x", "y", "rel_err", "status"})
	for i := range rows {
		c[0].Floats[i], c[1].Floats[i], c[2].Floats[i] = row(i)
		if c[3].Strings[i] = "ok"; c[2].Floats[i] == -1 {
			c[2].SetNull(i)
			c[3].Strings[i] = "error"
		}
	}
	f.Put("abs_err", c[2])
	path := filepath.Join(t.TempDir(), "x.parquet")
	if err := result.WriteFile(path, meta, f); err != nil {
		t.Fatal(err)
	}
	r, err := result.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return gather.Source{r}
}

var x, y, relErr = gather.Term{Source: "x"}, gather.Term{Source: "y"}, gather.Term{Source: "rel_err"}

func panels(t testing.TB, src gather.Source, requests ...*gather.Request) []*gather.Panel {
	t.Helper()
	all, err := gather.Gather(t.Context(), src, requests)
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func noted(t *testing.T, p *gather.Panel, want ...string) {
	t.Helper()
	for _, part := range want {
		if notes := strings.Join(p.Notes, " "); !strings.Contains(notes, part) {
			t.Errorf("%s: no %q in %q", p.Kind, part, notes)
		}
	}
}

// noise is the worst case for size: errors at random, with one spike and one failure.
func noise(t testing.TB, rows int) gather.Source {
	random := rand.New(rand.NewPCG(3, 4))
	return source(t, rows, func(i int) (x, y, err float64) {
		switch i {
		case rows / 3:
			return 0.625, 0.25, 1e-9
		case rows / 2:
			return 0.125, 0.75, -1
		}
		return random.Float64(), random.Float64(), math.Pow(10, -10-6*random.Float64())
	})
}

func TestThinningKeepsTheWorstErrorAndTheFailure(t *testing.T) {
	src := noise(t, 200_000)
	digits := gather.Term{Source: "-log10(rel_err)"}
	size := 0
	for _, p := range panels(t, src,
		&gather.Request{Kind: gather.Line, X: x, Y: relErr},
		&gather.Request{Kind: gather.Line, X: x, Y: digits},
		&gather.Request{Kind: gather.Scatter, X: x, Y: relErr},
		&gather.Request{Kind: gather.Scatter, X: x, Y: y, Z: relErr},
		&gather.Request{Kind: gather.Heatmap, X: x, Y: y, Z: relErr},
		&gather.Request{Kind: gather.Heatmap, X: x, Y: y, Z: digits},
	) {
		size += len(p.Figure.SVG(""))
		worst := func(v float64) bool { return v == 1e-9 || math.Abs(v-9) < 1e-12 }
		if m := p.Figure.Map; m != nil {
			k := slices.IndexFunc(m.Z, worst)
			if i, j := k%(len(m.X)-1), k/(len(m.X)-1); k < 0 || math.Abs(m.X[i]-0.625) > 0.01 || math.Abs(m.Y[j]-0.25) > 0.01 || !slices.Contains(m.Lost, true) {
				t.Errorf("the map of %s has its worst cell at %d, or no failure", p.Z.Source, k)
			}
			noted(t, p, "(x = 0.625, y = 0.25, ringed)")
			continue
		}
		s := p.Figure.Series[0]
		if !slices.ContainsFunc(s.Points, func(q chart.Point) bool { return q.X == 0.625 && (worst(q.Y) || worst(q.Z)) }) {
			t.Errorf("the %s of %s lost the worst point", p.Kind, p.Y.Source)
		}
		if len(s.Lost) != 1 || s.Lost[0].X != 0.125 {
			t.Errorf("the %s of %s shows the failures %v", p.Kind, p.Y.Source, s.Lost)
		}
	}
	if size > 2<<20 {
		t.Errorf("six figures take %d bytes", size)
	}
	_, worst, err := gather.Sample(t.Context(), src, []string{"x"})
	if err != nil || worst.Column("x").Float(0) != 0.625 || worst.Column("rel_err").Float(1) < 0.999e-10 {
		t.Errorf("the worst rows are %v; error %v", worst.Column("rel_err"), err)
	}
}

func TestManyFiguresShareTheirDetail(t *testing.T) {
	var requests []*gather.Request
	for range 20 {
		requests = append(requests, &gather.Request{Kind: gather.Scatter, X: x, Y: relErr}, &gather.Request{Kind: gather.Heatmap, X: x, Y: y, Z: relErr})
	}
	size := 0
	for _, p := range panels(t, noise(t, 40_000), requests...) {
		size += len(p.Figure.SVG(""))
	}
	if size > 4e6 {
		t.Errorf("40 figures of noise take %d bytes", size)
	}
}

func TestEveryRowIsDrawnOrToldOf(t *testing.T) {
	values := []float64{1e-3, 0, -2, 1e-5, math.Inf(1), math.NaN(), math.Inf(-1), 1e-4}
	src := source(t, len(values), func(i int) (x, y, err float64) { return float64(i), values[i], 0 })
	p := panels(t, src, &gather.Request{Kind: gather.Line, X: x, Y: gather.Term{Source: "y", Scale: "log"}})[0]
	if a := p.Figure.Y; !a.Log || !a.Zero || !a.Infinite || a.Missing != "NaN" || a.Min != 1e-5 || a.Max != 1e-3 {
		t.Errorf("the axis is %+v", a)
	}
	var got []string
	for _, q := range p.Figure.Series[0].Points {
		got = append(got, fmt.Sprint(q.Y, q.Apart))
	}
	if want := "0.001 false, 0 false, 1e-05 true, +Inf false, 0.0001 true"; strings.Join(got, ", ") != want {
		t.Errorf("the line is %v, want %s", got, want)
	}
	noted(t, p, "2 rows below the scale")

	all := panels(t, src,
		&gather.Request{Kind: gather.Line, X: x, Y: relErr},
		&gather.Request{Kind: gather.Scatter, X: y, Y: x},
		&gather.Request{Kind: gather.Line, X: x, Y: y, Where: "x > 100"},
		&gather.Request{Kind: gather.Line, X: x, Y: gather.Term{Source: "nosuch(x)"}},
	)
	for i, want := range []string{"Every value is exactly 0", "3 rows that failed or with no finite", "No row has a value", "cannot be drawn"} {
		noted(t, all[i], want)
	}
}

func TestManySeries(t *testing.T) {
	for _, c := range []struct {
		values, series int
		bar            bool
	}{{5, 5, false}, {30, 30, true}, {300, 1, false}} {
		src := source(t, 10*c.values, func(i int) (x, y, err float64) { return float64(i % 10), float64(i / 10), float64(1+i) * 1e-9 })
		p := panels(t, src, &gather.Request{Kind: gather.Line, X: x, Y: relErr, Series: []gather.Term{y, {Source: "method"}}})[0]
		last := p.Figure.Series[len(p.Figure.Series)-1]
		if len(p.Figure.Series) != c.series || (p.Figure.Z != nil) != c.bar || last.Points[9].Y != float64(10*c.values)*1e-9 {
			t.Errorf("%d values give %d series, the colour bar %v and the last points %v", c.values, len(p.Figure.Series), p.Figure.Z, last.Points)
		}
		if c.series == 1 {
			noted(t, p, "y has too many values", "the worst of them")
		}
	}
}

func TestWorkIsTheMeanCostAndTheWorstError(t *testing.T) {
	src := source(t, 4, func(i int) (x, y, err float64) {
		return float64(10 * (i + 1)), float64(i / 2), []float64{3, 4, 2, 1}[i]
	})
	points := panels(t, src, &gather.Request{Kind: gather.Line, X: x, Y: relErr, Cases: []gather.Term{y}})[0].Figure.Series[0].Points
	if len(points) != 2 || points[0].X != 15 || points[0].Y != 4 || points[1].X != 35 || points[1].Y != 2 {
		t.Errorf("the points are %+v", points)
	}
}

// Whatever the numbers, every kind of figure can be drawn.
func TestExtremeValues(t *testing.T) {
	extremes := []float64{0, 1, -1, math.Nextafter(1, 2), 5e-324, 1e-300, math.MaxFloat64, -math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	random := rand.New(rand.NewPCG(5, 6))
	for range 40 {
		var pools [3][]float64
		for k := range pools {
			for range 1 + random.IntN(4) {
				pools[k] = append(pools[k], extremes[random.IntN(len(extremes))])
			}
		}
		pick := func(k int) float64 { return pools[k][random.IntN(len(pools[k]))] }
		src := source(t, 1+random.IntN(20), func(int) (x, y, err float64) { return pick(0), pick(1), pick(2) })
		scaled := func(term gather.Term) gather.Term {
			term.Scale = []string{"", "log", "linear"}[random.IntN(3)]
			return term
		}
		for _, p := range panels(t, src,
			&gather.Request{Kind: gather.Line, X: scaled(x), Y: scaled(relErr), Series: []gather.Term{y}, Diagonal: true},
			&gather.Request{Kind: gather.Line, X: scaled(x), Y: scaled(y), Cases: []gather.Term{relErr}},
			&gather.Request{Kind: gather.Scatter, X: scaled(x), Y: scaled(y), Z: scaled(relErr), Equal: true},
			&gather.Request{Kind: gather.Strip, Y: scaled(relErr), Cases: []gather.Term{x}},
			&gather.Request{Kind: []gather.Kind{gather.Heatmap, gather.Contour}[random.IntN(2)], X: scaled(x), Y: scaled(y), Z: scaled(relErr)},
		) {
			if !p.Drawn() {
				continue
			}
			for line := range strings.Lines(string(p.Figure.SVG(""))) {
				if markup, _, _ := strings.Cut(line, ">"); !strings.HasPrefix(line, "<image") && (strings.Contains(markup, "NaN") || strings.Contains(markup, "Inf")) {
					t.Fatalf("a %s of %v has %.200s", p.Kind, pools, line)
				}
			}
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	src := noise(b, 1e6)
	for b.Loop() {
		panels(b, src, &gather.Request{Kind: gather.Line, X: x, Y: relErr}, &gather.Request{Kind: gather.Scatter, X: x, Y: relErr},
			&gather.Request{Kind: gather.Heatmap, X: x, Y: y, Z: relErr})
	}
}

func TestAxesFitWhatMatters(t *testing.T) {
	// Each place of the plane has a good row and a bad one, and one row is wild.
	src := source(t, 8, func(i int) (x, y, err float64) {
		return float64(1 - i%2), float64(i / 2 % 2), []float64{1e-15, 1e-14, 1e-15, 1e-14, 1e-5, 1e-4, 1e-4, 1e60}[i]
	})
	all := panels(t, src,
		&gather.Request{Kind: gather.Scatter, X: x, Y: relErr},
		&gather.Request{Kind: gather.Scatter, X: x, Y: gather.Term{Source: "rel_err", Scale: "log"}},
		&gather.Request{Kind: gather.Heatmap, X: x, Y: y, Z: relErr},
		&gather.Request{Kind: gather.Strip, Y: relErr, Cases: []gather.Term{x}},
		&gather.Request{Kind: gather.Line, X: x, Y: gather.Term{Source: "-y", Scale: "log"}},
	)
	if chosen, asked := all[0].Figure.Y, all[1].Figure.Y; !chosen.Huge || chosen.Max != 100 || asked.Huge || asked.Max != 1e60 {
		t.Errorf("the axis is %+v when chosen, and %+v when asked for", chosen, asked)
	}
	noted(t, all[0], "Worst: 1e60")
	if z := all[2].Figure.Z; z.Min != 1e-5 || z.Max != 1 {
		t.Errorf("the colour bar is %+v", z)
	}
	if f := all[3].Figure; !slices.Equal(f.Y.Names, []string{"x = 1", "x = 0"}) || !slices.Contains(f.Series[0].Points, chart.Point{X: 1e60, Y: 1}) {
		t.Errorf("from the bottom, the strips are %q with %v", f.Y.Names, f.Series[0].Points)
	}
	noted(t, all[4], "never positive")
}

func TestAFailureHasNoTime(t *testing.T) {
	src := source(t, 3, func(i int) (x, y, err float64) { return float64(i), 0, []float64{1, -1, 1}[i] })
	time := gather.Term{Source: "time_ns"}
	all := panels(t, src, &gather.Request{Kind: gather.Line, X: x, Y: time}, &gather.Request{Kind: gather.Line, X: x, Y: time, Where: "x == 1"})
	if s := all[0].Figure.Series[0]; len(s.Points) != 2 || len(s.Lost) != 1 || all[1].Drawn() {
		t.Errorf("the times are %+v; the failure alone is drawn: %v", s, all[1].Drawn())
	}
}
