package table

import (
	"errors"
	"fmt"
	"strings"
	"sync"
)

// marks is a set of signs of how a column or a file writes its numbers.
type marks uint8

const (
	decimalPoint marks = 1 << iota // 0.5, but not 1.234
	decimalComma                   // 0,5, but not 1,234
	groupPoint                     // 1.234,5 or 1.234.567
	groupComma                     // 1,234.5 or 1,234,567
)

// textCells is a column of text, whose numbers may have decimal commas.
type textCells struct {
	cell func(row int) string
	// own and file are the marks of this column and of all. They are nil when no
	// cell holds a comma.
	own, file func() marks
	commaFile bool // commas separate the fields
	guessed   bool // the encoding was guessed
}

// settleMarks lets the columns of one file use each other to tell what 1,234 means.
func settleMarks(columns []*textCells, rows int) {
	file := sync.OnceValue(func() (m marks) {
		for _, c := range columns {
			m |= c.own()
		}
		return m
	})
	for _, c := range columns {
		c.file = file
		c.own = sync.OnceValue(func() (m marks) {
			for row := range rows {
				m |= marksOf(toASCII(c.cell(row)))
			}
			return m
		})
	}
}

func (c *textCells) text(row int) (string, error) {
	s := c.cell(row)
	if c.guessed && !looksWestern(s) {
		return "", errors.New("is neither UTF-8 nor Western European text; save the file as UTF-8")
	}
	return s, nil
}

// looksWestern tells Windows-1252, where accents come singly or as in "Größe",
// from another code page that was read as it.
func looksWestern(s string) bool {
	run, lower := 0, true
	for _, r := range s {
		if r < 0x80 {
			run, lower = 0, true
			continue
		}
		run++
		if lower = lower && r >= 'ß' && r <= 'ÿ'; run > 2 || run == 2 && !lower {
			return false
		}
	}
	return true
}

func (c *textCells) number(row int) (number, error) {
	s := strings.TrimSpace(c.cell(row))
	if isMissing(s) {
		return number{null: true}, nil
	}
	if c.own != nil {
		var err error
		if s, err = c.withPoint(toASCII(s)); err != nil {
			return number{}, err
		}
	}
	return parseNumber(s)
}

// withPoint rewrites a number with a decimal point and no marks for thousands.
func (c *textCells) withPoint(s string) (string, error) {
	mark := doubtfulMark(s)
	if mark == 0 {
		if !strings.Contains(s, ",") && strings.Count(s, ".") < 2 {
			return s, nil
		}
		if inner, ok := unbracket(s); ok && marksOf(inner) == decimalComma && c.file() == decimalComma && !strings.ContainsAny(inner, "ijIJ") {
			return "", fmt.Errorf("%w in a file with decimal commas; write a complex number as 1+2i", errAmbiguous)
		}
		return plain(s), nil
	}
	m := c.own()
	if m == 0 {
		m = c.file()
	}
	comma, point := m&decimalComma != 0, m&decimalPoint != 0
	decimal, grouped := strings.Replace(s, ",", ".", 1), strings.Replace(s, string(mark), "", 1)
	switch {
	case mark == ',' && comma && !point, mark == '.' && (!comma || point && (c.commaFile || c.own() != 0)):
		return decimal, nil
	case mark == ',' && !comma && (m&groupComma != 0 || point && c.commaFile), mark == '.' && !point && m&groupPoint != 0:
		return grouped, nil
	case mark == '.':
		return "", fmt.Errorf("%w in a file with decimal commas; write %s or %s", errAmbiguous, strings.Replace(s, ".", ",", 1), grouped)
	}
	return "", fmt.Errorf("%w: the comma may mark decimals or thousands; write %s or %s", errAmbiguous, decimal, grouped)
}

// plain rewrites a number whose marks leave no doubt.
func plain(s string) string {
	switch m := marksOf(s); {
	case m&groupComma != 0:
		return strings.ReplaceAll(s, ",", "")
	case m&groupPoint != 0:
		return strings.ReplaceAll(strings.ReplaceAll(s, ".", ""), ",", ".")
	case m&decimalComma != 0:
		return strings.ReplaceAll(s, ",", ".")
	}
	return s
}

// doubtfulMark returns the mark in a number such as 1,234 or 12.345, or else 0.
func doubtfulMark(s string) byte {
	s, _ = cutSign(s)
	if i := len(s) - 4; i > 0 && i <= 3 && (s[i] == ',' || s[i] == '.') && isGrouped(s, s[i]) {
		return s[i]
	}
	return 0
}

// isGrouped reports whether s is digits with the mark before each three.
func isGrouped(s string, mark byte) bool {
	n := digits(s)
	if n == 0 || n > 3 || n == len(s) || s[0] == '0' {
		return false
	}
	for s = s[n:]; s != ""; s = s[4:] {
		if s[0] != mark || digits(s[1:]) != 3 {
			return false
		}
	}
	return true
}

// marksOf returns what one cell proves.
func marksOf(s string) marks {
	if !strings.ContainsAny(s, ".,") || doubtfulMark(s) != 0 {
		return 0
	}
	unsigned, _ := cutSign(s)
	if whole, fraction, _ := strings.Cut(unsigned, "."); isGrouped(whole, ',') && digits(fraction) == len(fraction) {
		return decimalPoint | groupComma
	}
	if whole, fraction, _ := strings.Cut(unsigned, ","); isGrouped(whole, '.') && digits(fraction) == len(fraction) {
		return decimalComma | groupPoint
	}
	if _, err := parseNumber(s); err == nil {
		if strings.Contains(s, ".") {
			return decimalPoint
		}
		return 0 // (1, 2)
	}
	if _, err := parseNumber(strings.ReplaceAll(s, ",", ".")); err == nil && !strings.Contains(s, ".") && !strings.HasSuffix(s, ",") {
		return decimalComma
	}
	return 0
}
