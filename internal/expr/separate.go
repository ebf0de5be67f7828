package expr

import (
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// Separate writes a function of two variables as f(x, y) = u(x) v(y), if the
// form of f shows how: products, quotients and powers of such functions, the
// exponential of a sum, and conditions joined by &&. A factor may overflow where
// f does not, as in exp(x-y) for large x and y.
func Separate(f methods.Func) (u, v methods.Func, ok bool) {
	own, ok := f.(*Func)
	if !ok || len(own.vars) != 2 {
		return nil, nil, false
	}
	s := separation{graph: own.extend()}
	for r := range own.nodes() {
		factors, terms := s.split(ref(r))
		s.factors, s.terms = append(s.factors, factors), append(s.terms, terms)
	}
	whole := s.factors[len(s.factors)-1]
	if whole == inseparable {
		return nil, nil, false
	}
	var parts [2]*Func
	for k, root := range whole {
		nodes := needed(s.nodes, root)
		for r := range nodes {
			if n := &nodes[r]; !n.constant() {
				n.variable, n.uses = 0, only(0)
			}
		}
		parts[k] = own.part(&graph{nodes: nodes}, ref(len(nodes)-1), "the factor in "+own.vars[k])
		parts[k].vars = own.vars[k : k+1]
	}
	return parts[0], parts[1], true
}

// A pair is a node in x alone and a node in y alone.
type pair [2]ref

var inseparable = pair{absent, absent}

// A separation has each node as a product of a pair, and as a sum of one.
type separation struct {
	*graph
	factors, terms []pair
}

// each applies fn to the parts in x, and to the parts in y.
func (s *separation) each(fn *function, operands ...pair) pair {
	var out pair
	for side := range out {
		var args []ref
		for _, p := range operands {
			if p == inseparable {
				return inseparable
			}
			args = append(args, p[side])
		}
		out[side] = s.apply(fn, args...)
	}
	return out
}

func (s *separation) split(r ref) (factors, terms pair) {
	n := s.nodes[r]
	one, zero := s.number(1), s.number(0)
	if n.kind == frame.Bool {
		one = s.add(boolean(true))
	}
	switch {
	case n.uses&only(1) == 0:
		return pair{r, one}, pair{r, zero}
	case n.uses&only(0) == 0:
		return pair{one, r}, pair{zero, r}
	}
	return s.asProduct(&n), s.asSum(&n)
}

func (s *separation) asProduct(n *node) pair {
	a, b := n.args[0], n.args[1]
	left := s.factors[a]
	// (uv)^p is u^p v^p on the principal branch if either factor is not negative.
	oneUnsigned := left != inseparable && (s.nodes[left[0]].unsigned || s.nodes[left[1]].unsigned)
	switch n.fn.name {
	case "*", "/", "&&":
		return s.each(n.fn, left, s.factors[b])
	case "unary -":
		return s.each(lookup("*"), left, pair{s.number(-1), s.number(1)})
	case "abs", "conj", "sign":
		return s.each(n.fn, left)
	case "sqrt":
		if oneUnsigned {
			return s.each(n.fn, left)
		}
	case "exp":
		return s.each(n.fn, s.terms[a])
	case "^":
		if s.nodes[a].constant() && s.nodes[a].value != 0 {
			return s.each(n.fn, pair{a, a}, s.terms[b])
		}
		if s.nodes[b].constant() && (s.nodes[b].integer || oneUnsigned) {
			return s.each(n.fn, left, pair{b, b})
		}
	case "if":
		if c := n.args[2]; s.nodes[c].is(0) {
			return s.each(n.fn, left, s.factors[b], pair{c, c})
		}
	}
	return inseparable
}

func (s *separation) asSum(n *node) pair {
	a, b := n.args[0], n.args[1]
	switch n.fn.name {
	case "+", "-":
		return s.each(n.fn, s.terms[a], s.terms[b])
	case "unary -", "re", "im", "conj":
		return s.each(n.fn, s.terms[a])
	case "*", "/":
		if s.nodes[b].constant() {
			return s.each(n.fn, s.terms[a], pair{b, b})
		}
		if s.nodes[a].constant() && n.fn.op == opMul {
			return s.each(n.fn, pair{a, a}, s.terms[b])
		}
	}
	return inseparable
}
