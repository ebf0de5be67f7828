package expr

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"
)

func TestNumberIsExact(t *testing.T) {
	inf := math.Inf(1)
	for src, want := range map[string]complex128{
		"1+2i": 1 + 2i, "1 - 2j": 1 - 2i, "i*j": -1, "1e3i": 1000i, ".5": 0.5, "5.": 5, "1_000": 1000, "pi/4": math.Pi / 4, "π": math.Pi,
		"-2^2": -4, "2^-1": 0.5, "2**3**2": 512, "2^-1^2": 0.5, "1-2-3": -4, "8/4/2": 1, "2*-3": -6, "−3 × 2": -6, "--1": 1, "+1": 1,
		"7 % 3": 1, "-7 % 3": 2, "7 % -3": -2, "5.5 % 2": 1.5, "1 + 7 % 4 * 2": 7,
		"sqrt(-1)": 1i, "sqrt(-(4))": 2i, "sqrt(conj(-4))": 2i, "sqrt(-2*2)": 2i, "sqrt((-2)*(-2)*(-1))": 2i, "(-4)^0.5": 2i, "(-4)^1.5": -8i,
		"log(-1)": math.Pi * 1i, "arg(-1)": math.Pi, "arg(-0)": 0, "atan2(-0, -1)": math.Pi,
		"1/0": complex(inf, 0), "-1/0": complex(-inf, 0), "2*inf": complex(inf, 0), "i*inf": complex(0, inf), "1/inf": 0, "exp(710)": complex(inf, 0),
		"exp(-inf)": 0, "log(0)": complex(-inf, 0), "tanh(400+1i)": 1, "tan(1+400i)": 1i, "sin(800i)": complex(0, inf), "sech(800+i)": 0,
		"(1+i)^2": 2i, "i^4": 1, "(1+i)^-2": -0.5i, "(-2)^3": -8, "3^30": 205891132094649, "0^0": 1, "0^(1+i)": 0, "0^-1": complex(inf, 0),
		"10^-5": 1e-5, "10^-30": 1e-30, "10^100": 1e100, "10^-320": 1e-320, "2^-1074": 5e-324,
		"log10(1000)": 3, "log10(1e-15)": -15, "log2(2^29)": 29, "abs(3+4i)": 5, "hypot(2, 3, 6)": 7, "sign(-3)": -1, "sign(2i)": 1i,
		"min(3, 1, 2)": 1, "max(3, 1, 2, 7, 5)": 7, "floor(-1.5)": -2, "ceil(1.5)": 2, "round(2.5)": 3, "trunc(-1.5)": -1, "cbrt(-8)": -2,
		"sinc(0)": 1, "gamma(5)": 24, "factorial(10)": 3628800, "re(1+2i)": 1, "im(1+2i)": 2,
		"if(1 < 2 < 3, 1, 0)": 1, "if(1 < 3 < 2, 1, 0)": 0, "if(not 1 > 2 and true, 1, 0)": 1, "if(true or false and false, 1, 0)": 1,
		`if('a' == "a" && 'a' < 'b', 1, 0)`: 1, "if(contains('levin', 'vi'), 1, 0)": 1, "(2 > 1)*3": 3, "if(isnan(0/0), 1, 0)": 1,
	} {
		got, err := Number(src)
		if err != nil || got != want || imag(got) == 0 && math.Signbit(imag(got)) {
			t.Errorf("%s = %v, %v; want %v", src, got, err, want)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct {
		src    string
		offset int
		want   string
	}{
		{" ", 0, "empty"},
		{"2x", 1, "write 2*x"},
		{"2 x", 2, "missing operator"},
		{"2(x+1)", 1, "missing operator"},
		{"x*x(1)", 2, "x*(...)"},
		{"x = 1", 2, "write =="},
		{"x & x", 2, "&&"},
		{"|x|", 0, "abs(x)"},
		{"sqr(x)", 0, `did you mean "sqrt"?`},
		{"Sin(x)", 0, `did you mean "sin"?`},
		{"polygamma(1, x)", 0, "unknown function"},
		{"sin", 0, "sin(z)"},
		{"1 + omega", 4, `unknown name "omega"`},
		{"X", 0, `did you mean "x"?`},
		{"atan2(x)", 0, "atan2(y, x)"},
		{"sin()", 0, "1 argument, not 0"},
		{"min(x)", 0, "2 or more"},
		{"(x + 1", 0, "never closed"},
		{"x)", 1, "closes nothing"},
		{"x +", 3, "ends"},
		{"x + * 2", 4, `found "*"`},
		{"'abc", 0, "closing '"},
		{"1e999", 0, "too large"},
		{"x + 'a'", 2, "not text"},
		{"x == 'a'", 2, "compare a number with text"},
		{"x && true", 2, "needs a condition"},
		{"if(x, 1, 2)", 0, "must be a condition"},
		{"if(x > 0, 1, 'a')", 0, "cannot choose"},
		{"if(nan < 1, 'a', 'b')", 0, "neither true nor false"},
		{"contains(x, 'a')", 0, "needs text"},
		{"'a'", 0, "this is text"},
		{"if(x > 0, 'a', 'b') == 'a'", 0, "cannot depend on x"},
		{"x\xff", 1, "unexpected"},
		{strings.Repeat("(", 30000), 65, "64 levels"},
		{strings.Repeat("-", 30000), 65, "64 levels"},
		{strings.Repeat("!", 30000), 65, "64 levels"},
		{strings.Repeat("x^", 30000), 130, "64 levels"},
		{strings.Repeat("sin(", 10000), 260, "64 levels"},
		{strings.Repeat("1+", 1<<15) + "1", 0, "64 KiB"},
	} {
		_, err := Compile(c.src, "x")
		var e *Error
		if !errors.As(err, &e) || e.Offset != c.offset || !strings.Contains(e.Msg, c.want) {
			t.Errorf("%.30q: got %#v, want %q at %d", c.src, err, c.want, c.offset)
		}
	}
	if _, err := Number(strings.Repeat("(", 64) + "1" + strings.Repeat(")", 64)); err != nil {
		t.Errorf("64 levels: %v", err)
	}
	if _, err := Number("1 < 2"); err == nil {
		t.Error("a condition was taken as a number")
	}
}

func TestNames(t *testing.T) {
	got := mustParse(t, "gamma(b) + a*pi - b*e + gamma + 2i").Names()
	if want := []string{"b", "a", "pi", "e", "gamma"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if !IsConstant("j") || IsConstant("sin") {
		t.Error("IsConstant is wrong")
	}
}

func mustParse(t testing.TB, src string) *Expr {
	t.Helper()
	e, err := Parse(src)
	if err != nil {
		t.Fatalf("%.60s: %v", src, err)
	}
	return e
}

func mustCompile(t testing.TB, src string, vars ...string) *Func {
	t.Helper()
	f, err := Compile(src, vars...)
	if err != nil {
		t.Fatalf("%.60s: %v", src, err)
	}
	return f
}
