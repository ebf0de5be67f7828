package sommerfeld

import (
	"errors"
	"math"
	"math/cmplx"
	"testing"

	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/methods"
)

// standingIntegral integrates what the published series sums, for η off the cut.
func standingIntegral(in Integral) (sum complex128) {
	x, w := gauss.Legendre(400)
	for i, t := range x {
		s := math.Sqrt(1 - t*t)
		j := math.J0(in.Rho * s)
		if in.Bessel == 1 {
			j = math.J1(in.Rho*s) / s
		}
		sum += cmplx.Rect(w[i], -in.Z*t) * complex(j, 0) / (complex(t, 0) + in.Eta)
	}
	return sum
}

func TestStandingSumsItsIntegral(t *testing.T) {
	for _, eta := range []complex128{0.25 + 0.05i, 0.1 - 0.3i, 0.5i, 1.02, 3 - 0.6i, 500} {
		for _, place := range [][2]float64{{2, 1}, {1e-3, 0}, {0.1, 7}, {60, 25}} {
			for order := range 2 {
				in := Integral{place[0], place[1], eta, order}
				got, err := in.Standing(0, 1e-11)
				if e := relErr(got.Value, standingIntegral(in)); err != nil || !(e < 1e-10) {
					t.Errorf("%v: relative error %.1e, %v", in, e, err)
				}
			}
		}
	}
}

func TestStandingOnTheCut(t *testing.T) {
	on, err := Integral{2, 1, 0.5, 0}.Standing(0, 1e-10)
	above, _ := Integral{2, 1, 0.5 + 1e-11i, 0}.Standing(0, 1e-10)
	if !errors.Is(err, methods.ErrInaccurate) || !(relErr(on.Value, above.Value) < 1e-9) {
		t.Errorf("got %v, %v; the limit from above is %v", on.Value, err, above.Value)
	}
	if _, err := (Integral{2, 1, 1, 0}).Standing(0, 1e-10); err == nil || errors.Is(err, methods.ErrInaccurate) {
		t.Errorf("eta = 1: got %v, want an error", err)
	}
}

func TestTruncationIsInTheEstimate(t *testing.T) {
	in := Integral{5, 2, 0.1 + 0.3i, 1}
	want, _ := in.Auto(1e-11)
	for terms := 1; terms <= 20; terms++ {
		got, err := in.Spherical(terms, 1e-10)
		if d := cmplx.Abs(got.Value - want.Value); err != nil || got.Evals != terms || !(math.Abs(d/got.Err-1) < 1e-3) {
			t.Errorf("%d terms: error %.3e, estimate %.3e, %v", terms, d, got.Err, err)
		}
	}
}

// For real η below 1 nothing cancels, so the recurrences can be tried over
// thousands of degrees.
func TestRecurrencesAreStable(t *testing.T) {
	for order := range 2 {
		in := Integral{3000, 1000, 0.5, order}
		want, _ := in.Auto(1e-11)
		got, err := in.Spherical(4000, 1e-8)
		if e := relErr(got.Value, want.Value); err != nil || !(e < 1e-10) {
			t.Errorf("%v: relative error %.1e, %v", in, e, err)
		}
	}
}

func TestLostSeriesIsInaccurate(t *testing.T) {
	for _, in := range []Integral{{20, 5, 3 - 0.6i, 0}, {900, 1, 40, 1}, {1e9, 0, 0.5, 0}} {
		for _, terms := range []int{0, 1000} {
			if _, err := in.Spherical(terms, 1e-10); !errors.Is(err, methods.ErrInaccurate) {
				t.Errorf("%v, %d terms: got %v", in, terms, err)
			}
		}
	}
}
