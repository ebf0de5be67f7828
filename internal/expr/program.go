package expr

import (
	"math"

	"github.com/runexp/runexp/internal/frame"
)

// A program computes a graph on a block of points, in real and complex registers.
type program struct {
	steps            []step
	block            int // points in a register
	reals, complexes int // values in all the registers of each type

	vector     []vectorStep // the same steps, if the processor can run them so
	vectorOnly bool         // they need neither Go nor memory
}

type step struct {
	action  action
	dst     int32    // registers, as offsets into the machine's memory
	args    [3]int32 // or, for a load, the variable
	fn      *function
	literal complex128
}

type action uint8

const (
	loadReal action = iota // gives up unless the argument is real
	loadComplex
	fillReal
	fillComplex
	storeReal
	storeComplex
	toComplex
	toReal
	callReal
	callComplex
	requireNumbers // gives up at a NaN, which may stand for a value that is not real

	// Real arithmetic. K is the step's literal.
	addReals
	subReals
	mulReals
	divReals
	addK
	mulK
	divK
	kSub
	kDiv
	sqrtReal
	absReal

	// Complex arithmetic.
	addComplexK
	scaleK
	rotateK // a real register times a complex K
)

// The two types of register.
const (
	realBank = iota
	complexBank
)

const noRegister = -1

type compiler struct {
	nodes   []node
	steps   []step
	bank    []int      // in which each node is computed
	held    [][2]int32 // each node's register in each bank
	lastUse []ref
	free    [2][]int32
	count   [2]int32
}

// compile translates nodes. With assumeReal, the program takes its variables and
// such values as sqrt(x) to be real, and gives up on a block where they are not.
func compile(nodes []node, assumeReal bool) *program {
	nodes = multiplyOut(nodes)
	c := &compiler{
		nodes: nodes, steps: make([]step, 0, len(nodes)+4),
		bank: make([]int, len(nodes)), held: make([][2]int32, len(nodes)), lastUse: make([]ref, len(nodes)),
	}
	for r := range nodes {
		c.held[r] = [2]int32{noRegister, noRegister}
		for _, a := range nodes[r].operands() {
			c.lastUse[a] = ref(r)
		}
	}
	for r := range nodes {
		switch n := &nodes[r]; {
		case n.constant():
			if n.kind == frame.Complex {
				c.bank[r] = complexBank
			}
		case n.fn != nil:
			c.call(ref(r), assumeReal)
		case assumeReal:
			c.define(ref(r), realBank, step{action: loadReal, args: [3]int32{n.variable}})
		default:
			c.define(ref(r), complexBank, step{action: loadComplex, args: [3]int32{n.variable}})
		}
	}
	root := ref(len(nodes) - 1)
	result := c.register(root, c.bank[root])
	c.steps = append(c.steps, step{action: storeReal + action(c.bank[root]), args: [3]int32{result}})

	// A block is a multiple of 4 points, and so short that even a huge expression needs little memory.
	block := max(4, min(64, 1<<16/int(c.count[realBank]+c.count[complexBank]))&^3)
	for i := range c.steps {
		s := &c.steps[i]
		s.dst *= int32(block)
		if s.action > loadComplex {
			for k := range s.args {
				s.args[k] *= int32(block)
			}
		}
	}
	p := &program{steps: c.steps, block: block, reals: block * int(c.count[realBank]), complexes: block * int(c.count[complexBank])}
	if useVectors() {
		p.vector = make([]vectorStep, len(p.steps))
		p.vectorOnly = p.reals <= frameReals && p.complexes == 0
		for i := range p.steps {
			p.vector[i] = p.steps[i].vectorForm()
			p.vectorOnly = p.vectorOnly && p.vector[i].op != vectorNone
		}
	}
	return p
}

// emit adds s, with a free register for its result.
func (c *compiler) emit(bank int, s step) int32 {
	if free := c.free[bank]; len(free) > 0 {
		s.dst, c.free[bank] = free[len(free)-1], free[:len(free)-1]
	} else {
		s.dst = c.count[bank]
		c.count[bank]++
	}
	c.steps = append(c.steps, s)
	return s.dst
}

