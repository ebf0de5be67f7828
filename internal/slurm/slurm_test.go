package slurm_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/result"
)

// detach submits and then loses its terminal, so that n tasks stay in the queue.
func detach(b bench, f *fake, n int, flags ...string) {
	b.Helper()
	ctx, hangUp := context.WithCancelCause(b.Context())
	wait := b.start(ctx, onSlurm(flags...)...)
	b.await("the submission", func() bool { return f.queued() == n })
	hangUp(errors.New("hangup signal received"))
	b.Has(wait(130), "goes on")
}

// unpause lets the tasks run once a command has staged its own copy of the order.
func unpause(b bench, f *fake, args ...string) string {
	b.Helper()
	b.remove("results/x.slurm/task.sh")
	wait := b.start(b.Context(), args...)
	b.await("the command to attach", func() bool { return exists("results/x.slurm/task.sh") })
	f.with(func() { f.paused = false })
	return wait(0)
}

func TestBadUsage(t *testing.T) {
	b := newBench(t)
	t.Setenv("PATH", b.Dir)
	for flags, want := range map[string]string{
		"--executor pbs":                    "[local slurm]",
		"--partition main":                  "--partition needs --executor slurm",
		"--executor local --shards 2":       "--shards needs --executor slurm",
		"--executor slurm --shard 1/2":      "--shards N",
		"--executor slurm --throttle 0":     "--throttle must be from 1",
		"--executor slurm --cpus -1":        "--cpus must be from 1",
		"--executor slurm --time=":          "--time is empty",
		"--executor slurm --max-points 3":   "--max-points",
		"--executor slurm --set slurm.cpu=": `did you mean "cpus"`,
		"--executor slurm":                  "sbatch, which is not on PATH",
	} {
		b.Has(b.Run(2, append([]string{"run", "x.toml"}, strings.Fields(flags)...)...), want)
	}
	if exists("results") {
		t.Error("a refused command made its output folder")
	}
}

func TestFlagsWinOverTheFile(t *testing.T) {
	b, f := newFake(t)
	b.Write("x.toml", squares+"[slurm]\npartition = 'long'\naccount = 'a b'\ntime = 01:30:00\nmemory = 500\nshards = 3\nthrottle = 2\n")
	b.Has(b.Run(0, onSlurm("--junit", "checks.xml")...), "24 rows", "1 of 1 check passed", "-> results/x.parquet")
	b.computedOnce()
	if count("results/*") != 2 || count("results/.*") != 0 || count("results/x.slurm/*") != 1 || !exists("checks.xml") {
		t.Error("there should be the table, the logs and the JUnit file, and nothing else")
	}
	b.Run(0, onSlurm("--partition=short", "--time=61s", "--memory=2G", "--shards=99", "--throttle=5", "--jobs=3")...)
	for i, want := range []string{"long|a b|01:30:00|500|1|1-3%2", "short|a b|2|2G|3|1-24%5"} {
		o := f.arrays[i]
		if got := strings.Join([]string{o["partition"], o["account"], o["time"], o["mem"], o["cpus-per-task"], o["array"]}, "|"); got != want {
			t.Errorf("submitted %s, want %s", got, want)
		}
	}
	if count(control("gave-*")) != 48 || count("results/history/x/*") != 1 {
		t.Error("a finished run must be done anew, and its table kept")
	}
	b.sameAsLocal("results")
}

func TestTheThrottleHoldsOverAllArraysAndIsUsedUp(t *testing.T) {
	for _, c := range []struct{ size, throttle int }{{4, 2}, {4, 5}, {1, 3}, {0, 2}} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			b, f := newFake(t)
			f.arraySize = c.size
			b.hold()
			wait := b.start(b.Context(), onSlurm("--shards=12", fmt.Sprint("--throttle=", c.throttle))...)
			b.held(c.throttle)
			f.with(func() { f.cancel(func(t *fakeTask) bool { return t.shard == 1 || t.shard == 9 }) })
			b.release()
			wait(0)
			if f.peak != c.throttle {
				t.Errorf("%d tasks ran at once", f.peak)
			}
			b.sameAsLocal("results")
		})
	}
}

