package slurm

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"math"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/runexp/runexp/internal/provenance"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/runner"
	"github.com/runexp/runexp/spec"
)

// noteEvery spares a shared file system the writes of a thousand tasks.
const noteEvery = 3 * time.Second

// Task is what the batch script runs: one shard of the order in dir. builtin holds
// the data files of the built-in experiments. Failed points are rows, not an error.
func Task(ctx context.Context, dir string, shard int, known []*methods.Method, builtin fs.ReadFileFS, notice func(string)) (err error) {
	f, o := folder(dir), &order{}
	var n note
	write := func() { _ = f.save(noteFile(shard), n) } // the work matters more than the word of it
	defer func() {
		n.Stopped, n.Failed = err != nil, err != nil && ctx.Err() == nil
		write()
	}()
	if err := f.load(orderFile, o); err != nil {
		return fmt.Errorf("the submitted experiment cannot be read: %w", err)
	}
	notice(fmt.Sprintf("%s: shard %d of %d on %s", o.Name, shard, o.Shards, provenance.Host()))
	place := f.place(o, shard)
	if o.finished(place) != nil {
		return nil // Slurm requeued the task at its very end
	}
	exp, err := f.restore(o, known, builtin)
	if err != nil {
		return err
	}
	makePatient(exp.Plan())
	cpus, _ := strconv.Atoi(os.Getenv("SLURM_CPUS_PER_TASK"))
	var written time.Time
	_, err = runner.Run(ctx, exp, runner.Options{
		Out: place.Dir, Shard: shard, Shards: o.Shards, Jobs: cmp.Or(o.Jobs, cpus, 1), Reuse: o.Reuse, FailFast: o.FailFast,
		Notice: notice,
		Progress: func(done, _ int64) {
			if n.Done = done; time.Since(written) >= noteEvery {
				write()
				written = time.Now()
			}
		},
	})
	return err
}

// restore rebuilds the experiment as it was submitted. A user's program cannot be
// copied as the rest is, so it must not have changed.
func (f folder) restore(o *order, known []*methods.Method, builtin fs.ReadFileFS) (*spec.Experiment, error) {
	read := func(path string) ([]byte, error) {
		if data, small := o.Data[path]; small {
			return data, nil
		} else if o.Folder == "" {
			return builtin.ReadFile(path)
		}
		return os.ReadFile(f.path(dataDir, o.Hashes[path]))
	}
	exp, err := spec.Parse(o.SpecFile, o.Folder, []byte(o.Spec), spec.Options{Methods: known, Set: o.Overrides, MaxPoints: math.MaxInt64, ReadFile: read})
	if err != nil {
		return nil, err
	}
	if changed := study.Changed(o.Meaning, meaning(exp.Plan())); changed != nil {
		return nil, fmt.Errorf("%s is not what was submitted: it has changed since, or is different on this node", strings.Join(changed, " and "))
	}
	return exp, nil
}
