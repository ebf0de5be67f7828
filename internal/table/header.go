package table

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// The header is looked for in the start of the file only.
const (
	sampleRecords  = 150
	sampleComments = 30 // the last ones above the data
	sampleBytes    = 1 << 20
)

// layout says how a text table is laid out.
type layout struct {
	sep    separator
	names  []string // "" for an unnamed column
	header int      // offset of the header's line
	body   int      // offset of the line after it
	score  float64
}

// record is a line of the sample, split by one separator.
type record struct {
	start, next int
	cells       []string
	filled      int // cells, not counting empty ones at the end
	numbers     int
	comment     bool
	afterGap    bool
}

// findLayout tries each separator with each line that could be the header, and
// returns the pair that explains the sample best. A wrong choice shows as wrong
// column names, so it cannot pass silently.
func findLayout(text string) (best layout, ok bool) {
	for _, sep := range [...]separator{'\t', ';', ',', '|', spaces, wideGap, oneColumn} {
		records := sample(text, sep)
		var seen [][]string
		for i, r := range records {
			// Rows of data are never passed over as if they were a title.
			mostlyNumbers := !r.comment && 2*r.numbers > r.filled && (r.filled > 1 || sep == oneColumn)
			if mostlyNumbers && (r.numbers == r.filled || seen != nil) {
				break
			}
			if !r.couldBeHeader(sep) {
				continue
			}
			names := r.cells[:r.filled]
			if !r.comment {
				if slices.ContainsFunc(seen, func(s []string) bool { return slices.EqualFunc(s, names, strings.EqualFold) }) {
					break
				}
				seen = append(seen, names)
			}
			if l := judge(text, sep, records, i); l.score > best.score {
				best = l
			}
		}
	}
	return best, best.score > 0
}

func (r record) couldBeHeader(sep separator) bool {
	isName := func(s string) bool {
		_, rest, err := scanWord(s)
		return !isMissing(s) && (err != nil || rest != "")
	}
	return r.numbers == 0 && (len(r.cells) == 1) == (sep == oneColumn) && slices.ContainsFunc(r.cells, isName)
}

func sample(text string, sep separator) []record {
	var comments, records []record
	gap, size := false, 0
	for pos := 0; pos < len(text) && len(records) < sampleRecords && (size < sampleBytes || len(records) < 3); {
		end := lineEnd(text, pos)
		line := text[pos:end]
		r := record{start: pos, next: end + 1, afterGap: gap}
		switch trimmed := strings.TrimSpace(line); {
		case isFiller(line) || strings.HasPrefix(strings.TrimPrefix(trimmed, `"`), "sep="):
			gap = true
		case isComment(line) || records == nil && (trimmed[0] == '%' || trimmed[0] == '!' || strings.HasPrefix(trimmed, "//")):
			if records == nil {
				r.comment = true
				comments = append(comments[max(0, len(comments)-sampleComments):], r)
			}
		default:
			bounds, next, err := sep.split(text, pos, nil)
			if err == nil {
				r.setCells(fields(text, bounds))
			}
			r.next, gap, size = next, false, size+next-pos
			records = append(records, r)
		}
		pos = r.next
	}
	for i, c := range comments {
		comments[i].setCells(commentCells(text[c.start:c.next-1], sep))
	}
	return append(comments, records...)
}

func (r *record) setCells(cells []string) {
	r.cells = cells
	for i, s := range cells {
		if s != "" {
			r.filled = i + 1
		}
		if _, err := parseNumber(plain(s)); (err == nil || doubtfulMark(s) != 0) && strings.ContainsFunc(s, unicode.IsDigit) {
			r.numbers++
		}
	}
}

