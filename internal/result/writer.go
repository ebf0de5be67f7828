package result

import (
	"errors"
	"os"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/sinks/parquet"
)

// Writer streams one table into a file that has no footer until Finish.
type Writer struct {
	Summary Summary

	file    *os.File
	table   *parquet.Writer
	columns []study.Column
	params  []string
	syncing chan error // holds a token while no background sync runs
}

// Checkpoint is the state of a Writer at the end of a row group.
type Checkpoint struct {
	Group   []byte
	Summary Summary
}

// Create starts a table at path, or continues the one there from the last of the
// checkpoints that still holds. It returns how many of them hold.
func Create(path string, s *study.Study, from []Checkpoint) (w *Writer, kept int, err error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, 0, err
	}
	groups := make([][]byte, len(from))
	for i, c := range from {
		groups[i] = c.Group
	}
	w = &Writer{file: file, columns: s.Columns, params: s.Names(study.Param), syncing: make(chan error, 1)}
	if w.table, kept, err = parquet.Continue(file, schemaOf(s.Columns), groups); err != nil {
		return nil, 0, errors.Join(err, file.Close())
	}
	if kept > 0 {
		w.Summary = from[kept-1].Summary
	}
	w.syncing <- nil
	return w, kept, nil
}

// Block is some rows, ready to be written.
type Block struct {
	record   arrow.Record
	summary  Summary
	borrowed []*[]float64
}

// spare holds the large buffers of written blocks. They are still in the
// processor's cache, which fresh memory is not.
var spare = sync.Pool{New: func() any { return new([]float64) }}

func (b *Block) space(floats int) []float64 {
	if floats < 1<<12 {
		return make([]float64, floats)
	}
	buffer := spare.Get().(*[]float64)
	*buffer, b.borrowed = slices.Grow((*buffer)[:0], floats), append(b.borrowed, buffer)
	return (*buffer)[:floats]
}

// Prepare does the part of writing f that any goroutine can do.
func (w *Writer) Prepare(f *frame.Frame) Block {
	b := Block{summary: summarize(f, w.params)}
	b.record = toRecord(w.columns, f, b.space)
	return b
}

// Write adds rows, and uses b up. If they end a row group it returns a checkpoint, which is
// valid until the next Write.
func (w *Writer) Write(b Block) (*Checkpoint, error) {
	w.Summary.add(b.summary)
	group, err := w.table.Write(b.record)
	for _, buffer := range b.borrowed {
		spare.Put(buffer)
	}
	if group == nil {
		return nil, err
	}
	// Flushing to disk as we go leaves little for Finish to wait for.
	select {
	case err = <-w.syncing:
		go func(earlier error) { w.syncing <- errors.Join(earlier, w.file.Sync()) }(err)
	default:
	}
	return &Checkpoint{group, w.Summary}, err
}

// Finish makes the file a whole table on disk, with meta and the summary.
func (w *Writer) Finish(meta Meta) error {
	if meta.Table != "convergence" {
		meta.Summary = w.Summary
	}
	pairs, err := meta.encode()
	if err == nil {
		err = w.table.Close(pairs)
	}
	if err == nil {
		err = w.file.Sync()
	}
	return errors.Join(err, w.Close())
}

// Close releases the file, finished or not. A second call does nothing.
func (w *Writer) Close() error {
	if w.file == nil {
		return nil
	}
	err := errors.Join(<-w.syncing, w.file.Close())
	w.file = nil
	return err
}

// WriteFile writes the whole table f, whose columns meta describes, to path.
func WriteFile(path string, meta Meta, f *frame.Frame) error {
	w, _, err := Create(path, &meta.Study, nil)
	if err != nil {
		return err
	}
	for from := 0; from < f.Rows; from += Piece {
		if _, err := w.Write(w.Prepare(f.Slice(from, min(from+Piece, f.Rows)))); err != nil {
			return errors.Join(err, w.Close())
		}
	}
	return w.Finish(meta)
}
