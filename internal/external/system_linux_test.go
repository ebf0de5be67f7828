package external

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/runexp/runexp/methods"
)

func init() {
	// Each of these leaves a file named by its process id in the current folder.
	roles["grandchild"] = func([]string) { signIn(); time.Sleep(time.Minute) }
	roles["daemon"] = func([]string) {
		if _, err := syscall.Setsid(); err != nil {
			panic(err)
		}
		roles["grandchild"](nil)
	}
	roles["parent"] = func(args []string) {
		signIn()
		misbehave("spawn grandchild", 0, nil)
		misbehave("spawn daemon", 0, nil)
		awaitFamily(".")
		if len(args) > 0 {
			play("once", args)
		} else {
			serve("worker")
		}
	}
	roles["runexp"] = func(args []string) {
		_, err := evaluate(context.Background(), familyConfig(os.Args[0], args[0], "."), 0, points("hang"))
		panic(err)
	}
}

func signIn() {
	if err := os.WriteFile(strconv.Itoa(os.Getpid())+".pid", nil, 0o600); err != nil {
		panic(err)
	}
}

func eventually(condition func() bool) bool {
	for deadline := time.Now().Add(20 * time.Second); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if condition() {
			return true
		}
	}
	return false
}

func awaitFamily(dir string) (files []string) {
	eventually(func() bool {
		files, _ = filepath.Glob(filepath.Join(dir, "*.pid"))
		return len(files) >= 3
	})
	return files
}

func familyConfig(program, mode, dir string) Config {
	c := playing([]string{program, "play", "parent"})
	if mode == "once" {
		c = onceConfig(append(c.Command, "{do}"))
	}
	c.Dir = dir
	return c
}

func TestNoDescendantSurvives(t *testing.T) {
	for _, mode := range []string{"worker", "once"} {
		for _, end := range []string{"", "crash", "kill -9"} {
			t.Run(mode+" "+end, func(t *testing.T) {
				t.Parallel()
				dir, command := t.TempDir(), self(t, "runexp", mode)
				if end == "kill -9" {
					runexp := exec.Command(command[0], command[1:]...)
					runexp.Dir = dir
					if err := runexp.Start(); err != nil {
						t.Fatal(err)
					}
					awaitFamily(dir)
					if err := runexp.Process.Kill(); err != nil || runexp.Wait() == nil {
						t.Fatalf("not killed: %v", err)
					}
				} else {
					rows := mustEvaluate(t, familyConfig(command[0], mode, dir), 0, points(end))
					expectRow(t, rows, 0, map[string]string{"": "ok", "crash": "error"}[end])
				}
				family := awaitFamily(dir)
				if len(family) < 3 {
					t.Fatalf("only %v started", family)
				}
				for _, file := range family {
					path := fmt.Sprintf("/proc/%s/stat", strings.TrimSuffix(filepath.Base(file), ".pid"))
					if !eventually(func() bool {
						stat, err := os.ReadFile(path)
						return err != nil || strings.Contains(string(stat), ") Z ")
					}) {
						t.Errorf("%s still runs", path)
					}
				}
			})
		}
	}
}

func TestForgottenFlush(t *testing.T) {
	t.Parallel()
	_, err := evaluate(t.Context(), playing(self(t, "no-flush")), 0, points("", ""))
	if !errors.Is(err, methods.ErrFatal) || !strings.Contains(err.Error(), "flush its output") {
		t.Errorf("got %v", err)
	}
}

func TestSkippedRequest(t *testing.T) {
	t.Parallel()
	rows := mustEvaluate(t, playing(self(t, "worker")), 0, points("skip", ""))
	expectRow(t, rows, 0, "error", "without answering")
	expectDoubled(t, rows, 0)
}
