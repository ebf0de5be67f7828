package merge

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"os"
	"slices"
	"sort"

	"github.com/runexp/runexp/internal/finish"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
)

// Merge streams the shards' rows, in point order, into the table at s.Place. The
// shards stay. waiting is called if another process is writing there.
func (s *Set) Merge(ctx context.Context, waiting func()) (err error) {
	unlock, err := s.Place.Lock(ctx, waiting)
	if err != nil {
		return err
	}
	defer unlock()
	streams := make([]*stream, len(s.shards))
	for i := range streams {
		r, err := result.Open(s.path(i + 1))
		if err != nil {
			return err
		}
		defer r.Close()
		r.Data = nil
		next, stop := iter.Pull2(r.Frames(nil, max(256, result.Piece/len(streams))))
		defer stop()
		streams[i] = &stream{next: next}
	}
	// Not the runner's partial table: an unfinished run of the whole may be waiting there.
	meta, partial := s.meta(), s.Place.Work("merging")
	w, _, err := result.Create(partial, &meta.Study, nil)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_, _ = w.Close(), os.Remove(partial)
		}
	}()
	if err := interleave(ctx, streams, w); err != nil {
		return err
	}
	if err := w.Finish(meta); err != nil {
		return err
	}
	return finish.Publish(s.Place, partial)
}

// interleave writes one stretch of point numbers after another.
func interleave(ctx context.Context, streams []*stream, w *result.Writer) error {
	for last := int64(-1); ctx.Err() == nil; {
		var all frame.Frame
		for _, s := range streams {
			if err := s.take(&all, last+result.Piece); err != nil {
				return err
			}
		}
		if all.Rows == 0 {
			if slices.ContainsFunc(streams, func(s *stream) bool { return s.rows != nil }) {
				return gap(last + 1)
			}
			return nil
		}
		points, order := all.Column("point").Ints, make([]int, all.Rows)
		for i := range order {
			order[i] = i
		}
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(points[a], points[b]), a-b) })
		for _, i := range order {
			if points[i] > last+1 {
				return gap(last + 1)
			}
			last = points[i]
		}
		if _, err := w.Write(w.Prepare(all.Take(order))); err != nil {
			return err
		}
	}
	return ctx.Err()
}

func gap(point int64) error {
	return fmt.Errorf("no shard has point %d: the shards do not belong together", point)
}

// stream is a shard being read.
type stream struct {
	next func() (*frame.Frame, error, bool)
	rows *frame.Frame // read and not yet taken; nil at the start and at the end
}

// take appends the rows up to the point last.
func (s *stream) take(to *frame.Frame, last int64) error {
	for {
		if s.rows == nil {
			var err error
			if s.rows, err, _ = s.next(); s.rows == nil {
				return err
			}
		}
		points := s.rows.Column("point").Ints
		n := sort.Search(len(points), func(i int) bool { return points[i] > last })
		if to.Append(s.rows.Slice(0, n)); n < s.rows.Rows {
			s.rows = s.rows.Slice(n, s.rows.Rows)
			return nil
		}
		s.rows = nil
	}
}
