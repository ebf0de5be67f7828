package parquet

import (
	"bufio"
	"encoding/binary"
	"io"
	"os"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/parquet/metadata"
)

// Continue goes on with a file that a [Writer] left unfinished, given the
// checkpoints that it returned, in order. It keeps the leading row groups whose
// bytes are intact, drops what follows, and returns how many it kept.
func Continue(f *os.File, fields *arrow.Schema, checkpoints [][]byte) (w *Writer, kept int, err error) {
	if w, err = NewWriter(f, fields); err != nil {
		return nil, 0, err
	}
	const head = 12 // the end offset and the checksum come before the footer
	seen := &output{w: bufio.NewWriter(io.Discard)}
	for _, c := range checkpoints {
		if len(c) < head {
			break
		}
		end, sum := int64(binary.LittleEndian.Uint64(c)), binary.LittleEndian.Uint32(c[8:])
		if _, err := io.Copy(seen, io.NewSectionReader(f, seen.at, end-seen.at)); err != nil {
			return nil, 0, err
		}
		footer, err := metadata.NewFileMetaData(c[head:], nil)
		if err != nil || seen.at != end || seen.sum != sum || !footer.Schema.Equals(w.schema) {
			break
		}
		w.keep(footer)
		w.out.w.Reset(f) // the magic number is there already
		w.out.at, w.out.sum = end, sum
	}
	start := w.out.at - int64(w.out.w.Buffered())
	if err := f.Truncate(start); err != nil {
		return nil, 0, err
	}
	_, err = f.Seek(start, io.SeekStart)
	return w, len(w.groups), err
}
