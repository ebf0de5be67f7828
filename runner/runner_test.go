package runner_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/methods"
)

// counted is a method of value x that counts its calls, and first calls hook.
func counted(name string, calls *atomic.Int64, hook func(ctx context.Context, x float64), params ...methods.Param) *methods.Method {
	return clitest.Method(name, func(ctx context.Context, p methods.Point) (float64, error) {
		if calls.Add(1); hook != nil {
			hook(ctx, p.Float("x"))
		}
		return p.Float("x"), nil
	}, append(params, clitest.X)...)
}

func upTo(method string, n int) string {
	return fmt.Sprintf("method = %s\n[params]\nx = {from = 1, to = %d, step = 1}\n", method, n)
}

func TestOneBadPointCostsOneRow(t *testing.T) {
	release := make(chan struct{})
	defer close(release)
	act := func(ctx context.Context, x float64) (float64, error) {
		switch x {
		case 2:
			panic("boom")
		case 3:
			return 3, errors.New("no")
		case 4:
			return math.NaN(), nil
		case 5:
			<-ctx.Done()
			return 0, ctx.Err()
		case 6:
			<-release // deaf to its context
		case 7:
			return 7, methods.Inaccurate("roughly")
		}
		return x, nil
	}
	point := clitest.Method("point", func(ctx context.Context, p methods.Point) (float64, error) { return act(ctx, p.Float("x")) }, clitest.X)
	batch := &methods.Method{Name: "batch", Params: point.Params, Outputs: point.Outputs, Batch: func(ctx context.Context, b methods.Batch) error {
		for i, x := range b.Floats("x") {
			var err error
			if b.OutFloats("value")[i], err = act(ctx, x); err != nil {
				b.Fail(i, err)
			}
		}
		return nil
	}}
	b := clitest.New(t, point, batch)
	for _, name := range []string{"'point'", "'batch'"} {
		f := b.Study(1, upTo(name, 200)+"[timing]\ntimeout = '250ms'").Slice(0, 9)
		b.Column(f, "status", "ok error error error timeout timeout inaccurate ok ok")
		b.Column(f, "value", "1 _ _ _ _ _ 7 8 9")
		b.Column(f.Slice(0, 4), "message", "_ panic: boom no value is NaN")
	}
	b.Write("x.toml", upTo("'point'", 3))
	b.Has(b.Run(1, "run", "x.toml", "--fail-fast", "--jobs", "1", "--out", "stopped"), "x = 2", "boom")
	if _, err := os.Stat("stopped/x.parquet"); err == nil {
		t.Error("a stopped run published a table")
	}
}

func TestRowsAreTheSameWhateverTheJobs(t *testing.T) {
	var calls atomic.Int64
	uneven := counted("uneven", &calls, func(_ context.Context, x float64) {
		if int(x)%1500 == 0 {
			time.Sleep(30 * time.Millisecond) // past a task's budget, so its rest is handed back
		}
	})
	b := clitest.New(t, uneven)
	text := "where = 'x % 7 != 0'\n" + upTo("['uneven', 'faddeeva.auto']", 7000) + "[derived]\nz = 'x/1000 + 0.5i'"
	one := b.Study(0, text, "--jobs", "1")
	b.Same(b.Study(0, text, "--jobs", "7"), one)
	if one.Rows != 12000 || calls.Load() != 12000 || !slices.IsSorted(one.Column("point").Ints) {
		t.Errorf("%d rows from %d calls in two runs, want 12000 of each, in order", one.Rows, calls.Load())
	}
}

func TestAReferenceIsEvaluatedOnceForEachInput(t *testing.T) {
	var calls atomic.Int64
	b := clitest.New(t, append(clitest.Toys(), counted("right", &calls, nil), counted("fine", &calls, nil, clitest.Nodes))...)
	b.Study(0, upTo("['toy.ladder', 'toy.auto']", 50)+"nodes = [1, 2, 3]\n[reference]\nmethod = 'right'", "--jobs", "4")
	if n := calls.Swap(0); n != 50 {
		t.Errorf("%d calls for 50 inputs", n)
	}
	b.Study(0, upTo("'fine'", 50)+"nodes = [1, 2, 3]\n[reference]\nfinest = 'nodes'", "--jobs", "4")
	if n := calls.Load(); n != 150 {
		t.Errorf("%d calls for 150 points, of which the finest are their own reference", n)
	}
}

