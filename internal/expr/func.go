package expr

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// Func is an expression as a function of some variables. A condition gives 1 or
// 0, or NaN where it would be null. A Func is safe for concurrent use.
type Func struct {
	vars  []string
	label func() string

	// Many Funcs are made and never called, so each step waits until it is needed.
	graph       []node // may be shared, and hold more than root needs
	root        ref
	trim        sync.Once
	trimmed     []node
	onReals     atomic.Pointer[program]
	onComplexes atomic.Pointer[program]

	mu          sync.Mutex
	derivatives map[int]*Func
}

var _ methods.Func = (*Func)(nil)

// Compile parses src as a function of vars.
func Compile(src string, vars ...string) (*Func, error) {
	e, err := Parse(src)
	if err != nil {
		return nil, err
	}
	return e.Bind(vars, nil)
}

// Bind returns e as a function of vars. Its other names take the given values,
// each an int64, float64, complex128, bool or string. Bind does not keep the map.
func (e *Expr) Bind(vars []string, values map[string]any) (*Func, error) {
	g := newGraph(len(e.terms))
	used := make([]any, len(e.names))
	known := func() []string { return slices.Concat(vars, slices.Sorted(maps.Keys(values))) }
	root, err := g.include(e, known, func(k int) (ref, bool) {
		if v := slices.Index(vars, e.names[k]); v >= 0 {
			return g.add(variable(v, frame.Complex)), true
		}
		value := values[e.names[k]]
		n, ok := literal(value)
		if !ok {
			return 0, false
		}
		used[k] = value
		return g.add(n), true
	})
	if err != nil {
		return nil, err
	}
	if g.nodes[root].kind == frame.String {
		return nil, errorAt(0, "expected a number, but this is text")
	}
	for r := range g.nodes {
		if n := &g.nodes[r]; n.kind == frame.String && !n.constant() {
			return nil, errorAt(0, "text cannot depend on %s", strings.Join(vars, " or "))
		}
	}
	vars = slices.Clone(vars)
	return &Func{vars: vars, graph: g.nodes, root: root, label: func() string { return e.label(vars, used) }}, nil
}

func literal(value any) (node, bool) {
	switch v := value.(type) {
	case int:
		return number(complex(float64(v), 0)), true
	case int64:
		return number(complex(float64(v), 0)), true
	case float64:
		return number(complex(v, 0)), true
	case complex128:
		return number(v), true
	case bool:
		return boolean(v), true
	case string:
		return text(v), true
	}
	return node{}, false
}

// label is as in "x -> sin(a*x), a = 2".
func (e *Expr) label(vars []string, values []any) string {
	var b strings.Builder
	if len(vars) > 0 {
		b.WriteString(strings.Join(vars, ", ") + " -> ")
	}
	b.WriteString(e.src)
	for k, v := range values {
		if v != nil {
			fmt.Fprintf(&b, ", %s = %#v", e.names[k], v)
		}
	}
	return b.String()
}

// String gives the variables, the formula and the values put in.
func (f *Func) String() string { return f.label() }

// part returns a node of g as a function, described as `what of (f)`.
func (f *Func) part(g *graph, root ref, what string) *Func {
	return &Func{vars: f.vars, graph: g.nodes, root: root, label: func() string { return what + " of (" + f.String() + ")" }}
}

// nodes returns the nodes that f needs; the last is its value.
func (f *Func) nodes() []node {
	f.trim.Do(func() { f.trimmed = needed(f.graph, f.root) })
	return f.trimmed
}

// Eval returns the value at one point.
func (f *Func) Eval(args ...complex128) complex128 {
	nodes := f.nodes()
	const small = 24
	if len(nodes) <= small {
		var values [small]complex128
		return evaluate(nodes, values[:], args)
	}
	m := takeMachine(0, len(nodes))
	z := evaluate(nodes, m.complexes, args)
	machines.Put(m)
	return z
}

func evaluate(nodes []node, values, args []complex128) complex128 {
	var z complex128
	for r := range nodes {
		switch n := &nodes[r]; {
		case n.constant():
			z = n.value
		case n.fn == nil:
			z = args[n.variable]
		case n.fn.op == opAdd:
			z = values[n.args[0]] + values[n.args[1]]
		case n.fn.op == opSub:
			z = values[n.args[0]] - values[n.args[1]]
		case n.fn.op == opMul:
			z = multiply(values[n.args[0]], values[n.args[1]])
		default:
			z = n.fn.at(values[n.args[0]], values[n.args[1]], values[n.args[2]])
		}
		values[r] = z
	}
	return canonical(z)
}

// EvalSlice sets dst[i] to the value at args[0][i], args[1][i], ... An argument
// of length 1 stands for every i. dst may be one of the arguments.
func (f *Func) EvalSlice(dst []complex128, args ...[]complex128) {
	// The commonest call is a short one, for which each further call would count.
	if p := f.onReals.Load(); p != nil && p.vectorOnly && 0 < len(dst) && len(dst) <= p.block &&
		vectorSteps(p.vector, nil, nil, &dst[0], args, 0, len(dst)) == len(p.vector) {
		return
	}
	from := 0
	if len(dst) > 0 && (len(args) == 0 || imag(args[0][0]) == 0) {
		from = f.program(&f.onReals, true).run(dst, args, 0)
	}
	if from < len(dst) {
		f.program(&f.onComplexes, false).run(dst, args, from)
	}
}

func (f *Func) program(cache *atomic.Pointer[program], assumeReal bool) *program {
	p := cache.Load()
	if p == nil {
		p = compile(f.nodes(), assumeReal)
		cache.Store(p)
	}
	return p
}
