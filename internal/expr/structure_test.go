package expr

import (
	"math/cmplx"
	"slices"
	"testing"
)

func TestDependsOn(t *testing.T) {
	f := mustCompile(t, "if(1 > 2, x, y^2)", "x", "y")
	if DependsOn(f, 0) || !DependsOn(f, 1) || DependsOn(mustDerive(t, mustDerive(t, f, 1), 1), 1) {
		t.Error("wrong dependence")
	}
}

func TestSeparate(t *testing.T) {
	for src, want := range map[string]bool{
		"1": true, "x": true, "sin(y)": true, "-x*y/(1+x^2)*cos(y)": true, "(x*y)^3": true, "exp(-(x^2 + y^2)/4 + i*(x - 2*y))": true,
		"2^(x+y)": true, "e^(x-y)": true, "sqrt(abs(x)*y)": true, "abs(x*y)^0.3": true, "abs(x) < 1 && abs(y) < 1": true, "if(x > 0 && y > 0, x*y, 0)": true,
		"x + y": false, "exp(x*y)": false, "sin(x*y)": false, "sqrt(x*y)": false, "(x*y)^0.5": false, "x^y": false, "x > 0 || y > 0": false,
		"exp(1/(x+y))": false, "if(x > 0, y, 1)": false,
	} {
		f := mustCompile(t, src, "x", "y")
		u, v, ok := Separate(f)
		if ok != want {
			t.Errorf("%s: separable = %v", src, ok)
		}
		if !ok {
			continue
		}
		if u.String() == v.String() {
			t.Errorf("both factors are called %v", u)
		}
		for _, x := range []complex128{-0.7, 0.4, 1.5} {
			for _, y := range []complex128{-1.2, 0.9} {
				if got := u.Eval(x) * v.Eval(y); !(cmplx.Abs(got-f.Eval(x, y)) < 1e-14) {
					t.Errorf("%s at %v, %v: u v = %v, want %v", src, x, y, got, f.Eval(x, y))
				}
			}
		}
	}
}

func TestNonAnalytic(t *testing.T) {
	for src, want := range map[string]string{
		"sqrt(z)*abs(-2) + gamma(z)": "", "z + abs(z)": "abs", "conj(z)": "conj", "if(z > 0, z, 1)": "if", "(z > 0)*z": ">", "z % 2": "%", "if(true, z, re(z))": "",
	} {
		if got := NonAnalytic(mustCompile(t, src, "z")); got != want {
			t.Errorf("%s: got %q, want %q", src, got, want)
		}
	}
}

func TestBreaks(t *testing.T) {
	// Each break is known by its value at 10.
	for src, want := range map[string][]complex128{
		"x^2*sin(x)/3 + abs(2)": nil, "abs(x-1) + sign(x-1)": {9}, "sqrt(abs(x-2))*log(x+1)": {8, 11}, "1/((x-3)^2*x*exp(x))": {7, 10},
		"if(x < 4, 1, 2)": {6}, "max(x, 3)": {7}, "(x-5)^-2 + (x-6)^1.5": {5, 4}, "asin(x)": {-9, 11},
	} {
		var got []complex128
		for _, b := range Breaks(mustCompile(t, src, "x")) {
			got = append(got, b.Eval(10))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %v, want %v", src, got, want)
		}
	}
}