func TestLimitsThatOnlySbatchTells(t *testing.T) {
	b, f := newFake(t)
	f.arraySize, f.maxSubmit, f.broken["scontrol"] = 6, 4, "scontrol: not found"
	b.Has(b.Run(0, onSlurm("--shards=8")...), "submitted later", "QOSMaxSubmitJobPerUserLimit")
	b.computedOnce()
}

func TestRefusals(t *testing.T) {
	b, f := newFake(t)
	for said, status := range map[string]int{"Invalid partition name specified": 2, "Unable to contact slurm controller": 1, "AssocMaxSubmitJobLimit": 2} {
		f.broken["sbatch"] = said
		b.Has(b.Run(status, onSlurm()...), said)
		if count("results/x.slurm/*") > 1 {
			t.Errorf("files are left after %q", said)
		}
	}
}

func TestAShardThatAlwaysFailsEndsTheRunWithItsLog(t *testing.T) {
	b, f := newFake(t)
	b.Write(control("fatal"), "")
	b.Has(b.Run(1, onSlurm("--shards=12", "--junit=checks.xml")...), "of 12 failed 3 times", ".log ends:", "the licence has run out")
	if n := count(control("began-5-*")); n != 3 || f.queued() != 0 || exists("results/x.parquet") || !exists("checks.xml") {
		t.Errorf("%d tries, and %d tasks left", n, f.queued())
	}
	b.remove(control("fatal"))
	b.Run(0, onSlurm()...)
	b.sameAsLocal("results")
}

func TestTasksThatVanishAreBounded(t *testing.T) {
	b, f := newFake(t)
	f.vanish = func(shard int) bool { return shard == 2 }
	b.Has(b.Run(1, onSlurm("--shards=2")...), "shard 2 ended unfinished", "failed 3 times, and left nothing")
}

func TestFailedPointsAreRowsAndNotLostShards(t *testing.T) {
	b, f := newFake(t)
	b.Has(b.Run(1, onSlurm("--set", "x=[1, -1, 2]")...), "3 rows", "x is negative", `FAILED check "exact"`)
	b.Has(b.Run(1, onSlurm("--set", "x=[1, -1, 2]", "--fail-fast")...), "of 3 failed;", "x is negative")
	if len(f.arrays) != 2 {
		t.Errorf("two runs took %d arrays", len(f.arrays))
	}
}

func TestWaitingTasksRunWhatWasSubmitted(t *testing.T) {
	b, f := newFake(t)
	// Too large to be stored in the result.
	b.Write("p.csv", "x,label\n3,"+strings.Repeat("a", 150<<10)+"\n4,"+strings.Repeat("b", 150<<10)+"\n")
	b.Write("x.toml", "method = 'toy.gated'\n[points]\nfile = 'p.csv'\n")
	f.paused = true
	wait := b.start(b.Context(), onSlurm()...)
	b.await("the submission", func() bool { return f.queued() == 2 })
	b.Write("x.toml", "not = even = TOML")
	b.remove("p.csv")
	f.with(func() { f.paused = false })
	wait(0)
	b.Column(b.Table("results/x.parquet"), "value", "9 16")
}

func TestAChangedProgramIsNotRun(t *testing.T) {
	b, f := newFake(t)
	b.Write("x.toml", "method = 'mine'\n[params]\nx = 1\n[external.mine]\ncommand = ['sbatch', 'mine.txt']\nparams = { x = 'float' }\noutputs = { value = 'float' }\n")
	b.Write("mine.txt", "one")
	f.paused = true
	wait := b.start(b.Context(), onSlurm("--fail-fast")...)
	b.await("the submission", func() bool { return f.queued() == 1 })
	b.Write("mine.txt", "two")
	f.with(func() { f.paused = false })
	b.Has(wait(1), "the program mine is not what was submitted")
}

