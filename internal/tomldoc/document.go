// Package tomldoc reads TOML into a tree that remembers the order and place of its
// keys, and collects what is wrong with it so that all is reported together.
package tomldoc

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/BurntSushi/toml"
)

// Document is one file.
type Document struct {
	Root *Node

	file, text string
	problems   Problems
}

// Parse reads text. file names it in messages.
func Parse(file, text string) (*Document, error) {
	d := &Document{file: file, text: text}
	d.Root = d.parse(text, "")
	return d, d.Err()
}

func (d *Document) parse(text, origin string) *Node {
	l := locate(text)
	if l.deep >= 0 {
		d.report(origin, &place{l.deep, 1}, fmt.Sprintf("nesting is over the limit of %d levels", MaxNesting))
		return nil
	}
	var tree map[string]any
	if _, err := toml.Decode(text, &tree); err != nil {
		var syntax toml.ParseError
		if !errors.As(err, &syntax) {
			d.report(origin, nil, err.Error())
			return nil
		}
		at := place{min(max(syntax.Position.Start, 0), len(text)), syntax.Position.Len}
		line, _, _ := strings.Cut(text[strings.LastIndexByte(text[:at.offset], '\n')+1:], "\n")
		d.report(origin, &at, syntax.Message+syntaxHint(line))
		return nil
	}
	root := &Node{doc: d, origin: origin, places: l.places}
	root.fill(tree)
	return root
}

// syntaxHint names the usual slips, for which the parser's own words are no help.
func syntaxHint(line string) string {
	for _, h := range [][2]string{
		{"^\\s*```", "this is a Markdown fence, not TOML: remove the line"},
		{"[“”‘’„«»]", `curly quotes are not TOML: use straight ones, " or '`},
		{`"[^"]*\\[^"]*"`, `a backslash within "..." starts an escape: write a Windows path with / or within single quotes, as in 'C:\data\a.csv'`},
		{`[=\[,]\s*[-+]?\.\d`, "a number needs a digit before its point: write 0.5, not .5"},
		{`[=\[,]\s*[-+]?\d+\.(\s|[,\]}eE]|$)`, "a number needs a digit after its point: write 1.0, not 1."},
		{"[−–—]", "that is a typographic dash: use the plain minus sign, -"},
		{"\u00a0", "the line holds a no-break space: use a plain one"},
		{`=\s*(True|False|TRUE|FALSE)\b`, "write true and false in lower case"},
		{`=\s*[-+]?\d+,\d+\s*(#|$)`, "write a decimal point, as in 0.5, or a list, as in [0, 5]"},
		{`[=\[,]\s*[-+]?[\d.]+[dD][-+]?\d`, "write the exponent with e, as in 1e-3"},
		{`^[^"'#]*([=\[,]\s*[-+]?[\d.]+(e[-+]?\d+)?\s*[-+*/^ij]|=\s*[-(]?[A-Za-z])`, `text, formulas and complex numbers go within quotes, as in "pi/4" or "1+2i"`},
		{`^\s*\w+\s*:|\{\s*"?\w+"?\s*:`, "write key = value, not key: value"},
	} {
		if regexp.MustCompile(h[0]).MatchString(line) {
			return "; " + h[1]
		}
	}
	return ""
}

// Override sets the key at path to a TOML value, or to the text itself if it is
// not one. origin names the override in messages.
func (d *Document) Override(path []string, value, origin string) {
	text := "v = " + value
	var plain map[string]any
	var node *Node
	if locate(text).deep < 0 && strings.IndexAny(strings.TrimSpace(value), "[{") != 0 {
		if _, err := toml.Decode(text, &plain); err != nil || len(plain) != 1 {
			node = &Node{doc: d, origin: origin, Value: value}
		}
	}
	if node == nil {
		root := d.parse(text, origin)
		if root == nil {
			return
		}
		node = root.Get("v")
	}
	table := d.Root
	for i, key := range path {
		next := table.Get(key)
		if next == nil {
			next = &Node{doc: d, origin: origin, Key: key, table: true}
			table.Fields = append(table.Fields, next)
		}
		if i == len(path)-1 {
			node.Key = next.Key
			*next = *node
		} else if !next.table {
			node.Errorf("%s is not a table", key)
			return
		}
		table = next
	}
}

// fill makes n stand for a decoded value.
func (n *Node) fill(v any) {
	switch v := v.(type) {
	case map[string]any:
		n.table = true
		for key, value := range v {
			child := n.child(key, childPath(n.path, key))
			child.fill(value)
			n.Fields = append(n.Fields, child)
		}
		slices.SortFunc(n.Fields, func(a, b *Node) int {
			return cmp.Or(cmp.Compare(n.places[a.path].offset, n.places[b.path].offset), cmp.Compare(a.Key, b.Key))
		})
	case []map[string]any:
		items := make([]any, len(v))
		for i := range v {
			items[i] = v[i]
		}
		n.Value = items
	default:
		n.Value = v
	}
}

func (n *Node) child(key, path string) *Node {
	c := &Node{Key: key, doc: n.doc, origin: n.origin, places: n.places, path: path, at: n.at}
	if at, ok := n.places[path]; ok {
		c.at = &at
	}
	return c
}
