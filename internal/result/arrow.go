package result

import (
	"fmt"
	"strings"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/bitutil"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/study"
)

var arrowTypes = map[frame.Kind]arrow.DataType{
	frame.Int:       arrow.PrimitiveTypes.Int64,
	frame.Float:     arrow.PrimitiveTypes.Float64,
	frame.Complex:   arrow.PrimitiveTypes.Float64,
	frame.Bool:      arrow.FixedWidthTypes.Boolean,
	frame.String:    arrow.BinaryTypes.String,
	frame.FloatList: arrow.ListOf(arrow.PrimitiveTypes.Float64),
}

func schemaOf(columns []study.Column) *arrow.Schema {
	var fields []arrow.Field
	for _, c := range columns {
		for _, name := range c.Stored() {
			fields = append(fields, arrow.Field{Name: name, Type: arrowTypes[c.Kind], Nullable: name != "point"})
		}
	}
	return arrow.NewSchema(fields, nil)
}

// toRecord arranges f as the given columns. Those that f lacks are null.
// The parts of complex columns go into what space returns.
func toRecord(columns []study.Column, f *frame.Frame, space func(floats int) []float64) arrow.Record {
	var fields []arrow.Field
	var arrays []arrow.Array
	oneRun := flat(arrow.PrimitiveTypes.Int32, 1, nil, arrow.Int32Traits.CastToBytes([]int32{int32(f.Rows)}))
	for _, column := range columns {
		c := f.Column(column.Name)
		if c == nil {
			c = frame.Constant(column.Kind, nil)
		}
		parts := []*frame.Column{c.Widen(column.Kind), nil}
		if column.Kind == frame.Complex {
			parts[0], parts[1] = parts[0].PartsIn(space(2 * parts[0].Stored()))
		}
		for i, name := range column.Stored() {
			a := toArray(parts[i], min(f.Rows, parts[i].Stored()))
			if parts[i].Const {
				a = array.NewRunEndEncodedArray(oneRun, a, f.Rows, 0)
			}
			fields, arrays = append(fields, arrow.Field{Name: name, Type: a.DataType(), Nullable: true}), append(arrays, a)
		}
	}
	return array.NewRecord(arrow.NewSchema(fields, nil), arrays, int64(f.Rows))
}

func toArray(c *frame.Column, rows int) arrow.Array {
	switch c.Kind {
	case frame.Int:
		return flat(arrowTypes[c.Kind], rows, c.Null, arrow.Int64Traits.CastToBytes(c.Ints))
	case frame.Float:
		return flat(arrowTypes[c.Kind], rows, c.Null, arrow.Float64Traits.CastToBytes(c.Floats))
	case frame.Bool:
		bits, _ := bitmap(c.Bools[:rows], true)
		return flat(arrowTypes[c.Kind], rows, c.Null, bits)
	case frame.String:
		if rows == 1 {
			return flat(arrowTypes[c.Kind], 1, c.Null, arrow.Int32Traits.CastToBytes([]int32{0, int32(len(c.Strings[0]))}), []byte(c.Strings[0]))
		}
		return toDictionary(c, rows)
	}
	lists := array.NewListBuilder(memory.DefaultAllocator, arrow.PrimitiveTypes.Float64)
	for i := range rows {
		if lists.Append(!c.IsNull(i)); !c.IsNull(i) {
			lists.ValueBuilder().(*array.Float64Builder).AppendValues(c.Lists[i], nil)
		}
	}
	return lists.NewArray()
}

// toDictionary stores each distinct string once: a long formula repeats in every row.
func toDictionary(c *frame.Column, rows int) arrow.Array {
	indices, index := make([]int32, rows), map[string]int32{}
	offsets, text := []int32{0}, []byte{}
	for i, s := range c.Strings[:rows] {
		if i > 0 && s == c.Strings[i-1] {
			indices[i] = indices[i-1]
			continue
		}
		at, ok := index[s]
		if !ok {
			at, index[s] = int32(len(index)), int32(len(index))
			text = append(text, s...)
			offsets = append(offsets, int32(len(text)))
		}
		indices[i] = at
	}
	return array.NewDictionaryArray(
		&arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String},
		flat(arrow.PrimitiveTypes.Int32, rows, c.Null, arrow.Int32Traits.CastToBytes(indices)),
		flat(arrow.BinaryTypes.String, len(index), nil, arrow.Int32Traits.CastToBytes(offsets), text))
}

// flat wraps Go slices as an array, without copying them.
func flat(typ arrow.DataType, rows int, null []bool, data ...[]byte) arrow.Array {
	buffers, valid := []*memory.Buffer{nil}, rows
	if null != nil {
		var bits []byte
		bits, valid = bitmap(null[:rows], false)
		buffers[0] = memory.NewBufferBytes(bits)
	}
	for _, d := range data {
		buffers = append(buffers, memory.NewBufferBytes(d))
	}
	return array.MakeFromData(array.NewData(typ, rows, buffers, nil, rows-valid, 0))
}

func bitmap(flags []bool, want bool) (bits []byte, set int) {
	bits = make([]byte, (len(flags)+7)/8)
	for i, flag := range flags {
		if flag == want {
			bitutil.SetBit(bits, i)
			set++
		}
	}
	return bits, set
}

// fromRecord is the inverse of toRecord, for a record read from a file.
func fromRecord(columns []study.Column, rec arrow.Record) *frame.Frame {
	f, at := &frame.Frame{Rows: int(rec.NumRows())}, 0
	for _, column := range columns {
		c := fromArray(rec.Column(at))
		if at++; column.Kind == frame.Complex {
			c = frame.Join(c, fromArray(rec.Column(at)), f.Rows)
			at++
		}
		f.Names, f.Columns = append(f.Names, column.Name), append(f.Columns, c)
	}
	return f
}

func fromArray(a arrow.Array) *frame.Column {
	var c *frame.Column
	switch a := a.(type) {
	case *array.Int64:
		c = &frame.Column{Kind: frame.Int, Ints: a.Int64Values()}
	case *array.Float64:
		c = &frame.Column{Kind: frame.Float, Floats: a.Float64Values()}
	case *array.Boolean:
		c = frame.New(frame.Bool, a.Len())
		for i := range c.Bools {
			c.Bools[i] = a.Value(i)
		}
	case *array.String:
		c = frame.New(frame.String, a.Len())
		last := ""
		for i := range c.Strings {
			if s := a.Value(i); s != last {
				last = strings.Clone(s) // or one kept string would pin the whole buffer
			}
			c.Strings[i] = last
		}
	case *array.List:
		c = frame.New(frame.FloatList, a.Len())
		values := a.ListValues().(*array.Float64).Float64Values()
		for i := range c.Lists {
			from, to := a.ValueOffsets(i)
			c.Lists[i] = values[from:to:to]
		}
	default:
		panic(fmt.Sprintf("a column of type %s passed Open", a.DataType()))
	}
	if a.NullN() > 0 {
		c.Null = make([]bool, a.Len())
		for i := range c.Null {
			c.Null[i] = a.IsNull(i)
		}
	}
	return c
}
