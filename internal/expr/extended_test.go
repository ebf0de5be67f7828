package expr

import (
	"math"
	"math/cmplx"
	"testing"

	"github.com/runexp/runexp/internal/dd"
)

func extendedValue(t *testing.T, src string, x dd.Float) (complex128, bool) {
	t.Helper()
	f, err := Compile(src, "x")
	if err != nil {
		t.Fatal(err)
	}
	re, im, full := Extended(f, x)
	return complex(re.Hi, im.Hi), full
}

func TestExtendedKeepsIdentitiesTo29Digits(t *testing.T) {
	for _, zero := range []string{
		"sin(3*x) - 3*sin(x) + 4*sin(x)^3", "tan(atan(x)) - x", "sin(asin(x)) - cos(acos(x))",
		"exp(log(x)) - x", "expm1(log1p(x)) - x", "cosh(x)^2 - sinh(x)^2 - 1", "tanh(atanh(x)) - x",
		"sinh(asinh(-x)) + x", "cosh(acosh(1+x)) - 1 - x", "cbrt(x)^3 - sqrt(x)^2", "x^1.5 - x*sqrt(x)",
		"2^log2(x) - 10^log10(x)", "exp(i*x)/(x+i)*(x+i) - cos(x) - i*sin(x)", "abs(x+i) - hypot(x, 1)",
		"arg(1+i*x) - atan2(x, 1)", "max(x, x/3) + min(x, x/3) - 4*x/3", "(7*x) % 1 + floor(7*x) - 7*x",
		"if(x + 1e-25 > x, 0, 1)",
	} {
		for _, x := range []float64{1e-9, 0.1, 0.37, 0.93} {
			if got, full := extendedValue(t, zero, dd.Of(x).Over(1.01)); !full || !(cmplx.Abs(got) < 1e-29) {
				t.Errorf("%s at %v = %v, full precision %v", zero, x, got, full)
			}
		}
	}
}

func TestExtendedAgreesWithEvalOnEveryFunction(t *testing.T) {
	for _, name := range functionNames() {
		for _, args := range []string{"(x)", "(x+0.5i)", "(x, 0.3)", "(1, x)"} {
			f, err := Compile(name+args, "x")
			if err != nil {
				continue // takes other arguments
			}
			for _, x := range []float64{-2.5, -0.4, 0, 0.7, 1, 3} {
				got, _ := extendedValue(t, name+args, dd.Of(x))
				want := f.Eval(complex(x, 0))
				if finite := cmplx.Abs(want) <= math.MaxFloat64; finite && !(cmplx.Abs(got-want) <= 1e-14*(1+cmplx.Abs(want))) {
					t.Errorf("%s%s at %v = %v, want %v", name, args, x, got, want)
				}
			}
		}
	}
	if _, full := extendedValue(t, "gamma(x)", dd.Of(0.3)); full {
		t.Error("gamma claims full precision")
	}
}

func TestArguments(t *testing.T) {
	f, err := Compile("sin(5*x)*exp(-x^2) + tanh(x-1)/(2+x) + exp(2)", "x")
	if err != nil {
		t.Fatal(err)
	}
	if got := Arguments(f); len(got) != 2 || got[0].Eval(3) != -9 || got[1].Eval(3) != 2 {
		t.Errorf("got %v, want -x^2 and x-1", got)
	}
	if f, err = Compile("voigt(x-3, 0.25, 0.25)", "x"); err != nil {
		t.Fatal(err)
	}
	if got := Arguments(f); len(got) != 1 || got[0].Eval(4) != 2 {
		t.Errorf("got %v, want (x-3)/0.5", got)
	}
}
