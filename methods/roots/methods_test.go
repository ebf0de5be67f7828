package roots

import (
	"context"
	"errors"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/methodtest"
)

func TestMethodsListZeros(t *testing.T) {
	for _, m := range Methods() {
		r := methodtest.Call(t, Methods(), m.Name, methodtest.Args{"f": "(z - 1)^3*(z + i)", "lower": -2 - 2i, "upper": 2 + 2i})
		if r.Status != "ok" || len(r.Items) != 2 {
			t.Fatalf("%s: got %s, %q, %d zeros", m.Name, r.Status, r.Message, len(r.Items))
		}
		for i, want := range []Zero{{Value: -1i, Multiplicity: 1}, {Value: 1, Multiplicity: 3}} {
			if item := r.Items[i]; !(abs(item.Complex("value")-want.Value) < 1e-14) || int(item.Float("multiplicity")) != want.Multiplicity {
				t.Errorf("%s: got %v of multiplicity %v, want %v", m.Name, item.Complex("value"), item.Float("multiplicity"), want)
			}
		}
	}
}

// Rounding in Wilkinson's polynomial moves its larger zeros in the third digit.
func TestIllConditionedZerosAreInaccurate(t *testing.T) {
	r := methodtest.Call(t, Methods(), "roots.contour", methodtest.Args{"f": expanded(series(0, 1, 1, 20), "z"), "lower": -1i, "upper": 21 + 1i})
	total := 0
	for _, item := range r.Items {
		total += int(item.Float("multiplicity"))
	}
	if r.Status != "inaccurate" || !strings.Contains(r.Message, "rounding") || total != 20 {
		t.Errorf("got %s, %q, %d zeros", r.Status, r.Message, total)
	}
}

// A Go function has no formula to inspect, so the contour must tell all.
func TestGoFunctions(t *testing.T) {
	box := square(0, 2)
	r, err := Find(t.Context(), Log(func(z complex128) complex128 { return (z - 1) / (z - 1.0000001) }), box, Options{})
	if err := errors.Join(err, compare(r.Zeros, zs{1}, 1e-14, 1e-15)); err != nil {
		t.Errorf("a zero beside a pole: %v", err)
	}
	for name, f := range map[string]func(complex128) complex128{
		"conj": cmplx.Conj,
		"abs":  func(z complex128) complex128 { return z*complex(cmplx.Abs(z), 0) - 1 },
		"NaN":  func(complex128) complex128 { return cmplx.NaN() },
	} {
		if r, err := Find(t.Context(), Log(f), box, Options{MaxEvals: 500_000}); err == nil || !strings.Contains(err.Error(), "function is not") {
			t.Errorf("%s: got %v, %v", name, r, err)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Find(ctx, Log(cmplx.Sin), box, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

// BenchmarkAuto includes compiling the expression.
func BenchmarkAuto(b *testing.B) {
	for _, c := range []struct {
		f   string
		box Box
	}{
		{"exp(z) - z", Box{-4 - 20i, 4 + 20i}},
		{"sin(z) - z^3 - i", square(0, 4)},
		{"exp(3*z) + 2*z*cos(z) - 1", Box{-2 - 2i, 2 + 3i}},
		{"z^2*(z - 1)*(z - 2)*(z - 3) + z*sin(z)", Box{-1 - 1i, 4 + 1i}},
		{"cosh(z)*cos(z) + 1", Box{0.5 - 1i, 12 + 1i}},
	} {
		b.Run(c.f, func(b *testing.B) {
			var r Result
			for b.Loop() {
				f, err := expr.Compile(c.f, "z")
				if err == nil {
					r, err = findExpression(b.Context(), f, c.box, Options{})
				}
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(r.Evals), "evals")
			b.ReportMetric(float64(len(r.Zeros)), "zeros")
		})
	}
}
