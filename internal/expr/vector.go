package expr

import "math"

// A vectorStep is a step in the form that vectorSteps reads.
type vectorStep struct {
	literal   [4]float64
	dst, a, b int // byte offsets into the registers, or useLiteral; for a load, a is the variable
	op        vectorOp
	complex   bool // the registers are complex, and hold two numbers a point
}

type vectorOp uint8

const (
	vectorNone vectorOp = iota
	vectorMul
	vectorAdd
	vectorSub
	vectorDiv
	vectorSqrt
	vectorAnd
	vectorProduct
	vectorLoad
	vectorStore
	vectorRequire
)

// useVectors is a variable for the tests, which try both paths.
var useVectors = vectorAvailable

const (
	useLiteral = -1
	// frameReals is the room that vectorSteps has on its stack. Unlike a Go
	// array it is not cleared, and unlike a pool it costs nothing to get.
	frameReals = 512
)

func (s *step) vectorForm() vectorStep {
	k := real(s.literal)
	v := vectorStep{literal: [4]float64{k, k, k, k}, dst: 8 * int(s.dst), a: 8 * int(s.args[0]), b: 8 * int(s.args[1])}
	withLiteral := func(op vectorOp) { v.op, v.b = op, useLiteral }
	switch s.action {
	case loadReal:
		v.op, v.a = vectorLoad, int(s.args[0])
	case fillReal:
		withLiteral(vectorAnd)
		v.a = useLiteral
	case storeReal, storeComplex:
		v.op, v.complex = vectorStore, s.action == storeComplex
	case requireNumbers:
		v.op = vectorRequire
	case addReals, subReals, mulReals, divReals:
		v.op = [...]vectorOp{vectorAdd, vectorSub, vectorMul, vectorDiv}[s.action-addReals]
	case addK:
		withLiteral(vectorAdd)
	case mulK, scaleK:
		withLiteral(vectorMul)
		v.complex = s.action == scaleK
	case divK:
		withLiteral(vectorDiv)
	case kSub:
		v.op, v.a, v.b = vectorSub, useLiteral, v.a
	case kDiv:
		v.op, v.a, v.b = vectorDiv, useLiteral, v.a
	case sqrtReal:
		v.op = vectorSqrt
	case absReal:
		withLiteral(vectorAnd)
		fill(v.literal[:], math.Float64frombits(1<<63-1))
	case addComplexK, fillComplex:
		withLiteral(vectorAdd)
		v.literal[1], v.literal[3], v.complex = imag(s.literal), imag(s.literal), true
		if s.action == fillComplex {
			v.op, v.a = vectorAnd, useLiteral
		}
	case callComplex:
		v.op, v.complex = map[opcode]vectorOp{opAdd: vectorAdd, opSub: vectorSub, opMul: vectorProduct}[s.fn.op], true
	}
	if v.complex {
		v.dst, v.a, v.b = 2*v.dst, max(2*v.a, useLiteral), max(2*v.b, useLiteral)
	}
	return v
}
