package tomldoc

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Problems is all that is wrong with a file.
type Problems []Problem

// Problem is one fault. Line is 0 when it has no place in the text.
type Problem struct {
	File         string
	Line, Column int
	Message      string
	source       string
	width        int
}

// maxProblems keeps a hopeless file from flooding the terminal.
const maxProblems = 50

func (d *Document) report(origin string, at *place, message string) {
	if len(d.problems) >= maxProblems {
		return
	}
	if len(message) > 600 { // it quotes something huge
		message = strings.ToValidUTF8(message[:300]+" ... "+message[len(message)-250:], "")
	}
	p := Problem{File: cmp.Or(origin, d.file), Message: message}
	if at != nil && origin == "" {
		offset := min(max(at.offset, 0), len(d.text))
		start := strings.LastIndexByte(d.text[:offset], '\n') + 1
		p.source, _, _ = strings.Cut(d.text[start:], "\n")
		p.Line, p.Column = strings.Count(d.text[:start], "\n")+1, utf8.RuneCountInString(d.text[start:offset])+1
		p.width = utf8.RuneCountInString(d.text[offset:min(offset+max(at.length, 0), start+len(p.source))])
	}
	if !slices.Contains(d.problems, p) {
		d.problems = append(d.problems, p)
	}
}

// Err returns the problems reported so far in the order of their lines, or nil.
func (d *Document) Err() error {
	if d.problems == nil {
		return nil
	}
	slices.SortStableFunc(d.problems, func(a, b Problem) int { return cmp.Compare(a.Line, b.Line) })
	return d.problems
}

func (ps Problems) Error() string {
	texts := make([]string, len(ps))
	for i, p := range ps {
		texts[i] = p.String()
	}
	if len(ps) == maxProblems {
		texts = append(texts, "(and perhaps more)")
	}
	return strings.Join(texts, "\n")
}

// String gives the place, the message, and the line with the fault underlined.
func (p Problem) String() string {
	if p.Line == 0 {
		return p.File + ": " + p.Message
	}
	const before, after = 60, 100
	line, column := []rune(p.source), p.Column-1
	if column > before {
		line, column = append([]rune("..."), line[column-before:]...), before+3
	}
	if len(line) > column+after {
		line = append(line[:column+after], []rune("...")...)
	}
	for i, r := range line {
		if unicode.IsControl(r) {
			line[i] = ' '
		}
	}
	return fmt.Sprintf("%s:%d:%d: %s\n%5d | %s\n      | %s%s", p.File, p.Line, p.Column, p.Message,
		p.Line, string(line), strings.Repeat(" ", column), strings.Repeat("^", min(max(p.width, 1), after)))
}