// commentCells reads a comment as a header, such as "# x y" or "# columns: x, y".
// It need not use the separator of the data.
func commentCells(line string, sep separator) []string {
	line = strings.TrimLeft(strings.TrimSpace(line), "#%!/")
	if label, rest, ok := strings.Cut(line, ": "); ok && !strings.ContainsAny(label, ",;\t") {
		line = rest
	}
	if sep != '\t' || strings.Count(line, "\t") > 0 && strings.HasPrefix(line, "\t") {
		line = strings.TrimSpace(line)
	}
	tries := []separator{sep, ',', spaces}
	if sep.aligned() {
		tries = []separator{',', sep}
	}
	var cells []string
	for _, s := range tries {
		if bounds, _, err := s.split(line, 0, nil); err == nil {
			if cells = fields(line, bounds); len(cells) > 1 {
				break
			}
		}
	}
	return cells
}

// judge scores records[at] as the header. What counts most is that the rows
// below have as many fields; then that its cells look like names.
func judge(text string, sep separator, records []record, at int) layout {
	head := records[at]
	l := layout{sep: sep, names: head.cells[:head.filled], header: head.start, body: head.next}
	rows := slices.DeleteFunc(slices.Clone(records[at+1:]), func(r record) bool { return r.comment })
	if sep == oneColumn && (len(l.names) > 1 || holdsSeparator(l.names[0])) {
		return layout{}
	}
	names := nameScore(l.names, sep)
	if hasRowLabels(text, sep, head, rows) {
		l.names = append([]string{""}, l.names...)
	}
	fit, numbers, cells := 0.5, 0, 0
	if len(rows) > 0 {
		fitting := 0
		for _, r := range rows {
			if r.filled <= len(l.names) && len(l.names) <= len(r.cells) && (sep != oneColumn || r.numbers > 0 || text[r.start] == '"' || !holdsSeparator(r.cells[0])) {
				fitting++
			}
			if r.numbers > 0 {
				numbers, cells = numbers+r.numbers, cells+r.filled
			}
		}
		fit = float64(fitting) / float64(len(rows))
	}
	l.score = 4*fit + 2*names + float64(numbers)/float64(max(cells, 1))
	if sep != oneColumn {
		l.score += 1.5
	}
	switch {
	case head.comment:
		l.score += 1e-3*float64(at) - 1.2 // a plain header wins; of comments, the last
	case at > 0 && !records[at-1].comment && numbers == 0:
		l.score -= 2 // in a table of text, any row looks like a header
	case at > 0 && head.afterGap && !records[at-1].comment:
		l.score += 0.1
	}
	return l
}

func holdsSeparator(s string) bool {
	return separator(',').fieldEnd(s, 0) < len(s) || strings.ContainsAny(s, ";\t")
}

// nameScore is 1 for distinct identifiers, and less for other text.
func nameScore(names []string, sep separator) float64 {
	if len(names) > 1 && names[0] == "" {
		names = names[1:] // an index
	}
	sum, seen := 0.0, map[string]bool{}
	for _, s := range names {
		switch {
		case seen[s] || s == "":
		case !strings.ContainsFunc(s, unicode.IsLetter):
			sum -= 1
		case !strings.ContainsFunc(s, func(r rune) bool { return r != '_' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }):
			sum++
		case sep != oneColumn && !holdsSeparator(s):
			sum += 0.5
		}
		seen[s] = true
	}
	return sum / float64(len(names))
}

// hasRowLabels reports whether the rows start with an index that the header leaves
// out: a quoted count from R's write.table, or a number under the blanks of pandas'
// to_string. Any other extra field may come from a decimal comma or a lost name.
func hasRowLabels(text string, sep separator, head record, rows []record) bool {
	if len(rows) == 0 || head.comment || head.cells[0] == "" {
		return false
	}
	first := 0
	for i, r := range rows {
		if len(r.cells) != len(head.cells)+1 || r.filled < len(r.cells) && i == 0 {
			return false
		}
		label, err := strconv.Atoi(r.cells[0])
		if i == 0 {
			first = label
		}
		counted := text[r.start] == '"' && label == first+i && first <= 1
		underBlanks := sep == spaces && lineEnd(text, r.start)-r.start == lineEnd(text, head.start)-head.start && !isBlank(text[r.start]) &&
			strings.HasPrefix(text[head.start:], strings.Repeat(" ", len(r.cells[0])+1))
		if err != nil || !counted && !underBlanks {
			return false
		}
	}
	return true
}
