package expr

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken tokenKind = iota
	numberToken
	textToken
	nameToken
	symbolToken
)

type token struct {
	kind       tokenKind
	start, end int
	text       string // a name, a symbol in its plain spelling, or what quotes enclose
	value      complex128
}

// symbols lists each spelling before those that it starts with. The Unicode
// ones arrive in formulas pasted from papers.
var symbols = [...]struct{ written, plain string }{
	{"(", "("}, {")", ")"}, {",", ","}, {"+", "+"}, {"-", "-"}, {"**", "^"}, {"*", "*"}, {"/", "/"}, {"^", "^"}, {"%", "%"},
	{"==", "=="}, {"!=", "!="}, {"<=", "<="}, {">=", ">="}, {"<", "<"}, {">", ">"}, {"&&", "&&"}, {"||", "||"}, {"!", "!"},
	{"−", "-"}, {"–", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"≤", "<="}, {"≥", ">="}, {"≠", "!="},
}

// scan returns the first token at or after src[at].
func scan(src string, at int) (token, error) {
	rest := strings.TrimLeftFunc(src[at:], unicode.IsSpace)
	at = len(src) - len(rest)
	r, _ := utf8.DecodeRuneInString(rest)
	switch {
	case rest == "":
		return token{start: at, end: at}, nil
	case digits(rest, 0) > 0 || r == '.' && digits(rest, 1) > 1:
		return scanNumber(rest, at)
	case r == '\'' || r == '"':
		text, _, closed := strings.Cut(rest[1:], rest[:1])
		if !closed {
			return token{}, errorAt(at, "this text has no closing %c", r)
		}
		return token{kind: textToken, start: at, end: at + len(text) + 2, text: text}, nil
	case r == '_' || unicode.IsLetter(r):
		return wordToken(leadingWord(rest), at), nil
	}
	for _, s := range &symbols {
		if strings.HasPrefix(rest, s.written) {
			return token{kind: symbolToken, start: at, end: at + len(s.written), text: s.plain}, nil
		}
	}
	return token{}, errorAt(at, "unexpected %q%s", string(r), adviceOn(r))
}

func adviceOn(r rune) string {
	switch r {
	case '=':
		return `; write == to compare`
	case '&':
		return `; write && for "and"`
	case '|':
		return `; write || for "or", and abs(x) for |x|`
	case '[', ']', '{', '}':
		return "; only ( and ) group"
	case '?', ':':
		return "; write if(condition, a, b) to choose"
	case '.':
		return "; names have no dots, and text needs quotes"
	case '²', '³':
		return "; write powers with ^"
	case '‘', '’', '“', '”', '`':
		return `; quote text with ' or "`
	}
	return ""
}

func leadingWord(s string) string {
	rest := strings.TrimLeftFunc(s, func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) })
	return s[:len(s)-len(rest)]
}

func wordToken(word string, at int) token {
	t := token{kind: symbolToken, start: at, end: at + len(word)}
	switch word {
	case "and":
		t.text = "&&"
	case "or":
		t.text = "||"
	case "not":
		t.text = "not"
	default:
		t.kind, t.text = nameToken, word
	}
	return t
}

// digits returns the end of the run of digits at s[i], which single
// underscores may divide as in TOML.
func digits(s string, i int) int {
	isDigit := func(i int) bool { return i < len(s) && '0' <= s[i] && s[i] <= '9' }
	for isDigit(i) {
		if i++; isDigit(i+1) && s[i] == '_' {
			i++
		}
	}
	return i
}

func scanNumber(s string, at int) (token, error) {
	n := digits(s, 0)
	if n < len(s) && s[n] == '.' {
		n = digits(s, n+1)
	}
	if n+1 < len(s) && (s[n] == 'e' || s[n] == 'E') {
		first := n + 1
		if s[first] == '+' || s[first] == '-' {
			first++
		}
		if end := digits(s, first); end > first {
			n = end
		}
	}
	x, err := strconv.ParseFloat(strings.ReplaceAll(s[:n], "_", ""), 64)
	if err != nil {
		return token{}, errorAt(at, "the number %.40s is too large", s[:n])
	}
	t := token{kind: numberToken, start: at, end: at + n, value: complex(x, 0)}
	switch suffix := leadingWord(s[n:]); suffix {
	case "":
	case "i", "j":
		t.end, t.value = t.end+1, complex(0, x)
	default:
		return token{}, errorAt(t.end, "missing operator after %.40s; write %.40[1]s*%.40s to multiply", s[:n], suffix)
	}
	return t, nil
}
