#include "go_asm.h"

// ELEMENTWISE sets the register at DI to a function of those at SI and DX, four
// numbers at a time. Registers are padded, so it may run past the last point.
#define ELEMENTWISE(loop, OP) \
loop: \
	VMOVUPD (SI), Y0 \
	OP      (DX), Y0, Y0 \
	VMOVUPD Y0, (DI) \
	ADDQ R8, SI \
	ADDQ R9, DX \
	ADDQ $32, DI \
	SUBQ $4, CX \
	JG   loop \
	JMP  next

// PRODUCT multiplies complex numbers, and gathers in Y4 whether any result
// equals Y5 or is NaN.
#define PRODUCT(a, b, c, limit) \
	VMOVUPD   (SI), a \
	VPERMILPD $15, (DX), b \
	VPERMILPD $5, a, c \
	VMULPD    b, c, c \
	VMOVDDUP  (DX), b \
	VMULPD    b, a, a \
	VADDSUBPD c, a, a \
	VMOVUPD   a, (DI) \
	VCMPPD    $8, limit, a, a \
	VORPD     Y0, Y4, Y4

// func vectorSteps(steps []vectorStep, reals *float64, complexes, out *complex128, args [][]complex128, from, n int) int
//
// BX is the step and R12 counts those done. R10 and R11 are the real and complex
// registers, and R13 is n. The frame is 8*frameReals bytes and room to align them.
TEXT ·vectorSteps(SB), 0, $4128-96
	MOVQ    steps_base+0(FP), BX
	MOVQ    reals+24(FP), R10
	LEAQ    31(SP), AX
	ANDQ    $-32, AX
	TESTQ   R10, R10
	CMOVQEQ AX, R10
	MOVQ    complexes+32(FP), R11
	MOVQ    n+80(FP), R13
	XORQ    R12, R12

step:
	// CX counts the numbers in a register. SI and DX are the operands, which
	// advance by R8 and R9.
	MOVQ R10, AX
	MOVQ R13, CX
	CMPB vectorStep_complex(BX), $0
	JEQ  operands
	MOVQ R11, AX
	ADDQ CX, CX

operands:
	MOVQ  vectorStep_dst(BX), DI
	ADDQ  AX, DI
	LEAQ  vectorStep_literal(BX), SI
	MOVQ  SI, DX
	XORL  R8, R8
	XORL  R9, R9
	CMPQ  vectorStep_a(BX), $const_useLiteral
	JEQ   second
	MOVQ  vectorStep_a(BX), SI
	ADDQ  AX, SI
	MOVL  $32, R8

second:
	CMPQ vectorStep_b(BX), $const_useLiteral
	JEQ  dispatch
	MOVQ vectorStep_b(BX), DX
	ADDQ AX, DX
	MOVL $32, R9

dispatch:
	MOVBLZX vectorStep_op(BX), AX
	CMPL    AX, $const_vectorMul
	JEQ     mul
	CMPL    AX, $const_vectorAdd
	JEQ     add
	CMPL    AX, $const_vectorLoad
	JEQ     load
	CMPL    AX, $const_vectorStore
	JEQ     store
	CMPL    AX, $const_vectorSub
	JEQ     sub
	CMPL    AX, $const_vectorDiv
	JEQ     div
	CMPL    AX, $const_vectorProduct
	JEQ     product
	CMPL    AX, $const_vectorSqrt
	JEQ     sqrt
	CMPL    AX, $const_vectorRequire
	JEQ     require
	CMPL    AX, $const_vectorAnd
	JEQ     and

stop:
	VZEROUPPER
	MOVQ R12, ret+88(FP)
	RET

next:
	ADDQ $vectorStep__size, BX
	INCQ R12
	CMPQ R12, steps_len+8(FP)
	JLT  step
	JMP  stop

	ELEMENTWISE(mul, VMULPD)
	ELEMENTWISE(add, VADDPD)
	ELEMENTWISE(sub, VSUBPD)
	ELEMENTWISE(div, VDIVPD)
	ELEMENTWISE(and, VANDPD)

sqrt:
	VSQRTPD (SI), Y0
	VMOVUPD Y0, (DI)
	ADDQ    $32, SI
	ADDQ    $32, DI
	SUBQ    $4, CX
	JG      sqrt
	JMP     next

product:
	// A zero real part or a NaN may come from an operand on the real axis, for
	// which Go has other rules. The imaginary parts meet a value that is rare.
	MOVQ         $0x7fe123456789abcd, AX
	VMOVQ        AX, X5
	VPSLLDQ      $8, X5, X5
	VINSERTF128  $1, X5, Y5, Y5
	VXORPD       Y4, Y4, Y4
	JMP          productTest

