package slurm_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/slurm"
)

// fake is a Slurm whose tasks are goroutines. It obeys throttles and dependencies.
type fake struct {
	sync.Mutex
	arraySize int
	maxSubmit int                  // tasks in the queue; 0 for any number
	paused    bool                 // no task starts
	broken    map[string]string    // what a command says instead of working
	vanish    func(shard int) bool // whether a task ends as it starts, without a word
	arrays    []map[string]string  // the options of each; its id is its position from 1
	tasks     []*fakeTask
	peak      int // the most tasks that ran at once
	running   sync.WaitGroup
}

type fakeTask struct {
	job, index, shard int
	dir               string
	stop              context.CancelFunc // nil while it waits
}

func newFake(t *testing.T) (bench, *fake) {
	if runtime.GOOS == "windows" {
		t.Skip("Slurm has no client for Windows")
	}
	b, f := newBench(t), &fake{arraySize: 1001, broken: map[string]string{}}
	b.Write("bin/sbatch", "") // only to be found
	if err := os.Chmod("bin/sbatch", 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", b.Dir+"/bin")
	original := *slurm.Command
	*slurm.Command = f.command
	t.Cleanup(func() {
		f.with(func() { f.cancel(func(*fakeTask) bool { return true }) })
		f.running.Wait()
		*slurm.Command = original
	})
	return b, f
}

// with runs change under the lock, and starts what can start.
func (f *fake) with(change func()) {
	f.Lock()
	defer f.Unlock()
	change()
	for _, t := range f.tasks {
		options := f.arrays[t.job-1]
		_, limit, _ := strings.Cut(options["array"], "%")
		awaited := func(o *fakeTask) bool {
			return slices.Contains(strings.Split(options["dependency"], ":"), strconv.Itoa(o.job))
		}
		sibling := func(o *fakeTask) bool { return o.job == t.job && o.stop != nil }
		if !f.paused && t.stop == nil && f.count(awaited) == 0 && strconv.Itoa(f.count(sibling)) != limit {
			f.launch(t)
		}
	}
	f.peak = max(f.peak, f.count(func(t *fakeTask) bool { return t.stop != nil }))
}

func (f *fake) count(match func(*fakeTask) bool) (n int) {
	for _, t := range f.tasks {
		if match(t) {
			n++
		}
	}
	return n
}

func (f *fake) queued() (n int) {
	f.with(func() { n = len(f.tasks) })
	return n
}

func (f *fake) launch(t *fakeTask) {
	var ctx context.Context
	ctx, t.stop = context.WithCancel(context.Background())
	options, vanish := f.arrays[t.job-1], f.vanish != nil && f.vanish(t.shard)
	path := strings.NewReplacer("%A", fmt.Sprint(t.job), "%j", fmt.Sprint(t.job), "%a", fmt.Sprint(t.index)).Replace(options["output"])
	f.running.Go(func() {
		if log, err := os.Create(path); err == nil {
			if !vanish {
				cli.Run(ctx, io.Discard, log, []string{"run", fmt.Sprint("--slurm-task=", t.shard), t.dir}, gated)
			}
			_ = log.Close()
		}
		f.with(func() { f.tasks = slices.DeleteFunc(f.tasks, func(o *fakeTask) bool { return o == t }) })
	})
}

func (f *fake) cancel(match func(*fakeTask) bool) {
	f.tasks = slices.DeleteFunc(f.tasks, func(t *fakeTask) bool {
		if match(t) && t.stop != nil {
			t.stop()
		}
		return match(t) && t.stop == nil
	})
}

func (f *fake) command(_ context.Context, name string, args ...string) (out string, err error) {
	options := map[string]string{}
	for _, arg := range args {
		if option, ok := strings.CutPrefix(arg, "--"); ok {
			key, value, _ := strings.Cut(option, "=")
			options[key] = value
		}
	}
	f.with(func() {
		switch {
		case f.broken[name] != "":
			err = errors.New(f.broken[name])
		case name == "sbatch":
			out, err = f.sbatch(options, args[len(args)-2], args[len(args)-1])
		case name == "scontrol":
			out = fmt.Sprintf("ClusterName = fake\nMaxArraySize            = %d\n", f.arraySize)
		case name == "scancel":
			f.cancel(func(t *fakeTask) bool { return f.arrays[t.job-1]["job-name"] == options["name"] })
		case name == "squeue":
			out = "CLUSTER: fake\nanother job|900|1|RUNNING|None\n"
			for _, t := range f.tasks {
				index, state := fmt.Sprint(t.index), "RUNNING|None"
				if f.arraySize == 0 {
					index = "N/A"
				}
				if t.stop == nil {
					state = "PENDING|Priority"
				}
				out += fmt.Sprintf("%s|%d|%s|%s\n", f.arrays[t.job-1]["job-name"], t.job, index, state)
			}
		}
	})
	return out, err
}

func (f *fake) sbatch(options map[string]string, dir, offset string) (string, error) {
	base, _ := strconv.Atoi(offset)
	list, _, _ := strings.Cut(options["array"], "%")
	var added []*fakeTask
	for span := range strings.SplitSeq(list, ",") {
		var from, to int
		_, _ = fmt.Sscanf(span, "%d-%d", &from, &to) // either may be absent
		if list != "" && max(from, to) >= f.arraySize {
			return "", errors.New("sbatch: error: Batch job submission failed: Invalid job array specification")
		}
		for i := from; i <= max(from, to); i++ {
			added = append(added, &fakeTask{job: len(f.arrays) + 1, index: i, shard: base + i, dir: dir})
		}
	}
	if f.maxSubmit > 0 && len(f.tasks)+len(added) > f.maxSubmit {
		return "", errors.New("sbatch: error: QOSMaxSubmitJobPerUserLimit")
	}
	f.arrays, f.tasks = append(f.arrays, options), append(f.tasks, added...)
	return fmt.Sprintf("%d;fake\n", len(f.arrays)), nil
}
