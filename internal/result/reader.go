package result

import (
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/sinks/parquet"
)

// Reader reads one table. Complex columns come whole: z, not z_re and z_im.
type Reader struct {
	*Meta
	Path string
	file *parquet.Reader
}

// Open checks that path is a table that this build can read.
func Open(path string) (*Reader, error) {
	file, err := parquet.Open(path)
	if err != nil {
		return nil, err
	}
	meta, err := decodeMeta(file.Metadata())
	if err == nil {
		err = checkColumns(meta, file.Schema())
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("%s: %w", path, err), file.Close())
	}
	return &Reader{meta, path, file}, nil
}

// checkColumns catches a file that another tool rewrote with the metadata kept.
func checkColumns(meta *Meta, schema *arrow.Schema) error {
	needed := []string{"method"}
	if meta.Table != "convergence" {
		needed = append(needed, "point", "abs_err", "rel_err", "time_ns", "status", "message")
	}
	for _, name := range needed {
		if meta.Column(name) == nil {
			return fmt.Errorf("its metadata is damaged: it lists no column %s", name)
		}
	}
	for _, c := range meta.Columns {
		for _, name := range c.Stored() {
			found, _ := schema.FieldsByName(name)
			if len(found) != 1 || !sameType(found[0].Type, arrowTypes[c.Kind]) {
				return fmt.Errorf("it has been changed since runexp wrote it: it has no %s column %s", c.Kind, name)
			}
		}
	}
	return nil
}

func sameType(a, b arrow.DataType) bool {
	if list, ok := a.(*arrow.ListType); ok && list.Elem().ID() != arrow.FLOAT64 {
		return false
	}
	return b != nil && a.ID() == b.ID()
}

// Close closes the file. Nothing was written, so nothing can fail.
func (r *Reader) Close() { _ = r.file.Close() }

// Rows returns the number of rows.
func (r *Reader) Rows() int64 { return r.file.Rows() }

// Frames yields the table in pieces of at most size rows, with those of the named
// columns that it has, or with all for nil. An error is the last thing yielded.
func (r *Reader) Frames(names []string, size int) iter.Seq2[*frame.Frame, error] {
	columns := r.pick(names)
	var stored []string
	for _, c := range columns {
		stored = append(stored, c.Stored()...)
	}
	return func(yield func(*frame.Frame, error) bool) {
		for rec, err := range r.file.Records(stored, size) {
			if err != nil {
				yield(nil, err)
				return
			}
			if !yield(fromRecord(columns, rec), nil) {
				return
			}
		}
	}
}

func (r *Reader) pick(names []string) []study.Column {
	return slices.DeleteFunc(slices.Clone(r.Columns), func(c study.Column) bool {
		return names != nil && !slices.Contains(names, c.Name)
	})
}

// Piece is a good size for Frames.
const Piece = 1 << 15

// ReadAll returns in one frame what Frames yields.
func (r *Reader) ReadAll(names []string) (*frame.Frame, error) {
	all := &frame.Frame{}
	for _, c := range r.pick(names) {
		all.Put(c.Name, frame.New(c.Kind, 0))
	}
	for f, err := range r.Frames(names, Piece) {
		if err != nil {
			return nil, err
		}
		all.Append(f)
	}
	return all, nil
}

// Row returns row i alone, counting from 0.
func (r *Reader) Row(names []string, i int64) (*frame.Frame, error) {
	for f, err := range r.Frames(names, Piece) {
		if err != nil {
			return nil, err
		}
		if i < int64(f.Rows) {
			return f.Slice(int(i), int(i)+1), nil
		}
		i -= int64(f.Rows)
	}
	return nil, fmt.Errorf("%s has no such row", r.Path)
}
