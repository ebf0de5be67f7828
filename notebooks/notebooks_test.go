// Package notebooks_test runs the notebook and the readers' check on fresh results.
package notebooks_test

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/needs"
	"github.com/runexp/runexp/methods"
)

func workingDir(t *testing.T) string {
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

// run runs Python, which must exit with status, and returns its standard output.
func run(t *testing.T, status int, python string, args ...string) string {
	t.Helper()
	var messages strings.Builder
	cmd := exec.CommandContext(t.Context(), python, append([]string{"-B"}, args...)...)
	cmd.Stderr = &messages
	out, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != status {
		t.Fatalf("python %s: %v, want exit status %d\n%s%s", strings.Join(args, " "), err, status, out, messages.String())
	}
	return string(out)
}

func TestNotebookHasNoOutputs(t *testing.T) {
	var notebook struct{ Cells []struct{ Outputs []any } }
	text, err := os.ReadFile("results.ipynb")
	if err = errors.Join(err, json.Unmarshal(text, &notebook)); err != nil || len(notebook.Cells) == 0 {
		t.Fatal(err)
	}
	for i, cell := range notebook.Cells {
		if len(cell.Outputs) > 0 {
			t.Errorf("cell %d has an output; clear them before committing", i+1)
		}
	}
}

func TestNotebookRuns(t *testing.T) {
	python := needs.Python(t, "nbconvert", "ipykernel", "pandas", "pyarrow", "duckdb", "matplotlib")
	notebook := filepath.Join(workingDir(t), "results.ipynb")
	b := clitest.New(t)
	b.Run(0, "run", "oscillatory-convergence", "--out", "it's here")
	t.Setenv("RUNEXP_RESULTS", filepath.Join(b.Dir, "it's here"))
	t.Setenv("IPYTHONDIR", t.TempDir())
	t.Setenv("JUPYTER_DATA_DIR", t.TempDir()) // so that no kernel of the user's is chosen
	executed := run(t, 0, python, "-m", "nbconvert", "--execute", "--to", "notebook", "--stdout", "--ExecutePreprocessor.startup_timeout=300", notebook)

	var shown struct {
		Cells []struct{ Outputs json.RawMessage }
	}
	if err := json.Unmarshal([]byte(executed), &shown); err != nil {
		t.Fatal(err)
	}
	var outputs strings.Builder
	for _, cell := range shown.Cells {
		outputs.Write(cell.Outputs)
	}
	b.Has(outputs.String(), "go_version: go1.", "[convergence]", "j</td>", "least_error", "oscillatory.levin", "image/png")
	if strings.Contains(outputs.String(), `"stderr"`) {
		t.Errorf("the notebook gives a warning:\n%.3000s", outputs.String())
	}
}

// awkward has an output of each type, and each value that a reader might change.
var awkward = &methods.Method{
	Name: "toy.awkward", List: true, Params: []methods.Param{{Name: "n", Type: methods.Int}},
	Outputs: []methods.Output{
		{Name: "value", Type: methods.Complex}, {Name: "odd", Type: methods.Float}, {Name: "big", Type: methods.Int},
		{Name: "even", Type: methods.Bool}, {Name: "word", Type: methods.String},
	},
	Point: func(_ context.Context, p methods.Point) error {
		n := p.Int("n")
		if n%7 == 6 {
			return errors.New("no value for \"n\":\n波 is a wave")
		}
		for k := range n % 7 {
			p.NewItem()
			if p.SetComplex("value", complex(float64(n), 1/float64(k+3))); k != 3 {
				p.SetFloat("odd", []float64{math.Copysign(0, -1), math.Inf(1), math.Inf(-1), 0, 5e-324}[k])
				p.SetInt("big", math.MaxInt-k)
				p.SetBool("even", n%2 == 0)
				p.SetText("word", strings.Repeat("é", k))
			}
		}
		return nil
	},
}

func TestReadersAgree(t *testing.T) {
	python := needs.Python(t, "pyarrow", "polars", "duckdb")
	script := filepath.Join(workingDir(t), "readers_agree.py")
	b := clitest.New(t, awkward)
	b.Write("large.toml", `
method = ["faddeeva.auto", "faddeeva.weideman"]
params = { z = { re = { from = -6, to = 6, count = 401 }, im = { from = 0, to = 6, count = 400 } } }
reference = { method = "faddeeva.auto" }`)
	b.Write("careful.toml", `
method = ["faddeeva.auto", "faddeeva.weideman"]
params = { z = "1+1i", terms = [8, 16] }
timing = { mode = "careful", samples = 6 }`)
	b.Write("awkward.toml", "method = 'toy.awkward'\nparams = { n = { from = 0, to = 999, step = 1 } }")
	b.Run(1, "run", "large.toml", "careful.toml", "awkward.toml", "oscillatory-convergence", "--out", "r[1]")
	b.Has(run(t, 0, python, script, "r[1]"), "large.parquet: 320800 rows", "careful.parquet: 3 rows", "awkward.parquet: 2430 rows", "convergence.convergence.parquet")

	b.Write("damaged/x.parquet", "PAR1")
	b.Has(run(t, 1, python, script, "damaged"), "cannot be read")
	run(t, 2, python, script, "absent")

	// The comparison itself must be able to fail.
	b.Has(run(t, 0, python, "-c", `
import runpy, sys, pyarrow as pa
nan = float("nan")
a = pa.table({"sign": [0.0, 1.0], "null": [nan, 1.0], "list": [[1.0], [2.0]], "type": [1, 2], "equal": [nan, None]})
b = pa.table({"sign": [-0.0, 1.0], "null": [None, 1.0], "list": [[1.0, 2.0], []], "type": [1.0, 2.0], "equal": [nan, None]})
print(runpy.run_path(sys.argv[1])["differences"](a, b))`, script), "in sign", "in null", "in list", "type as double, not int64']")
}
