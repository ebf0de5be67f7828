// Package render prints tables as text in several formats. Whatever a user wrote
// stays text in each: it never becomes markup, a formula or a terminal command.
package render

import (
	"strconv"
	"strings"
	"unicode"
)

// Terminal writes control characters as escapes, so that text keeps to one line.
func Terminal(s string) string {
	if !strings.ContainsFunc(s, unprintable) {
		return s
	}
	var b strings.Builder
	for _, r := range s {
		if unprintable(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

func unprintable(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }

// Lines is Terminal for text of several lines.
func Lines(s string) string {
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		lines[i] = Terminal(strings.ReplaceAll(line, "\t", " "))
	}
	return strings.Join(lines, "\n")
}

// Markdown escapes text for a table cell or the middle of a line.
func Markdown(s string) string {
	var b strings.Builder
	runes := []rune(Terminal(s))
	inWord := func(i int) bool {
		return i >= 0 && i < len(runes) && (unicode.IsLetter(runes[i]) || unicode.IsDigit(runes[i]))
	}
	for i, r := range runes {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case r == '>':
			b.WriteString("&gt;")
		case r == '&':
			b.WriteString("&amp;")
		case strings.ContainsRune("\\`*[]|~$#", r) || r == '_' && (!inWord(i-1) || !inWord(i+1)):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// LaTeX escapes text for a cell of a tabular.
func LaTeX(s string) string {
	var b strings.Builder
	for _, r := range Terminal(s) {
		switch r {
		case '&', '%', '$', '#', '_', '{', '}':
			b.WriteString(`\` + string(r))
		case '[', ']', '*': // these mean something after the \\ that ends a row
			b.WriteString("{" + string(r) + "}")
		case '\\':
			b.WriteString(`\textbackslash{}`)
		case '~':
			b.WriteString(`\textasciitilde{}`)
		case '^':
			b.WriteString(`\textasciicircum{}`)
		case '<':
			b.WriteString(`\textless{}`)
		case '>':
			b.WriteString(`\textgreater{}`)
		case '|':
			b.WriteString(`\textbar{}`)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// spreadsheet puts an apostrophe before text that a spreadsheet would run as a formula.
func spreadsheet(s string) string {
	if _, err := strconv.ParseFloat(s, 64); err != nil && strings.IndexAny(strings.TrimLeft(s, " "), "=+-@\t\r") == 0 {
		return "'" + s
	}
	return s
}
