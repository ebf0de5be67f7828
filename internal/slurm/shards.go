package slurm

import (
	"context"
	"errors"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/runexp/runexp/internal/merge"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/provenance"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// meaning is what this build records in the shards of p.
func meaning(p *plan.Plan) map[string]string {
	m := maps.Clone(p.Meaning)
	m[study.MeansBuild] = provenance.Build()
	return m
}

// finished returns the metadata of the shard at place, if that is whole and of this order.
func (o *order) finished(place result.Place) *result.Meta {
	r, err := result.Open(place.Path())
	if err != nil {
		return nil
	}
	r.Close()
	if r.Shard != place.Shard || study.Changed(r.Meaning, o.Meaning) != nil || (r.Column("reused") != nil) != o.Reuse {
		return nil
	}
	return r.Meta
}

// shard is what the submitter knows of one.
type shard struct {
	start    string      // of its file; empty until it is done
	rejected fs.FileInfo // of a stale or damaged file, which need not be read again
	last     *task       // its latest task, until that is seen to be lost
	points   int64       // the most that a task has reported
	credited int64       // points, at the latest loss
	losses   int
	futile   int // the losses in a row that brought no new point
}

func (s *shard) done() bool { return s.start != "" }

// scan finds the shards that are newly done. Listing the folder, unlike asking for
// each name, also gets past what an NFS client remembers as missing.
func (r *run) scan() error {
	places, err := result.List(r.place(0).Dir)
	for _, p := range places {
		k := p.Shard.Index
		if k < 1 || k > r.Shards || p != r.place(k) || r.shard(k).done() {
			continue
		}
		s := r.shard(k)
		info, err := os.Stat(p.Path())
		if err != nil || s.rejected != nil && os.SameFile(info, s.rejected) && info.ModTime().Equal(s.rejected.ModTime()) {
			continue
		}
		if meta := r.finished(p); meta != nil {
			s.start = meta.Start
			r.done++
		} else {
			s.rejected = info
		}
	}
	return err
}

// rescan reads every shard again: one may have been removed or replaced in a long run.
func (r *run) rescan() error {
	r.done = 0
	for i := range r.shards {
		r.shards[i].start, r.shards[i].rejected = "", nil
	}
	return r.scan()
}

// discard removes the unfinished work on o's shards, and the finished shards too if asked.
func (r *run) discard(ctx context.Context, o *order, finished bool) error {
	for k := 1; k <= o.Shards; k++ {
		place := r.folder.place(o, k)
		paths := []string{place.Work("journal"), place.Work("partial")}
		if finished && o.finished(place) != nil {
			paths = append(paths, place.Path())
		}
		paths = slices.DeleteFunc(paths, func(path string) bool {
			_, err := os.Lstat(path)
			return err != nil
		})
		if len(paths) == 0 {
			continue
		}
		unlock, err := r.lock(ctx, place)
		if err != nil {
			return err
		}
		for _, path := range paths {
			if e := os.Remove(path); !errors.Is(e, fs.ErrNotExist) {
				err = errors.Join(err, e)
			}
		}
		if unlock(); err != nil {
			return err
		}
	}
	return nil
}

func (r *run) lock(ctx context.Context, place result.Place) (unlock func(), err error) {
	return place.Lock(ctx, func() { r.waitingFor(place) })
}

func (r *run) waitingFor(place result.Place) {
	r.notef("another run is writing %s; waiting for it", place.Path())
}

// merge joins the shards into the experiment's table.
func (r *run) merge(ctx context.Context) error {
	newest := 1
	for k := 2; k <= r.Shards; k++ {
		if r.shard(k).start > r.shard(newest).start {
			newest = k
		}
	}
	if err := r.restamp(ctx, r.place(newest)); err != nil {
		return err
	}
	set, err := merge.Open(r.place(0), r.Shards)
	if err != nil {
		return err
	}
	return set.Merge(ctx, func() { r.waitingFor(set.Place) })
}

// restamp gives a shard the text, checks and plots of this command's experiment, and
// its commit. These may differ from a task's though the rows do not, and the merged
// table takes them from the newest shard.
func (r *run) restamp(ctx context.Context, place result.Place) error {
	unlock, err := r.lock(ctx, place)
	if err != nil {
		return err
	}
	defer unlock()
	old, err := result.Open(place.Path())
	if err != nil {
		return err
	}
	defer old.Close()
	if old.Spec == r.Spec && slices.Equal(old.Overrides, r.Overrides) && old.Folder == r.Folder && old.SpecFile == r.SpecFile && old.GitCommit == r.GitCommit {
		return nil
	}
	meta, partial := *old.Meta, place.Work("restamped")
	meta.Study, meta.Origin, meta.GitCommit = r.plan.Study, r.Origin, r.GitCommit
	meta.Columns, meta.Meaning = old.Columns, old.Meaning
	w, _, err := result.Create(partial, &meta.Study, nil)
	if err != nil {
		return err
	}
	defer func() { _, _ = w.Close(), os.Remove(partial) }() // both fail harmlessly after success
	for rows, err := range old.Frames(nil, result.Piece) {
		if err == nil {
			_, err = w.Write(w.Prepare(rows))
		}
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
	}
	if err := w.Finish(meta); err != nil {
		return err
	}
	return os.Rename(partial, place.Path())
}
