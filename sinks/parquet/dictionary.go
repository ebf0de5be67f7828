package parquet

import (
	"encoding/binary"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
)

const (
	maxEntries = 1 << 15
	slotBits   = 16
)

// wordDictionary encodes the numeric columns that take few values, as the
// parameters of a grid do.
type wordDictionary struct {
	slots   []uint16 // open addressing: an entry's index plus one
	entries []uint64
	indices indexWriter
}

// encode fills c.page and reports true, unless c has too many distinct values.
func (d *wordDictionary) encode(c *chunk) bool {
	limit := min(c.present/4, maxEntries)
	if c.rest--; c.rest >= 0 || limit == 0 {
		return false
	}
	if d.slots == nil {
		d.slots = make([]uint16, 1<<slotBits)
	}
	clear(d.slots)
	d.entries = d.entries[:0]
	d.indices.start(c.page.buffer, limit)
	last := 0
	fits := c.each(func(words []uint64, n int) bool {
		for i := 0; i < len(words); {
			// In a grid the next value is nearly always the same entry or the next.
			if last+1 < len(d.entries) && d.entries[last+1] == words[i] {
				last++
			} else if last = d.index(words[i]); last >= limit {
				return false
			}
			run := 1
			for i+run < len(words) && words[i+run] == words[i] {
				run++
			}
			d.indices.add(uint32(last), run*n)
			i += run
		}
		return true
	})
	if !fits {
		c.rest = 7
		return false
	}
	c.page.buffer, c.page.entries = d.indices.finish(), len(d.entries)
	c.page.dictionary = slices.Clone(arrow.Uint64Traits.CastToBytes(d.entries))
	return true
}

func (d *wordDictionary) index(word uint64) int {
	for slot := uint16((word ^ word>>32) * 0x9e3779b97f4a7c15 >> (64 - slotBits)); ; slot++ {
		i := int(d.slots[slot])
		if i == 0 {
			d.entries = append(d.entries, word)
			d.slots[slot] = uint16(len(d.entries))
			return len(d.entries) - 1
		}
		if d.entries[i-1] == word {
			return i - 1
		}
	}
}

func appendTextIndices(dst []byte, c *chunk) []byte {
	var w indexWriter
	w.start(dst, len(c.textIndex))
	c.each(func(words []uint64, n int) bool {
		for _, index := range words {
			w.add(uint32(index), n)
		}
		return true
	})
	return w.finish()
}

// indexWriter writes Parquet's hybrid of runs and bit-packed groups of eight. Its
// width is whole bytes, which makes packing a copy and suits the compressor.
type indexWriter struct {
	out      []byte
	width    int
	literals []uint32
}

func (w *indexWriter) start(dst []byte, entries int) {
	for w.width = 1; entries > 1<<(8*w.width); {
		w.width++
	}
	w.out, w.literals = append(dst, byte(8*w.width)), w.literals[:0]
}

func (w *indexWriter) add(index uint32, n int) {
	if n == 1 {
		w.literals = append(w.literals, index)
		return
	}
	w.addRun(index, n)
}

func (w *indexWriter) addRun(index uint32, n int) {
	// A run can begin only where a group of eight ends.
	for ; n > 0 && (n < 8 || len(w.literals)%8 != 0); n-- {
		w.literals = append(w.literals, index)
	}
	if n > 0 {
		w.endLiterals()
		w.out = binary.AppendUvarint(w.out, uint64(n)<<1)
		w.put(index)
	}
}

func (w *indexWriter) put(indices ...uint32) {
	at := len(w.out)
	out := slices.Grow(w.out, w.width*len(indices)+4)
	for _, index := range indices {
		binary.LittleEndian.PutUint32(out[at:at+4], index)
		at += w.width
	}
	w.out = out[:at]
}

func (w *indexWriter) endLiterals() {
	if len(w.literals) == 0 {
		return
	}
	for len(w.literals)%8 != 0 {
		w.literals = append(w.literals, 0)
	}
	w.out = binary.AppendUvarint(w.out, uint64(len(w.literals)/8)<<1|1)
	w.put(w.literals...)
	w.literals = w.literals[:0]
}

func (w *indexWriter) finish() []byte {
	w.endLiterals()
	return w.out
}
