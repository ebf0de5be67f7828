// Package runner evaluates an experiment's points in parallel and streams them, in
// order, into its result table. A run that is cut short goes on where it stopped.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"sync"
	"time"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/provenance"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/vector"
	"github.com/runexp/runexp/spec"
)

// Options are the settings of one run. The zero value is a plain run into "results".
type Options struct {
	Out  string // the output folder
	Jobs int    // points evaluated at once; 0 means one for each processor

	FailFast bool // stop at the first point that ends in error or timeout
	Fresh    bool // discard the progress of an unfinished run
	Reuse    bool // take matching rows from the last result

	// Shards, if not 0, parts the points into that many; this run does Shard, from 1.
	Shard, Shards int

	// Progress is told now and then how many points are done, and Notice of what
	// the user should know. Either may be nil. No two calls overlap.
	Progress func(done, total int64)
	Notice   func(text string)
}

// startLayout is RFC 3339 of a fixed width, so that the text sorts as the time does.
const startLayout = "2006-01-02T15:04:05.000000Z"

// run is what the jobs of one run share.
type run struct {
	*plan.Plan
	opts   Options
	meta   result.Meta
	place  result.Place
	cache  *eval.Cache
	memos  []memos // by part
	store  *store
	queue  *queue
	total  int64
	cursor *cursor
	// reusing identifies the result that rows are taken from, if any.
	reusing string
}

// Run evaluates exp and returns the path of its table. A point that fails is a
// row of that table, not an error. After an error any earlier table is untouched.
func Run(ctx context.Context, exp *spec.Experiment, opts Options) (path string, err error) {
	if opts.Jobs < 0 || opts.Shards < 0 || opts.Shard < min(1, opts.Shards) || opts.Shard > opts.Shards {
		return "", fmt.Errorf("cannot run shard %d of %d with %d jobs", opts.Shard, opts.Shards, opts.Jobs)
	}
	r := newRun(exp.Plan(), opts)
	commit := sync.OnceValue(func() string { return provenance.GitCommit(r.Folder) })
	go commit() // git takes longer than a small run
	unlock, err := r.place.Lock(ctx, func() { r.notef("another run is writing %s; waiting for it", r.place.Path()) })
	if err != nil {
		return "", err
	}
	defer unlock()
	if err := r.prepareMemos(); err != nil {
		return "", err
	}
	if r.store, err = r.openStore(); err != nil {
		return "", err
	}
	r.cursor.skip, r.queue = r.store.done(), newQueue(r)
	if r.Timing.Careful {
		err = r.measure(ctx)
	} else {
		err = r.sweep(ctx)
	}
	if err == nil {
		r.meta.GitCommit = commit()
		err = r.store.publish(r.meta)
	}
	if err != nil {
		return "", errors.Join(err, r.store.suspend())
	}
	return r.place.Path(), nil
}

func newRun(p *plan.Plan, opts Options) *run {
	opts.Jobs = cmp.Or(opts.Jobs, runtime.GOMAXPROCS(0))
	shard := result.Shard{Index: opts.Shard, Count: opts.Shards}
	r := &run{Plan: p, opts: opts, cache: &eval.Cache{}, cursor: &cursor{parts: p.Parts, shard: shard}}
	if p.Timing.Careful {
		r.opts.Jobs, r.cache = 1, nil
	}
	r.place = result.Place{Dir: cmp.Or(opts.Out, "results"), Name: p.Name, Shard: shard}
	r.meta = result.Meta{
		Study: p.Study, Origin: p.Origin, Table: "results", Shard: shard, Jobs: r.opts.Jobs, Timing: p.Timing.Mode(),
		Version: provenance.Version(), Build: provenance.Build(), GoVersion: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
		CPU: provenance.CPU(), Vector: vector.Path(), Host: provenance.Host(), Start: time.Now().UTC().Format(startLayout),
	}
	r.meta.Meaning = maps.Clone(p.Meaning)
	r.meta.Meaning[study.MeansBuild] = r.meta.Build
	r.meta.Columns = slices.Clone(p.Columns)
	if opts.Reuse {
		r.meta.Columns = append(r.meta.Columns, study.Column{Name: "reused", Kind: frame.Bool, Role: study.Own})
	}
	if opts.Shards > 0 {
		r.meta.Columns = append(r.meta.Columns, study.Column{Name: "host", Kind: frame.String, Role: study.Own})
	}
	r.total = total(p.Parts, shard)
	return r
}

func (r *run) notef(format string, args ...any) {
	if r.opts.Notice != nil {
		r.opts.Notice(fmt.Sprintf(format, args...))
	}
}

func (r *run) report() {
	if r.opts.Progress != nil {
		r.opts.Progress(r.queue.progress())
	}
}
