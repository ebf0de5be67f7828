package runner

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/runexp/runexp/internal/finish"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/journal"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// piece is the finished rows of some consecutive points.
type piece struct {
	Seq    int64
	Points int
	Rows   *frame.Frame
	block  result.Block
}

// checkpoint says that the partial table's row groups 0 to Index hold Written points.
type checkpoint struct {
	result.Checkpoint
	Index   int
	Written int64
}

// The journal's records. The meaning comes first.
const (
	meaningRecord = iota
	checkpointRecord
	piecesRecord
)

// store keeps finished work safe: in the partial table, a row group at a time, and
// in the journal if it has waited a while for that. A fast sweep fills its groups
// so soon that its rows are written only once.
type store struct {
	place     result.Place
	table     *result.Writer
	groups    int
	written   int64
	recovered []*piece
	opened    time.Time

	mu           sync.Mutex
	journal      *journal.Journal
	older, newer []*piece // unsaved: those finished before the last save, and since
	saved        bool     // whether the journal holds any work
}

// checkpointing is false only in the benchmark that measures what it costs.
var checkpointing = true

func (r *run) openStore() (_ *store, err error) {
	s := &store{place: r.place, opened: time.Now()}
	if s.journal, err = journal.Open(r.place.Work("journal")); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			err = errors.Join(err, s.close())
		}
	}()
	meaning := maps.Clone(r.meta.Meaning)
	meaning["the processor's vector path"], meaning["the use of --reuse"] = r.meta.Vector, r.reusing
	checkpoints, changed, err := s.replay(meaning)
	if r.opts.Fresh || err != nil || changed != nil {
		if s.saved && !r.opts.Fresh && changed != nil {
			r.notef("starting afresh: the unfinished run is discarded, because %s changed", strings.Join(changed, " and "))
		} else if s.saved && !r.opts.Fresh {
			r.notef("starting afresh: the unfinished run cannot be read (%v)", err)
		}
		checkpoints, s.saved = nil, false
	}
	if !s.saved {
		if err := errors.Join(s.journal.Clear(), s.journal.Append(meaningRecord, meaning)); err != nil {
			return nil, err
		}
	}
	from := make([]result.Checkpoint, len(checkpoints))
	for i, c := range checkpoints {
		from[i] = c.Checkpoint
	}
	if s.table, s.groups, err = result.Create(r.place.Work("partial"), &r.meta.Study, from); err != nil {
		return nil, err
	}
	if s.groups > 0 {
		s.written = checkpoints[s.groups-1].Written
	}
	if err := s.recover(); err != nil {
		return nil, err
	}
	done := int64(0)
	for _, d := range s.done() {
		done += d.end - d.seq
	}
	if done > 0 {
		r.notef("resuming: %d of %d points are already done (--fresh starts again)", done, r.total)
	}
	return s, nil
}

// replay returns the checkpoints, and what has changed since they were made.
func (s *store) replay(meaning map[string]string) (checkpoints []checkpoint, changed []string, err error) {
	var before map[string]string
	err = s.journal.Replay(func(tag byte, decode func(any) error) error {
		if tag == meaningRecord {
			return decode(&before)
		}
		s.saved = true
		var c checkpoint
		if tag != checkpointRecord {
			return nil
		}
		err := decode(&c)
		checkpoints = append(checkpoints[:min(c.Index, len(checkpoints))], c)
		return err
	})
	return checkpoints, study.Changed(before, meaning), err
}

// recover loads the saved pieces that the partial table lacks.
func (s *store) recover() error {
	var all []*piece
	err := s.journal.Replay(func(tag byte, decode func(any) error) error {
		var pieces []*piece
		if tag != piecesRecord {
			return nil
		}
		err := decode(&pieces)
		all = append(all, slices.DeleteFunc(pieces, func(p *piece) bool { return p.Seq < s.written })...)
		return err
	})
	slices.SortFunc(all, func(a, b *piece) int { return cmp.Compare(a.Seq, b.Seq) })
	end := s.written
	for _, p := range all {
		if p.Seq >= end { // two runs may have cut the same points differently
			s.recovered, end = append(s.recovered, p), p.Seq+int64(p.Points)
		}
	}
	return err
}

// done lists what earlier runs finished.
func (s *store) done() []stretch {
	done := []stretch{{0, s.written}}
	for _, p := range s.recovered {
		done = append(done, stretch{p.Seq, p.Seq + int64(p.Points)})
	}
	return done
}

// hold notes a finished piece, to be saved unless its row group ends soon.
func (s *store) hold(p *piece) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if checkpointing {
		s.newer = append(s.newer, p)
	}
}

// write adds the next piece to the partial table.
func (s *store) write(p *piece) error {
	end, err := s.table.Write(p.block)
	p.block = result.Block{}
	if s.written += int64(p.Points); end == nil || err != nil || !checkpointing {
		return err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.journal.Append(checkpointRecord, checkpoint{*end, s.groups, s.written}); err != nil {
		return err
	}
	s.groups, s.saved = s.groups+1, true
	safe := func(p *piece) bool { return p.Seq < s.written }
	s.older, s.newer = slices.DeleteFunc(s.older, safe), slices.DeleteFunc(s.newer, safe)
	return nil
}

// save journals the pieces that were already waiting at the last call, or all.
func (s *store) save(all bool) error {
	s.mu.Lock()
	if all {
		s.older, s.newer = append(s.older, s.newer...), nil
	}
	pieces := len(s.older)
	if pieces > 0 {
		if err := s.journal.Append(piecesRecord, s.older); err != nil {
			s.mu.Unlock()
			return err
		}
	}
	s.older, s.newer, s.saved = s.newer, nil, s.saved || pieces > 0
	s.mu.Unlock()
	if pieces == 0 {
		return nil
	}
	return s.journal.Sync()
}

// publish ends the table, puts it in place and clears the work away.
func (s *store) publish(meta result.Meta) error {
	meta.Seconds = time.Since(s.opened).Seconds()
	if err := s.table.Finish(meta); err != nil {
		return err
	}
	if err := finish.Publish(s.place, s.place.Work("partial")); err != nil {
		return err
	}
	return errors.Join(s.close(), os.Remove(s.place.Work("journal")))
}

// suspend keeps all that is finished for the next run.
func (s *store) suspend() error {
	if s.journal == nil {
		return nil
	}
	if s.save(true) != nil && s.groups == 0 {
		// The disk is full, and the partial table holds nothing that a checkpoint vouches for.
		_ = os.Truncate(s.place.Work("partial"), 0)
	}
	err := s.save(true)
	_ = s.close() // whatever this reports has been reported
	if !s.saved {
		_, _ = os.Remove(s.place.Work("partial")), os.Remove(s.place.Work("journal"))
	}
	if err != nil {
		return fmt.Errorf("the last second of work could not be kept: %w", err)
	}
	return nil
}

func (s *store) close() error {
	err := s.journal.Close()
	if s.journal = nil; s.table != nil {
		err = errors.Join(err, s.table.Close())
	}
	return err
}
