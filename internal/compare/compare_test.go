package compare_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/methods"
)

const study = "method = 'm'\n[params]\nx = [1, 2]\nnodes = {from = 4, to = 256, factor = 2}\n"

// versions runs old and new as two versions of one method, into those folders.
func versions(t *testing.T, text string, old, new func(x, nodes float64) (float64, error)) *clitest.Box {
	b := clitest.New(t)
	b.Write("x.toml", text)
	for dir, f := range map[string]func(x, nodes float64) (float64, error){"old": old, "new": new} {
		b.Methods = []*methods.Method{clitest.Method("m", func(_ context.Context, p methods.Point) (float64, error) {
			return f(p.Float("x"), float64(p.Int("nodes")))
		}, clitest.X, clitest.Nodes)}
		b.Try(t.Context(), "run", "x.toml", "--out", dir)
	}
	return b
}

func secondOrder(x, n float64) (float64, error) { return x + 1/(n*n), nil }

func TestAccuracyStatusAndOrder(t *testing.T) {
	const reference = "[reference]\nexpr = 'x'\n"
	for _, c := range []struct {
		text   string
		new    func(x, n float64) (float64, error)
		status int
		says   string
	}{
		{reference, func(x, n float64) (float64, error) { return x*(1+1e-15) + 1/(n*n), nil }, 0, "No regression"},
		{reference, func(x, n float64) (float64, error) { return x + 1.5/(n*n), nil }, 1, "accuracy lost: 14"},
		{reference, func(x, n float64) (float64, error) { return x + 0.5/(n*n), nil }, 0, "accuracy gained: 14"},
		{reference, func(x, n float64) (float64, error) { return 0, errors.New("<b>broke|n") }, 1, `&lt;b&gt;broke\|n`},
		{reference + "[convergence]\nover = 'nodes'", func(x, n float64) (float64, error) { return x + 1e-3/n, nil }, 1, "order of convergence worse: 2"},
		{"", func(x, n float64) (float64, error) { return x + 1e-15 + 1/(n*n), nil }, 0, "No regression"},
		{"", func(x, n float64) (float64, error) { return x + 1e-9 + 1/(n*n), nil }, 1, "value changed"},
	} {
		b := versions(t, study+c.text, secondOrder, c.new)
		b.Has(b.Run(c.status, "compare", "old", "new", "--format", "markdown"), c.says, "not judged: they come from sweep mode")
	}
}

func TestRowsJoinOnParametersNotPosition(t *testing.T) {
	b := versions(t, study+"[reference]\nexpr = 'x'", secondOrder, secondOrder)
	b.Run(0, "run", "x.toml", "--out", "new", "--set", "x=[3, 2, 1]")
	b.Has(b.Run(0, "compare", "old/x.parquet", "new"), "14 rows matched", "new rows: 7")
	b.Has(b.Run(1, "compare", "new/x.parquet", "old/x.parquet"), "rows gone: 7", "m: x = 3, nodes = 4")
	b.Run(0, "run", "x.toml", "--out", "old", "--set", "name=y")
	b.Has(b.Run(1, "compare", "old", "new"), "result gone")
	b.Run(0, "run", "x.toml", "--out", "new", "--set", "x=9")
	b.Has(b.Run(2, "compare", "old", "new"), "nothing in common")
}

// retimed stores a careful result again, with made-up samples.
func retimed(b *clitest.Box, path, cpu string, probe float64, sample func(row int) float64) {
	r, err := result.Open("results/x.parquet")
	if err != nil {
		b.Fatal(err)
	}
	defer r.Close()
	f := b.Table("results/x.parquet")
	for row := range f.Rows {
		samples := make([]float64, 20)
		for i := range samples {
			samples[i] = sample(row)
		}
		f.Column("time_samples_ns").Set(row, samples)
		f.Column("time_ns").Set(row, slices.Sorted(slices.Values(samples))[10])
		f.Column("time_probe_ns").Set(row, probe)
	}
	r.CPU = cpu
	_ = os.Remove(path)
	if err := result.WriteFile(path, *r.Meta, f); err != nil {
		b.Fatal(err)
	}
}

func TestTimingVerdictsOnSeededNoise(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Study(0, "method = 'toy.exact'\n[params]\nx = {from=1, to=100, step=1}\n[timing]\nmode = 'careful'\nsamples = 1\npatience = 0\nsample_time = '1ns'")
	random := rand.New(rand.NewPCG(5, 5))
	// Each run drifts by some 3 %, each sample by 5 %, and one in ten is disturbed.
	run := func(slowdown float64) func(int) float64 {
		drift := math.Exp(0.03 * random.NormFloat64())
		return func(row int) float64 {
			ns := 100 * drift * (1 + 0.05*random.ExpFloat64()) * (1 + float64(random.IntN(10)/9))
			if row == 7 {
				ns *= slowdown
			}
			return ns
		}
	}
	flagged := map[float64]int{}
	for range 20 {
		for _, slowdown := range []float64{1, 1.3} {
			retimed(b, "a.parquet", "one", 100, run(1))
			retimed(b, "b.parquet", "one", 100, run(slowdown))
			status, _, _ := b.Try(t.Context(), "compare", "a.parquet", "b.parquet")
			flagged[slowdown] += status
		}
	}
	if flagged[1] > 1 || flagged[1.3] < 18 {
		t.Errorf("of 20 comparisons, %d false alarms and %d slowdowns caught", flagged[1], flagged[1.3])
	}
	retimed(b, "b.parquet", "another", 100, run(10))
	b.Has(b.Run(0, "compare", "a.parquet", "b.parquet"), "different processors")

	// The clock's drift is taken out, in both directions.
	steady := func(ns float64) func(int) float64 {
		return func(int) float64 { return ns * (1 + 0.01*random.Float64()) }
	}
	retimed(b, "c.parquet", "one", 100, steady(100))
	retimed(b, "b.parquet", "one", 115, steady(120))
	b.Run(0, "compare", "c.parquet", "b.parquet")
	retimed(b, "b.parquet", "one", 87, steady(113))
	b.Has(b.Run(1, "compare", "c.parquet", "b.parquet"), "+13%, or +30% at the old clock speed")

	// A busier machine excuses as much as a shared core can cost, and no more.
	retimed(b, "b.parquet", "one", 150, run(1.8))
	b.Has(b.Run(0, "compare", "a.parquet", "b.parquet"), "so did the load")
	retimed(b, "b.parquet", "one", 150, run(3))
	b.Has(b.Run(1, "compare", "a.parquet", "b.parquet"), "slower")
	retimed(b, "b.parquet", "one", 60, run(1.8))
	b.Has(b.Run(1, "compare", "a.parquet", "b.parquet"), "slower")
}