// define adds the step that computes node r. Its register is not an operand's,
// so that Go can repeat a step that vectorSteps abandons.
func (c *compiler) define(r ref, bank int, s step) {
	c.bank[r], c.held[r][bank] = bank, c.emit(bank, s)
	for _, a := range c.nodes[r].operands() {
		if c.lastUse[a] == r {
			c.release(a, realBank)
			c.release(a, complexBank)
		}
	}
}

func (c *compiler) release(r ref, bank int) {
	if held := &c.held[r][bank]; *held != noRegister {
		c.free[bank], *held = append(c.free[bank], *held), noRegister
	}
}

// register returns where node r is in that bank, putting it there if need be.
func (c *compiler) register(r ref, bank int) int32 {
	held := &c.held[r]
	switch {
	case held[bank] != noRegister:
	case c.nodes[r].constant():
		held[bank] = c.emit(bank, step{action: fillReal + action(bank), literal: c.nodes[r].value})
	case bank == complexBank:
		held[bank] = c.emit(bank, step{action: toComplex, args: [3]int32{held[realBank]}})
	default:
		held[bank] = c.emit(bank, step{action: toReal, args: [3]int32{held[complexBank]}})
	}
	return held[bank]
}

func (c *compiler) call(r ref, assumeReal bool) {
	n := &c.nodes[r]
	mayLeave := n.kind == frame.Complex && n.fn.leavesReals() && (n.fn.op != opPow || !c.nodes[n.args[1]].integer)
	bank := realBank
	if !n.fn.hasRealForm() || mayLeave && !assumeReal {
		bank = complexBank
	}
	for _, a := range n.operands() {
		bank = max(bank, c.bank[a])
	}
	s, ok := c.specialised(n, bank)
	if !ok {
		s = step{action: plainAction(n.fn, bank), fn: n.fn}
		for k, a := range n.operands() {
			s.args[k] = c.register(a, bank)
		}
	}
	c.define(r, bank, s)
	switch {
	case bank == realBank && mayLeave:
		c.steps = append(c.steps, step{action: requireNumbers, args: [3]int32{c.held[r][bank]}})
	case bank == complexBank && n.kind != frame.Complex:
		c.register(r, realBank)
		c.release(r, complexBank)
		c.bank[r] = realBank
	}
}

func plainAction(fn *function, bank int) action {
	switch {
	case bank == complexBank:
		return callComplex
	case opAdd <= fn.op && fn.op <= opDiv:
		return addReals + action(fn.op-opAdd)
	case fn.op == opSqrt:
		return sqrtReal
	case fn.op == opAbs:
		return absReal
	}
	return callReal
}

// specialised returns a step that keeps n's constant operand out of the registers.
func (c *compiler) specialised(n *node, bank int) (step, bool) {
	x, k := n.args[0], &c.nodes[n.args[1]]
	with := func(a action, from int, literal complex128) (step, bool) {
		return step{action: a, args: [3]int32{c.register(x, from)}, literal: literal}, true
	}
	op := n.fn.op
	byBank := func(onReals, onComplexes action) action { return [2]action{onReals, onComplexes}[bank] }
	if op == opNeg {
		return with(byBank(mulK, scaleK), bank, -1)
	}
	if op < opAdd || op > opDiv {
		return step{}, false
	}
	swapped := c.nodes[x].constant()
	if swapped {
		x, k = n.args[1], &c.nodes[x]
	}
	switch {
	case !k.constant():
	case op == opAdd:
		return with(byBank(addK, addComplexK), bank, k.value)
	case op == opSub && !swapped:
		return with(byBank(addK, addComplexK), bank, -k.value)
	case bank == realBank && op == opSub:
		return with(kSub, bank, k.value)
	case bank == realBank && op == opDiv && swapped:
		return with(kDiv, bank, k.value)
	case bank == realBank && op == opDiv:
		return with(divK, bank, k.value)
	case op == opMul && bank == realBank:
		return with(mulK, bank, k.value)
	case op == opMul && c.bank[x] == realBank:
		return with(rotateK, realBank, k.value)
	case op == opMul && k.kind != frame.Complex && math.Abs(real(k.value)) <= math.MaxFloat64:
		return with(scaleK, bank, k.value)
	}
	return step{}, false
}
