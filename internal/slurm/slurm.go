// Package slurm runs an experiment's shards as Slurm job arrays, and merges them.
//
// The submitter keeps nothing that it cannot learn again: the shard files say what is
// done, and squeue what is alive. So it may be killed at any moment, and run again.
package slurm

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/provenance"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

const (
	defaultShards = 16
	// killWait is a little longer than Slurm's default time from SIGTERM to SIGKILL.
	killWait = 40 * time.Second
	// exitWait is how long a submitter that is about to end waits for its tasks.
	exitWait = 10 * time.Second
)

// Options are the settings of one run. Those that the runner has too mean the same.
type Options struct {
	plan.Slurm
	Out                    string
	Jobs                   int // in each task; 0 means one for each of its processors
	Fresh, Reuse, FailFast bool

	Progress func(Progress) // may be nil
	Notice   func(text string)
}

// Progress is how far a run has come.
type Progress struct {
	Shards, Done, Running, Waiting int
	Reason                         string // why tasks wait, in Slurm's word
	Points, Total                  int64
}

// run is the submitter's state.
type run struct {
	*order
	settings plan.Slurm
	progress func(Progress)
	notice   func(string)

	plan   *plan.Plan
	points int64
	folder folder
	queue  queue

	shards    []shard
	done      int
	live      []task
	blind     bool // squeue failed when it was last asked
	resumed   bool // an earlier command began this run
	submitted bool // Slurm has taken a job of this run
	arraySize int
	said      map[string]bool
}

// Run has Slurm evaluate p, and returns the path of its table. If it ends early it
// cancels the jobs, and the finished work is kept for the next call.
func Run(ctx context.Context, p *plan.Plan, opts Options) (path string, err error) {
	r := &run{plan: p, settings: opts.Slurm, progress: opts.Progress, notice: opts.Notice, said: map[string]bool{}}
	r.order = &order{Origin: p.Origin, Name: p.Name, Jobs: opts.Jobs, Reuse: opts.Reuse, FailFast: opts.FailFast, GitCommit: provenance.GitCommit(p.Folder)}
	r.Meaning = meaning(p)
	for _, part := range p.Parts {
		if part.Points < 0 {
			r.points += part.Len()
		} else {
			r.points += part.Points
		}
	}
	if r.folder, err = locate(opts.Out, p.Name); err != nil {
		return "", err
	}
	r.queue = r.folder.queue()
	unlock, err := result.Place{Dir: string(r.folder), Name: "submitter"}.Lock(ctx, func() { r.waitingFor(r.place(0)) })
	if err != nil {
		return "", err
	}
	defer unlock()

	if err := r.attach(ctx, opts.Fresh); err != nil {
		return "", err
	}
	if err := r.watch(ctx); err != nil {
		r.abandon(ctx)
		return "", err
	}
	if err := r.merge(ctx); err != nil {
		return "", err
	}
	r.tidy(ctx)
	return result.Place{Dir: opts.Out, Name: p.Name}.Path(), nil
}

// locate gives the folder one absolute name, however out is spelt.
func locate(out, name string) (folder, error) {
	if err := os.MkdirAll(out, 0o777); err != nil {
		return "", err
	}
	dir, err := filepath.Abs(out)
	if err == nil {
		dir, err = filepath.EvalSymlinks(dir)
	}
	return folder(filepath.Join(dir, name+".slurm")), err
}

func (r *run) place(shard int) result.Place { return r.folder.place(r.order, shard) }

func (r *run) shard(k int) *shard { return &r.shards[k-1] }

func (r *run) notef(format string, args ...any) { r.notice(fmt.Sprintf(format, args...)) }

// once gives a notice only the first time that its topic comes up.
func (r *run) once(topic, format string, args ...any) {
	if !r.said[topic] {
		r.said[topic] = true
		r.notef(format, args...)
	}
}

// attach takes over the unfinished run in the folder if it means the same, or else
// ends it. Then it stages the order.
func (r *run) attach(ctx context.Context, fresh bool) error {
	old := &order{}
	unfinished := r.folder.load(orderFile, old) == nil
	changed := study.Changed(old.Meaning, r.Meaning)
	if old.Reuse != r.Reuse {
		changed = append(changed, "the use of --reuse")
	}
	count := max(defaultShards, r.settings.Throttle)
	if unfinished && changed == nil && !fresh {
		count = old.Shards
	}
	r.Shards = int(max(1, min(int64(cmp.Or(r.settings.Shards, count)), r.points)))
	if r.shards = make([]shard, r.Shards); changed == nil && old.Shards != r.Shards {
		changed = []string{"the number of shards"}
	}

	_ = r.folder.load(ledgerFile, &r.live) // without one, squeue is all there is
	r.look(ctx)
	if r.resumed = unfinished && changed == nil && !fresh; !r.resumed {
		if unfinished && !fresh {
			r.notef("starting afresh: the unfinished run is discarded, because %s changed", strings.Join(changed, " and "))
		}
		r.cancel(ctx, killWait)
		if err := cmp.Or(ctx.Err(), r.discard(ctx, old, fresh)); err != nil {
			return err
		}
		r.folder.clear()
		r.folder.remove(logsDir)
	}
	if fresh {
		if err := r.discard(ctx, r.order, true); err != nil {
			return err
		}
	}
	if err := cmp.Or(r.folder.stage(r.order), r.scan()); err != nil {
		return err
	}
	if r.submitted = len(r.live) > 0; r.submitted {
		r.notef("reattaching to job %s", jobs(r.live))
	}
	if r.done > 0 {
		r.notef("resuming: %d of %s done already (--fresh starts again)", r.done, render.Count(r.Shards, "shard"))
	}
	if r.arraySize = defaultArraySize; !r.blind { // or scontrol too would wait for a dead controller
		r.arraySize = maxArraySize(ctx)
	}
	return nil
}

// abandon ends a run early. A lost terminal is no wish to stop, so then the jobs go on.
func (r *run) abandon(ctx context.Context) {
	if cause := context.Cause(ctx); cause != nil && strings.HasPrefix(cause.Error(), syscall.SIGHUP.String()) {
		r.notef("job %s goes on", jobs(r.live))
		return
	}
	r.cancel(context.WithoutCancel(ctx), exitWait)
	r.record()
	switch {
	case len(r.live) > 0:
	case r.submitted || r.resumed:
		r.folder.remove(programFile, dataDir) // they are large, and the next command brings its own
	default:
		r.folder.clear()
	}
}

// tidy follows a merge. The table has all that the shards had, and the next run must
// not take them for its own work.
func (r *run) tidy(ctx context.Context) {
	r.drain(ctx, exitWait)
	ctx = context.WithoutCancel(ctx)
	r.cancel(ctx, exitWait)
	if err := r.discard(ctx, r.order, true); err != nil {
		r.notef("the shards stay: %v", err)
	}
	r.folder.clear()
}
