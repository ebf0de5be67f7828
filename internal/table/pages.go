package table

import (
	"encoding/binary"
	"errors"
	"math/bits"
	"slices"
	"sync"

	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
	"github.com/pierrec/lz4/v4"
)

// The format's numbers for what this version of the library does not read.
const (
	lz4Raw          compress.Compression = 7
	byteStreamSplit parquet.Encoding     = 9
)

func init() { compress.RegisterCodec(lz4Raw, lz4Decoder{}) }

// lz4Decoder is a codec that only decodes.
type lz4Decoder struct{ compress.Codec }

func (lz4Decoder) Decode(dst, src []byte) []byte {
	n, err := lz4.UncompressBlock(src, dst)
	if err != nil {
		panic(err) // as the library's own codecs do
	}
	return dst[:n]
}

// mendedPages stands between a column's pages and the library's decoder, which
// loops for ever on a page that holds less than it says. Its progress follows the
// definition levels, so every page is given levels that are known to be complete.
type mendedPages struct {
	file.PageReader
	column *schema.Column
	page   file.Page
	err    error
}

// openChunk returns a reader for which a value's definition level is defined(c).
func openChunk(pages file.PageReader, c *schema.Column) file.ColumnChunkReader {
	mended := &mendedPages{PageReader: pages, column: c}
	pool := &sync.Pool{New: func() any { return memory.NewResizableBuffer(memory.DefaultAllocator) }}
	optional := schema.NewColumn(c.SchemaNode().(*schema.PrimitiveNode), defined(c), 0)
	return file.NewColumnReader(optional, mended, memory.DefaultAllocator, pool)
}

func defined(c *schema.Column) int16 { return max(c.MaxDefinitionLevel(), 1) }

func (m *mendedPages) Page() file.Page { return m.page }

func (m *mendedPages) Err() error { return errors.Join(m.err, m.PageReader.Err()) }

func (m *mendedPages) Next() bool {
	for m.err == nil && m.PageReader.Next() {
		m.page = m.PageReader.Page()
		if _, dictionary := m.page.(*file.DictionaryPage); dictionary {
			return true
		}
		if m.page.NumValues() > 0 {
			m.page, m.err = m.mend(m.page)
			return m.err == nil
		}
	}
	return false
}

func (m *mendedPages) mend(page file.Page) (file.Page, error) {
	count, values := uint64(page.NumValues()), page.Data()
	var levels []byte
	switch v2, isV2 := page.(*file.DataPageV2); {
	case isV2:
		values = values[v2.RepetitionLevelByteLen():]
		levels, values = values[:v2.DefinitionLevelByteLen()], values[v2.DefinitionLevelByteLen():]
	case m.column.MaxDefinitionLevel() > 0:
		end := 4 + int(binary.LittleEndian.Uint32(values))
		levels, values = values[4:end], values[end:]
	}
	if m.column.MaxDefinitionLevel() == 0 {
		levels = append(binary.AppendUvarint(nil, count<<1), 1)
	}
	if !holdsLevels(levels, count, bits.Len16(uint16(defined(m.column)))) {
		return nil, errSizes
	}
	encoding := parquet.Encoding(page.Encoding())
	switch encoding {
	case byteStreamSplit:
		size := m.column.PhysicalType().ByteSize()
		if m.column.PhysicalType() == parquet.Types.FixedLenByteArray {
			size = m.column.TypeLength()
		}
		values, encoding = interleave(values, size), parquet.Encodings.Plain
	case parquet.Encodings.DeltaBinaryPacked, parquet.Encodings.DeltaLengthByteArray, parquet.Encodings.DeltaByteArray:
		// The sizes of a block, of its parts and of the whole are allocated on trust.
		header := values
		for _, most := range [...]uint64{1 << 20, 1 << 15, count} {
			v, n := binary.Uvarint(header)
			if n <= 0 || v > most {
				return nil, errSizes
			}
			header = header[n:]
		}
	}
	data := slices.Concat(binary.LittleEndian.AppendUint32(nil, uint32(len(levels))), levels, values)
	return file.NewDataPageV1(memory.NewBufferBytes(data), int32(count), encoding, parquet.Encodings.RLE, parquet.Encodings.RLE, int32(len(data))), nil
}

// holdsLevels reports whether a run-length and bit-packed stream has count values.
func holdsLevels(stream []byte, count uint64, width int) bool {
	for count > 0 {
		header, n := binary.Uvarint(stream)
		run, size := header>>1, uint64(width+7)/8
		if header&1 == 1 {
			run, size = 8*run, run*uint64(width)
		}
		if n <= 0 || n > 5 || header >= 1<<31 || run == 0 || run >= 1<<31 || size > uint64(len(stream)-n) {
			return false
		}
		stream, count = stream[n+int(size):], count-min(count, run)
	}
	return true
}

// interleave undoes the encoding that stores all first bytes, then all second ones.
func interleave(streams []byte, size int) []byte {
	n := len(streams) / size
	out := make([]byte, n*size)
	for i := range out {
		out[i] = streams[i%size*n+i/size]
	}
	return out
}
