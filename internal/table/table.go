// Package table reads users' tables, as people and programs really save them:
// delimited or aligned text, and Parquet. What cannot be read for certain is an
// error that names the place and the cure.
package table

import (
	"bytes"
	"fmt"
	"regexp"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// maxColumns bounds the work spent on a file that is no table at all.
const maxColumns = 10_000

// Table is a table whose cells are converted on demand. It is safe for concurrent use.
type Table struct {
	Rows int

	file    string
	lines   []uint32 // of each row, in a text file
	names   []string
	columns map[string]*column  // the listed names and the halves of complex pairs
	folded  map[string][]string // the keys of columns, by their fold
}

// column is a column of the file, or a complex pair of them.
type column struct {
	name   string
	cells  cells
	re, im *column
}

// cells is the content of one column of the file.
type cells interface {
	// text is "" for an empty cell.
	text(row int) (string, error)
	number(row int) (number, error)
}

// Read parses data, which it does not keep. The name is only for messages.
func Read(name string, data []byte) (*Table, error) {
	t := &Table{file: name}
	read := t.readText
	if bytes.HasPrefix(data, []byte("PAR1")) && (bytes.HasSuffix(data, []byte("PAR1")) || bytes.IndexByte(data, 0x15) >= 0) {
		read = t.readParquet
	}
	if err := read(data); err != nil {
		return nil, err
	}
	return t, nil
}

// Names lists the columns in order. The pair z_re, z_im is listed as z, and an
// unnamed index is left out.
func (t *Table) Names() []string { return t.names[:len(t.names):len(t.names)] }

// Find returns the table's spelling of a name: the exact match, or else the only
// one that differs just in letter case or in a space or hyphen for an underscore.
func (t *Table) Find(name string) (actual string, ok bool) {
	if t.columns[name] != nil {
		return name, true
	}
	if same := t.folded[fold(name)]; len(same) == 1 {
		return same[0], true
	}
	return "", false
}

// Where names the place of a row, as in "table.csv:12".
func (t *Table) Where(row int) string {
	if t.lines == nil {
		return fmt.Sprintf("%s: row %d", t.file, row+1)
	}
	return fmt.Sprintf("%s:%d", t.file, t.lines[row])
}

func (t *Table) lookup(name string) *column {
	if actual, ok := t.Find(name); ok {
		return t.columns[actual]
	}
	return nil
}

func fold(name string) string {
	words := strings.FieldsFunc(strings.ToLower(norm.NFKC.String(name)), func(r rune) bool { return r == ' ' || r == '-' })
	return strings.Join(words, "_")
}

// setColumns names the file's columns and pairs the halves of complex ones.
func (t *Table) setColumns(all []*column) error {
	t.columns, t.folded = map[string]*column{}, map[string][]string{}
	add := func(c *column) {
		t.columns[c.name] = c
		t.folded[fold(c.name)] = append(t.folded[fold(c.name)], c.name)
	}
	index := regexp.MustCompile(`^(|__index_level_\d+__|Unnamed: \d+)$`)
	var named []*column
	for _, c := range all {
		if c.name = norm.NFC.String(strings.TrimSpace(c.name)); index.MatchString(c.name) {
			continue
		}
		if t.columns[c.name] != nil {
			return fmt.Errorf("two columns are named %s; rename or remove one", quote(c.name))
		}
		add(c)
		named = append(named, c)
	}
	pairs := pairUp(named)
	for _, c := range named {
		switch pair := pairs[c]; {
		case pair == nil || t.columns[pair.name] != nil && t.columns[pair.name] != pair:
			t.names = append(t.names, c.name)
		case t.columns[pair.name] == nil:
			add(pair)
			t.names = append(t.names, pair.name)
		}
	}
	return nil
}

// pairUp maps each half of a complex column to the whole. The halves are named
// z_re and z_im, z_real and z_imag, or Re(z) and Im(z).
func pairUp(columns []*column) map[*column]*column {
	half := regexp.MustCompile(`(?i)^(?:(.+)[_ .-](re|im|real|imag)|(re|im|real|imag) ?[(\[](.+)[)\]])$`)
	type halves struct {
		name   string
		re, im []*column
	}
	// The exact stem goes first, so that k and K can both be complex.
	pairs := map[*column]*column{}
	for _, key := range []func(string) string{strings.TrimSpace, fold} {
		stems := map[string]*halves{}
		for _, c := range columns {
			m := half.FindStringSubmatch(c.name)
			if m == nil || pairs[c] != nil {
				continue
			}
			stem := m[1] + m[4]
			h := stems[key(stem)]
			if h == nil {
				h = &halves{name: stem}
				stems[key(stem)] = h
			}
			if strings.EqualFold((m[2] + m[3])[:2], "re") {
				h.re = append(h.re, c)
			} else {
				h.im = append(h.im, c)
			}
		}
		for _, h := range stems {
			if len(h.re) == 1 && len(h.im) == 1 {
				pair := &column{name: h.name, re: h.re[0], im: h.im[0]}
				pairs[pair.re], pairs[pair.im] = pair, pair
			}
		}
	}
	return pairs
}

// quote shows a user's text in a message, cut to a readable length.
func quote(s string) string {
	const most = 60
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "..."
	}
	return fmt.Sprintf("%q", s)
}
