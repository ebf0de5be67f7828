package expr

import (
	"math"

	"github.com/runexp/runexp/internal/frame"
)

// EvalColumns evaluates e on each of the rows. column returns nil for an unknown
// name. The result has the kind that Check gives, and is constant if every input is.
//
// A null operand gives a null, except that isnull sees it, if ignores the branch
// not taken, false && null is false and true || null is true. A comparison that
// meets NaN is null too, and so is an ordering of a number that is not real.
func (e *Expr) EvalColumns(rows int, column func(name string) *frame.Column) (*frame.Column, error) {
	inputs := make(map[string]*frame.Column, len(e.names))
	g, root, err := e.overColumns(func(name string) (frame.Kind, bool) {
		c := column(name)
		if c == nil {
			return 0, false
		}
		inputs[name] = c
		return c.Kind, true
	})
	if err != nil {
		return nil, err
	}
	constant := true
	for _, c := range inputs {
		constant = constant && c.Const
	}
	if constant {
		rows = 1
	}
	nodes := needed(g.nodes, root)
	// Even a huge expression needs little memory.
	size := min(rows, 256, 1+1<<16/len(nodes))
	lanes := make([]lane, len(nodes))
	for r := range nodes {
		l := &lanes[r]
		l.node = &nodes[r]
		if l.fn == nil && !l.constant() {
			l.input = inputs[e.names[l.variable]]
		}
		l.prepare(lanes, size)
	}
	result := frame.New(nodes[len(nodes)-1].kind, rows)
	result.Const = constant
	for from := 0; from < rows; from += size {
		n := min(size, rows-from)
		for r := range lanes {
			if l := &lanes[r]; !l.fixed {
				l.compute(lanes, from, n)
			} else if from == 0 {
				l.compute(lanes, 0, 1)
				l.spread()
			}
		}
		lanes[len(lanes)-1].store(result, from, n)
	}
	return result, nil
}

// A lane holds one node's values on a block of rows. A null number is NaN.
type lane struct {
	*node
	input *frame.Column
	fixed bool // the same in every row

	reals     []float64
	complexes []complex128 // for a real node, only as an operand or result of complex arithmetic
	texts     []string
	null      []bool // nil if no row can be null; a condition uses NaN alone

	inComplex bool // computed by complex arithmetic
	widened   bool // real, but wanted as complex
}

func (l *lane) prepare(lanes []lane, size int) {
	l.fixed = l.input == nil || l.input.Const
	nullable := l.input != nil && l.input.Null != nil
	for _, r := range l.operands() {
		a := &lanes[r]
		l.fixed = l.fixed && a.fixed
		l.inComplex = l.inComplex || a.kind == frame.Complex || l.kind == frame.Complex
		nullable = nullable || a.null != nil || a.kind == frame.Bool
	}
	for _, r := range l.operands() {
		if a := &lanes[r]; l.inComplex && a.kind != frame.Complex && !a.widened {
			a.widened, a.complexes = true, make([]complex128, size)
		}
	}
	if nullable && l.kind != frame.Bool {
		l.null = make([]bool, size)
	}
	if l.inComplex || l.kind == frame.Complex {
		l.complexes = make([]complex128, size)
	}
	switch l.kind {
	case frame.String:
		l.texts = make([]string, size)
	case frame.Float, frame.Bool:
		l.reals = make([]float64, size)
	}
}

func (l *lane) isNull(i int) bool {
	if l.kind == frame.Bool {
		return math.IsNaN(l.reals[i])
	}
	return l.null != nil && l.null[i]
}

// spread copies the first row to the others.
func (l *lane) spread() {
	spread(l.reals)
	spread(l.complexes)
	spread(l.texts)
	spread(l.null)
}

func spread[T any](s []T) {
	if len(s) > 0 {
		fill(s, s[0])
	}
}

func (l *lane) compute(lanes []lane, from, n int) {
	switch {
	case l.fn != nil:
		l.apply(&lanes[l.args[0]], &lanes[l.args[1]], &lanes[l.args[2]], n)
		l.propagateNulls(lanes, n)
	case l.input != nil:
		l.load(from, n)
	case l.kind == frame.String:
		l.texts[0] = l.text
	case l.kind == frame.Complex:
		l.complexes[0] = l.value
	default:
		l.reals[0] = real(l.value)
	}
	if l.widened {
		widen(l.complexes[:n], l.reals)
	}
}

func (l *lane) load(from, n int) {
	switch c := l.input; c.Kind {
	case frame.Int:
		for i, k := range c.Ints[from : from+n] {
			l.reals[i] = float64(k)
		}
	case frame.Bool:
		for i, b := range c.Bools[from : from+n] {
			l.reals[i] = truth(b)
		}
	case frame.Float:
		copy(l.reals, c.Floats[from:from+n])
	case frame.Complex:
		copy(l.complexes, c.Complexes[from:from+n])
	case frame.String:
		copy(l.texts, c.Strings[from:from+n])
	}
	if l.input.Null != nil {
		clear(l.null)
		for i, null := range l.input.Null[from : from+n] {
			if null {
				l.setNull(i)
			}
		}
	}
}

func (l *lane) setNull(i int) {
	if l.null != nil {
		l.null[i] = true
	}
	if l.reals != nil {
		l.reals[i] = math.NaN()
	} else if l.complexes != nil {
		l.complexes[i] = complex(math.NaN(), 0)
	}
}

func (l *lane) apply(a, b, c *lane, n int) {
	switch {
	case l.fn.op == opIsNull:
		for i := range n {
			l.reals[i] = truth(a.isNull(i))
		}
	case l.kind == frame.String:
		for i := range n {
			l.texts[i] = choose(a.reals[i], b.texts[i], c.texts[i], "")
		}
	case a.kind == frame.String:
		for i := range n {
			l.reals[i] = truth(l.fn.text(a.texts[i], b.texts[i]))
		}
	case l.inComplex:
		l.fn.overComplexes(l.complexes[:n], a.complexes, b.complexes, c.complexes)
		if l.reals != nil {
			narrow(l.reals[:n], l.complexes)
		}
	default:
		l.fn.overReals(l.reals[:n], a.reals, b.reals, c.reals)
	}
}

func (l *lane) propagateNulls(lanes []lane, n int) {
	clear(l.null)
	switch l.fn.op {
	case opIsNull, opLogic:
	case opIf:
		test, yes, no := &lanes[l.args[0]], &lanes[l.args[1]], &lanes[l.args[2]]
		for i, c := range test.reals[:n] {
			if choose(c, yes, no, test).isNull(i) {
				l.setNull(i)
			}
		}
	default:
		for _, r := range l.operands() {
			a := &lanes[r]
			if a.null == nil && a.kind != frame.Bool {
				continue
			}
			for i := range n {
				if a.isNull(i) {
					l.setNull(i)
				}
			}
		}
	}
}

func (l *lane) store(out *frame.Column, from, n int) {
	switch l.kind {
	case frame.Bool:
		for i, x := range l.reals[:n] {
			out.Bools[from+i] = x == 1
		}
	case frame.Float:
		copy(out.Floats[from:], l.reals[:n])
	case frame.Complex:
		for i, z := range l.complexes[:n] {
			out.Complexes[from+i] = canonical(z)
		}
	case frame.String:
		copy(out.Strings[from:], l.texts[:n])
	}
	if l.null != nil || l.kind == frame.Bool {
		for i := range n {
			if l.isNull(i) {
				out.SetNull(from + i)
			}
		}
	}
}
