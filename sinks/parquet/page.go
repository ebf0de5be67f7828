package parquet

import (
	"bytes"
	"encoding/binary"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/memory"
	pq "github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/metadata"
)

// page is a chunk in the encoding chosen for it. Its buffers are used again.
type page struct {
	encoding   pq.Encoding
	codec      compress.Compression
	dictionary []byte
	entries    int
	levels     []byte
	values     []byte // part of buffer, or the chunk's own words
	buffer     []byte
}

// pageEncoder holds the scratch space that all columns share.
type pageEncoder struct {
	words      wordDictionary
	body       []byte
	compressed bytes.Buffer
}

// encode picks the cheapest encoding that suits c's values in this row group.
func (e *pageEncoder) encode(c *chunk) {
	p := &c.page
	*p = page{encoding: pq.Encodings.Plain, codec: compress.Codecs.Snappy, levels: p.levels[:0], buffer: p.buffer[:0]}
	if c.typ == arrow.LIST {
		p.levels = c.repetition.appendTo(p.levels)
	}
	if !c.required {
		p.levels = c.definition.appendTo(p.levels)
	}
	switch {
	case c.present == 0:
	case c.typ == arrow.BOOL:
		p.buffer = appendBits(p.buffer, c)
	case c.typ == arrow.STRING:
		p.encoding, p.dictionary, p.entries = pq.Encodings.RLEDict, c.textPage, len(c.textIndex)
		p.buffer = appendTextIndices(p.buffer, c)
	case c.typ == arrow.INT64 && c.required && isProgression(c):
		// Arrow v17 cannot read this encoding in pieces from a nullable column.
		p.encoding = pq.Encodings.DeltaBinaryPacked
		p.buffer = appendProgression(p.buffer, c.words)
	case e.words.encode(c):
		p.encoding = pq.Encodings.RLEDict
	case c.repeats == nil:
		p.values = arrow.Uint64Traits.CastToBytes(c.words)
		if !e.compresses(p.values) {
			p.codec = compress.Codecs.Uncompressed
		}
		return
	default:
		c.each(func(words []uint64, n int) bool {
			for range n {
				p.buffer = append(p.buffer, arrow.Uint64Traits.CastToBytes(words)...)
			}
			return true
		})
	}
	p.values = p.buffer
}

// compresses tries a sample: computed floats are noise to a compressor.
func (e *pageEncoder) compresses(data []byte) bool {
	sample := data[len(data)/2:]
	sample = sample[:min(len(sample), 16<<10)]
	codec, err := compress.GetCodec(compress.Codecs.Snappy)
	if err != nil {
		return false
	}
	e.body = codec.Encode(e.body[:cap(e.body)], sample)
	return len(e.body) < len(sample)*7/8
}

func (e *pageEncoder) write(out *output, c *chunk, meta *metadata.ColumnChunkMetaDataBuilder, column int) error {
	p := &c.page
	pages, err := file.NewPageWriter(out, p.codec, compress.DefaultCompressionLevel, meta, 0, int16(column), memory.DefaultAllocator, false, nil, nil)
	if err != nil {
		return err
	}
	if p.entries > 0 {
		if _, err := pages.WriteDictionaryPage(file.NewDictionaryPage(memory.NewBufferBytes(p.dictionary), int32(p.entries), pq.Encodings.Plain)); err != nil {
			return err
		}
	}
	e.body = append(append(e.body[:0], p.levels...), p.values...)
	body := e.body
	if pages.HasCompressor() {
		e.compressed.Reset()
		body = pages.Compress(&e.compressed, e.body)
	}
	var stats metadata.EncodedStatistics
	meta.SetStats(*stats.SetNullCount(int64(c.nulls)))
	data := file.NewDataPageV1WithStats(memory.NewBufferBytes(body), int32(c.present+c.nulls), p.encoding, pq.Encodings.RLE, pq.Encodings.RLE, int32(len(e.body)), stats)
	if _, err := pages.WriteDataPage(data); err != nil {
		return err
	}
	return pages.Close(p.entries > 0, false)
}

func appendBits(dst []byte, c *chunk) []byte {
	dst = append(dst, make([]byte, (c.present+7)/8)...)
	at := 0
	c.each(func(words []uint64, n int) bool {
		for _, w := range words {
			for range n {
				dst[at/8] |= byte(w) << (at % 8)
				at++
			}
		}
		return true
	})
	return dst
}

// isProgression reports whether c counts in equal steps, as point numbers do.
func isProgression(c *chunk) bool {
	w := c.words
	if c.repeats != nil || len(w) < 1024 {
		return false
	}
	step := w[1] - w[0]
	for i := 2; i < len(w); i++ {
		if w[i]-w[i-1] != step {
			return false
		}
	}
	return true
}

// appendProgression writes DELTA_BINARY_PACKED blocks in which every delta is the
// block's minimum, so that each of its four miniblocks is zero bits wide.
func appendProgression(dst []byte, w []uint64) []byte {
	const block, miniblocks = 128, 4
	dst = binary.AppendUvarint(binary.AppendUvarint(binary.AppendUvarint(dst, block), miniblocks), uint64(len(w)))
	dst = binary.AppendVarint(dst, int64(w[0]))
	for left := len(w) - 1; left > 0; left -= block {
		dst = append(binary.AppendVarint(dst, int64(w[1]-w[0])), 0, 0, 0, 0)
	}
	return dst
}