func TestReuseComputesOnlyNewPoints(t *testing.T) {
	var calls, referenceCalls atomic.Int64
	b := clitest.New(t, append(clitest.Toys(), counted("m", &calls, nil), counted("right", &referenceCalls, nil))...)
	study := func(x string) string {
		return "method = ['m', 'toy.ladder']\n[params]\nnodes = 3\nx = " + x + "\n[reference]\nmethod = 'right'"
	}
	b.Study(0, study("[1, 3]"))
	f := b.Study(0, study("[1, 2, 3]"), "--reuse")
	b.Column(f, "reused", "true false true true false true")
	if calls.Load() != 3 || referenceCalls.Load() != 3 {
		t.Errorf("%d calls and %d of the reference, want 3 of each", calls.Load(), referenceCalls.Load())
	}
	b.Same(f, b.Study(0, study("[1, 2, 3]")))

	// A longer ladder has a new finest value, so old rows get new errors.
	ladder := "method = ['toy.ladder', 'toy.list']\n[reference]\nfinest = 'nodes'\n[params]\nx = 1\nnodes = "
	b.Study(0, ladder+"[3]")
	f = b.Study(0, ladder+"[3, 4]", "--reuse")
	b.Column(f, "reused", "true false true true false false false")
	b.Same(f, b.Study(0, ladder+"[3, 4]"))
}

func TestSharedIsBuiltOnceButNeverUnderCarefulTiming(t *testing.T) {
	var calls, builds atomic.Int64
	b := clitest.New(t, clitest.Method("m", func(_ context.Context, p methods.Point) (float64, error) {
		calls.Add(1)
		_, err := p.Shared("key", func() (any, error) { return builds.Add(1), nil })
		return 1, err
	}, clitest.X))
	if b.Study(0, upTo("'m'", 100)); builds.Swap(0) != 1 {
		t.Error("a sweep did not share")
	}
	calls.Store(0)
	if b.Study(0, upTo("'m'", 2)+"[timing]\nmode = 'careful'\npatience = 0\nsample_time = '50us'"); builds.Load() != calls.Load() {
		t.Errorf("%d builds in %d timed calls", builds.Load(), calls.Load())
	}
}

func TestCarefulTimingInterleavesAndStoresItsSamples(t *testing.T) {
	var mu sync.Mutex
	var order []byte
	tagged := func(name string) *methods.Method {
		return counted(name, new(atomic.Int64), func(context.Context, float64) {
			if !mu.TryLock() {
				panic("two measurements at once")
			}
			defer mu.Unlock()
			if len(order) == 0 || order[len(order)-1] != name[0] {
				order = append(order, name[0])
			}
		})
	}
	b := clitest.New(t, tagged("a"), tagged("b"))
	f := b.Study(0, upTo("['a', 'b']", 1)+"[timing]\nmode = 'careful'\nsamples = 7\npatience = 0\nsample_time = '100us'", "--jobs", "4")
	if want := strings.Repeat("ab", 8); string(order) != want {
		t.Errorf("the order was %s, want %s", order, want)
	}
	for i := range f.Rows {
		samples := slices.Sorted(slices.Values(f.Column("time_samples_ns").List(i)))
		if len(samples) != 7 || f.Column("time_ns").Float(i) != samples[3] || f.Column("time_lo_ns").Float(i) != samples[0] || f.Column("time_hi_ns").Float(i) != samples[6] {
			t.Errorf("row %d: %s", i, f.Describe(i, f.Names))
		}
	}
}

func TestHistoryKeepsEveryEarlierTable(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	for n := 1; n <= 3; n++ {
		b.Study(0, upTo("'toy.exact'", n))
	}
	old, _ := filepath.Glob("results/history/x/*")
	if len(old) != 2 || b.Table(old[0]).Rows != 1 || b.Table(old[1]).Rows != 2 {
		t.Errorf("the history is %v", old)
	}
	if left, _ := filepath.Glob("results/.*"); left != nil {
		t.Errorf("work files are left: %v", left)
	}
}

func TestTwoRunsIntoOneOutputTakeTurns(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	want := b.Study(0, upTo("'toy.exact'", 20000))
	var runs sync.WaitGroup
	for range 4 {
		runs.Go(func() {
			if status, _, stderr := b.Try(t.Context(), "run", "x.toml"); status != 0 {
				t.Error(stderr)
			}
		})
	}
	runs.Wait()
	old, _ := filepath.Glob("results/history/x/*")
	if len(old) != 4 {
		t.Fatalf("the history is %v", old)
	}
	for _, path := range append(old, "results/x.parquet") {
		b.Same(b.Table(path), want)
	}
}
