package runner_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/needs"
	"github.com/runexp/runexp/methods"
)

// slow takes a few milliseconds, and now and then much longer.
var slow = clitest.Method("slow", func(_ context.Context, p methods.Point) (float64, error) {
	x := p.Float("x")
	if time.Sleep(4 * time.Millisecond); int(x)%200 == 3 {
		time.Sleep(200 * time.Millisecond)
	}
	return x * x, nil
}, clitest.X)

// TestMain lets the test binary stand in for runexp, so that it can be killed.
func TestMain(m *testing.M) {
	if os.Getenv("RUNEXP_TEST_MAIN") != "" {
		cli.Main(slow)
	}
	os.Exit(m.Run())
}

func command(t testing.TB, prefix ...string) (*exec.Cmd, *bytes.Buffer) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	args := append(prefix, self, "run", "x.toml", "--jobs", "2")
	cmd, output := exec.Command(args[0], args[1:]...), &bytes.Buffer{}
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "RUNEXP_TEST_MAIN=1"), output, output
	return cmd, output
}

// interrupter is a method of value x that ends the run's context at one x.
type interrupter struct {
	calls  atomic.Int64
	at     float64
	cancel context.CancelFunc
}

func (in *interrupter) method() *methods.Method {
	return counted("m", &in.calls, func(_ context.Context, x float64) {
		if x == in.at {
			in.cancel()
		}
	})
}

func (in *interrupter) runUntil(b *clitest.Box, x float64) {
	b.Helper()
	ctx, cancel := context.WithCancel(b.Context())
	in.at, in.cancel = x, cancel
	if status, _, stderr := b.Try(ctx, "run", "x.toml", "--jobs", "1"); status != 130 {
		b.Fatalf("exit status %d, want 130\n%s", status, stderr)
	}
	in.at = 0
	in.calls.Store(0)
}

func TestProgressIsKeptOnlyIfTheMeaningIsTheSame(t *testing.T) {
	var in interrupter
	b := clitest.New(t, in.method())
	text := upTo("'m'", 1000) + "[points]\nfile = 'p.csv'\n"
	for _, c := range []struct{ text, data, flag, says string }{
		{"# a comment\n" + text + "[[check]]\nassert = 'x > 0'", "a\n1\n", "--jobs=2", "resuming"},
		{strings.Replace(text, "from = 1", "from = 0", 1), "a\n1\n", "--jobs=2", "the experiment changed"},
		{text, "a\n2\n", "--jobs=2", "the data file p.csv changed"},
		{text, "a\n1\n", "--fresh", "1000 rows"},
	} {
		b.Write("x.toml", text)
		b.Write("p.csv", "a\n1\n")
		in.runUntil(b, 900)
		b.Write("x.toml", c.text)
		b.Write("p.csv", c.data)
		b.Has(b.Run(0, "run", "x.toml", c.flag), c.says)
		if kept := in.calls.Load() < 1000; kept != (c.says == "resuming") {
			t.Errorf("%s: %d calls", c.says, in.calls.Load())
		}
	}
}

func TestResumeSurvivesDamagedWorkFiles(t *testing.T) {
	if testing.Short() {
		t.Skip("its tables take a minute under the race detector")
	}
	var in interrupter
	b := clitest.New(t, in.method())
	want := b.Study(0, upTo("'m'", 300000))
	for name, damage := range map[string]func([]byte) []byte{
		"partial": func(data []byte) []byte { data[len(data)*3/4] ^= 1; return data },
		"journal": func(data []byte) []byte { return data[:len(data)-7] },
	} {
		in.runUntil(b, 290000)
		b.Same(b.Table("results/x.parquet"), want) // the earlier result is untouched
		data, err := os.ReadFile("results/.x." + name)
		if err != nil {
			t.Fatal(err)
		}
		b.Write("results/.x."+name, string(damage(data)))
		b.Has(b.Run(0, "run", "x.toml"), "resuming")
		b.Same(b.Table("results/x.parquet"), want)
	}
}

func TestKillsAtSeededMoments(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("needs signals")
	}
	for name, c := range map[string]struct {
		text  string
		delay time.Duration // the longest before a kill
	}{
		"slow points": {upTo("'slow'", 900), 1400 * time.Millisecond},
		"fast points": {"method = 'faddeeva.auto'\n[params]\nz = {re = {from=0, to=5, count=1500}, im = {from=0, to=5, count=800}}", 60 * time.Millisecond},
	} {
		t.Run(name, func(t *testing.T) {
			if testing.Short() && name == "fast points" {
				t.Skip("its million rows take minutes under the race detector")
			}
			b := clitest.New(t, slow)
			b.Write("x.toml", c.text)
			b.Run(0, "run", "x.toml", "--out", "whole", "--jobs", "32")
			random, resumed := rand.New(rand.NewPCG(1, 2)), 0
			for round := 0; ; round++ {
				cmd, output := command(t)
				if err := cmd.Start(); err != nil {
					t.Fatal(err)
				}
				// The moments stretch with the rounds, so that a slow machine ends too.
				signal := []syscall.Signal{syscall.SIGKILL, syscall.SIGINT, syscall.SIGKILL, syscall.SIGTERM}[round%4]
				timer := time.AfterFunc(time.Duration(random.Float64()*float64(c.delay)*(1+float64(round)/10)), func() { _ = cmd.Process.Signal(signal) })
				err := cmd.Wait()
				timer.Stop()
				resumed += strings.Count(output.String(), "resuming")
				if status := cmd.ProcessState.ExitCode(); status > 0 && status != 130 {
					t.Fatalf("exit status %d\n%s", status, output)
				}
				if err == nil && resumed > 0 {
					break
				}
				if round > 500 {
					t.Fatal("no run was ever resumed to its end")
				}
			}
			want := b.Table("whole/x.parquet")
			old, _ := filepath.Glob("results/history/x/*")
			for _, path := range append(old[:min(2, len(old))], "results/x.parquet") {
				b.Same(b.Table(path), want)
			}
		})
	}
}

func TestAFullDiskLosesNothing(t *testing.T) {
	if runtime.GOOS != "linux" || testing.Short() {
		t.Skip("needs ulimit, and is slow under the race detector")
	}
	b := clitest.New(t)
	want := b.Study(0, "method = 'faddeeva.auto'\n[params]\nz = {re = {from=0, to=5, count=600}, im = {from=0, to=5, count=1000}}")
	// Past this size every write fails, as on a full disk.
	cmd, output := command(t, needs.Program(t, "sh"), "-c", `ulimit -f 9000; exec "$@"`, "sh")
	if _ = cmd.Run(); cmd.ProcessState.ExitCode() != 1 {
		t.Fatalf("exit status %d, want 1\n%s", cmd.ProcessState.ExitCode(), output)
	}
	b.Has(output.String(), "file too large")
	b.Same(b.Table("results/x.parquet"), want)
	b.Has(b.Run(0, "run", "x.toml"), "resuming")
	b.Same(b.Table("results/x.parquet"), want)
}
