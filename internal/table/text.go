package table

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/textfile"
)

func (t *Table) readText(data []byte) error {
	text, guessed, err := textfile.Decode(data)
	if err != nil {
		return fmt.Errorf("%s: %w", t.file, err)
	}
	if int64(len(text)) >= math.MaxUint32-1 {
		return fmt.Errorf("%s: the text takes over 4 GiB as UTF-8, the limit for a table", t.file)
	}
	l, ok := findLayout(text)
	if !ok {
		return t.noHeader(text)
	}
	bounds, err := t.readRows(text, l)
	if err != nil {
		return err
	}
	stride := len(l.names) + 1
	columns, texts := make([]*column, len(l.names)), make([]*textCells, len(l.names))
	for i, name := range l.names {
		texts[i] = &textCells{
			cell:      func(row int) string { return field(text, bounds[row*stride:], i) },
			commaFile: l.sep == ',', guessed: guessed,
		}
		columns[i] = &column{name: name, cells: texts[i]}
	}
	if body := text[min(l.body, len(text)):]; strings.Contains(body, ",") && (l.sep != ',' || strings.Contains(body, `"`)) {
		settleMarks(texts, t.Rows)
	}
	if err := t.setColumns(columns); err != nil {
		return fmt.Errorf("%s:%d: %w", t.file, lineAt(text, l.header), err)
	}
	return t.checkTotals(texts)
}

func lineAt(text string, pos int) int { return 1 + strings.Count(text[:min(pos, len(text))], "\n") }

// noHeader explains why no line could be the header.
func (t *Table) noHeader(text string) error {
	for _, r := range sample(text, oneColumn) {
		if r.comment {
			continue
		}
		for _, sep := range [...]separator{',', ';', spaces} {
			if _, _, err := sep.split(text, r.start, nil); err != nil {
				return fmt.Errorf("%s:%d: %w", t.file, lineAt(text, r.start), err)
			}
		}
		return fmt.Errorf("%s:%d: the table has no header: it starts with %s; add a line above that names each column",
			t.file, lineAt(text, r.start), quote(text[r.start:lineEnd(text, r.start)]))
	}
	return fmt.Errorf("%s: the file is empty; a table needs a line of column names, then its rows", t.file)
}

// readRows returns the bounds of every row's fields, and sets Rows and lines.
func (t *Table) readRows(text string, l layout) ([]uint32, error) {
	width := len(l.names)
	// A field takes a byte at least, which bounds the room for a file of blank lines.
	room := min(strings.Count(text, "\n")+1, len(text)/(width+1)+1, 1<<24)
	bounds := make([]uint32, 0, room*(width+1))
	t.lines = make([]uint32, 0, room)
	header := text[l.header:lineEnd(text, l.header)]
	line, firstRow := lineAt(text, l.body), true
	for pos := l.body; pos < len(text); line++ {
		end := lineEnd(text, pos)
		first := text[pos:end]
		// Files joined end to end repeat the header.
		if isFiller(first) || isComment(first) || first == header && width > 1 {
			pos = end + 1
			continue
		}
		start := len(bounds)
		var err error
		if bounds, pos, err = l.sep.split(text, pos, bounds); err != nil {
			return nil, fmt.Errorf("%s:%d: %w", t.file, line, err)
		}
		row := bounds[start:]
		for len(row) > width+1 && field(text, row, len(row)-2) == "" {
			row = row[:len(row)-1]
		}
		if len(row) != width+1 {
			return nil, fmt.Errorf("%s:%d: %s has %s, but the header on line %d has %d; %s",
				t.file, line, quote(first), fieldCount(len(row)-1), lineAt(text, l.header), width, raggedHint(l.sep, len(row)-1, width))
		}
		if firstRow && isUnits(fields(text, row)) {
			bounds = bounds[:start]
		} else {
			bounds = bounds[:start+width+1]
			t.lines = append(t.lines, uint32(line))
		}
		if firstRow = false; pos > end+1 {
			line += strings.Count(text[end:pos-1], "\n")
		}
	}
	t.Rows = len(t.lines)
	return bounds, nil
}

// isUnits reports whether a row is like "[m], (Hz), -".
func isUnits(cells []string) bool {
	unit := regexp.MustCompile(`^(-?|[\[(](-|1|(1/)?[\pL%°][^,\[\]()]*)?[\])])$`)
	return !slices.ContainsFunc(cells, func(s string) bool {
		_, err := parseNumber(s)
		return !unit.MatchString(s) || err == nil
	})
}

// checkTotals refuses a spreadsheet's last row of sums, which would pass for data.
func (t *Table) checkTotals(columns []*textCells) error {
	last := t.Rows - 1
	if last < 3 || !slices.Contains([]string{"total", "totals", "sum", "grand total"}, strings.ToLower(columns[0].cell(last))) {
		return nil
	}
	for _, c := range columns[1:] {
		sum := 0.0
		for row := range last {
			n, _ := c.number(row) // anything else counts as 0
			sum += n.re.value
		}
		if n, _ := c.number(last); sum != 0 && math.Abs(n.re.value-sum) <= n.re.resolution+1e-12*math.Abs(sum) {
			return fmt.Errorf("%s: the row %s holds the sums of those above; put # in front of it, or move it up if it is data", t.Where(last), quote(columns[0].cell(last)))
		}
	}
	return nil
}

func fieldCount(n int) string {
	if n == 1 {
		return "1 field"
	}
	return fmt.Sprintf("%d fields", n)
}

func raggedHint(sep separator, got, want int) string {
	switch {
	case got > want && sep == ',':
		return "put quotes round a cell that holds a comma, or use decimal points"
	case got > want:
		return "name every column, and put quotes round a cell that holds the separator"
	case sep.aligned():
		return `write NA for an empty cell, or put # in front of a line that is not data`
	}
	return "keep the separators of empty cells, or put # in front of a line that is not data"
}
