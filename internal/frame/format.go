package frame

import (
	"math"
	"strconv"
	"strings"
)

// Format writes a value of Column.Value as the shortest text that reads back
// equal. A null is empty.
func Format(v any) string {
	switch v := v.(type) {
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		if a := math.Abs(v); a >= 1e-4 && a < 1e15 {
			return strconv.FormatFloat(v, 'f', -1, 64)
		}
		return strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+")
	case complex128:
		re, im := Format(real(v)), Format(imag(v))
		if imag(v) == 0 {
			return re
		}
		if im[0] != '-' {
			im = "+" + im
		}
		return re + im + "i"
	case bool:
		return strconv.FormatBool(v)
	case string:
		return v
	case []float64:
		parts := make([]string, len(v))
		for i, x := range v {
			parts[i] = Format(x)
		}
		return "[" + strings.Join(parts, ", ") + "]"
	}
	return ""
}

// Describe names row i by the given columns, as in `nodes = 8, form = "f"`.
// It leaves out those that are null or absent.
func (f *Frame) Describe(i int, names []string) string {
	var parts []string
	for _, name := range names {
		c := f.Column(name)
		if c == nil || c.IsNull(i) {
			continue
		}
		text := Format(c.Value(i))
		if c.Kind == String {
			text = strconv.Quote(text)
		}
		parts = append(parts, name+" = "+text)
	}
	return strings.Join(parts, ", ")
}
