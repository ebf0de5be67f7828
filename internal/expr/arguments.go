package expr

import (
	"fmt"
	"math/cmplx"

	"github.com/runexp/runexp/methods"
)

// Arguments returns what f passes to functions, such as exp, tanh and erf, that
// do their changing while the argument is of order 1. Where an argument sweeps
// quickly through that range, f has a peak or a step that sampling may miss.
func Arguments(f methods.Func) []methods.Func {
	own, ok := f.(*Func)
	if !ok {
		return nil
	}
	var arguments []methods.Func
	g, seen := own.extend(), map[ref]bool{}
	for r, n := range own.nodes() {
		if n.fn == nil || n.fn.nonAnalytic && n.fn.name != "voigt" || n.fn.op != opOther && n.fn.op != opExp && n.fn.op != opPow {
			continue
		}
		switch n.fn.name {
		case "sin", "cos", "tan", "cot", "sec", "csc", "log", "log2", "log10":
			continue // these look alike at every size of argument
		}
		last := n.args[n.fn.arity()-1]
		if n.fn.name == "voigt" {
			last = g.expand("u/(v+w)", ref(r), absent) // the distance from the line, in widths
		} else if exponent := g.nodes[last]; n.fn.op == opPow && !g.nodes[n.args[0]].constant() {
			if exponent.constant() && cmplx.Abs(exponent.value) < 100 {
				continue
			}
			last = g.expand("v*(abs(u)-1)", ref(r), absent) // about the logarithm of a high power
		}
		if !g.nodes[last].constant() && !seen[last] {
			seen[last] = true
			arguments = append(arguments, own.part(g, last, fmt.Sprint("argument ", len(arguments)+1)))
		}
	}
	return arguments
}