func TestEditedChecksApplyToFinishedShards(t *testing.T) {
	b, f := newFake(t)
	detachAndFinish(b, f)
	edited := strings.Replace(squares, "abs_err == 0", "value < 100", 1)
	b.Write("x.toml", edited)
	b.Has(b.Run(1, onSlurm()...), "3 of 3 shards done already", `FAILED check "exact"`)
	b.computedOnce()
	r, err := result.Open("results/x.parquet")
	if err != nil {
		t.Fatal(err)
	}
	if r.Close(); r.Spec != edited || r.Summary.Rows() != 24 {
		t.Errorf("the table has %d rows of\n%s", r.Summary.Rows(), r.Spec)
	}
	b.sameAsLocal("results")
}

// detachAndFinish leaves three finished shards that nothing has merged.
func detachAndFinish(b bench, f *fake) {
	f.paused = true
	detach(b, f, 3, "--shards=3")
	f.with(func() { f.paused = false })
	b.await("the tasks", func() bool { return f.queued() == 0 })
}

func TestOnlySoundShardsOfTheSameExperimentCount(t *testing.T) {
	for name, c := range map[string]struct {
		flags       []string
		evaluations int
		notice      string
	}{
		"damaged": {nil, 8, "2 of 3 shards done already"},
		"edited":  {[]string{"--set=label=new"}, 24, "because the experiment changed"},
		"fresh":   {[]string{"--fresh"}, 24, "submitted 3 shards"},
		"reuse":   {[]string{"--reuse"}, 8, "because the use of --reuse changed"}, // a shard reuses its own last file
	} {
		t.Run(name, func(t *testing.T) {
			b, f := newFake(t)
			detachAndFinish(b, f)
			if err := os.Truncate("results/x.shard-2-of-3.parquet", 100); err != nil {
				t.Fatal(err)
			}
			b.Has(b.Run(0, onSlurm(append(c.flags, "--shards=3")...)...), c.notice)
			if n := count(control("gave-*")) - 24; n != c.evaluations {
				t.Errorf("%d points were evaluated again, want %d", n, c.evaluations)
			}
			b.sameAsLocal("results", slices.DeleteFunc(c.flags, func(flag string) bool { return flag == "--reuse" })...)
		})
	}
}

func TestAnEditCancelsTheEarlierJobs(t *testing.T) {
	b, f := newFake(t)
	f.paused = true
	detach(b, f, 5, "--shards=5")
	b.Has(unpause(b, f, onSlurm("--shards=2", "--set=x=[7, 8]")...), "cancelled job 1", "submitted 2 shards as job 2")
	b.Column(b.Table("results/x.parquet"), "value", "49 64")
}

func TestReuse(t *testing.T) {
	b, _ := newFake(t)
	b.Run(0, "run", "x.toml", "--set=x=[1, 2, 3]")
	b.Has(b.Run(0, onSlurm("--reuse", "--shards=2")...), "(3 reused)")
	b.computedOnce()
}

func TestBuiltInExperimentsBringTheirData(t *testing.T) {
	b, _ := newFake(t)
	b.Has(b.Run(0, "run", "faddeeva-table4", "fresnel-table2", "--executor=slurm", "--shards=2"), "2 of 2 experiments passed")
}

func TestWithoutSqueueNothingIsSubmittedTwice(t *testing.T) {
	b, f := newFake(t)
	f.paused, f.broken["squeue"] = true, "squeue: not found"
	detach(b, f, 4, "--shards=4")
	b.Has(unpause(b, f, onSlurm()...), "reattaching to job 1", "until squeue answers")
	if b.computedOnce(); len(f.arrays) != 1 {
		t.Errorf("%d arrays", len(f.arrays))
	}
	b.Write(control("fatal"), "")
	b.Has(b.Run(1, onSlurm("--set=x=5")...), "failed 3 times", "the licence has run out")
}

func TestJobsThatCannotBeCancelledAreNamed(t *testing.T) {
	b, f := newFake(t)
	f.paused, f.broken["scancel"] = true, "scancel: not found"
	ctx, interrupt := context.WithCancel(b.Context())
	wait := b.start(ctx, onSlurm("--shards=2")...)
	b.await("the submission", func() bool { return f.queued() == 2 })
	interrupt()
	b.Has(wait(130), "job 1 may still be running")
	b.Has(unpause(b, f, onSlurm()...), "reattaching to job 1")
}
