package expr

import (
	"fmt"
	"slices"
	"sync"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// maxNodes bounds repeated differentiation. Any first derivative is well within it.
const maxNodes = 1 << 19

// absent stands for a node that there is no need or no way to make.
const absent ref = -1

// Derivative returns the exact derivative by the variable at that position. For
// abs, re, im, arg and conj it is the one along the real direction.
func (f *Func) Derivative(variable int) (methods.Func, error) {
	if variable < 0 || variable >= len(f.vars) {
		return nil, fmt.Errorf("no variable %d in %v", variable, f)
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if d := f.derivatives[variable]; d != nil {
		return d, nil
	}
	g := f.extend()
	root, err := g.differentiate(variable)
	if err != nil {
		return nil, err
	}
	if f.derivatives == nil {
		f.derivatives = map[int]*Func{}
	}
	d := f.part(g, root, "d/d"+f.vars[variable])
	f.derivatives[variable] = d
	return d, nil
}

// extend returns a graph that starts with f's nodes.
func (f *Func) extend() *graph {
	nodes := f.nodes()
	return &graph{nodes: append(make([]node, 0, 3*len(nodes)), nodes...)}
}

// differentiate adds the derivative of each node in turn, and returns the last.
// Each costs a few nodes, because the chain rule refers to its operands' own.
func (g *graph) differentiate(by int) (ref, error) {
	slopes := slices.Repeat([]ref{absent}, len(g.nodes))
	for r := range slopes {
		n := g.nodes[r]
		switch {
		case n.uses&only(by) == 0 || n.kind == frame.Bool:
			continue
		case n.fn == nil && int(n.variable) == by:
			slopes[r] = g.number(1)
		case len(g.nodes) > maxNodes:
			return 0, fmt.Errorf("the derivative is too large: the limit is %d operations", maxNodes)
		}
		for k, a := range n.operands() {
			if slopes[a] == absent || n.fn.rules[k] == "0" {
				continue
			}
			if n.fn.rules[k] == "" {
				return 0, fmt.Errorf("%s(%s) has no derivative by argument %d", n.fn.name, n.fn.params, k+1)
			}
			share := g.expand(n.fn.rules[k], ref(r), slopes[a])
			if slopes[r] != absent {
				share = g.apply(lookup("+"), slopes[r], share)
			}
			slopes[r] = share
		}
	}
	if last := slopes[len(slopes)-1]; last != absent {
		return last, nil
	}
	return g.number(0), nil
}

var parsedFormulas sync.Map // from a formula of the function table to its *Expr

// expand adds a formula from the declaration of node r's function.
func (g *graph) expand(formula string, r, d ref) ref {
	cached, ok := parsedFormulas.Load(formula)
	if !ok {
		e, err := parse(formula, true)
		if err != nil {
			panic(fmt.Sprintf("expr: %s: %v", formula, err))
		}
		cached, _ = parsedFormulas.LoadOrStore(formula, e)
	}
	e, args := cached.(*Expr), g.nodes[r].args
	result, err := g.include(e, nil, func(k int) (ref, bool) {
		switch name := e.names[k]; name {
		case "u", "v", "w":
			return args[name[0]-'u'], true
		case "f":
			return r, true
		case "d":
			return d, true
		}
		return 0, false
	})
	if err != nil {
		panic(fmt.Sprintf("expr: %s: %v", formula, err))
	}
	return result
}
