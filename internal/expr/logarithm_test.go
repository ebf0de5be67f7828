package expr

import (
	"math"
	"math/cmplx"
	"testing"
)

func TestLogPastOverflow(t *testing.T) {
	const z = 2000 + 1000i
	for src, want := range map[string]complex128{
		"z - 1":                    cmplx.Log(z - 1),
		"exp(z) - 2":               z,
		"exp(-z)*z":                cmplx.Log(z) - z,
		"exp(z)/(exp(z) + 1)":      0,
		"z^400 + 1":                400 * cmplx.Log(z),
		"2^z":                      z * math.Ln2,
		"sqrt(exp(z))^2":           z,
		"cosh(z)":                  z - math.Ln2,
		"sinh(-z)":                 z + cmplx.Log(-0.5),
		"cos(z)":                   -1i*z - math.Ln2,
		"sin(z)":                   -1i*z + cmplx.Log(0.5i),
		"sin(-z)":                  -1i*z + cmplx.Log(-0.5i),
		"sinc(z)":                  -1i*z + cmplx.Log(0.5i/z),
		"log(exp(z - 1000i))*z^99": cmplx.Log(2000) + 99*cmplx.Log(z),
	} {
		f, err := Compile(src, "z")
		if err != nil {
			t.Fatal(err)
		}
		got := make([]complex128, 1)
		Log(f, got, []complex128{z})
		if d := got[0] - want; !(math.Hypot(real(d), math.Remainder(imag(d), 2*math.Pi)) < 1e-11) {
			t.Errorf("log(%s) = %v, want %v", src, got[0], want)
		}
	}
}

func TestNonAnalyticIn(t *testing.T) {
	for src, want := range map[string]string{"exp(-s*abs(u))": "", "if(u < 0, s, 1)": "", "u*abs(s)": "abs"} {
		f, err := Compile(src, "u", "s")
		if err != nil {
			t.Fatal(err)
		}
		if got := NonAnalyticIn(f, 1); got != want {
			t.Errorf("%s: got %q, want %q", src, got, want)
		}
	}
}

func TestWithoutExponentials(t *testing.T) {
	for src, want := range map[string]float64{
		"-exp(-z^2/2)*(z + 1)/exp(z)": -3,
		"z*exp(1/z)":                  2 * math.Exp(0.5),
		"exp(z) - 1":                  math.Exp(2) - 1,
	} {
		f, err := Compile(src, "z")
		if err != nil {
			t.Fatal(err)
		}
		if got := WithoutExponentials(f).Eval(2); !(cmplx.Abs(got-complex(want, 0)) < 1e-14) {
			t.Errorf("%s: got %v at 2, want %v", src, got, want)
		}
	}
}
