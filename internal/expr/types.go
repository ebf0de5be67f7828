package expr

import (
	"math"
	"strings"

	"github.com/runexp/runexp/internal/bessel"
	"github.com/runexp/runexp/internal/frame"
)

func describe(kind frame.Kind) string {
	switch kind {
	case frame.Bool:
		return "a condition"
	case frame.String:
		return "text"
	}
	return "a number"
}

// checkOperands reports operands of the wrong type. A condition may stand for
// the number 1 or 0, but no number stands for a condition.
func (g *graph) checkOperands(t *term, args []ref) error {
	kind := func(k int) frame.Kind { return g.nodes[args[k]].kind }
	isText := func(k int) bool { return kind(k) == frame.String }
	name := strings.TrimPrefix(t.text, "unary ")
	switch t.fn.op {
	case opIsNull:
	case opIf:
		if kind(0) != frame.Bool {
			return errorAt(t.start, "the first argument of if must be a condition, not %s", describe(kind(0)))
		}
		if test := &g.nodes[args[0]]; isText(1) && test.constant() && isNaN(test.value) {
			return errorAt(t.start, "the condition that chooses this text is neither true nor false")
		}
		if isText(1) != isText(2) {
			return errorAt(t.start, "if cannot choose between %s and %s", describe(kind(1)), describe(kind(2)))
		}
	case opCompare:
		if isText(0) != isText(1) {
			return errorAt(t.start, "cannot compare %s with %s", describe(kind(0)), describe(kind(1)))
		}
	default:
		for k := range args {
			switch {
			case t.fn.op == opLogic && kind(k) != frame.Bool:
				return errorAt(t.start, "%s needs a condition, not %s", name, describe(kind(k)))
			case t.fn.text != nil && !isText(k):
				return errorAt(t.start, "%s needs text, not %s", name, describe(kind(k)))
			case t.fn.text == nil && isText(k):
				return errorAt(t.start, "%s needs a number, not text", name)
			}
		}
	}
	if order := &g.nodes[args[0]]; t.fn.op == opCylinder && order.constant() && !isOrder(order.value) {
		return errorAt(t.start, "the order of %s must be a whole number of size at most %d", name, bessel.MaxOrder)
	}
	return nil
}

// infer sets what is known of n's value from what is known of its operands.
func (g *graph) infer(n *node) {
	fn, args := n.fn, n.operands()
	if fn.op == opIf {
		args = args[1:]
	}
	allReal, allInteger, allUnsigned := true, true, true
	for _, r := range args {
		a := &g.nodes[r]
		allReal = allReal && a.kind != frame.Complex
		allInteger = allInteger && a.integer
		allUnsigned = allUnsigned && a.unsigned
	}
	first, last := &g.nodes[args[0]], &g.nodes[args[len(args)-1]]

	isReal := fn.image == alwaysReal || allReal && (fn.image == keepsReal || fn.image == realIfUnsigned && allUnsigned)
	n.unsigned = fn.sign == neverNegative || fn.sign == keepsUnsigned && allUnsigned
	n.integer = fn.whole == alwaysWhole || fn.whole == keepsWhole && allInteger
	switch {
	case fn.image == conditionOnly:
		n.kind, n.integer, n.unsigned = frame.Bool, true, true
		return
	case fn.op == opIf && first.kind == last.kind:
		n.kind = first.kind
		return
	case fn.op == opMul && first == last:
		n.unsigned = true
	case fn.op == opPow:
		isReal = allReal && (first.unsigned || last.integer)
		n.unsigned = first.unsigned || last.constant() && math.Mod(real(last.value), 2) == 0
		n.integer = allInteger && last.unsigned
	}
	if n.kind = frame.Float; !isReal {
		n.kind, n.integer, n.unsigned = frame.Complex, false, false
	}
}
