package convergence_test

import (
	"bytes"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/methods"
)

// The value is 1 + size/nodes^order. The list has that, and twice the order,
// once there are 8 nodes. The third method takes no nodes.
func testMethods() []*methods.Method {
	params := []methods.Param{
		{Name: "order", Type: methods.Float, Default: 2.0},
		{Name: "size", Type: methods.Float, Default: 1.0},
		{Name: "nodes", Type: methods.Int, Limit: 1 << 20, Refine: methods.Up, Example: "8"},
	}
	outputs := []methods.Output{{Name: "value", Type: methods.Complex}}
	value := func(p methods.Point, times float64) complex128 {
		return complex(1+p.Float("size")*math.Pow(float64(p.Int("nodes")), -times*p.Float("order")), 0)
	}
	return []*methods.Method{
		{Name: "test.rule", Summary: "A rule", Params: params, Outputs: outputs, Point: func(_ context.Context, p methods.Point) error {
			p.SetComplex("value", value(p, 1))
			return nil
		}},
		{Name: "test.list", Summary: "A list", Params: params, Outputs: outputs, List: true, Point: func(_ context.Context, p methods.Point) error {
			for times := 1.0; times <= 2 && p.Int("nodes") >= 8; times++ {
				p.NewItem()
				p.SetComplex("value", value(p, times))
			}
			return nil
		}},
		{Name: "test.exact", Summary: "The limit", Params: params[:2], Outputs: outputs, Point: func(_ context.Context, p methods.Point) error {
			p.SetComplex("value", 1)
			return nil
		}},
	}
}

// run returns the convergence table of an experiment, and what was printed.
func run(t *testing.T, experiment string, files ...string) (*frame.Frame, string) {
	t.Helper()
	dir := t.TempDir()
	for file := range slices.Chunk(append(files, "study.toml", experiment), 2) {
		if err := os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var out, messages bytes.Buffer
	if status := cli.Run(t.Context(), &out, &messages, []string{"run", filepath.Join(dir, "study.toml"), "--out", dir}, testMethods()...); status != 0 {
		t.Fatalf("status %d:\n%s%s", status, &out, &messages)
	}
	r, err := result.Open(filepath.Join(dir, "study.convergence.parquet"))
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	f, err := r.ReadAll(nil)
	if err != nil {
		t.Fatal(err)
	}
	return f, out.String()
}

const ladder = "nodes = { from = 4, to = 256, factor = 2 }\n"

func TestTable(t *testing.T) {
	const rule, overNodes = "method = 'test.rule'\n", "[convergence]\nover = 'nodes'\n"
	for name, c := range map[string]struct {
		experiment string
		keys       string
		orders     []float64
	}{
		"a reference, and a method without the parameter": {
			"method = ['test.exact', 'test.rule']\n[params]\n" + ladder + "order = [1, 3]\n[reference]\nmethod = 'test.exact'\n" + overNodes,
			"method param_order size", []float64{1, 3}},
		"no reference": {rule + "[params]\norder = [0.5, 2]\n" + ladder + overNodes, "method param_order size", []float64{0.5, 2}},
		"the finest as reference": {
			rule + "[params]\norder = [0.5, 1]\n" + ladder + "[reference]\nfinest = 'nodes'\n" + overNodes, "method param_order size", []float64{0.5, 1}},
		"a derived step with two sources": {
			rule + "[params]\n" + ladder + "size = [1, 2]\n[derived]\nh = 'size/nodes'\nhalf = 'size/2'\n[convergence]\nover = 'h'\nfiner = 'smaller'\n",
			"half method param_order size", []float64{2, 2}},
		"a zipped parameter": {
			rule + "zip = [['nodes', 'size']]\n[params]\nnodes = [2, 4, 8, 16, 32]\nsize = [2, 4, 8, 16, 32]\n" + overNodes, "method param_order", []float64{1}},
		"items": {"method = 'test.list'\n[params]\norder = 1\n" + ladder + overNodes, "item method param_order size", []float64{1, 2}},
	} {
		t.Run(name, func(t *testing.T) {
			f, printed := run(t, c.experiment)
			keys := slices.Sorted(slices.Values(f.Names[:slices.Index(f.Names, "kind")]))
			if strings.Join(keys, " ") != c.keys || f.Rows != len(c.orders) || strings.Count(printed, "algebraic") != f.Rows {
				t.Fatalf("%d series by %v:\n%s", f.Rows, keys, printed)
			}
			for i, want := range c.orders {
				if !(math.Abs(f.Column("order").Float(i)-want) < 1e-3) || !(math.Abs(f.Column("extrapolated").Float(i)-1) < 1e-4) {
					t.Errorf("series %d should have order %v and limit 1:\n%s", i, want, printed)
				}
			}
		})
	}
}

func TestChecksSeeTheLabelsOfAPointsFile(t *testing.T) {
	f, _ := run(t, "method = 'test.rule'\n[points]\nfile = 'p.csv'\n[params]\n"+ladder+`
[convergence]
over = "nodes"
[[check]]
on = "convergence"
assert = "kind == 'algebraic' && order_lo < expected < order_hi && isnull(floor)"
`, "p.csv", "order,expected\n1,1\n2.5,2.5\n")
	if f.Rows != 2 {
		t.Errorf("%d series", f.Rows)
	}
}

func TestALongTableIsPrintedInPart(t *testing.T) {
	f, printed := run(t, "method = 'test.rule'\n[params]\n"+ladder+"size = { from = 1, to = 50, step = 1 }\n[convergence]\nover = 'nodes'\n")
	if f.Rows != 50 || !strings.Contains(printed, "and 10 more series") {
		t.Errorf("%d series:\n%s", f.Rows, printed)
	}
}
