package table

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/frame"
)

// Column converts a column to the given kind. Empty cells are null.
func (t *Table) Column(name string, kind frame.Kind) (*frame.Column, error) {
	c := t.lookup(name)
	if c == nil {
		return nil, fmt.Errorf("%s has no column %q; it has %s", t.file, name, strings.Join(t.names, ", "))
	}
	out := frame.New(kind, t.Rows)
	for row := range t.Rows {
		if err := c.store(out, row); err != nil {
			return nil, t.cellError(c, row, err)
		}
	}
	return out, nil
}

// Guess returns the narrowest kind that holds every cell of a column. A complex
// pair is always Complex, and a column with no values is Float.
func (t *Table) Guess(name string) frame.Kind {
	c := t.lookup(name)
	switch {
	case c == nil:
		return frame.String
	case c.cells == nil:
		return frame.Complex
	}
	var kind frame.Kind
	for row := range t.Rows {
		k := c.narrowest(row)
		switch {
		case k == 0:
		case k == frame.String || kind != 0 && kind.Numeric() != k.Numeric():
			return frame.String
		default:
			kind = max(kind, k)
		}
	}
	if kind == 0 {
		return frame.Float
	}
	return kind
}

// Resolution says, for each part of a number, how far the true value may be from
// the one read: half a unit of the last digit for text with a fraction or an
// exponent, the rounding error for a float32, and otherwise 0.
func (t *Table) Resolution(name string, row int) complex128 {
	c := t.lookup(name)
	if c == nil {
		return 0
	}
	n, err := c.number(row)
	if err != nil {
		return 0
	}
	return complex(n.re.resolution, n.im.resolution)
}

// narrowest returns the kind of one cell, or 0 if it is empty.
func (c *column) narrowest(row int) frame.Kind {
	n, err := c.cells.number(row)
	switch {
	case errors.Is(err, errAmbiguous):
		return frame.Float // so that reading it reports the doubt
	case err != nil:
		if s, _ := c.cells.text(row); strings.EqualFold(s, "true") || strings.EqualFold(s, "false") {
			return frame.Bool
		}
		return frame.String
	case n.null:
		return 0
	case n.label:
		return frame.String
	case n.complex:
		return frame.Complex
	case n.re.whole && (n.re.value != 0 || !math.Signbit(n.re.value)):
		return frame.Int
	}
	return frame.Float
}

func (c *column) number(row int) (number, error) {
	if c.cells != nil {
		return c.cells.number(row)
	}
	re, err := c.re.real(row)
	if err != nil {
		return number{}, err
	}
	im, err := c.im.real(row)
	return number{re: re.re, im: im.re, complex: true, null: re.null || im.null}, err
}

func (c *column) real(row int) (number, error) {
	n, err := c.number(row)
	if err == nil && !n.null && n.im.value != 0 {
		err = errors.New("is not a real number")
	}
	return n, err
}

func (c *column) text(row int) (string, error) {
	if c.cells != nil {
		return c.cells.text(row)
	}
	n, err := c.number(row)
	if err != nil || n.null {
		return "", err
	}
	return strings.Trim(strconv.FormatComplex(complex(n.re.value, n.im.value), 'g', -1, 128), "()"), nil
}

func (c *column) store(out *frame.Column, row int) error {
	if !out.Kind.Numeric() {
		return c.storeText(out, row)
	}
	read := c.real
	if out.Kind == frame.Complex {
		read = c.number
	}
	n, err := read(row)
	switch {
	case err != nil:
		return err
	case n.null:
		out.SetNull(row)
	case out.Kind == frame.Complex:
		out.Complexes[row] = complex(n.re.value, n.im.value)
	case out.Kind == frame.Float:
		out.Floats[row] = n.re.value
	case !n.re.whole:
		return errors.New("is not a whole number that fits in 64 bits")
	default:
		out.Ints[row] = n.re.integer
	}
	return nil
}

func (c *column) storeText(out *frame.Column, row int) error {
	s, err := c.text(row)
	switch {
	case err != nil:
		return err
	case s == "" || out.Kind == frame.Bool && isMissing(s):
		out.SetNull(row)
	case out.Kind == frame.String:
		// A copy, or one cell would keep the whole file in memory.
		if row > 0 && out.Strings[row-1] == s {
			out.Strings[row] = out.Strings[row-1]
		} else {
			out.Strings[row] = strings.Clone(s)
		}
	case out.Kind == frame.Bool:
		var ok bool
		if out.Bools[row], ok = ParseBool(s); !ok {
			return errors.New("is not true or false")
		}
	default:
		return fmt.Errorf("cannot be read as a %s", out.Kind)
	}
	return nil
}

// cellError completes err, which is a predicate such as "is not a number".
func (t *Table) cellError(c *column, row int, err error) error {
	if c.cells == nil {
		for _, half := range []*column{c.re, c.im} {
			if _, err := half.real(row); err != nil {
				return t.cellError(half, row, err)
			}
		}
	}
	s, _ := c.text(row)
	if errors.Is(err, errNotNumber) {
		err = fmt.Errorf("%w%s", err, t.hint(s, row))
	}
	cell := "the cell"
	if s != "" {
		cell = quote(s)
	}
	return fmt.Errorf("%s: column %s: %s %w", t.Where(row), quote(c.name), cell, err)
}

// hint suggests a cure for a cell that should have been a number.
func (t *Table) hint(s string, row int) string {
	hasDigit := strings.ContainsAny(s, "0123456789")
	switch {
	case strings.HasPrefix(s, "#"):
		return "; it is a spreadsheet's error, so mend the formula or empty the cell"
	case strings.HasPrefix(s, "**"):
		return "; Fortran prints stars when a format is too narrow"
	case hasDigit && (strings.HasSuffix(s, "-") || strings.HasPrefix(s, "(") && !strings.Contains(s, ",")):
		return "; write a negative number with a minus sign in front"
	case hasDigit && strings.HasSuffix(s, "%"):
		return "; write it without the percent sign"
	case !hasDigit && t.lines != nil && row == 0:
		return "; if this line holds units or more headings, put # in front of it"
	case !hasDigit && t.lines != nil && row == t.Rows-1:
		return "; if this line holds totals or a note, put # in front of it"
	}
	return ""
}
