package table

import (
	"errors"
	"strings"
)

// separator is the byte between the fields of a line, or one of these.
type separator byte

const (
	oneColumn separator = 0
	wideGap   separator = 1   // two spaces or more, so that a cell may hold one
	spaces    separator = ' ' // any run of spaces and tabs
)

func (s separator) aligned() bool { return s == spaces || s == wideGap }

var (
	errOpenQuote = errors.New(`a quotation mark is never closed; close it, or write "" for one inside quoted text`)
	errTooWide   = errors.New("the line has over 10000 fields, the limit for a table")
)

// split appends to bounds the start of each field of the record at text[pos:],
// and one more entry: a field ends one byte before the next entry. It also
// returns where the next record starts.
func (s separator) split(text string, pos int, bounds []uint32) (_ []uint32, next int, err error) {
	end := lineEnd(text, pos)
	for range maxColumns {
		bounds = append(bounds, uint32(pos))
		for pos < end && isBlank(text[pos]) && (s.aligned() || text[pos] != byte(s)) {
			pos++
		}
		if pos < end && text[pos] == '"' {
			closed := closingQuote(text, pos)
			if closed < 0 {
				return bounds, end + 1, errOpenQuote
			}
			if closed > end {
				// Two stray marks must not swallow the rows between them.
				end = lineEnd(text, closed)
				if after := skipSpaces(text[closed+1 : end]); after != "" && !s.aligned() && after[0] != byte(s) {
					return bounds, end + 1, errOpenQuote
				}
			}
			pos = closed + 1
		}
		pos = s.fieldEnd(text[:end], pos)
		last := pos == end
		if s.aligned() {
			rest := strings.TrimLeft(text[pos:end], " \t")
			last = rest == "" || rest == "#" || strings.HasPrefix(rest, "# ")
		}
		if pos++; last {
			return append(bounds, uint32(pos)), end + 1, nil
		}
	}
	return bounds, end + 1, errTooWide
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' }

func lineEnd(text string, pos int) int {
	if i := strings.IndexByte(text[pos:], '\n'); i >= 0 {
		return pos + i
	}
	return len(text)
}

func closingQuote(text string, open int) int {
	for pos := open + 1; ; pos += 2 {
		i := strings.IndexByte(text[pos:], '"')
		if i < 0 {
			return -1
		}
		if pos += i; !strings.HasPrefix(text[pos:], `""`) {
			return pos
		}
	}
}

// fieldEnd finds the next separator in a line. Brackets protect commas and
// spaces, since (1, 2) and atan2(y, x) are often left unquoted.
func (s separator) fieldEnd(line string, pos int) int {
	if s == oneColumn {
		return len(line)
	}
	aligned := s.aligned()
	for ; pos < len(line); pos++ {
		switch b := line[pos]; {
		case b == '(' && (s == ',' || aligned):
			pos += bracketLength(line[pos:])
		case !aligned:
			if b == byte(s) {
				return pos
			}
		case isBlank(b):
			if n := imaginaryTail(line[pos:]); n > 0 {
				pos += n - 1
			} else if s == spaces || b == '\t' || pos+1 < len(line) && isBlank(line[pos+1]) {
				return pos
			}
		}
	}
	return pos
}

// bracketLength is the distance to the bracket that closes s[0], or 0 if none is near.
func bracketLength(s string) int {
	depth := 0
	for i := range min(len(s), 200) {
		switch s[i] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return i
			}
		}
	}
	return 0
}

// imaginaryTail is the length of the " + 2i" that s starts with, or 0.
func imaginaryTail(s string) int {
	if !strings.HasPrefix(s, " + ") && !strings.HasPrefix(s, " - ") {
		return 0
	}
	if _, imaginary, rest, err := scanTerm(skipSpaces(s[3:])); err == nil && imaginary && (rest == "" || isBlank(rest[0])) {
		return len(s) - len(rest)
	}
	return 0
}

// field returns the text of field i, trimmed and unquoted.
func field(text string, bounds []uint32, i int) string {
	s := strings.TrimSpace(text[bounds[i] : bounds[i+1]-1])
	if len(s) >= 2 && s[0] == '"' && closingQuote(s, 0) == len(s)-1 {
		return strings.ReplaceAll(s[1:len(s)-1], `""`, `"`)
	}
	return s
}

// fields returns the texts of all the fields of a record.
func fields(text string, bounds []uint32) []string {
	out := make([]string, len(bounds)-1)
	for i := range out {
		out[i] = field(text, bounds, i)
	}
	return out
}

// isFiller reports whether a line holds nothing but separators, a ruled line or
// the fence of a Markdown block.
func isFiller(line string) bool {
	rest := strings.TrimSpace(line)
	if rest != "" && rest[0]-'0' <= 9 {
		return false
	}
	if strings.Trim(rest, ",;|\" \t") == "" || strings.HasPrefix(rest, "```") {
		return true
	}
	return strings.Trim(rest, "-=+|: \t") == "" && (strings.Contains(rest, "---") || strings.Contains(rest, "===") || strings.Contains(rest, "-|"))
}

// isComment reports whether a line starts with #, other than a spreadsheet's #N/A and the like.
func isComment(line string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(line, " \t"), "#")
	if !ok {
		return false
	}
	for _, fault := range [...]string{"N/A", "DIV/0!", "VALUE!", "NUM!", "REF!", "NAME?", "NULL!"} {
		if strings.HasPrefix(rest, fault) {
			return false
		}
	}
	// A cell too narrow for its number is saved as ####.
	after := strings.TrimLeft(rest, "#")
	return len(rest)-len(after) < 2 || after == "" || !strings.Contains(",;\t", after[:1])
}
