package table

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/file"
	"github.com/apache/arrow/go/v17/parquet/schema"
)

// maxCells holds an unpacked Parquet file to the 2 GiB of any data file.
const maxCells = 1 << 28

func (t *Table) readParquet(data []byte) (err error) {
	defer func() {
		// The library panics on many kinds of damage.
		if p := recover(); p != nil {
			err = damaged(fmt.Errorf("%v", p))
		}
		if err != nil {
			err = fmt.Errorf("%s: %w", t.file, err)
		}
	}()
	if err := checkFooter(data); err != nil {
		return damaged(err)
	}
	r, err := file.NewParquetReader(bytes.NewReader(data))
	if err != nil {
		return damaged(err)
	}
	fileSchema := r.MetaData().Schema
	width := fileSchema.NumColumns()
	if r.NumRows() < 0 || width > maxColumns || r.NumRows() > maxCells/int64(max(width, 1)) {
		return fmt.Errorf("%d rows of %d columns are over the limit of 2 GiB unpacked and %d columns", r.NumRows(), width, maxColumns)
	}
	t.Rows = int(r.NumRows())
	var columns []*column
	var texts []*textCells
	for i := range width {
		c := fileSchema.Column(i)
		name := strings.Join(c.ColumnPath(), "_") // a struct z of re and im is complex
		if c.MaxRepetitionLevel() > 0 {
			if name = c.ColumnPath()[0]; len(columns) == 0 || columns[len(columns)-1].name != name {
				columns = append(columns, &column{name: name, cells: unreadable("a list")})
			}
			continue
		}
		content, err := readChecked(data, r, i)
		if err != nil {
			return damaged(fmt.Errorf("column %s: %w", quote(name), err))
		}
		if text, ok := content.(*textCells); ok {
			texts = append(texts, text)
		}
		columns = append(columns, &column{name: name, cells: content})
	}
	settleMarks(texts, t.Rows)
	return t.setColumns(columns)
}

func damaged(err error) error {
	return fmt.Errorf("this Parquet file is damaged, cut short or of an unsupported kind (%w); write it again", err)
}

func readChecked(data []byte, r *file.Reader, i int) (cells, error) {
	for group := range r.NumRowGroups() {
		chunk, err := r.MetaData().RowGroup(group).ColumnChunk(i)
		if err != nil {
			return nil, err
		}
		if err := checkPages(data, chunk); err != nil {
			return nil, err
		}
	}
	return readCells(r, i)
}

// readCells reads column i, which holds one value a row.
func readCells(r *file.Reader, i int) (cells, error) {
	c := r.MetaData().Schema.Column(i)
	logical := c.LogicalType()
	var scale int32
	unsigned := false
	switch l := logical.(type) {
	case *schema.DecimalLogicalType:
		scale = l.Scale()
	case *schema.IntLogicalType:
		unsigned = !l.IsSigned()
	case schema.NullLogicalType:
		return &textCells{cell: func(int) string { return "" }}, nil
	case schema.NoLogicalType, schema.StringLogicalType, schema.EnumLogicalType, schema.JSONLogicalType:
	default:
		return unreadable("of the Parquet type " + logical.String()), nil
	}
	_, decimal := logical.(*schema.DecimalLogicalType)
	switch physical := c.PhysicalType(); {
	case physical == parquet.Types.Boolean:
		return readTexts(r, i, strconv.FormatBool)
	case physical == parquet.Types.Double:
		return readNumbers(r, i, same[float64], floatPart)
	case physical == parquet.Types.Float:
		return readNumbers(r, i, same[float32], float32Part)
	case physical == parquet.Types.Int32:
		return readNumbers(r, i, same[int32], func(v int32) part {
			if unsigned {
				return intPart(int64(uint32(v)), 0)
			}
			return intPart(int64(v), scale)
		})
	case physical == parquet.Types.Int64:
		return readNumbers(r, i, same[int64], func(v int64) part {
			if unsigned && v < 0 {
				return part{value: float64(uint64(v))}
			}
			return intPart(v, scale)
		})
	case physical == parquet.Types.ByteArray && !decimal:
		return readTexts(r, i, func(b parquet.ByteArray) string { return strings.ToValidUTF8(string(b), string(utf8.RuneError)) })
	case physical == parquet.Types.ByteArray:
		return readNumbers(r, i, func(b parquet.ByteArray) part { return bytesPart(b, scale) }, same[part])
	case physical == parquet.Types.FixedLenByteArray && decimal:
		return readNumbers(r, i, func(b parquet.FixedLenByteArray) part { return bytesPart(b, scale) }, same[part])
	}
	return unreadable("of the Parquet type " + c.PhysicalType().String()), nil
}

