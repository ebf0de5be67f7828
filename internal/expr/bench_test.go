package expr

import (
	"fmt"
	"math"
	"math/cmplx"
	"testing"

	"github.com/runexp/runexp/internal/frame"
)

// Each formula stands beside the loop that a Go programmer would write for it,
// in real arithmetic where the arguments are real.
var benchmarks = []struct {
	name, src string
	shift     complex128 // of the arguments off the real axis
	loop      func(dst, xs []complex128)
}{
	{"square", "x^2", 0, func(dst, xs []complex128) {
		for i, z := range xs {
			dst[i] = complex(real(z)*real(z), 0)
		}
	}},
	{"runge", "1/(1+25*x^2)", 0, func(dst, xs []complex128) {
		for i, z := range xs {
			dst[i] = complex(1/(1+25*real(z)*real(z)), 0)
		}
	}},
	{"cubic", "x^3 - 2*x^2 + 3*x - 5", 0, func(dst, xs []complex128) {
		for i, z := range xs {
			x := real(z)
			dst[i] = complex(x*x*x-2*x*x+3*x-5, 0)
		}
	}},
	{"distance", "sqrt(1 + (x-0.3)^2)", 0, func(dst, xs []complex128) {
		for i, z := range xs {
			x := real(z) - 0.3
			dst[i] = complex(math.Sqrt(1+x*x), 0)
		}
	}},
	{"damped", "exp(-x^2)*cos(3*x)", 0, func(dst, xs []complex128) {
		for i, z := range xs {
			x := real(z)
			dst[i] = complex(math.Exp(-x*x)*math.Cos(3*x), 0)
		}
	}},
	{"wave", "exp(5i*x)/(2+x)", 0, func(dst, xs []complex128) {
		for i, z := range xs {
			s, c := math.Sincos(5 * real(z))
			dst[i] = complex(c/(2+real(z)), s/(2+real(z)))
		}
	}},
	{"complex-cubic", "x^3 - 2*x + 1", 0.37i, func(dst, xs []complex128) {
		for i, z := range xs {
			dst[i] = z*z*z - 2*z + 1
		}
	}},
	{"complex-mixed", "x*sin(x) - exp(x)/(x-2)", 0.37i, func(dst, xs []complex128) {
		for i, z := range xs {
			dst[i] = z*cmplx.Sin(z) - cmplx.Exp(z)/(z-2)
		}
	}},
}

func BenchmarkEvalSlice(b *testing.B) {
	for _, c := range benchmarks {
		f := mustCompile(b, c.src, "x")
		for _, n := range []int{12, 32, 1024} {
			dst, xs := make([]complex128, n), make([]complex128, n)
			for i := range xs {
				xs[i] = complex(float64(i+1)/float64(n), 0) + c.shift
			}
			b.Run(fmt.Sprintf("%s/n=%d/by=expr", c.name, n), func(b *testing.B) {
				for b.Loop() {
					f.EvalSlice(dst, xs)
				}
			})
			b.Run(fmt.Sprintf("%s/n=%d/by=go", c.name, n), func(b *testing.B) {
				for b.Loop() {
					c.loop(dst, xs)
				}
			})
		}
	}
}

func BenchmarkEval(b *testing.B) {
	f := mustCompile(b, "x^3 - 2*x + 1", "x")
	for b.Loop() {
		f.Eval(1 + 2i)
	}
}

func BenchmarkBind(b *testing.B) {
	e, vars, values := mustParse(b, "exp(-a*x^2)*cos(2*pi*k*x)"), []string{"x"}, map[string]any{"a": 0.5, "k": int64(3)}
	for b.Loop() {
		if _, err := e.Bind(vars, values); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkEvalColumns(b *testing.B) {
	const rows = 8192
	x := frame.New(frame.Float, rows)
	for i := range x.Floats {
		x.Floats[i] = float64(i) / rows
	}
	for name, src := range map[string]string{"derived": "2*pi/x + x^2", "filter": "x > 0.25 && 3*x < 2"} {
		e := mustParse(b, src)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if _, err := e.EvalColumns(rows, (&frame.Frame{Names: []string{"x"}, Columns: []*frame.Column{x}}).Column); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/rows, "ns/row")
		})
	}
}
