package table

import (
	"errors"
	"regexp"
	"strings"
	"sync"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// number is the value of a numeric cell.
type number struct {
	re, im  part
	complex bool // written with an imaginary part
	label   bool // such as 007, which would not survive as a number
	null    bool
}

// part is a real number and what its spelling says about it.
type part struct {
	value      float64
	resolution float64
	integer    int64 // exact, if whole
	whole      bool
}

// Errors about a cell are predicates: the cell's text goes in front.
var (
	errNotNumber = errors.New("is not a number")
	errTooLarge  = errors.New("is too large for a 64-bit float")
	errAmbiguous = errors.New("is ambiguous")
)

// ParseComplex reads a real or complex number as C, Fortran, Python, Julia,
// MATLAB or Mathematica print it, with a decimal point.
func ParseComplex(s string) (complex128, bool) {
	n, err := parseNumber(strings.TrimSpace(s))
	return complex(n.re.value, n.im.value), err == nil
}

// ParseInt reads a whole number exactly, even if it is written as 3.0 or 1D3.
func ParseInt(s string) (int64, bool) {
	n, err := parseNumber(strings.TrimSpace(s))
	return n.re.integer, err == nil && n.re.whole && n.im.value == 0
}

// ParseBool reads true or false in their usual spellings, Fortran's included.
func ParseBool(s string) (value, ok bool) {
	switch strings.ToLower(strings.TrimSpace(s)) {
	case "true", "t", ".true.", "yes", "1", "1.0":
		return true, true
	case "false", "f", ".false.", "no", "0", "0.0":
		return false, true
	}
	return false, false
}

// isMissing reports whether s stands for no value where a number is expected.
func isMissing(s string) bool {
	switch s {
	case "", "NA", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "None", "missing", `\N`, "-", "--", "–", "—":
		return true
	}
	return false
}

func parseNumber(s string) (number, error) {
	p, rest, err := scanReal(s)
	if err == nil && rest == "" {
		return number{re: p, label: len(s) > 1 && s[0] == '0' && digits(s) == len(s)}, nil
	}
	s = toASCII(s)
	inner, bracketed := unbracket(s)
	if i := strings.IndexAny(inner, ",;"); bracketed && i >= 0 {
		re, errRe := parseSum(strings.TrimSpace(inner[:i]))
		im, errIm := parseSum(strings.TrimSpace(inner[i+1:]))
		if errRe != nil || errIm != nil || re.complex || im.complex {
			return number{}, errNotNumber
		}
		return number{re: re.re, im: im.re, complex: true}, nil
	}
	n, err := parseSum(inner)
	if bracketed && !n.complex {
		return number{}, errNotNumber // to an accountant, (5) is -5
	}
	return n, err
}

func unbracket(s string) (inner string, ok bool) {
	for _, b := range [...][2]string{{"(", ")"}, {"Complex[", "]"}, {"complex(", ")"}, {"np.complex128(", ")"}} {
		if strings.HasPrefix(s, b[0]) && strings.HasSuffix(s, b[1]) {
			return strings.TrimSpace(s[len(b[0]) : len(s)-1]), true
		}
	}
	return s, false
}

// thinGroups finds the unbreakable spaces that mark thousands.
var thinGroups = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\x{a0}\x{2009}\x{202f}](\d{3})`) })

// toASCII replaces the typographic forms of signs, digits and spaces.
func toASCII(s string) string {
	if isASCII(s) {
		return s
	}
	if strings.ContainsAny(s, "\u00a0\u2009\u202f") {
		s = thinGroups().ReplaceAllString(s, "$1")
	}
	return strings.Map(func(r rune) rune {
		switch r {
		case '−', '–', '‐', '‑', '‒':
			return '-'
		case '×', '·', '⋅':
			return '*'
		case '\u00a0', '\u2009', '\u202f':
			return ' '
		case 'ⅈ':
			return 'i'
		}
		return r
	}, strings.ReplaceAll(width.Fold.String(s), "∞", "inf"))
}

func isASCII(s string) bool {
	for i := range len(s) {
		if s[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

// parseSum reads a real term, an imaginary one, or one of each.
func parseSum(s string) (number, error) {
	n := number{re: part{whole: true}}
	hasReal := false
	for first := true; first || s != ""; first = false {
		negative := false
		if !first {
			if s[0] != '+' && s[0] != '-' {
				return number{}, errNotNumber
			}
			negative, s = s[0] == '-', skipSpaces(s[1:])
		}
		p, imaginary, rest, err := scanTerm(s)
		if err != nil {
			return number{}, err
		}
		if negative {
			p.value, p.integer = -p.value, -p.integer
		}
		switch {
		case imaginary && !n.complex:
			n.im, n.complex = p, true
		case !imaginary && !hasReal:
			n.re, hasReal = p, true
		default:
			return number{}, errNotNumber
		}
		s = skipSpaces(rest)
	}
	return n, nil
}

// scanTerm reads 2, 2i, 2*I, 2 I, I*2 or I, with any sign.
func scanTerm(s string) (p part, imaginary bool, rest string, err error) {
	p, rest, err = scanReal(s)
	if err == nil {
		if after, ok := cutUnit(skipSpaces(strings.TrimPrefix(skipSpaces(rest), "*"))); ok {
			return p, true, after, nil
		}
		return p, false, rest, nil
	}
	unsigned, negative := cutSign(s)
	rest, ok := cutUnit(unsigned)
	if !ok {
		return part{}, false, "", err
	}
	p, err = part{value: 1}, nil
	if factor, ok := strings.CutPrefix(skipSpaces(rest), "*"); ok {
		p, rest, err = scanReal(skipSpaces(factor))
	}
	if negative {
		p.value = -p.value
	}
	return p, true, rest, err
}

func cutUnit(s string) (rest string, ok bool) {
	if s == "" || !strings.Contains("ijIJ", s[:1]) {
		return s, false
	}
	if strings.HasPrefix(s, "im") {
		return s[2:], true
	}
	return s[1:], true
}
