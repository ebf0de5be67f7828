package expr

import (
	"math"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/suggest"
)

// A ref is the position of a node in its graph, or of a term in its Expr.
type ref int32

// A node is a constant, a variable, or a function of earlier nodes.
//
// A condition is the number 1 or 0, or NaN when it is neither true nor false.
type node struct {
	fn       *function
	args     [3]ref
	variable int32 // which one, if this is a variable
	value    complex128
	text     string

	kind     frame.Kind // never Int
	uses     varSet     // empty for a constant
	integer  bool       // a whole number, if finite
	unsigned bool       // real, and neither negative nor -0
}

// A varSet has a bit for each variable. Those from 63 on share the last.
type varSet uint64

func only(variable int) varSet { return 1 << min(variable, 63) }

func (n *node) constant() bool { return n.uses == 0 }

func (n *node) is(v complex128) bool { return n.constant() && n.kind == frame.Float && n.value == v }

func (n *node) operands() []ref {
	if n.fn == nil {
		return nil
	}
	return n.args[:n.fn.arity()]
}

func number(v complex128) node {
	if imag(v) != 0 {
		return node{kind: frame.Complex, value: v}
	}
	x := real(v)
	return node{kind: frame.Float, value: complex(x, 0), integer: x == math.Trunc(x), unsigned: !math.Signbit(x)}
}

func condition(x float64) node {
	return node{kind: frame.Bool, value: complex(x, 0), integer: true, unsigned: true}
}

func boolean(b bool) node { return condition(truth(b)) }

func text(s string) node { return node{kind: frame.String, text: s} }

func variable(k int, kind frame.Kind) node {
	n := node{variable: int32(k), uses: only(k), kind: kind}
	n.integer, n.unsigned = kind == frame.Int || kind == frame.Bool, kind == frame.Bool
	if kind == frame.Int {
		n.kind = frame.Float
	}
	return n
}

// A graph holds each distinct node once, operands first.
type graph struct {
	nodes []node
	index map[identity]ref // made once searching gets slow
}

type identity struct {
	fn       *function
	args     [3]ref
	variable int32
	re, im   uint64
	uses     varSet
	kind     frame.Kind
	text     string
}

func (n *node) identity() identity {
	return identity{n.fn, n.args, n.variable, math.Float64bits(real(n.value)), math.Float64bits(imag(n.value)), n.uses, n.kind, n.text}
}

func newGraph(size int) *graph { return &graph{nodes: make([]node, 0, size)} }

// add returns the node equal to n, adding it if there is none.
func (g *graph) add(n node) ref {
	const searchLimit = 48
	id, next := n.identity(), ref(len(g.nodes))
	if next < searchLimit {
		for r := range g.nodes {
			if m := &g.nodes[r]; m.fn == n.fn && m.args == n.args && m.identity() == id {
				return ref(r)
			}
		}
	} else {
		if g.index == nil {
			g.index = make(map[identity]ref, 2*next)
			for r := range g.nodes {
				g.index[g.nodes[r].identity()] = ref(r)
			}
		}
		if r, ok := g.index[id]; ok {
			return r
		}
		g.index[id] = next
	}
	g.nodes = append(g.nodes, n)
	return next
}

func (g *graph) number(v complex128) ref { return g.add(number(v)) }

// apply returns fn of args, whose types must suit it.
func (g *graph) apply(fn *function, args ...ref) ref {
	n := node{fn: fn}
	copy(n.args[:], args)
	for _, a := range args {
		n.uses |= g.nodes[a].uses
	}
	g.infer(&n)
	if r, ok := g.shortcut(&n); ok && (g.nodes[r].kind == frame.Bool) == (n.kind == frame.Bool) {
		return r
	}
	if n.constant() {
		n = g.fold(&n)
	}
	return g.add(n)
}

// shortcut returns the operand that n equals, whatever that operand's value.
func (g *graph) shortcut(n *node) (ref, bool) {
	a, b := &g.nodes[n.args[0]], &g.nodes[n.args[1]]
	switch n.fn.op {
	case opPlus:
		return n.args[0], true
	case opMul, opDiv, opPow:
		if n.fn.op == opMul && a.is(1) {
			return n.args[1], true
		}
		return n.args[0], b.is(1)
	case opIf:
		if real(a.value) == 1 {
			return n.args[1], true
		}
		return n.args[2], a.constant() && a.value == 0
	}
	return 0, false
}

// fold evaluates a function of constants.
func (g *graph) fold(n *node) node {
	a, b, c := &g.nodes[n.args[0]], &g.nodes[n.args[1]], &g.nodes[n.args[2]]
	switch {
	case n.fn.op == opIsNull:
		return boolean(a.kind == frame.Bool && isNaN(a.value))
	case a.kind == frame.String:
		return boolean(n.fn.text(a.text, b.text))
	case n.kind == frame.Bool:
		return condition(real(n.fn.at(a.value, b.value, c.value)))
	}
	return number(n.fn.at(a.value, b.value, c.value))
}

// include adds e to the graph. meaning gives the node for e.names[k], if the
// user has one; known lists such names, for a hint.
func (g *graph) include(e *Expr, known func() []string, meaning func(k int) (ref, bool)) (ref, error) {
	refs := make([]ref, len(e.terms))
	for i := range e.terms {
		switch t := &e.terms[i]; {
		case t.fn != nil:
			var buffer [3]ref
			args := buffer[:t.fn.arity()]
			for k := range args {
				args[k] = refs[t.args[k]]
			}
			if !e.internal {
				if err := g.checkOperands(t, args); err != nil {
					return 0, err
				}
			}
			refs[i] = g.apply(t.fn, args...)
		case t.kind == numberToken:
			refs[i] = g.number(t.value)
		case t.kind == textToken:
			refs[i] = g.add(text(t.text))
		default:
			r, ok := meaning(t.name)
			if !ok {
				n, ok := namedConstant(t.text)
				if !ok {
					return 0, unknownName(t, known)
				}
				r = g.add(n)
			}
			if g.nodes[r].kind == frame.FloatList {
				return 0, errorAt(t.start, "%s is a list, which an expression cannot use", t.text)
			}
			refs[i] = r
		}
	}
	return refs[len(refs)-1], nil
}

func unknownName(t *term, known func() []string) error {
	valid := []string{"pi", "inf", "nan", "true", "false", "i"}
	if known != nil {
		valid = append(known(), valid...)
	}
	hint := suggest.Hint(t.text, valid)
	if fn := lookup(t.text); hint == "" && fn != nil && !fn.hidden && len(t.text) > 1 {
		hint = "; the function is written " + t.text + "(" + fn.params + ")"
	}
	return errorAt(t.start, "unknown name %.40q%s", t.text, hint)
}

// needed returns a copy of the nodes that root depends on. Root comes last.
func needed(nodes []node, root ref) []node {
	const wanted = 1
	moved := make([]ref, root+1)
	moved[root] = wanted
	count := 0
	for r := root; r >= 0; r-- {
		if moved[r] == wanted {
			count++
			for _, a := range nodes[r].operands() {
				moved[a] = wanted
			}
		}
	}
	out := make([]node, 0, count)
	for r, mark := range moved {
		if mark == wanted {
			n := nodes[r]
			for k, a := range n.operands() {
				n.args[k] = moved[a]
			}
			moved[r] = ref(len(out))
			out = append(out, n)
		}
	}
	return out
}
