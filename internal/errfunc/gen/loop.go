package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
	"github.com/mmcloughlin/avo/x86"
)

// function emits a kernel. It runs body on one block of points after another,
// up to n, which is a positive multiple of the block. It stops early after a
// block in which body gave up on some lanes, and returns them in skipped.
// prologue runs once.
func (m *machine) function(name, extraParams string, prologue func(), body func(z pair, out pairCell)) {
	build.TEXT(name+m.name, 0, "func(dst, src *complex128, n int"+extraParams+") (left int, skipped uint64)")
	build.Pragma("noescape")
	build.Load(build.Param("dst"), dstPointer)
	build.Load(build.Param("src"), srcPointer)
	build.Load(build.Param("n"), remaining)
	build.LEAQ(operand.NewDataAddr(operand.NewStaticSymbol("constants"), 0), constants)
	build.LEAQ(operand.NewStackAddr(m.bytes()-1), frame)
	build.ANDQ(operand.I8(-m.bytes()), frame)
	build.XORL(skipped.As32(), skipped.As32())
	prologue()

	build.Label("block")
	out := m.newPairCell()
	body(m.arguments(), out)
	result := out.get()
	for i := range streams {
		m.store(m.binary(x86.VUNPCKLPD, false, result.re[i], result.im[i]), m.point(dstPointer, 2*i))
		m.store(m.binary(x86.VUNPCKHPD, false, result.re[i], result.im[i]), m.point(dstPointer, 2*i+1))
	}
	m.flush()
	build.ADDQ(operand.U32(2*streams*m.bytes()), srcPointer)
	build.ADDQ(operand.U32(2*streams*m.bytes()), dstPointer)
	build.SUBQ(operand.U8(streams*m.bytes()/8), remaining)
	build.JLE(operand.LabelRef("done"))
	build.TESTQ(skipped, skipped)
	build.JZ(operand.LabelRef("block"))

	build.Label("done")
	build.Store(remaining, build.Return("left"))
	build.Store(skipped, build.Return("skipped"))
	build.VZEROUPPER()
	build.RET()
	build.AllocLocal((m.frameSlots + 1) * m.bytes())
}

func (m *machine) point(base reg.Register, vector int) operand.Mem {
	return operand.Mem{Base: base, Disp: vector * m.bytes()}
}

// arguments loads a block. The points of two registers alternate in the lanes of one.
func (m *machine) arguments() (z pair) {
	for i := range streams {
		a, b := &value{home: m.point(srcPointer, 2*i)}, &value{home: m.point(srcPointer, 2*i+1)}
		z.re[i] = m.binary(x86.VUNPCKLPD, false, a, b)
		z.im[i] = m.binary(x86.VUNPCKHPD, false, a, b)
	}
	return z
}

// giveUp leaves the lanes of mask to the scalar kernel. Their result is their
// argument, so that it survives when dst is src.
func (m *machine) giveUp(mask cell, out pairCell) {
	m.ifAny(mask.get(), func() {
		lanes := mask.get()
		m.setWhere(lanes, out, m.arguments())
		for i := streams - 1; i >= 0; i-- {
			m.signs(lanes[i])
			m.queue(func() {
				build.SHLQ(operand.U8(m.bytes()/8), skipped)
				build.ORQ(scratch, skipped)
			})
		}
	})
}

// broadcast returns a cell that holds the float64 at from in every lane.
func (m *machine) broadcast(from operand.Mem) (c cell) {
	slot, r := m.slot(m.cells), reg.Vector.Lookup(0, m.spec)
	m.cells++
	build.VBROADCASTSD(from, r)
	build.VMOVUPD(r, slot)
	for i := range c {
		c[i] = slot
	}
	return c
}
