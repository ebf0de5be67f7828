// Package parquet moves Arrow records into and out of Parquet files.
//
// Arrow writes the pages, their compression and the footer. The values inside a
// page are laid out here, for two things that Arrow's record writer cannot do: a
// column that is constant or null costs nothing a row, and a file that was cut
// short can be continued from its last whole row group.
package parquet

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"io"
	"maps"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	pq "github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/metadata"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

const (
	magic = "PAR1"
	// Most pages are stored bare, so the footer has a checksum of all before it. Another
	// tool that rewrites the file may copy that, but puts its own name in createdBy.
	checksumKey = "runexp.checksum"
	createdBy   = pq.DefaultCreatedBy + " (build runexp)"
	// A row group ends at this many rows or bytes of text, which bounds memory.
	groupRows      = 1 << 17
	groupTextBytes = 16 << 20
)

// Writer streams records into one Parquet file.
type Writer struct {
	out    *output
	schema *schema.Schema
	chunks []*chunk
	rows   int // in the open row group
	groups []*metadata.FileMetaData
	pages  pageEncoder
}

// NewWriter starts a file with the given fields, whose types are int64, float64,
// bool, string or a nullable list of float64.
func NewWriter(w io.Writer, fields *arrow.Schema) (*Writer, error) {
	out := &Writer{out: &output{w: bufio.NewWriterSize(w, 1<<16)}}
	for _, f := range fields.Fields() {
		switch f.Type.ID() {
		case arrow.INT64, arrow.FLOAT64, arrow.BOOL, arrow.STRING:
		default:
			if !arrow.TypeEqual(f.Type, arrow.ListOf(arrow.PrimitiveTypes.Float64)) || !f.Nullable {
				return nil, fmt.Errorf("column %s: cannot write the type %s", f.Name, f.Type)
			}
		}
		out.chunks = append(out.chunks, &chunk{typ: f.Type.ID(), required: !f.Nullable})
	}
	var err error
	if out.schema, err = pqarrow.ToParquet(fields, pq.NewWriterProperties(), pqarrow.DefaultWriterProps()); err != nil {
		return nil, err
	}
	_, err = out.out.Write([]byte(magic))
	return out, err
}

// Write adds a record, whose columns are those of the file. Any of them may be
// run-end encoded, and strings may be dictionary encoded. When the record ends
// a row group, Write returns a checkpoint for [Continue].
func (w *Writer) Write(rec arrow.Record) (checkpoint []byte, err error) {
	if int(rec.NumCols()) != len(w.chunks) {
		return nil, fmt.Errorf("a record has %d columns, the file %d", rec.NumCols(), len(w.chunks))
	}
	text := 0
	for i, c := range w.chunks {
		if err := c.add(rec.Column(i)); err != nil {
			return nil, fmt.Errorf("column %s: %w", rec.ColumnName(i), err)
		}
		text += len(c.textPage)
	}
	if w.rows += int(rec.NumRows()); w.rows < groupRows && text < groupTextBytes {
		return nil, nil
	}
	return w.endGroup()
}

func (w *Writer) endGroup() ([]byte, error) {
	options := []pq.WriterProperty{}
	for i, c := range w.chunks {
		w.pages.encode(c)
		path := w.schema.Column(i).Path()
		options = append(options, pq.WithCompressionFor(path, c.page.codec))
		if c.page.encoding == pq.Encodings.DeltaBinaryPacked {
			options = append(options, pq.WithEncodingFor(path, c.page.encoding))
		}
	}
	// Each group gets a footer of its own, which is what a checkpoint stores.
	builder := metadata.NewFileMetadataBuilder(w.schema, pq.NewWriterProperties(options...), nil)
	group := builder.AppendRowGroup()
	group.SetNumRows(w.rows)
	size := 0
	for i, c := range w.chunks {
		size += len(c.page.dictionary) + len(c.page.levels) + len(c.page.values)
		if err := w.pages.write(w.out, c, group.NextColumnChunk(), i); err != nil {
			return nil, w.out.explain(err)
		}
		c.reset()
	}
	if err := group.Finish(int64(size), int16(min(len(w.groups), 1<<15-1))); err != nil {
		return nil, err
	}
	footer, err := builder.Finish()
	if err != nil {
		return nil, err
	}
	if err := w.out.w.Flush(); err != nil {
		return nil, err
	}
	checkpoint := bytes.NewBuffer(binary.LittleEndian.AppendUint32(binary.LittleEndian.AppendUint64(nil, uint64(w.out.at)), w.out.sum))
	if _, err := footer.WriteTo(checkpoint, nil); err != nil {
		return nil, err
	}
	w.keep(footer)
	w.rows = 0
	return checkpoint.Bytes(), nil
}

// keep holds on to a group's footer without its copy of the schema.
func (w *Writer) keep(footer *metadata.FileMetaData) {
	footer.Schema, footer.FileMetaData.Schema = w.schema, nil
	w.groups = append(w.groups, footer)
}

// Close writes the last rows and the footer, with the given metadata. It does
// not close the underlying writer.
func (w *Writer) Close(meta map[string]string) error {
	if w.rows > 0 {
		if _, err := w.endGroup(); err != nil {
			return err
		}
	}
	pairs := metadata.NewKeyValueMetadata()
	for _, key := range slices.Sorted(maps.Keys(meta)) {
		if err := pairs.Append(key, meta[key]); err != nil {
			return fmt.Errorf("metadata %s: %w", key, err)
		}
	}
	if err := pairs.Append(checksumKey, w.out.checksum()); err != nil {
		return err
	}
	footer, err := metadata.NewFileMetadataBuilder(w.schema, pq.NewWriterProperties(pq.WithCreatedBy(createdBy)), pairs).Finish()
	if err != nil {
		return err
	}
	for _, g := range w.groups {
		footer.RowGroups = append(footer.RowGroups, g.RowGroups...)
		footer.NumRows += g.NumRows
	}
	size, err := footer.WriteTo(w.out, nil)
	if err != nil {
		return w.out.explain(err)
	}
	if _, err := w.out.Write(append(binary.LittleEndian.AppendUint32(nil, uint32(size)), magic...)); err != nil {
		return err
	}
	return w.out.w.Flush()
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// output tracks the position and checksum of what has been written.
type output struct {
	w   *bufio.Writer
	at  int64
	sum uint32
}

// checksum is the length and the CRC-32C of what has been written.
func (o *output) checksum() string { return fmt.Sprintf("%d %08x", o.at, o.sum) }

func (o *output) Tell() int64 { return o.at }

func (o *output) Write(p []byte) (int, error) {
	n, err := o.w.Write(p)
	o.at += int64(n)
	o.sum = crc32.Update(o.sum, castagnoli, p[:n])
	return n, err
}

// explain prefers the system's own error to Thrift's account of it.
func (o *output) explain(err error) error {
	if cause := o.w.Flush(); cause != nil {
		return cause
	}
	return err
}
