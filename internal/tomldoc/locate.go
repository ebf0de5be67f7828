package tomldoc

import (
	"strconv"
	"strings"
)

// MaxNesting bounds brackets within brackets, and the parts of a dotted key.
const MaxNesting = 64

// place is a stretch of the text, in bytes.
type place struct{ offset, length int }

// locator finds where each key stands, which the TOML library does not tell. It
// runs first, on text that may be invalid, and so also guards the library from
// nesting that would exhaust it. It judges nothing else.
type locator struct {
	text   string
	at     int
	places map[string]place // by path
	arrays map[string]int   // how many [[tables]] each path has had
	deep   int              // the offset at which nesting passed the limit, or -1
}

func childPath(path, key string) string  { return path + "\x00" + key }
func itemPath(path string, i int) string { return path + "\x01" + strconv.Itoa(i) }

func locate(text string) *locator {
	l := &locator{text: text, places: map[string]place{}, arrays: map[string]int{}, deep: -1}
	table := ""
	for l.skipBlank(); l.more(); l.skipBlank() {
		start := l.at
		if l.take("[") {
			table = l.header()
		} else {
			l.pair(table, 0)
		}
		l.at = max(l.at, start+1)
	}
	return l
}

func (l *locator) more() bool { return l.at < len(l.text) && l.deep < 0 }

func (l *locator) take(s string) bool {
	found := strings.HasPrefix(l.text[l.at:], s)
	if found {
		l.at += len(s)
	}
	return found
}

func (l *locator) skipWhile(in func(c byte) bool) {
	for l.at < len(l.text) && in(l.text[l.at]) {
		l.at++
	}
}

func (l *locator) skipSpace() { l.skipWhile(func(c byte) bool { return c == ' ' || c == '\t' }) }

func (l *locator) skipBlank() {
	for l.skipSpace(); l.at < len(l.text); l.skipSpace() {
		if l.take("#") {
			l.skipWhile(func(c byte) bool { return c != '\n' })
		} else if !l.take("\n") {
			return
		}
	}
}

func (l *locator) header() string {
	array := l.take("[")
	path, last := l.key("", 0)
	if array {
		l.arrays[path]++
		path = itemPath(path, l.arrays[path]-1)
		l.places[path] = last
	}
	l.skipWhile(func(c byte) bool { return c == ']' })
	return path
}

// key reads a dotted key below path, and returns its path and its last part's place.
func (l *locator) key(path string, depth int) (string, place) {
	for ; ; depth++ {
		if l.skipSpace(); depth > MaxNesting {
			l.deep = l.at
			return path, place{}
		}
		start := l.at
		if !l.quoted() {
			l.skipWhile(func(c byte) bool { return strings.IndexByte(" \t\n=.[]{},#\"'", c) < 0 })
		}
		name, here := l.text[start:l.at], place{start, l.at - start}
		if plain, err := strconv.Unquote(name); err == nil && name[0] == '"' {
			name = plain
		}
		path = childPath(path, strings.Trim(name, "'"))
		if _, seen := l.places[path]; !seen {
			l.places[path] = here
		}
		if l.skipSpace(); !l.take(".") {
			return path, here
		}
		if n := l.arrays[path]; n > 0 {
			path = itemPath(path, n-1)
		}
	}
}

func (l *locator) quoted() bool {
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if !l.take(quote) {
			continue
		}
		for l.at < len(l.text) && !l.take(quote) && (len(quote) == 3 || l.text[l.at] != '\n') {
			if quote[0] == '"' && l.text[l.at] == '\\' {
				l.at++
			}
			l.at = min(l.at+1, len(l.text))
		}
		l.skipWhile(func(c byte) bool { return len(quote) == 3 && c == quote[0] })
		return true
	}
	return false
}

func (l *locator) pair(table string, depth int) {
	path, _ := l.key(table, depth)
	if l.take("=") {
		l.skipSpace()
		l.value(func() string { return path }, depth)
	}
}

// value takes its path as a function, since most items of an array never need it.
func (l *locator) value(path func() string, depth int) {
	start := l.at
	array := l.take("[")
	if !array && !l.take("{") {
		if !l.quoted() {
			l.skipWhile(func(c byte) bool { return strings.IndexByte(",[]{}#\n", c) < 0 })
		}
		return
	}
	if depth >= MaxNesting {
		l.deep = start
		return
	}
	own := path()
	for i := 0; ; {
		if l.skipBlank(); !l.more() || l.take("]") || l.take("}") {
			return
		}
		before := l.at
		switch {
		case l.take(","):
			i++
		case array:
			l.value(func() string { return itemPath(own, i) }, depth+1)
		default:
			l.pair(own, depth+1)
		}
		l.at = max(l.at, before+1)
	}
}
