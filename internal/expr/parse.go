package expr

import (
	"slices"

	"github.com/runexp/runexp/internal/suggest"
)

// A term is a literal, a name, or a function of earlier terms.
type term struct {
	token
	fn   *function
	args [3]ref
	name int // position in Expr.names
}

// After its first error the parser sees the end of the text, so it unwinds
// without a test at each step.
type parser struct {
	Expr
	next   token
	depth  int
	nameAt map[string]int
	err    error
}

// Parse reads an expression. Its errors, and those of the methods of [Expr],
// are of type [*Error].
func Parse(src string) (*Expr, error) { return parse(src, false) }

func parse(src string, internal bool) (*Expr, error) {
	if len(src) > maxLength {
		return nil, errorAt(0, "the expression has %d bytes; the limit is 64 KiB", len(src))
	}
	p := &parser{Expr: Expr{src: src, terms: make([]term, 0, min(len(src), 16)), internal: internal}, nameAt: map[string]int{}}
	if p.advance(); p.next.kind == endToken {
		p.fail(0, "the expression is empty")
	}
	if p.disjunction(); p.next.kind != endToken {
		p.unexpected()
	}
	if p.err != nil {
		return nil, p.err
	}
	return &p.Expr, nil
}

func (p *parser) fail(at int, format string, args ...any) {
	if p.err == nil {
		p.err = errorAt(at, format, args...)
	}
	p.next = token{}
}

// advance moves on by one token and returns the one that it left.
func (p *parser) advance() token {
	t := p.next
	if p.err == nil {
		p.next, p.err = scan(p.src, t.end)
	}
	return t
}

func (p *parser) sees(symbols ...string) bool {
	return p.next.kind == symbolToken && slices.Contains(symbols, p.next.text)
}

// unexpected reports the token that follows a complete operand.
func (p *parser) unexpected() {
	written := p.src[p.next.start:p.next.end]
	switch {
	case p.sees(")"):
		p.fail(p.next.start, "this ) closes nothing")
	case p.next.kind == symbolToken && !p.sees("("):
		p.fail(p.next.start, "unexpected %q", written)
	default:
		p.fail(p.next.start, "missing operator before %.40q", written)
	}
}

func (p *parser) emit(t term) ref {
	p.terms = append(p.terms, t)
	return ref(len(p.terms) - 1)
}

func (p *parser) apply(at token, fn *function, args ...ref) ref {
	t := term{token: at, fn: fn}
	copy(t.args[:], args)
	return p.emit(t)
}

func (p *parser) nested(inner func() ref) ref {
	if p.depth++; p.depth > maxNesting {
		p.fail(p.next.start, "the expression is nested too deeply; the limit is %d levels", maxNesting)
		return 0
	}
	r := inner()
	p.depth--
	return r
}

func (p *parser) leftToRight(operand func() ref, symbols ...string) ref {
	left := operand()
	for p.sees(symbols...) {
		t := p.advance()
		left = p.apply(t, lookup(t.text), left, operand())
	}
	return left
}

func (p *parser) disjunction() ref { return p.leftToRight(p.conjunction, "||") }
func (p *parser) conjunction() ref { return p.leftToRight(p.negation, "&&") }
func (p *parser) sum() ref         { return p.leftToRight(p.product, "+", "-") }
func (p *parser) product() ref     { return p.leftToRight(p.signed, "*", "/", "%") }

// negation binds more loosely than a comparison: !x > 1 can only mean !(x > 1).
func (p *parser) negation() ref {
	if p.sees("!", "not") {
		return p.apply(p.advance(), lookup("!"), p.nested(p.negation))
	}
	return p.comparison()
}

// comparison reads a < b < c as a < b && b < c.
func (p *parser) comparison() ref {
	left := p.sum()
	all := left
	for first := true; p.sees("==", "!=", "<", "<=", ">", ">="); first = false {
		t := p.advance()
		right := p.sum()
		if link := p.apply(t, lookup(t.text), left, right); first {
			all = link
		} else {
			all = p.apply(t, lookup("&&"), all, link)
		}
		left = right
	}
	return all
}

func (p *parser) signed() ref {
	switch {
	case p.sees("-"):
		return p.apply(p.advance(), lookup("unary -"), p.nested(p.signed))
	case p.sees("+"):
		return p.apply(p.advance(), lookup("unary +"), p.nested(p.signed))
	case p.sees("!"):
		return p.apply(p.advance(), lookup("!"), p.nested(p.signed))
	}
	base := p.operand()
	if p.sees("^") {
		return p.apply(p.advance(), lookup("^"), base, p.nested(p.signed))
	}
	return base
}

func (p *parser) operand() ref {
	t := p.advance()
	switch {
	case t.kind == endToken:
		p.fail(t.start, "the expression ends where a value is expected")
	case t.kind == nameToken && p.sees("("):
		return p.call(t)
	case t.kind == nameToken:
		k, seen := p.nameAt[t.text]
		if !seen {
			k = len(p.names)
			p.nameAt[t.text], p.names = k, append(p.names, t.text)
		}
		return p.emit(term{token: t, name: k})
	case t.kind != symbolToken:
		return p.emit(term{token: t})
	case t.text == "(":
		inner := p.nested(p.disjunction)
		p.closeBracket(t)
		return inner
	default:
		p.fail(t.start, "expected a value, found %q", p.src[t.start:t.end])
	}
	return 0
}

func (p *parser) closeBracket(open token) {
	switch {
	case p.sees(")"):
		p.advance()
	case p.next.kind == endToken:
		p.fail(open.start, "this ( is never closed")
	default:
		p.unexpected()
	}
}

func (p *parser) call(name token) ref {
	fn := lookup(name.text)
	if fn == nil || fn.hidden && !p.internal {
		hint := suggest.Hint(name.text, functionNames())
		if _, used := p.nameAt[name.text]; used || hint == "" && len(name.text) <= 2 {
			hint = "; write " + name.text + "*(...) to multiply"
		}
		p.fail(name.start, "unknown function %.40q%s", name.text, hint)
		return 0
	}
	open := p.advance()
	var args []ref
	for more := !p.sees(")"); more; {
		args = append(args, p.nested(p.disjunction))
		if more = p.sees(","); more {
			p.advance()
		}
	}
	p.closeBracket(open)
	for fn.variadic && len(args) > 2 {
		args = append(args[2:], p.apply(name, fn, args[0], args[1]))
	}
	if len(args) != fn.arity() {
		p.fail(name.start, "%s takes %s, not %d", name.text, fn.signature(name.text), len(args))
		return 0
	}
	return p.apply(name, fn, args...)
}
