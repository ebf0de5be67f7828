package table

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

func cutSign(s string) (rest string, negative bool) {
	if s != "" && (s[0] == '-' || s[0] == '+') {
		return s[1:], s[0] == '-'
	}
	return s, false
}

func skipSpaces(s string) string { return strings.TrimLeft(s, " ") }

// digits counts the digits that s starts with.
func digits(s string) int {
	n := 0
	for n < len(s) && s[n]-'0' <= 9 {
		n++
	}
	return n
}

// scanReal reads the real number that s starts with.
func scanReal(s string) (p part, rest string, err error) {
	rest, _ = cutSign(s)
	before, after := digits(rest), 0
	rest = rest[before:]
	point := strings.HasPrefix(rest, ".")
	if point {
		after = digits(rest[1:])
		rest = rest[1+after:]
	}
	if before+after == 0 {
		return scanWord(s)
	}
	mantissa := s[:len(s)-len(rest)]
	if strings.HasPrefix(rest, "`") { // Mathematica's mark of precision
		rest = strings.TrimLeft(rest, "`0123456789.")
	}
	exponent, rest := scanExponent(rest, point)
	literal := s[:len(s)-len(rest)]
	if exponent == "" {
		literal = mantissa
	} else if literal[len(mantissa)]|0x20 != 'e' {
		literal = mantissa + "e" + exponent
	}
	if p.value, err = strconv.ParseFloat(literal, 64); err != nil {
		return part{}, "", errTooLarge
	}
	power := 0
	if exponent != "" {
		power, _ = strconv.Atoi(exponent) // saturates
		power = min(max(power, -1e6), 1e6)
	}
	if after > 0 || exponent != "" {
		p.resolution = 5 * math.Pow10(min(power-after-1, 300))
	}
	switch size := math.Abs(p.value); {
	case size < 1<<53:
		underflow := size == 0 && power < 0 && strings.ContainsAny(mantissa, "123456789")
		p.integer = int64(p.value)
		p.whole = float64(p.integer) == p.value && !underflow
	case size <= 1<<63 && len(literal) < 100:
		if r, ok := new(big.Rat).SetString(literal); ok && r.IsInt() && r.Num().IsInt64() {
			p.integer, p.whole = r.Num().Int64(), true
		}
	}
	return p, rest, nil
}

// scanExponent returns the signed digits of the exponent that s starts with, if any.
func scanExponent(s string, afterPoint bool) (exponent, rest string) {
	if s == "" {
		return "", ""
	}
	var start string
	switch s[0] {
	case 'e', 'E', 'd', 'D', 'q', 'Q':
		start = s[1:]
	case '+', '-':
		// Fortran drops the letter to make room for a third digit: 1.0-100.
		if afterPoint && len(s) == 4 && digits(s[1:]) == 3 && s[1] != '0' {
			return s, ""
		}
	case '*', ' ', 'x':
		var ok bool
		if start, ok = strings.CutPrefix(s, "*^"); !ok {
			if start, ok = strings.CutPrefix(strings.TrimLeft(s, "*x "), "10^"); !ok {
				return "", s
			}
		}
	}
	unsigned, _ := cutSign(start)
	n := digits(unsigned)
	if n == 0 {
		return "", s
	}
	return start[:len(start)-len(unsigned)+n], unsigned[n:]
}

// scanWord reads an infinity or a NaN.
func scanWord(s string) (p part, rest string, err error) {
	s, negative := cutSign(s)
	for _, word := range [...]string{"infinity", "inf", "nan(ind)", "nan", "indeterminate"} {
		if len(s) < len(word) || !strings.EqualFold(s[:len(word)], word) {
			continue
		}
		switch {
		case !strings.HasPrefix(word, "inf"):
			p.value = math.NaN()
		case negative:
			p.value = math.Inf(-1)
		default:
			p.value = math.Inf(1)
		}
		return p, s[len(word):], nil
	}
	return part{}, "", errNotNumber
}
