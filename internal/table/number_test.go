package table

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/frame"
)

func TestSpellings(t *testing.T) {
	for want, spellings := range map[complex128][]string{
		0.0012:                   {"1.2e-3", "+.0012", "1.2D-03", "0.12q-2", "1.2*^-3", "1.2`16.*^-3", "1.2×10^−3", "1.2*10^-3", "０.００１２"},
		1e-100:                   {"1.0-100", "0.1E-99"},
		0.5i:                     {"0.5*I", "0.5 I", ".5j", "(0.5j)", "I*0.5", "5.*^-1*I", "0. + 0.5*I"},
		1 - 2i:                   {"1-2i", "(1-2j)", "(1+-2j)", "1.0 - 2.0im", "(1, -2)", "( 1.0D0 , -2.0D0 )", "Complex[1, -2]", "-2*I + 1", "1−2i"},
		1 - 100i:                 {"1.0-100i"},
		-1i:                      {"-I", "0 - I"},
		complex(math.Inf(-1), 0): {"-Inf", "-infinity", "−∞"},
	} {
		for _, s := range spellings {
			if got, ok := ParseComplex(s); got != want || !ok {
				t.Errorf("%s: got %v, %t; want %v", s, got, ok, want)
			}
		}
	}
	for _, s := range []string{"", ".", "1e", "1 2", "1+2", "2024-101", "1.5-", "(5)", "1/3", "1_000", "5%", "1e999", "1i+2i", "info", "(1,2,3)", "1.2.3"} {
		if got, ok := ParseComplex(s); ok {
			t.Errorf("%q read as %v", s, got)
		}
	}
}

func TestWholeNumbers(t *testing.T) {
	for s, want := range map[string]int64{"3.0": 3, "1D3": 1000, "9007199254740993.0": 1<<53 + 1, "-9223372036854775808": math.MinInt64} {
		if got, ok := ParseInt(s); got != want || !ok {
			t.Errorf("%s: got %d, %t", s, got, ok)
		}
	}
	for _, s := range []string{"3.5", "9223372036854775808", "1e-999", "NaN", "Inf", "1+2i"} {
		if got, ok := ParseInt(s); ok {
			t.Errorf("%s read as %d", s, got)
		}
	}
}

func TestResolution(t *testing.T) {
	for cell, want := range map[string]complex128{"3": 0, "0.120": 5e-4, "1.5D+03": 50, "2e-6": 5e-7, "1.25-3.0i": 5e-3 + 5e-2i, `"0,25"`: 5e-3, "NaN": 0} {
		if got := mustRead(t, []byte("n,x\n1,"+cell)).Resolution("x", 0); cmplx.Abs(got-want) > 1e-14*cmplx.Abs(want) {
			t.Errorf("%s: got %v, want %v", cell, got, want)
		}
	}
}

func TestFind(t *testing.T) {
	table := mustRead(t, []byte("k,K,Half Width,Z_RE,Z_IM,ab,Ab\n"))
	for name, want := range map[string]string{"k": "k", "K": "K", "half_width": "Half Width", "z": "Z", "z_im": "Z_IM", "AB": "", "y": ""} {
		if got, ok := table.Find(name); got != want || ok != (want != "") {
			t.Errorf("%s: got %q, %t", name, got, ok)
		}
	}
}

func TestCellErrors(t *testing.T) {
	table := mustRead(t, []byte("# note\nx,z_re,z_im,w,u\n1,1,2,1+2i,m\n\n2.5,3,#DIV/0!,1,2\n"))
	for _, c := range []struct {
		name string
		kind frame.Kind
		want string
	}{
		{"x", frame.Int, `t.csv:5: column "x": "2.5" is not a whole number`},
		{"x", frame.Bool, `t.csv:5: column "x": "2.5" is not true or false`},
		{"z", frame.Complex, `t.csv:5: column "z_im": "#DIV/0!" is not a number; it is a spreadsheet's error`},
		{"w", frame.Float, `t.csv:3: column "w": "1+2i" is not a real number`},
		{"u", frame.Float, `"m" is not a number; if this line holds units`},
		{"v", frame.Float, `t.csv has no column "v"; it has x, z, w, u`},
	} {
		if _, err := table.Column(c.name, c.kind); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}
