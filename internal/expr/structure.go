package expr

import (
	"fmt"

	"github.com/runexp/runexp/methods"
)

// The queries in this file look at the formula as it is written, after folding
// constants. Of a methods.Func from elsewhere they find out nothing.

// DependsOn reports whether f may change with the variable at that position.
func DependsOn(f methods.Func, variable int) bool {
	own, ok := f.(*Func)
	return !ok || variable >= 0 && own.graph[own.root].uses&only(variable) != 0
}

// NonAnalytic returns the name of a function in f that has no complex
// derivative, such as "abs" or "if", and is applied to a variable. It returns ""
// if there is none; f may still have poles and branch cuts.
func NonAnalytic(f methods.Func) string {
	own, ok := f.(*Func)
	if !ok {
		return ""
	}
	// The outermost comes last, and "if" says more than the "<" inside it.
	name := ""
	for _, n := range own.nodes() {
		if n.fn != nil && n.fn.nonAnalytic && (name == "" || n.fn.op != opCompare) {
			name = n.fn.name
		}
	}
	return name
}

// Breaks returns functions of f's variables at whose zeros f may kink, jump or
// blow up: the arguments of abs, sign, sqrt and log, the differences in
// comparisons, denominators and the like. Each is listed once, inner ones first.
func Breaks(f methods.Func) []methods.Func {
	own, ok := f.(*Func)
	if !ok {
		return nil
	}
	g := own.extend()
	var roots []ref
	seen := map[ref]bool{}
	for r, n := range own.nodes() {
		if n.fn == nil {
			continue
		}
		if exponent := &g.nodes[n.args[1]]; n.fn.op == opPow && exponent.constant() && exponent.integer && exponent.unsigned {
			continue
		}
		for _, formula := range n.fn.breaks {
			roots = append(roots, g.factors(g.expand(formula, ref(r), absent), seen)...)
		}
	}
	breaks := make([]methods.Func, len(roots))
	for k, root := range roots {
		breaks[k] = own.part(g, root, fmt.Sprint("break ", k+1))
	}
	return breaks
}

// factors returns nodes, not yet seen, that between them vanish where r does.
// A search for changes of sign would miss the zero of (x-1)^2 or abs(x-1), but
// finds that of x-1.
func (g *graph) factors(r ref, seen map[ref]bool) []ref {
	var found []ref
	for pending := []ref{r}; len(pending) > 0; {
		r, pending = pending[len(pending)-1], pending[:len(pending)-1]
		n := &g.nodes[r]
		if n.constant() || seen[r] {
			continue
		}
		seen[r] = true
		op := opOther
		if n.fn != nil {
			op = n.fn.op
		}
		switch {
		case op == opMul:
			pending = append(pending, n.args[1], n.args[0])
		case op == opNeg || op == opAbs || op == opSqrt, op == opSub && g.nodes[n.args[1]].is(0),
			op == opPow && g.nodes[n.args[1]].constant() && g.nodes[n.args[1]].unsigned:
			pending = append(pending, n.args[0])
		case op != opExp:
			found = append(found, r)
		}
	}
	return found
}
