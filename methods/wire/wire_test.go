package wire

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
	"github.com/runexp/runexp/methods/roots"
)

const data = "../../experiments/data/"

func mode(t testing.TB, m model, n int) Pole {
	t.Helper()
	r, err := m.Mode(t.Context(), n)
	if err != nil {
		t.Fatalf("%+v, mode %d: %v", m, n, err)
	}
	return r.Poles[0]
}

func poles(t testing.TB, m model, box roots.Box, search roots.Search) []Pole {
	t.Helper()
	r, err := m.Poles(t.Context(), box, search)
	if err != nil {
		t.Fatalf("%+v, search %d: %v", m, search, err)
	}
	return r.Poles
}

// roundsTo reports whether got is want, printed to these units in the last place.
func roundsTo(got, want complex128, re, im float64) bool {
	return math.Abs(real(got-want)) <= re/2 && math.Abs(imag(got-want)) <= im/2
}

func TestFFTGivesThePublishedDigits(t *testing.T) {
	for _, row := range methodtest.CSV(t, data+"wire_table1_fft.csv") {
		want := row.Complex("value")
		if row.Int("mode") == 7 {
			// The paper prints -0.0456980 where the reference table has -0.045697947.
			want += 1e-7
		}
		for _, samples := range []int{0, 16384} {
			if got := mode(t, FFT{0.01, samples}, row.Int("mode")).Value; !roundsTo(got, want, 1e-7, 1e-5) {
				t.Errorf("%d samples: got %v, want %v", samples, got, want)
			}
		}
	}
}

func TestCoefficientAndFFTMatchTheTable(t *testing.T) {
	for _, row := range methodtest.CSV(t, data+"wire_coefficient.csv") {
		thickness, n, want := row.Float("thickness"), row.Int("mode"), row.Complex("value")
		if got := mode(t, Coefficient{Thickness: thickness}, n); !(cmplx.Abs(got.Value-want) < 1e-12) {
			t.Errorf("thickness %g: got %v, want %v", thickness, got, want)
		}
		if n > 2 {
			continue
		}
		// One count is prime, and so bypasses the FFT.
		for _, samples := range []int{30000, 30011} {
			got := mode(t, FFT{thickness, samples}, n)
			if d := cmplx.Abs(got.Value - want); !(d < 1e-8 && math.Abs(d-got.Err) < 1e-11) {
				t.Errorf("thickness %g, %d samples: got %v, want %v", thickness, samples, got, want)
			}
		}
	}
}

func TestSearchesAgreeWithModes(t *testing.T) {
	box := roots.Box{Lower: -0.9 - 1.5i, Upper: 0.5 + 3.5i}
	for _, m := range []model{FFT{0.01, 2049}, Coefficient{0.01, 0}, Galerkin{0.01, 24, false}, Converged{0.01, 1e-5}} {
		first := mode(t, m, 1).Value
		want := []complex128{mode(t, m, 3).Value, mode(t, m, 2).Value, cmplx.Conj(first), first}
		tol := 1e-10
		if c, ok := m.(Converged); ok {
			tol = c.Tol
		}
		for _, search := range []roots.Search{roots.Contour, roots.Kuhn, roots.Muller} {
			got := poles(t, m, box, search)
			if len(got) != len(want) {
				t.Fatalf("%+v, search %d: got %v, want %v", m, search, got, want)
			}
			for i := range got {
				if !(cmplx.Abs(got[i].Value-want[i]) < tol) {
					t.Errorf("%+v, search %d: got %v, want %v", m, search, got[i], want[i])
				}
			}
		}
		if got := poles(t, m, roots.Box{Lower: 1, Upper: 2 + 3i}, roots.Contour); len(got) > 0 {
			t.Errorf("%+v: growing modes %v", m, got)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	for _, c := range []struct {
		method       string
		args         methodtest.Args
		status, want string
	}{
		{"fft", methodtest.Args{"samples": 1}, "error", "too few samples"},
		{"fft", methodtest.Args{"samples": 512}, "error", "too few samples"},
		{"fft", methodtest.Args{"samples": 1024}, "inaccurate", "too few samples"},
		{"fft", methodtest.Args{"samples": 512, "lower": -1 + 0.5i, "upper": 3i}, "error", "too few samples"},
		{"fft", methodtest.Args{"thickness": 1e-9}, "error", "too few samples"},
		{"fft", methodtest.Args{"thickness": 0.5}, "error", "too thick"},
		{"coefficient", methodtest.Args{"thickness": 1e-300}, "error", "below the limit"},
		{"coefficient", methodtest.Args{"tol": 1e-20}, "inaccurate", "above tol"},
		{"coefficient", methodtest.Args{"lower": 1i, "upper": 1i}, "error", "empty"},
		{"auto", methodtest.Args{"thickness": 0.05, "mode": 30}, "error", "too thick"},
		{"auto", methodtest.Args{"tol": 1e-20}, "inaccurate", "above tol"},
		{"auto", methodtest.Args{"lower": -100 + 0i, "upper": 1i}, "error", "too far left"},
		{"auto", methodtest.Args{"thickness": 1e-9, "lower": -1 + 0i, "upper": 1e6i}, "error", "above the limit"},
		{"mom", methodtest.Args{"segments": 5000, "lower": -1 + 0i, "upper": 2i}, "error", "limit for searching"},
		{"mom", methodtest.Args{"segments": 4, "mode": 5}, "error", "too few segments"},
		{"mom", methodtest.Args{"segments": 400, "kernel": "reduced"}, "inaccurate", "shorter than the radius"},
	} {
		if c.args["thickness"] == nil {
			c.args["thickness"] = 0.01
		}
		if c.args["mode"] == nil && c.args["lower"] == nil {
			c.args["mode"] = 1
		}
		if r := methodtest.Call(t, Methods(), "wire."+c.method, c.args); r.Status != c.status || !strings.Contains(r.Message, c.want) {
			t.Errorf("%s %v: got %s, %q; want %s, %q", c.method, c.args, r.Status, r.Message, c.status, c.want)
		}
	}
}

func TestCancellation(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, m := range []model{FFT{0.01, 0}, Coefficient{0.01, 0}, Galerkin{0.01, 40, false}, Converged{0.01, 0}} {
		_, modeErr := m.Mode(ctx, 1)
		_, boxErr := m.Poles(ctx, roots.Box{Lower: -1, Upper: 2i}, roots.Contour)
		if !errors.Is(modeErr, context.Canceled) || !errors.Is(boxErr, context.Canceled) {
			t.Errorf("%+v: got %v and %v", m, modeErr, boxErr)
		}
	}
}

func TestSecantRejectsAStall(t *testing.T) {
	for name, f := range map[string]func(complex128) complex128{
		"no zero":  cmplx.Exp,
		"steep":    func(z complex128) complex128 { return cmplx.Exp(-3000 * z) },
		"constant": func(complex128) complex128 { return 1 },
		"pole":     func(z complex128) complex128 { return 1 / (z - 0.01) },
		"NaN":      func(complex128) complex128 { return cmplx.NaN() },
	} {
		s := secant{ctx: t.Context()}
		if p, err := s.zero(f, 0, 0.5); !errors.Is(err, errNoZero) {
			t.Errorf("%s: got %v, %v", name, p, err)
		}
	}
}
