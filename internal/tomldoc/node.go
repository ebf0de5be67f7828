package tomldoc

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/suggest"
)

// Node is a table, an array or a plain value. A nil Node is an absent key: its
// getters give zero values. A getter that meets the wrong type reports it.
type Node struct {
	Key    string
	Value  any     // int64, float64, bool, string, a date, or []any; nil for a table
	Fields []*Node // of a table, in the order written

	table  bool
	doc    *Document
	origin string // of an override
	places map[string]place
	path   string
	at     *place
}

// Errorf reports a problem at n.
func (n *Node) Errorf(format string, args ...any) {
	n.doc.report(n.origin, n.at, fmt.Sprintf(format, args...))
}

// Overridden reports whether n comes from Document.Override.
func (n *Node) Overridden() bool { return n != nil && n.origin != "" }

// IsTable reports whether n is a table.
func (n *Node) IsTable() bool { return n != nil && n.table }

// IsArray reports whether n is an array.
func (n *Node) IsArray() bool {
	if n == nil {
		return false
	}
	_, ok := n.Value.([]any)
	return ok
}

// Get returns the field with that key, in another letter case if need be.
func (n *Node) Get(key string) *Node {
	if n == nil {
		return nil
	}
	var loose *Node
	for _, f := range n.Fields {
		if f.Key == key {
			return f
		}
		if loose == nil && strings.EqualFold(f.Key, key) {
			loose = f
		}
	}
	return loose
}

// Remove deletes a field.
func (n *Node) Remove(field *Node) {
	n.Fields = slices.DeleteFunc(n.Fields, func(f *Node) bool { return f == field })
}

// Table returns n's fields.
func (n *Node) Table() []*Node {
	if n == nil {
		return nil
	}
	if !n.table {
		n.Errorf("%s must be a table, as in [%s]", n.Key, n.Key)
	}
	return n.Fields
}

// Only reports the fields of a table that are not among keys, or that repeat one
// in another letter case. what names the table. It returns whether all is well.
func (n *Node) Only(what string, keys ...string) bool {
	ok := n == nil || n.table
	for _, f := range n.Table() {
		switch key := strings.ToLower(f.Key); {
		case !slices.Contains(keys, key):
			hint := suggest.Hint(key, keys)
			if hint == "" {
				hint = "; its keys are " + strings.Join(keys, ", ")
			}
			f.Errorf("%s has no key %q%s", what, f.Key, hint)
		case n.Get(key) != f:
			f.Errorf("%s is given twice, in different letter case", key)
		default:
			continue
		}
		ok = false
	}
	return ok
}

// Items returns an array's items. Anything else is an array of one.
func (n *Node) Items() []*Node {
	if n == nil {
		return nil
	}
	values, ok := n.Value.([]any)
	if !ok {
		return []*Node{n}
	}
	items := make([]*Node, len(values))
	for i, v := range values {
		items[i] = n.item(i, v)
	}
	return items
}

func (n *Node) item(i int, v any) *Node {
	switch v.(type) {
	case int64, float64, string: // no key lies below these, so they need no path
		return &Node{Key: n.Key, Value: v, doc: n.doc, origin: n.origin, at: n.at}
	}
	item := n.child(n.Key, itemPath(n.path, i))
	item.fill(v)
	return item
}

// Text returns a string.
func (n *Node) Text() string {
	if n == nil {
		return ""
	}
	s, ok := n.Value.(string)
	if !ok {
		n.Errorf("%s must be text within quotes", n.Key)
	}
	return s
}

// Texts returns a string or an array of them.
func (n *Node) Texts() []string {
	var texts []string
	for _, item := range n.Items() {
		texts = append(texts, item.Text())
	}
	return texts
}

// Choice returns one of choices, in lower case, or "" if n is absent or wrong.
func (n *Node) Choice(choices ...string) string {
	if n == nil {
		return ""
	}
	s := strings.ToLower(strings.TrimSpace(n.Text()))
	if slices.Contains(choices, s) {
		return s
	}
	if _, isText := n.Value.(string); isText {
		n.Errorf("%s cannot be %q (it is one of %s)%s", n.Key, n.Value, strings.Join(choices, ", "), suggest.Hint(s, choices))
	}
	return ""
}

// Int returns an integer from low to high, or fallback if n is absent or wrong.
// A whole float such as 1e6 will do.
func (n *Node) Int(low, high, fallback int64) int64 {
	if n == nil {
		return fallback
	}
	v, ok := n.Value.(int64)
	if x, isFloat := n.Value.(float64); isFloat && x > float64(high) {
		n.Errorf("%s is %g, over the limit of %d", n.Key, x, high)
		return fallback
	} else if isFloat {
		v, ok = int64(x), x >= float64(low) && float64(int64(x)) == x
	}
	switch {
	case !ok || v < low:
		n.Errorf("%s must be a whole number, at least %d", n.Key, low)
	case v > high:
		n.Errorf("%s is %d, over the limit of %d", n.Key, v, high)
	default:
		return v
	}
	return fallback
}

// Digest writes n's content, free of comments and layout, to be hashed.
func (n *Node) Digest(w io.Writer) {
	switch {
	case n == nil:
	case n.table:
		fmt.Fprint(w, "{")
		for _, f := range n.Fields {
			fmt.Fprintf(w, "%q=", f.Key)
			f.Digest(w)
		}
		fmt.Fprint(w, "}")
	case n.IsArray():
		fmt.Fprint(w, "[")
		for i, v := range n.Value.([]any) {
			n.item(i, v).Digest(w)
		}
		fmt.Fprint(w, "]")
	default:
		fmt.Fprintf(w, "%#v,", n.Value)
	}
}
