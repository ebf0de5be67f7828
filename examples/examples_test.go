// Package examples tests the examples through the command line.
package examples

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/needs"
)

func runexp(t *testing.T, args ...string) string {
	t.Helper()
	var stdout, stderr bytes.Buffer
	if status := cli.Run(t.Context(), &stdout, &stderr, args); status != 0 {
		t.Fatalf("runexp %v: exit status %d\n%s%s", args, status, &stdout, &stderr)
	}
	return stdout.String()
}

func execute(t *testing.T, dir, program string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, output)
	}
}

// expectRows counts the rows that are ok. The experiment's check has judged their values.
func expectRows(t *testing.T, dir, name string, want int) {
	t.Helper()
	statuses := runexp(t, "show", filepath.Join(dir, name+".parquet"), "--format", "csv", "--columns", "status")
	if got := strings.Count(statuses, "ok"); got != want {
		t.Errorf("%d rows are ok, want %d", got, want)
	}
}

func executable(dir, name string) string {
	if runtime.GOOS == "windows" {
		name += ".exe"
	}
	return filepath.Join(dir, name)
}

func TestSciPy(t *testing.T) {
	needs.Python(t, "scipy")
	out := t.TempDir()
	runexp(t, "run", "scipy/wofz.toml", "--out", out, "--jobs", "2")
	expectRows(t, out, "wofz", 2*33*9)
}

func TestOnce(t *testing.T) {
	for _, c := range []struct {
		compiler, name, source string
		rows                   int
	}{{"cc", "trapezoid", "trapezoid.c", 16}, {"gfortran", "simpson", "simpson.f90", 6}} {
		t.Run(c.name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "with space")
			if err := os.CopyFS(dir, os.DirFS("once")); err != nil {
				t.Fatal(err)
			}
			execute(t, dir, needs.Program(t, c.compiler), "-O2", "-o", executable(dir, c.name), c.source, "-lm")
			runexp(t, "run", filepath.Join(dir, c.name+".toml"), "--out", dir)
			expectRows(t, dir, c.name, c.rows)
		})
	}
}

func TestGoModule(t *testing.T) {
	out := t.TempDir()
	program := executable(out, "plasma")
	execute(t, "gomodule", needs.Program(t, "go"), "build", "-buildvcs=false", "-o", program, ".")
	execute(t, "gomodule", program, "run", "plasma.toml", "--out", out)
	expectRows(t, out, "plasma", 3*7)
}
