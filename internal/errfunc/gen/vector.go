package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/x86"
)

// streams is the number of registers that go through each operation together.
// A polynomial is one long chain of dependent steps; four chains fill the pipes.
const streams = 4

// vec is one real number for each point of a block, and pair one complex number.
type (
	vec  [streams]*value
	pair struct{ re, im vec }
)

func each(f func(i int) *value) (v vec) {
	for i := range v {
		v[i] = f(i)
	}
	return v
}

func (m *machine) apply(op opcode, commutes bool, a, b vec) vec {
	return each(func(i int) *value { return m.binary(op, commutes, a[i], b[i]) })
}

func (m *machine) add(a, b vec) vec    { return m.apply(x86.VADDPD, true, a, b) }
func (m *machine) sub(a, b vec) vec    { return m.apply(x86.VSUBPD, false, a, b) }
func (m *machine) mul(a, b vec) vec    { return m.apply(x86.VMULPD, true, a, b) }
func (m *machine) div(a, b vec) vec    { return m.apply(x86.VDIVPD, false, a, b) }
func (m *machine) min(a, b vec) vec    { return m.apply(x86.VMINPD, false, a, b) }
func (m *machine) max(a, b vec) vec    { return m.apply(x86.VMAXPD, false, a, b) }
func (m *machine) and(a, b vec) vec    { return m.apply(x86.VANDPD, true, a, b) }
func (m *machine) or(a, b vec) vec     { return m.apply(x86.VORPD, true, a, b) }
func (m *machine) xor(a, b vec) vec    { return m.apply(x86.VXORPD, true, a, b) }
func (m *machine) unless(a, b vec) vec { return m.apply(x86.VANDNPD, false, b, a) }

func (m *machine) abs(a vec) vec  { return m.and(a, m.bits(1<<63-1)) }
func (m *machine) sign(a vec) vec { return m.and(a, m.bits(1<<63)) }
func (m *machine) neg(a vec) vec  { return m.xor(a, m.bits(1<<63)) }

func (m *machine) fuse(op fusedForms, a, b, c vec) vec {
	return each(func(i int) *value { return m.fused(op, a[i], b[i], c[i]) })
}

// mulAdd is ab+c, mulSub ab-c and subMul c-ab, each with one rounding.
func (m *machine) mulAdd(a, b, c vec) vec {
	return m.fuse(fusedForms{x86.VFMADD132PD, x86.VFMADD213PD, x86.VFMADD231PD}, a, b, c)
}

func (m *machine) mulSub(a, b, c vec) vec {
	return m.fuse(fusedForms{x86.VFMSUB132PD, x86.VFMSUB213PD, x86.VFMSUB231PD}, a, b, c)
}

func (m *machine) subMul(c, a, b vec) vec {
	return m.fuse(fusedForms{x86.VFNMADD132PD, x86.VFNMADD213PD, x86.VFNMADD231PD}, a, b, c)
}

func (m *machine) product(a, b pair) pair {
	re, im := m.mul(a.im, b.im), m.mul(a.im, b.re)
	return pair{m.mulSub(a.re, b.re, re), m.mulAdd(a.re, b.im, im)}
}

func (m *machine) shift(a vec, bits uint8) vec {
	return each(func(i int) *value { return m.shiftLeft(a[i], bits) })
}

// The predicates of VCMPPD. Only notLess holds for NaN.
const equal, less, lessOrEqual, notLess = 0x00, 0x11, 0x12, 0x15

func (m *machine) is(a vec, predicate uint8, b vec) vec {
	return each(func(i int) *value { return m.compare(predicate, a[i], b[i]) })
}

func (m *machine) choose(mask, yes, no vec) vec {
	return each(func(i int) *value { return m.blend(mask[i], yes[i], no[i]) })
}

// constantPool is the read-only data that all kernels share.
type constantPool struct {
	offsets map[uint64]int
	words   []uint64
}

func (p *constantPool) declare() {
	build.GLOBL("constants", attr.RODATA|attr.NOPTR)
	for i, w := range p.words {
		build.DATA(8*i, operand.U64(w))
	}
}

func (m *machine) number(x float64) vec { return m.bits(math.Float64bits(x)) }

func (m *machine) bits(w uint64) vec {
	p := m.pool
	if _, ok := p.offsets[w]; !ok {
		p.offsets[w] = 8 * len(p.words)
		p.words = append(p.words, w, w, w, w)
	}
	v := &value{home: operand.Mem{Base: constants, Disp: p.offsets[w]}}
	return each(func(int) *value { return v })
}

// cell is a vec in the frame, which carries it from one basic block to the next.
// What get returned before a set must not be used after it.
type (
	cell     [streams]operand.Mem
	pairCell struct{ re, im cell }
)

func (m *machine) newCell() (c cell) {
	for i := range c {
		c[i] = m.slot(m.cells)
		m.cells++
	}
	return c
}

func (m *machine) newPairCell() pairCell { return pairCell{m.newCell(), m.newCell()} }

func (c cell) get() vec      { return each(func(i int) *value { return &value{home: c[i]} }) }
func (c pairCell) get() pair { return pair{c.re.get(), c.im.get()} }

func (m *machine) set(c cell, v vec) {
	for i := range c {
		m.store(v[i], c[i])
	}
}

// keep stores v in a new cell.
func (m *machine) keep(v vec) cell {
	c := m.newCell()
	m.set(c, v)
	return c
}

func (m *machine) setPair(c pairCell, v pair) {
	m.set(c.re, v.re)
	m.set(c.im, v.im)
}

// setWhere changes the lanes of mask alone. Thus no point's result depends on
// the branches that its neighbours cause.
func (m *machine) setWhere(mask vec, c pairCell, v pair) {
	m.set(c.re, m.choose(mask, v.re, c.re.get()))
	m.set(c.im, m.choose(mask, v.im, c.im.get()))
}

// ifAny runs body if mask holds in any lane of the block.
func (m *machine) ifAny(mask vec, body func()) {
	all := mask[0]
	for _, v := range mask[1:] {
		all = m.binary(x86.VORPD, true, all, v)
	}
	m.signs(all)
	m.flush()
	m.labels++
	end := fmt.Sprint("skip", m.labels)
	build.TESTL(scratch.As32(), scratch.As32())
	build.JZ(operand.LabelRef(end))
	body()
	m.flush()
	build.Label(end)
}
