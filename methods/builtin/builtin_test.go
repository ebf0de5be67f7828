package builtin_test

import (
	"context"
	"flag"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/describe"
	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/builtin"
	"github.com/runexp/runexp/spec"
)

var (
	update = flag.Bool("update", false, "rewrite docs/methods.md")
	draws  = flag.Int("draws", 40, "points for each method in TestAnyParameters")
	seed   = flag.Uint64("seed", 1, "the seed of TestAnyParameters")
)

func TestEveryStarterRunsAsItStands(t *testing.T) {
	b := clitest.New(t)
	for _, m := range builtin.Methods() {
		b.Write("x.toml", b.Run(0, "init", m.Name))
		b.Run(0, "run", "x.toml")
		if m.Summary == "" || len(m.Params) == 0 {
			t.Errorf("%s has no summary or no parameter", m.Name)
		}
		for _, p := range m.Params {
			if p.Doc == "" || p.Type == methods.Int && p.Refine != 0 && p.Limit == 0 {
				t.Errorf("%s: %s lacks its Doc or its Limit", m.Name, p.Name)
			}
		}
	}
}

func TestTheReferencePageIsCurrent(t *testing.T) {
	const path = "../../docs/methods.md"
	var page strings.Builder
	page.WriteString("# Methods\n\n`runexp methods NAME` prints the same for one method. This page is generated from the\ndeclarations, by `go test ./methods/builtin -run Page -update`.\n")
	last := ""
	for _, m := range builtin.Methods() {
		if family, _, _ := strings.Cut(m.Name, "."); family != last {
			page.WriteString("\n## " + family + "\n")
			last = family
		}
		page.WriteString("\n")
		if err := describe.Method(&page, "markdown", m); err != nil {
			t.Fatal(err)
		}
	}
	if *update {
		if err := os.WriteFile(path, []byte(page.String()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if stored, err := os.ReadFile(path); err != nil || strings.ReplaceAll(string(stored), "\r\n", "\n") != page.String() {
		t.Errorf("%s is out of date (%v); run go test ./methods/builtin -run Page -update", path, err)
	}
}

var extremes = []float64{0, 1, -1, 2, 0.5, 1e-9, 1e9, 5e-324, 1e-300, 1e-160, 1e160, 1e300, -1e300, math.MaxFloat64, 710, math.Inf(1), math.NaN()}

func pick[T any](r *rand.Rand, values ...T) T { return values[r.IntN(len(values))] }

func wildNumber(r *rand.Rand) float64 {
	return pick(r, pick(r, extremes...), math.Pow(10, 6*r.NormFloat64()), 3*r.NormFloat64(), r.Float64())
}

// wild draws a value for p, as often absurd as not.
func wild(r *rand.Rand, p *methods.Param) any {
	number := func() string { return frame.Format(wildNumber(r)) }
	switch p.Type {
	case methods.Int:
		return int64(pick(r, -1, 0, 1, 2, 3, r.IntN(100), r.IntN(p.Limit+2), p.Limit, math.MaxInt32))
	case methods.Float:
		return wildNumber(r)
	case methods.Complex:
		return complex(wildNumber(r), wildNumber(r))
	case methods.Bool:
		return r.IntN(2) == 0
	case methods.String:
		return pick(r, append(p.Choices[:len(p.Choices):len(p.Choices)], "?")...)
	case methods.List:
		return "[" + strings.Repeat(number()+"+"+number()+"*i, ", r.IntN(3)) + number() + "]"
	case methods.Table:
		return "[" + strings.Repeat("["+strings.Repeat(number()+",", len(p.Fields))+"], ", 1+r.IntN(3)) + "]"
	}
	formula := pick(r, "0", "1", "V", "1/V", "i*V", "nan", "exp(C*V)", "sin(C*V)", "sqrt(V-C)", "log(V)", "abs(V-C)", "V^7-C", "tan(C*V)", "floor(C*V)", "sin(1/V)")
	return strings.NewReplacer("V", pick(r, p.Vars...), "C", "("+number()+")").Replace(formula)
}

// For any parameters, a method gives a value or an error, stops when it is told
// to, and neither panics nor passes NaN off as a value.
func TestAnyParameters(t *testing.T) {
	all := builtin.Methods()
	for _, declared := range all {
		t.Run(declared.Name, func(t *testing.T) {
			t.Parallel()
			exp, err := spec.Parse("x.toml", "", []byte(describe.Starter(declared, all)), spec.Options{Methods: all})
			if err != nil {
				t.Fatal(err)
			}
			m, r := *declared, rand.New(rand.NewPCG(*seed, uint64(len(declared.Summary))))
			for range *draws {
				point, err := exp.Plan().Parts[0].Fill(sweep.Spans{{N: 1}}, nil)
				if err != nil {
					t.Fatal(err)
				}
				for range 1 + r.IntN(4) {
					p := &m.Params[r.IntN(len(m.Params))]
					point.Put(p.Name, frame.Constant(param.Kind(p.Type), wild(r, p)))
				}
				try(t, m, point)
			}
		})
	}
}

func try(t *testing.T, m methods.Method, point *frame.Frame) {
	returned := make(chan struct{})
	done := sync.OnceFunc(func() { close(returned) })
	if call := m.Point; call != nil {
		m.Point = func(ctx context.Context, p methods.Point) error {
			defer done()
			return call(ctx, p)
		}
	}
	rows, err := eval.New(&m, 30*time.Millisecond, nil).Run(t.Context(), point, 0)
	if err != nil {
		t.Fatal(err)
	}
	where, status, message := point.Describe(0, point.Names), rows.Column("status").Text(0), rows.Column("message").Text(0)
	if status == eval.Timeout && m.Point != nil {
		select {
		case <-returned:
		case <-time.After(20 * time.Second):
			t.Fatalf("%s: it ignores its context", where)
		}
	}
	if strings.HasPrefix(message, "panic") || (status != eval.OK) != (message != "") {
		t.Errorf("%s: %s, %q", where, status, message)
	}
	for i, c := range rows.Columns {
		for row := range rows.Rows {
			if status == eval.OK && c.Kind.Numeric() && !c.IsNull(row) && cmplx.IsNaN(c.Complex(row)) {
				t.Errorf("%s: %s is NaN, marked ok", where, rows.Names[i])
			}
		}
	}
}
