package param

import (
	"fmt"
	"math"
	"math/cmplx"
	"strings"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/methods"
)

// Lists and tables are stored as text, "[1, 2i]" and "[[1, 2], [3]]", so that a
// result table stays flat and a points file can hold them too.

// IsList reports whether the text of a value of type t is a list.
func IsList(t methods.Type, text string) bool {
	return t == methods.List || t == methods.ExpressionOrList && strings.HasPrefix(strings.TrimSpace(text), "[")
}

// ParseList reads the text of a list. A lone number is a list of one.
func ParseList(p *methods.Param, text string) ([]complex128, error) {
	items, err := entries(p, text)
	if err != nil {
		return nil, err
	}
	list := make([]complex128, len(items))
	for i, item := range items {
		if list[i], err = expr.Number(item); err != nil {
			return nil, fmt.Errorf("%s: entry %d, %q: %w", p.Name, i+1, item, err)
		}
		if cmplx.IsNaN(list[i]) || cmplx.IsInf(list[i]) {
			return nil, fmt.Errorf("%s: entry %d, %q, is not finite", p.Name, i+1, item)
		}
	}
	return list, nil
}

// ParseTable reads the text of a table. Short rows are padded with NaN.
func ParseTable(p *methods.Param, text string) ([][]float64, error) {
	rows, err := entries(p, text)
	if err != nil {
		return nil, err
	}
	table := make([][]float64, len(rows))
	for i, row := range rows {
		cells := splitList(row)
		if !strings.HasPrefix(row, "[") || len(cells) > len(p.Fields) {
			return nil, fmt.Errorf("%s: row %d is %s, but a row is [%s]", p.Name, i+1, row, strings.Join(p.Fields, ", "))
		}
		for j, field := range p.Fields {
			z := complex(math.NaN(), 0)
			if j < len(cells) {
				if z, err = expr.Number(cells[j]); err != nil || imag(z) != 0 {
					return nil, fmt.Errorf("%s: %s in row %d must be a real number, not %q", p.Name, field, i+1, cells[j])
				}
			}
			table[i] = append(table[i], real(z))
		}
	}
	return table, nil
}

func entries(p *methods.Param, text string) ([]string, error) {
	items := splitList(text)
	if len(items) == 0 {
		return nil, fmt.Errorf("%s is an empty list", p.Name)
	}
	if p.Limit > 0 && len(items) > p.Limit {
		return nil, &LimitError{p.Name, int64(len(items)), int64(p.Limit)}
	}
	return items, nil
}

// splitList strips one pair of brackets and splits at the outermost commas.
func splitList(text string) []string {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "[") && strings.HasSuffix(text, "]") {
		text = text[1 : len(text)-1]
	}
	var items []string
	depth, start := 0, 0
	for i, r := range text {
		switch {
		case r == '[' || r == '(':
			depth++
		case r == ']' || r == ')':
			depth--
		case r == ',' && depth == 0:
			items = append(items, strings.TrimSpace(text[start:i]))
			start = i + 1
		}
	}
	if last := strings.TrimSpace(text[start:]); last != "" {
		items = append(items, last)
	}
	return items
}
