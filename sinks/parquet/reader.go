package parquet

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
)

// ErrDamaged is wrapped by the errors for a file that is not whole Parquet.
var ErrDamaged = errors.New("not a Parquet file, or a truncated or damaged one")

// Reader streams the records of one Parquet file.
type Reader struct {
	file   *os.File
	arrow  *pqarrow.FileReader
	schema *arrow.Schema
	intact bool
}

// Open reads a file's footer.
func Open(path string) (*Reader, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	if info, err := f.Stat(); err == nil && info.IsDir() {
		return nil, errors.Join(fmt.Errorf("%s is a folder; name a .parquet file in it", path), f.Close())
	}
	r := &Reader{file: f}
	err = r.guarded(func() error {
		raw, err := file.NewParquetReader(f)
		if err != nil {
			return err
		}
		if r.arrow, err = pqarrow.NewFileReader(raw, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator); err != nil {
			return err
		}
		r.schema, err = r.arrow.Schema()
		return err
	})
	if err != nil {
		return nil, errors.Join(err, f.Close())
	}
	return r, nil
}

// guarded contains the panics with which Arrow meets damaged bytes.
func (r *Reader) guarded(read func() error) (err error) {
	defer func() {
		if p := recover(); p != nil {
			err = fmt.Errorf("%v", p)
		}
		if err != nil {
			err = fmt.Errorf("%s: %w (%s)", r.file.Name(), ErrDamaged, err.Error())
		}
	}()
	return read()
}

// verify checks the pages before Arrow sees them: on damaged ones it can give wrong
// numbers, or never return.
func (r *Reader) verify() error {
	if r.intact || r.arrow.ParquetReader().MetaData().GetCreatedBy() != createdBy {
		return nil
	}
	want, seen := r.Metadata()[checksumKey], &output{w: bufio.NewWriter(io.Discard)}
	length, _, _ := strings.Cut(want, " ")
	size, _ := strconv.ParseInt(length, 10, 64)
	if _, err := io.Copy(seen, io.NewSectionReader(r.file, 0, size)); err != nil {
		return err
	}
	if r.intact = seen.checksum() == want; !r.intact {
		return errors.New("its checksum is wrong")
	}
	return nil
}

// Close closes the file.
func (r *Reader) Close() error { return r.file.Close() }

// Schema returns the file's fields.
func (r *Reader) Schema() *arrow.Schema { return r.schema }

// Rows returns the number of rows.
func (r *Reader) Rows() int64 { return r.arrow.ParquetReader().NumRows() }

// Metadata returns the file's keys and values.
func (r *Reader) Metadata() map[string]string {
	meta := map[string]string{}
	for _, pair := range r.arrow.ParquetReader().MetaData().KeyValueMetadata() {
		meta[pair.Key] = pair.GetValue()
	}
	return meta
}

// Records yields the named columns, at most size rows at a time. An error is the
// last thing yielded.
func (r *Reader) Records(names []string, size int) iter.Seq2[arrow.Record, error] {
	return func(yield func(arrow.Record, error) bool) {
		fields, readers, err := r.columns(names)
		schema := arrow.NewSchema(fields, nil)
		for left := r.Rows(); left > 0 && err == nil; left -= int64(size) {
			var rec arrow.Record
			err = r.guarded(func() (err error) {
				rec, err = next(schema, readers, min(left, int64(size)))
				return err
			})
			if err == nil && !yield(rec, nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// columns opens a reader for each column. Arrow's record reader would run them
// on goroutines of its own, where a panic cannot be contained.
func (r *Reader) columns(names []string) (fields []arrow.Field, readers []*pqarrow.ColumnReader, err error) {
	if err := r.guarded(r.verify); err != nil {
		return nil, nil, err
	}
	for _, name := range names {
		found := r.schema.FieldIndices(name)
		if len(found) != 1 {
			return nil, nil, fmt.Errorf("%s has %d columns named %q", r.file.Name(), len(found), name)
		}
		err = r.guarded(func() error {
			reader, err := r.arrow.GetColumn(context.Background(), found[0])
			fields, readers = append(fields, r.schema.Field(found[0])), append(readers, reader)
			return err
		})
		if err != nil {
			return nil, nil, err
		}
	}
	return fields, readers, nil
}

func next(schema *arrow.Schema, readers []*pqarrow.ColumnReader, rows int64) (arrow.Record, error) {
	columns := make([]arrow.Array, len(readers))
	for i, reader := range readers {
		chunked, err := reader.NextBatch(rows)
		if err != nil {
			return nil, err
		}
		if int64(chunked.Len()) != rows {
			return nil, fmt.Errorf("column %s ends early", schema.Field(i).Name)
		}
		if columns[i] = chunked.Chunk(0); len(chunked.Chunks()) > 1 {
			if columns[i], err = array.Concatenate(chunked.Chunks(), memory.DefaultAllocator); err != nil {
				return nil, err
			}
		}
	}
	return array.NewRecord(schema, columns, rows), nil
}
