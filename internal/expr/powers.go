package expr

// multiplyOut replaces small powers by the products that [raise] would form.
func multiplyOut(nodes []node) []node {
	g, mul := newGraph(len(nodes)+4), lookup("*")
	moved := make([]ref, len(nodes))
	for r, n := range nodes {
		exponent := nodes[n.args[1]]
		for k, a := range n.operands() {
			n.args[k] = moved[a]
		}
		k := real(exponent.value)
		if n.fn == nil || n.fn.op != opPow || !exponent.constant() || !exponent.integer || k < 2 || k > maxUnrolled {
			moved[r] = g.add(n)
			continue
		}
		p, x := g.number(1), n.args[0]
		for k := int(k); k > 0; k >>= 1 {
			if k&1 == 1 {
				p = g.apply(mul, p, x)
			}
			if k > 1 {
				x = g.apply(mul, x, x)
			}
		}
		moved[r] = p
	}
	return needed(g.nodes, moved[len(nodes)-1])
}