productTwo:
	PRODUCT(Y0, Y1, Y2, Y5)
	ADDQ $32, SI
	ADDQ $32, DX
	ADDQ $32, DI

productTest:
	SUBQ $4, CX
	JGE  productTwo
	CMPQ CX, $-4
	JEQ  verify
	PRODUCT(X0, X1, X2, X5)

verify:
	VPTEST Y4, Y4
	JEQ    next
	JMP    stop

require:
	VXORPD Y4, Y4, Y4
	JMP    requireTest

requireFour:
	VCMPPD $3, (SI), Y4, Y4 // all ones is a NaN, so it stays
	ADDQ   $32, SI

requireTest:
	SUBQ $4, CX
	JGE  requireFour
	VPTEST Y4, Y4
	JNE  stop
	ADDQ $4, CX
	JEQ  next

requireOne:
	VUCOMISD (SI), X4
	JPS      stop
	ADDQ     $8, SI
	DECQ     CX
	JG       requireOne
	JMP      next

load:
	// Y4 gathers the imaginary parts.
	MOVQ   vectorStep_a(BX), AX
	CMPQ   AX, args_len+56(FP)
	JAE    stop
	LEAQ   (AX)(AX*2), AX
	MOVQ   args_base+48(FP), SI
	MOVQ   8(SI)(AX*8), DX
	MOVQ   (SI)(AX*8), SI
	CMPQ   DX, $1
	JEQ    broadcast
	MOVQ   from+72(FP), AX
	SUBQ   AX, DX
	CMPQ   DX, CX
	JLT    stop
	SHLQ   $4, AX
	ADDQ   AX, SI
	VXORPD Y4, Y4, Y4
	JMP    loadTest

loadFour:
	VMOVUPD     (SI), X0
	VMOVUPD     16(SI), X1
	VINSERTF128 $1, 32(SI), Y0, Y0
	VINSERTF128 $1, 48(SI), Y1, Y1
	VUNPCKHPD   Y1, Y0, Y2
	VUNPCKLPD   Y1, Y0, Y0
	VORPD       Y2, Y4, Y4
	VMOVUPD     Y0, (DI)
	ADDQ        $64, SI
	ADDQ        $32, DI

loadTest:
	SUBQ $4, CX
	JGE  loadFour
	ADDQ $4, CX
	JEQ  loaded

	// Of the last 1, 2 or 3 points, take the first, the middle and twice the last.
	LEAQ        -1(CX)(CX*1), AX
	ANDQ        $2, CX
	VMOVUPD     (SI), X0
	VMOVUPD     (SI)(CX*8), X1
	VINSERTF128 $1, -8(SI)(AX*8), Y0, Y0
	VINSERTF128 $1, -8(SI)(AX*8), Y1, Y1
	VUNPCKHPD   Y1, Y0, Y2
	VUNPCKLPD   Y1, Y0, Y0
	VORPD       Y2, Y4, Y4
	VMOVUPD     Y0, (DI)

loaded:
	VPSLLQ $1, Y4, Y4 // -0 is 0
	JMP    verify

broadcast:
	VBROADCASTSD (SI), Y0
	VBROADCASTSD 8(SI), Y4

broadcastFour:
	VMOVUPD Y0, (DI)
	ADDQ    $32, DI
	SUBQ    $4, CX
	JG      broadcastFour
	JMP     loaded

store:
	MOVQ   out+40(FP), DI
	VXORPD Y4, Y4, Y4
	CMPB   vectorStep_complex(BX), $0
	JNE    storeComplex
	JMP    storeTest

storeFour:
	VPERMPD   $0xd8, (SI), Y0
	VUNPCKLPD Y4, Y0, Y1
	VUNPCKHPD Y4, Y0, Y2
	VMOVUPD   Y1, (DI)
	VMOVUPD   Y2, 32(DI)
	ADDQ      $32, SI
	ADDQ      $64, DI

storeTest:
	SUBQ $4, CX
	JGE  storeFour
	ADDQ $4, CX
	JEQ  next

storeOne:
	VMOVSD  (SI), X0
	VMOVUPD X0, (DI)
	ADDQ    $8, SI
	ADDQ    $16, DI
	DECQ    CX
	JG      storeOne
	JMP     next

storeComplex:
	// Adding (-0, 0) changes only an imaginary part of -0.
	MOVQ  $0x8000000000000000, AX
	VMOVQ AX, X4

storeComplexOne:
	VADDPD  (SI), X4, X0
	VMOVUPD X0, (DI)
	ADDQ    $16, SI
	ADDQ    $16, DI
	SUBQ    $2, CX
	JG      storeComplexOne
	JMP     next
