package expr

import (
	"math/cmplx"
	"slices"
	"sync"
	"testing"
)

func TestBind(t *testing.T) {
	e := mustParse(t, "if(on && shape == 'flat', n*a, 0)*x + i + e")
	values := map[string]any{"on": true, "shape": "flat", "n": int64(3), "a": 0.5, "e": 2i, "x": 100.0, "unused": 1.0}
	f, err := e.Bind([]string{"x", "i"}, values)
	if err != nil {
		t.Fatal(err)
	}
	values["a"] = 0.25
	if got := f.Eval(2, 10); got != 13+2i {
		t.Errorf("got %v", got)
	}
	if got, want := f.String(), "x, i -> "+e.String()+`, on = true, shape = "flat", n = 3, a = 0.5, e = (0+2i)`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestConstantsFoldAndEqualPartsAreShared(t *testing.T) {
	// x, 6, 6x, its sine, the square and the sum.
	if nodes := mustCompile(t, "sin(2*3*x)*sin(sqrt(36)*x) + sin(6*x)", "x").nodes(); len(nodes) != 6 {
		t.Errorf("%d nodes, want 6", len(nodes))
	}
}

func TestEvalSliceWritesOnlyItsResult(t *testing.T) {
	for _, src := range []string{"2*x + 1", "x*x*(1+i)"} {
		f := mustCompile(t, src, "x")
		for n := range 135 {
			xs, dst := slices.Repeat([]complex128{3}, n), make([]complex128, n+4)
			f.EvalSlice(dst[:n], xs)
			if want := append(slices.Repeat([]complex128{f.Eval(3)}, n), 0, 0, 0, 0); !slices.Equal(dst, want) {
				t.Fatalf("%s on %d points: %v", src, n, dst)
			}
		}
	}
}

func TestEvalSliceSeesAComplexArgumentAnywhere(t *testing.T) {
	f := mustCompile(t, "sqrt(x) + x", "x")
	for odd, want := range map[complex128]complex128{2i: 1 + 3i, -4: -4 + 2i} {
		for n := 1; n < 12; n++ {
			for at := range n {
				xs := slices.Repeat([]complex128{1}, n)
				xs[at] = odd
				if f.EvalSlice(xs, xs); !(cmplx.Abs(xs[at]-want) < 1e-15) {
					t.Errorf("point %d of %d: got %v, want %v", at, n, xs[at], want)
				}
			}
		}
	}
}

func TestEvaluationDoesNotAllocate(t *testing.T) {
	f, dst := mustCompile(t, "exp(i*x)*x", "x"), make([]complex128, 3)
	xs := []complex128{1, -1, 2}
	if n := testing.AllocsPerRun(1000, func() { f.EvalSlice(dst, xs); f.Eval(1) }); n > 0 {
		t.Errorf("%v allocations a call", n)
	}
}

func TestConcurrentUse(t *testing.T) {
	f := mustCompile(t, "x^3 + i*x", "x")
	var wg sync.WaitGroup
	for k := range 8 {
		wg.Go(func() {
			x := complex(float64(k), float64(k%2))
			d, err := f.Derivative(0)
			if err != nil {
				t.Error(err)
				return
			}
			got := make([]complex128, 300)
			if d.EvalSlice(got, []complex128{x}); got[299] != 3*x*x+1i {
				t.Errorf("slope at %v = %v", x, got[299])
			}
		})
	}
	wg.Wait()
}
