package expr

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/runexp/runexp/methods"
)

func mustDerive(t testing.TB, f methods.Func, variable int) methods.Func {
	t.Helper()
	d, err := f.Derivative(variable)
	if err != nil {
		t.Fatalf("%.60v: %v", f, err)
	}
	return d
}

// The table comes from testdata/reference.py.
func TestValuesAndDerivativesMatchMpmath(t *testing.T) {
	data, err := os.ReadFile("testdata/reference.tsv")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(data)), "\n")[1:] {
		cells := strings.Split(strings.TrimSpace(line), "\t")
		var numbers []complex128
		for _, cell := range cells[1:] {
			z, err := strconv.ParseComplex(strings.ReplaceAll(cell, "j", "i"), 128)
			if err != nil {
				t.Fatal(err)
			}
			numbers = append(numbers, z)
		}
		var f methods.Func = mustCompile(t, cells[0], "z")
		z, want := numbers[0], numbers[1:]
		for order, tol := range []float64{2e-15, 2e-14, 1e-12} {
			// Allow for a few roundings of z, except at the inverse functions' branch point.
			allowed := tol * cmplx.Abs(want[order])
			if order == 2 {
				allowed += tol * cmplx.Abs(want[1])
			} else if cells[0][0] != 'a' {
				allowed += tol * cmplx.Abs(z*want[order+1])
			}
			if strings.Contains(cells[0], "gamma") || strings.Contains(cells[0], "factorial") {
				allowed *= 5 // Stirling's series goes through a logarithm of size 13 or more
			}
			if got := f.Eval(z); !(cmplx.Abs(got-want[order]) <= allowed) {
				t.Errorf("%v at %v = %v, want %v", f, z, got, want[order])
			}
			f = mustDerive(t, f, 0)
		}
	}
}

func TestFarArguments(t *testing.T) {
	for src, want := range map[string]complex128{
		"exp(709.7)/1e308":             complex(math.Pow(math.Exp(709.7/4)/1e77, 4), 0),
		"log(abs(exp(710+0.8i)/1e10))": complex(710-10*math.Ln10, 0),
		"log(cosh(710))":               710 - math.Ln2,
		"log(2^-1070)":                 -1070 * math.Ln2,
		"asin(1e200)":                  complex(math.Pi/2, 200*math.Ln10+math.Ln2),
		"acosh(1e200i)":                complex(200*math.Ln10+math.Ln2, math.Pi/2),
		"atan(1e200+1e200i)":           math.Pi / 2,
		"atanh(1+1e-200i)":             complex(100*math.Ln10+math.Ln2/2, math.Pi/4),
		"arg(-1e300-1e-300i)":          -math.Pi,
		"(1e200+1e200i)^-1*1e200":      0.5 - 0.5i,
		"abs(gamma(0.5+100i))^2":       complex(math.Pi/math.Cosh(100*math.Pi), 0),
	} {
		if got, err := Number(src); err != nil || !(cmplx.Abs(got-want) <= 2e-13*cmplx.Abs(want)) {
			t.Errorf("%s = %v, %v; want %v", src, got, err, want)
		}
	}
}

func TestDerivativesMatchDifferences(t *testing.T) {
	for _, src := range []string{
		"abs(x - 1)", "abs(x^2 + i*x)", "re(exp(i*x))*im(x*(2+i))", "arg(x + i*x^2)", "conj(exp(i*x))", "sign(x + i)", "x*sign(x)",
		"floor(x)*x + ceil(x) + round(x) + trunc(x)", "x^2 % 0.5", "5 % x", "min(x, x^2, 1)", "max(x, x^2)", "atan2(x^2, 1 - x)", "hypot(x, i*x^2)",
		"if(x > 1, x^2, sin(x))", "(x > 1)*x", "cbrt(x)", "+x - (-x)/y", "x^y + y^x", "y", "x^(y-2)",
		"fresnel(x + 0.1i)", "voigt(x, 1 + x^2, 2 + x)", "voigt(x, 0, 2 + x)",
	} {
		f := mustCompile(t, src, "y", "x")
		d := mustDerive(t, f, 1)
		for _, x := range []complex128{-1.3, 0.4, 1.7} {
			const h = 1e-5
			want := (f.Eval(2, x+h) - f.Eval(2, x-h)) / (2 * h)
			if got := d.Eval(2, x); !(cmplx.Abs(got-want) < 1e-8) {
				t.Errorf("%v at %v = %v, want %v", d, x, got, want)
			}
		}
	}
}

func TestDerivativesAtZero(t *testing.T) {
	for src, want := range map[string][4]complex128{
		"x^3": {0, 0, 6, 0}, "x^2 + x^0": {0, 2, 0, 0}, "sinc(x)": {0, -1. / 3, 0, 0.2}, "abs(x)": {}, "j1(x)": {0.5, 0, -0.375, 0},
	} {
		var f methods.Func = mustCompile(t, src, "x")
		for _, w := range want {
			if f = mustDerive(t, f, 0); f.Eval(0) != w {
				t.Errorf("%v at 0 = %v, want %v", f, f.Eval(0), w)
			}
		}
	}
}

func TestDerivativeErrors(t *testing.T) {
	f := mustCompile(t, "besselj(n, x)", "n", "x")
	for _, variable := range []int{-1, 0, 2} {
		if _, err := f.Derivative(variable); err == nil {
			t.Errorf("no error for variable %d", variable)
		}
	}
	if first, again := mustDerive(t, f, 1), mustDerive(t, f, 1); first != again {
		t.Error("the derivative was built twice")
	}
	if _, err := Compile("besselj(0.5, x)", "x"); err == nil || !strings.Contains(err.Error(), "whole number") {
		t.Errorf("a fractional order gave %v", err)
	}
}

func TestHugeExpressionsStaySmall(t *testing.T) {
	// The product x (1+x) ... (1+x/(n-1)) is n at 1, with slope n (1 + 1/2 + ... + 1/n).
	var b strings.Builder
	b.WriteString("x")
	n, harmonic := 1, 1.0
	for ; b.Len() < maxLength-16; n++ {
		fmt.Fprintf(&b, "*(1+x/%d)", n)
		harmonic += 1 / float64(n+1)
	}
	for src, want := range map[string]float64{
		b.String():                          float64(n) * harmonic,
		strings.Repeat("x+", 1<<15-1) + "x": 1 << 15,
		strings.Repeat("abs(", 64) + "x" + strings.Repeat(")", 64): 1,
	} {
		f := mustCompile(t, src, "x")
		d := mustDerive(t, f, 0).(*Func)
		got := make([]complex128, 9)
		d.EvalSlice(got, []complex128{1})
		if !(math.Abs(real(got[8])/want-1) < 1e-10) || len(d.nodes()) > 6*len(f.nodes()) {
			t.Errorf("%.20s: slope %v from %d nodes; want %v", src, got[8], len(d.nodes()), want)
		}
	}
}
