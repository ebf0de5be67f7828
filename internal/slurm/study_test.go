package slurm_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/methods"
)

// TestMain lets the test binary be runexp, as a submitter and as its copy on the node.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "runexp" {
		cli.Main(gated)
	}
	os.Exit(m.Run())
}

// controlVariable names the folder through which a test steers the gated method.
const controlVariable = "RUNEXP_TEST_CONTROL"

func control(name string) string { return filepath.Join(os.Getenv(controlVariable), name) }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// gated is x squared. From x = 13 on it waits while the file "hold" exists, and it
// leaves a file for each call and for each value that it gives.
var gated = clitest.Method("toy.gated", func(ctx context.Context, p methods.Point) (float64, error) {
	x := p.Float("x")
	mark := func(what string) error {
		f, err := os.CreateTemp(control(""), fmt.Sprintf("%s-%v-", what, x))
		return errors.Join(err, f.Close())
	}
	if err := mark("began"); err != nil {
		return 0, err
	}
	// A slow point is a task of its own, and so is saved without the next.
	for time.Sleep(12 * time.Millisecond); x >= 13 && exists(control("hold")); time.Sleep(20 * time.Millisecond) {
		if ctx.Err() != nil {
			return 0, ctx.Err()
		}
	}
	if x == 5 && exists(control("fatal")) {
		return 0, methods.Fatal(errors.New("the licence has run out"))
	}
	if x < 0 {
		return 0, errors.New("x is negative")
	}
	return x * x, mark("gave")
}, clitest.X, methods.Param{Name: "label", Type: methods.String, Default: ""})

const squares = `method = "toy.gated"
[params]
x = { from = 1, to = 24, step = 1 }
[reference]
expr = "x^2"
[[check]]
name = "exact"
assert = "abs_err == 0"
`

// bench is a folder with the experiment x.toml.
type bench struct{ *clitest.Box }

func newBench(t *testing.T) bench {
	t.Setenv(controlVariable, t.TempDir())
	b := bench{clitest.New(t, gated)}
	b.Write("x.toml", squares)
	return b
}

func onSlurm(flags ...string) []string {
	return append([]string{"run", "x.toml", "--executor", "slurm"}, flags...)
}

func (b bench) hold() { b.Write(control("hold"), "") }

func (b bench) remove(path string) {
	if err := os.Remove(path); err != nil {
		b.Fatal(err)
	}
}

func (b bench) release() { b.remove(control("hold")) }

func count(pattern string) int {
	paths, _ := filepath.Glob(pattern)
	return len(paths)
}

// held waits until that many tasks have done their first points, and stand at the gate.
func (b bench) held(tasks int) {
	b.Helper()
	b.await("the tasks to reach the gate", func() bool { return count(control("began-1[3-9]-*"))+count(control("began-2?-*")) >= tasks })
}

func (b bench) await(what string, ready func() bool) {
	b.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !ready(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			b.Fatal("gave up waiting for " + what)
		}
	}
}

// computedOnce checks that no finished point was lost, and none done twice.
func (b bench) computedOnce() {
	b.Helper()
	if n := count(control("gave-*")); n != 24 {
		b.Errorf("the 24 points took %d evaluations", n)
	}
}

// sameAsLocal compares the table in out with that of a plain run.
func (b bench) sameAsLocal(out string, flags ...string) {
	b.Helper()
	b.Try(b.Context(), append([]string{"run", "x.toml", "--out", "local"}, flags...)...)
	b.Same(b.Table(filepath.Join(out, "x.parquet")), b.Table("local/x.parquet"))
}

// start runs a command meanwhile. wait checks its status, and returns what it printed.
func (b bench) start(ctx context.Context, args ...string) (wait func(status int) string) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	var got int
	var stdout, stderr string
	running.Go(func() { got, stdout, stderr = b.Try(ctx, args...) })
	b.Cleanup(func() {
		cancel()
		running.Wait()
	})
	return func(status int) string {
		b.Helper()
		if running.Wait(); got != status {
			b.Fatalf("exit status %d, want %d\n%s%s", got, status, stdout, stderr)
		}
		return stdout + stderr
	}
}

func (b bench) lacks(text, part string) {
	b.Helper()
	if strings.Contains(text, part) {
		b.Errorf("%q in:\n%s", part, text)
	}
}
