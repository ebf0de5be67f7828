package main

import (
	"slices"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/ir"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

type instructionSet struct {
	name      string
	spec      reg.Spec
	registers int
}

var (
	avx2   = instructionSet{"AVX2", reg.S256, 16}
	avx512 = instructionSet{"AVX512", reg.S512, 32}
)

func (s instructionSet) bytes() int { return int(s.spec.Size()) }

// The general registers.
var (
	dstPointer, srcPointer, remaining = reg.RDI, reg.RSI, reg.RCX
	frame, constants, skipped         = reg.RBX, reg.R8, reg.RDX
	scratch                           = reg.RAX
)

// value is one vector of float64, assigned once.
type value struct {
	register reg.Register // nil when only in memory
	home     operand.Op   // nil when only in a register
	uses     []int        // the steps still to read it
}

// step emits the instructions that make one value from its operands.
type step struct {
	operands []*value
	emit     func()
}

// machine queues the steps of a basic block, then gives them registers. avo's
// own allocator cannot spill, and interleaved vectors need more registers than
// there are.
type machine struct {
	instructionSet
	pool       *constantPool
	steps      []step
	current    step
	holder     []*value // by register number
	cells      int      // frame slots that live across blocks
	spills     int      // frame slots taken in this block
	frameSlots int
	labels     int
}

func newMachine(set instructionSet, pool *constantPool) *machine {
	return &machine{instructionSet: set, pool: pool, holder: make([]*value, set.registers)}
}

func (m *machine) queue(emit func(), operands ...*value) {
	for _, v := range operands {
		v.uses = append(v.uses, len(m.steps))
	}
	m.steps = append(m.steps, step{operands, emit})
}

// flush ends a basic block. Only cells outlive it.
func (m *machine) flush() {
	for _, m.current = range m.steps {
		for _, v := range m.current.operands {
			v.uses = v.uses[1:]
		}
		m.current.emit()
		m.releaseDead()
	}
	m.steps, m.spills = nil, 0
}

func (m *machine) releaseDead() {
	for i, v := range m.holder {
		if v != nil && len(v.uses) == 0 {
			v.register, m.holder[i] = nil, nil
		}
	}
}

func (m *machine) slot(i int) operand.Mem {
	m.frameSlots = max(m.frameSlots, i+1)
	return operand.Mem{Base: frame, Disp: i * m.bytes()}
}

// allocate gives v a register, if need be that of the value next used last.
func (m *machine) allocate(v *value) reg.Register {
	n := slices.Index(m.holder, nil)
	if n < 0 {
		for i, h := range m.holder {
			if !slices.Contains(m.current.operands, h) && (n < 0 || h.uses[0] > m.holder[n].uses[0]) {
				n = i
			}
		}
		victim := m.holder[n]
		if victim.home == nil {
			victim.home = m.slot(m.cells + m.spills)
			m.spills++
			build.VMOVUPD(victim.register, victim.home)
		}
		victim.register = nil
	}
	m.holder[n], v.register = v, reg.Vector.Lookup(reg.Index(n), m.spec)
	return v.register
}

// result gives v a register, which may be that of an operand read for the last time.
func (m *machine) result(v *value) reg.Register {
	m.releaseDead()
	return m.allocate(v)
}

// inherit gives v the register of old, which is read for the last time.
func (m *machine) inherit(v, old *value) reg.Register {
	m.holder[slices.Index(m.holder, old)] = v
	v.register, old.register = old.register, nil
	return v.register
}

func (v *value) anywhere() operand.Op {
	if v.register != nil {
		return v.register
	}
	return v.home
}

func (v *value) dying() bool { return v.register != nil && len(v.uses) == 0 }

func (m *machine) inRegister(v *value) reg.Register {
	if v.register == nil {
		m.move(v.home, m.allocate(v))
	}
	return v.register
}

func (m *machine) move(from operand.Op, to reg.Register) {
	if isConstant(from) {
		build.VBROADCASTSD(from, to)
	} else {
		build.VMOVUPD(from, to)
	}
}

func isConstant(op operand.Op) bool {
	mem, ok := op.(operand.Mem)
	return ok && mem.Base == constants
}

type opcode func(...operand.Op) (*ir.Instruction, error)

// instruction emits op. The pool's entries are as wide as AVX2, so AVX-512 broadcasts them.
func (m *machine) instruction(op opcode, operands ...operand.Op) {
	i, err := op(operands...)
	if err != nil {
		panic(err)
	}
	if m.instructionSet == avx512 && slices.ContainsFunc(operands, isConstant) {
		i.Suffixes = append(i.Suffixes, "BCST")
	}
	build.Instruction(i)
}

func (m *machine) binary(op opcode, commutes bool, a, b *value) *value {
	v := new(value)
	m.queue(func() {
		if commutes && a.register == nil && !isConstant(b.anywhere()) {
			a, b = b, a
		}
		first := m.inRegister(a)
		second := b.anywhere()
		m.instruction(op, second, first, m.result(v))
	}, a, b)
	return v
}

// fusedForms are one fused operation's opcodes, which differ in the operand they overwrite.
type fusedForms struct{ f132, f213, f231 opcode }

func (m *machine) fused(op fusedForms, a, b, c *value) *value {
	v := new(value)
	m.queue(func() {
		if b.dying() && !a.dying() || a.register == nil && !isConstant(b.anywhere()) {
			a, b = b, a
		}
		switch {
		case c.dying():
			first := m.inRegister(a)
			m.instruction(op.f231, b.anywhere(), first, m.inherit(v, c))
		case a.dying() && c.register != nil:
			second := b.anywhere()
			m.instruction(op.f132, second, c.register, m.inherit(v, a))
		case a.dying():
			second := m.inRegister(b)
			m.instruction(op.f213, c.anywhere(), second, m.inherit(v, a))
		default:
			first := m.inRegister(a)
			m.move(c.anywhere(), m.allocate(v))
			m.instruction(op.f231, b.anywhere(), first, v.register)
		}
	}, a, b, c)
	return v
}

func (m *machine) shiftLeft(a *value, bits uint8) *value {
	v := new(value)
	m.queue(func() {
		source := m.inRegister(a)
		build.VPSLLQ(operand.U8(bits), source, m.result(v))
	}, a)
	return v
}

// A mask is a vector read by its sign bits. The three operations on masks below
// are all that differs between the instruction sets, so their results are the same.

func (m *machine) compare(predicate uint8, a, b *value) *value {
	v := new(value)
	m.queue(func() {
		first := m.inRegister(a)
		second := b.anywhere()
		if m.instructionSet == avx2 {
			build.VCMPPD(operand.U8(predicate), second, first, m.result(v))
			return
		}
		m.instruction(x86.VCMPPD, operand.U8(predicate), second, first, reg.K1)
		build.VPMOVM2Q(reg.K1, m.result(v))
	}, a, b)
	return v
}

func (m *machine) blend(mask, yes, no *value) *value {
	v := new(value)
	m.queue(func() {
		selector, first := m.inRegister(mask), m.inRegister(no)
		second := yes.anywhere()
		if m.instructionSet == avx2 {
			build.VBLENDVPD(selector, second, first, m.result(v))
			return
		}
		build.VPMOVQ2M(selector, reg.K1)
		m.instruction(x86.VBLENDMPD, second, first, reg.K1, m.result(v))
	}, mask, yes, no)
	return v
}

// signs copies a mask to the low bits of the scratch register.
func (m *machine) signs(mask *value) {
	m.queue(func() {
		if m.instructionSet == avx2 {
			build.VMOVMSKPD(m.inRegister(mask), scratch.As32())
			return
		}
		build.VPMOVQ2M(m.inRegister(mask), reg.K1)
		build.KMOVB(reg.K1, scratch.As32())
	}, mask)
}

func (m *machine) store(v *value, to operand.Op) {
	m.queue(func() { build.VMOVUPD(m.inRegister(v), to) }, v)
}