func same[T any](v T) T { return v }

// readValues returns what keep makes of each value of column i, and which are null.
func readValues[T, V any](r *file.Reader, i int, keep func(T) V) (values []V, null []bool, err error) {
	const batch = 4096
	buffer, levels := make([]T, batch), make([]int16, batch)
	c := r.MetaData().Schema.Column(i)
	present := defined(c)
	rows := int(r.NumRows())
	for group := range r.NumRowGroups() {
		pages, err := r.RowGroup(group).GetColumnPageReader(i)
		if err != nil {
			return nil, nil, err
		}
		chunk := openChunk(pages, c)
		reader := chunk.(interface {
			ReadBatch(size int64, values []T, definition, repetition []int16) (int64, int, error)
		})
		for len(values) <= rows && chunk.HasNext() {
			n, stored, err := reader.ReadBatch(batch, buffer, levels, nil)
			if err != nil {
				return nil, nil, err
			}
			if n == 0 {
				break
			}
			next := buffer[:stored]
			for _, level := range levels[:n] {
				var v V
				if level == present {
					v, next = keep(next[0]), next[1:]
				}
				values, null = append(values, v), append(null, level != present)
			}
		}
		if err := chunk.Err(); err != nil {
			return nil, nil, err
		}
	}
	if len(values) != rows {
		return nil, nil, fmt.Errorf("%d values for %d rows", len(values), rows)
	}
	return values, null, nil
}

func readTexts[T any](r *file.Reader, i int, keep func(T) string) (cells, error) {
	values, _, err := readValues(r, i, keep)
	return &textCells{cell: func(row int) string { return values[row] }}, err
}

func readNumbers[T, V any](r *file.Reader, i int, keep func(T) V, value func(V) part) (cells, error) {
	values, null, err := readValues(r, i, keep)
	return numberCells(func(row int) number { return number{re: value(values[row]), null: null[row]} }), err
}

// numberCells is a column that is stored as numbers.
type numberCells func(row int) number

func (c numberCells) number(row int) (number, error) { return c(row), nil }

func (c numberCells) text(row int) (string, error) {
	switch n := c(row); {
	case n.null:
		return "", nil
	case n.re.whole:
		return strconv.FormatInt(n.re.integer, 10), nil
	default:
		return strconv.FormatFloat(n.re.value, 'g', -1, 64), nil
	}
}

// unreadable is a column of a type that runexp has no use for. It is an error
// only to ask for its values.
type unreadable string

func (u unreadable) number(int) (number, error) {
	return number{}, errors.New("is " + string(u) + "; store it as a number or a string, or drop the column")
}

func (u unreadable) text(row int) (string, error) {
	_, err := u.number(row)
	return "", err
}

func floatPart(v float64) part {
	if v == math.Trunc(v) && math.Abs(v) < 1<<63 {
		return part{value: v, integer: int64(v), whole: true}
	}
	return part{value: v}
}

// float32Part reads v as the shortest decimal that rounds to it, which is what
// was typed if anything was: 0.1, not 0.10000000149.
func float32Part(v float32) part {
	exact := float64(v)
	if math.IsNaN(exact) || math.IsInf(exact, 0) {
		return part{value: exact}
	}
	var buffer [24]byte
	short, _ := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], exact, 'e', -1, 32)), 64)
	p := floatPart(short)
	_, exponent := math.Frexp(max(math.Abs(exact), 0x1p-126))
	p.resolution = math.Ldexp(1, exponent-25) + math.Abs(short-exact)
	return p
}

// intPart is v divided by ten to the power of scale.
func intPart(v int64, scale int32) part {
	if scale == 0 {
		return part{value: float64(v), integer: v, whole: true}
	}
	return decimalPart(strconv.FormatInt(v, 10), scale)
}

// bytesPart is intPart for a big-endian integer in two's complement.
func bytesPart(b []byte, scale int32) part {
	v := new(big.Int).SetBytes(b)
	if len(b) > 0 && b[0] >= 0x80 {
		v.Sub(v, new(big.Int).Lsh(big.NewInt(1), uint(8*len(b))))
	}
	return decimalPart(v.String(), scale)
}

func decimalPart(integer string, scale int32) part {
	p, _, err := scanReal(integer + "e" + strconv.Itoa(-int(scale)))
	if err != nil {
		return part{value: math.NaN()}
	}
	p.resolution = 0
	return p
}
