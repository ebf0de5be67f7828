package parquet

import (
	"encoding/binary"
	"errors"
	"fmt"
	"slices"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
)

// chunk gathers one column of the open row group. Every value is a 64-bit word:
// a number's bits, a bool's 0 or 1, or a string's place in the dictionary.
type chunk struct {
	typ      arrow.Type
	required bool
	words    []uint64
	repeats  []repeat
	present  int // the values that words and repeats stand for
	nulls    int

	definition, repetition levels

	textIndex map[string]uint64
	textPage  []byte

	page page
	// rest counts the row groups to pass before a dictionary is tried again.
	rest int
}

// repeat says that words[at] stands for n values.
type repeat struct{ at, n int }

func (c *chunk) reset() {
	clear(c.textIndex)
	*c = chunk{typ: c.typ, required: c.required, words: c.words[:0], textIndex: c.textIndex, page: c.page, rest: c.rest}
}

// each visits the values in order, as stretches of words that stand n times each.
func (c *chunk) each(visit func(words []uint64, n int) bool) bool {
	from := 0
	for _, r := range c.repeats {
		if !visit(c.words[from:r.at], 1) || !visit(c.words[r.at:r.at+1], r.n) {
			return false
		}
		from = r.at + 1
	}
	return visit(c.words[from:], 1)
}

func (c *chunk) add(a arrow.Array) error {
	if runs, ok := a.(*array.RunEndEncoded); ok {
		ends, ok := runs.RunEndsArr().(*array.Int32)
		if !ok {
			return fmt.Errorf("run ends of type %s are not supported", runs.RunEndsArr().DataType())
		}
		at, end := runs.Offset(), runs.Offset()+runs.Len()
		for i := runs.GetPhysicalOffset(); at < end; i++ {
			n := min(int(ends.Value(i)), end) - at
			if err := c.addValue(runs.Values(), i, n); err != nil {
				return err
			}
			at += n
		}
		return nil
	}
	if words := c.numbers(a); words != nil && a.NullN() == 0 {
		if len(words) > 1<<10 && cap(c.words) < groupRows { // a large file: grow once
			c.words = slices.Grow(c.words, groupRows+groupRows/4)
		}
		c.words = append(c.words, words...)
		c.present += len(words)
		c.definition.add(1, len(words))
		return nil
	}
	for i := range a.Len() {
		if err := c.addValue(a, i, 1); err != nil {
			return err
		}
	}
	return nil
}

// numbers returns the bits of an array of c's own numeric type, or nil.
func (c *chunk) numbers(a arrow.Array) []uint64 {
	if id := a.DataType().ID(); id != c.typ || id != arrow.INT64 && id != arrow.FLOAT64 || a.Len() == 0 {
		return nil
	}
	data := a.Data()
	return arrow.Uint64Traits.CastFromBytes(data.Buffers()[1].Bytes())[data.Offset():][:data.Len()]
}

// addValue adds element i of a, n times.
func (c *chunk) addValue(a arrow.Array, i, n int) error {
	if d, ok := a.(*array.Dictionary); ok && d.IsValid(i) {
		a, i = d.Dictionary(), d.GetValueIndex(i)
	}
	if a.IsNull(i) && c.required {
		return errors.New("it is not nullable")
	} else if a.IsNull(i) {
		c.definition.add(0, n)
		c.repetition.add(0, n)
		c.nulls += n
		return nil
	}
	if a.DataType().ID() != c.typ {
		return fmt.Errorf("the type %s is not the file's", a.DataType())
	}
	var word uint64
	switch a := a.(type) {
	case *array.List:
		return c.addList(a, i, n)
	case *array.String:
		word = c.intern(a.Value(i))
	case *array.Boolean:
		if a.Value(i) {
			word = 1
		}
	default:
		word = c.numbers(a)[i]
	}
	if n > 1 {
		c.repeats = append(c.repeats, repeat{len(c.words), n})
	}
	c.words = append(c.words, word)
	c.present += n
	c.definition.add(1, n)
	return nil
}

func (c *chunk) intern(s string) uint64 {
	index, ok := c.textIndex[s]
	if !ok {
		if c.textIndex == nil {
			c.textIndex = map[string]uint64{}
		}
		index = uint64(len(c.textIndex))
		c.textPage = append(binary.LittleEndian.AppendUint32(c.textPage, uint32(len(s))), s...)
		c.textIndex[string(c.textPage[len(c.textPage)-len(s):])] = index // a copy: s belongs to Arrow
	}
	return index
}

// addList writes Parquet's levels for a list: definition 1 is an empty list, 2 a
// null element and 3 a value; repetition 0 starts a row.
func (c *chunk) addList(a *array.List, i, n int) error {
	values, ok := a.ListValues().(*array.Float64)
	if !ok {
		return fmt.Errorf("the type %s is not the file's", a.DataType())
	}
	from, to := a.ValueOffsets(i)
	for range n {
		c.repetition.add(0, 1)
		c.repetition.add(1, max(0, int(to-from)-1))
		if from == to {
			c.definition.add(1, 1)
			c.nulls++
		}
		for j := int(from); j < int(to); j++ {
			if values.IsNull(j) {
				c.definition.add(2, 1)
				c.nulls++
				continue
			}
			c.definition.add(3, 1)
			c.words = append(c.words, arrow.Uint64Traits.CastFromBytes(arrow.Float64Traits.CastToBytes(values.Float64Values()))[j])
			c.present++
		}
	}
	return nil
}

// levels is a run-length encoded stream of definition or repetition levels.
type levels struct {
	done  []byte
	level byte
	run   int
}

func (l *levels) add(level byte, n int) {
	if n > 0 && level != l.level {
		l.endRun()
		l.level = level
	}
	l.run += n
}

func (l *levels) endRun() {
	if l.run > 0 {
		l.done = append(binary.AppendUvarint(l.done, uint64(l.run)<<1), l.level)
		l.run = 0
	}
}

func (l *levels) appendTo(page []byte) []byte {
	l.endRun()
	return append(binary.LittleEndian.AppendUint32(page, uint32(len(l.done))), l.done...)
}
