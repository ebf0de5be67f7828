package huygens

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"
)

// The values are H₀⁽¹⁾(kD) from mpmath at 60 digits.
func TestBeamAgainstMpmath(t *testing.T) {
	for _, c := range []struct {
		a    args
		want complex128
	}{
		{args{"x": 20, "y": 3, "beam": 5}, 1750684627183.8953 + 1355664500424.811i},
		{args{"x": -4, "y": 1, "radius": 0.5, "beam": 2}, -5.858476203229654e-07 + 2.5450020121231955e-07i},
		{args{"x": 0, "y": 1, "beam": 2}, 13036.215209073824 - 4.492137834970347e-06i},
		{args{"x": 0, "y": 5, "beam": 2}, -0.14326109545087087 + 0.039787266080438415i},
		{args{"x": 3, "y": -4, "beam": 0}, 0.10025099457300633 - 0.1010515347993194i},
		{args{"x": 1e14 + 0.3, "y": 2e13, "radius": 2.3, "beam": 1}, -1.166705964645527e-05 - 9.332029901849063e-06i},
		{args{"x": 1e-7, "y": 2.0000001, "beam": 2}, 1.2500113200288956 - 3.48271440217228i},
		{args{"x": 0.5, "y": 3000, "beam": 1600}, -0.03857846839480066 - 0.024682210283619006i},
		{args{"x": 500, "y": 40, "beam": 1600, "scaled": true}, 0.000327098401012509 + 0.00030060317668391607i},
	} {
		// Far off the axis, the phase has a part as large as kb.
		tol := 1e-14 + 4*eps*k*float64(c.a["beam"].(int))
		if err := relErr(value(t, "beam", c.a), c.want); !(err < tol) {
			t.Errorf("%v: error %.1e", c.a, err)
		}
	}
}

func TestApproximateBeamsFollowTheirFormulas(t *testing.T) {
	const x, y, b = 7.0, 1.5, 3.0
	ray := func(d complex128) complex128 {
		return cmplx.Sqrt(2/(1i*math.Pi)) * cmplx.Exp(1i*k*d) / cmplx.Sqrt(k*d)
	}
	axial := complex(x, -b)
	for model, want := range map[string]complex128{
		"ray":      ray(cmplx.Sqrt(axial*axial + y*y)),
		"paraxial": ray(axial) * cmplx.Exp(1i*k*y*y/(2*axial)),
	} {
		if err := relErr(value(t, "beam", args{"x": x, "y": y, "beam": b, "model": model}), want); !(err < 1e-13) {
			t.Errorf("%s: error %.1e", model, err)
		}
	}
}

func TestBeamRangeAndSingularities(t *testing.T) {
	// A scale that nobody asked for is announced.
	r, want := call(t, "beam", args{"x": 5, "beam": 200}), value(t, "beam", args{"x": 5, "beam": 200, "scaled": true})
	if r.Status != "inaccurate" || r.Float("log_scale") != k*200 || r.Complex("value") != want {
		t.Errorf("%s, log_scale = %v, value %v, want %v", r.Status, r.Float("log_scale"), r.Complex("value"), want)
	}
	for want, a := range map[string]args{
		"overflows":   {"x": 5, "beam": 200, "scaled": false},
		"singularity": {"x": 1, "y": -2, "radius": 1, "beam": 2},
	} {
		if r := call(t, "beam", a); r.Status != "error" || !strings.Contains(r.Message, want) {
			t.Errorf("%v: %s: %q, want an error with %q", a, r.Status, r.Message, want)
		}
	}
}
