package frame

import (
	"encoding/binary"
	"math"
)

// AppendKey appends bytes that identify row i of the columns: equal bytes, equal
// values. Numbers are equal across kinds, 0 equals -0, and a nil column is null.
func AppendKey(key []byte, columns []*Column, i int) []byte {
	for _, c := range columns {
		switch {
		case c == nil || c.IsNull(i):
			key = append(key, 0)
		case c.Kind == Int && int64(float64(c.Int(i))) != c.Int(i):
			key = binary.LittleEndian.AppendUint64(append(key, 1), uint64(c.Int(i)))
		case c.Kind.Numeric():
			z := c.Complex(i)
			key = binary.LittleEndian.AppendUint64(append(key, 2), math.Float64bits(real(z)+0))
			if imag(z) != 0 {
				key = binary.LittleEndian.AppendUint64(append(key, 3), math.Float64bits(imag(z)))
			}
		default:
			text := Format(c.Value(i))
			key = append(binary.AppendUvarint(append(key, 4), uint64(len(text))), text...)
		}
	}
	return key
}

// Select returns the named columns, with nil for those that f lacks.
func (f *Frame) Select(names []string) []*Column {
	columns := make([]*Column, len(names))
	for i, name := range names {
		columns[i] = f.Column(name)
	}
	return columns
}
