package errfunc

import (
	"math/bits"

	"github.com/runexp/runexp/internal/vector"
)

//go:generate go run -C gen . -out ../kernels_amd64.s -stubs ../kernels_amd64.go -pkg errfunc

// WBatch sets dst[i] to w(z[i]). The slices are equally long, and may be the same.
func WBatch(dst, z []complex128) { newBatch(vector.Path(), nil).run(dst, z) }

// Batch sets dst[i] to the integral from 0 to x[i], under the terms of [WBatch].
func (f *Form) Batch(dst, x []complex128) { newBatch(vector.Path(), f).run(dst, x) }

// Destination returns dst, or a new slice if it is nil. It panics if the
// length is not n.
func Destination(dst []complex128, n int) []complex128 {
	if dst == nil {
		return make([]complex128, n)
	}
	if len(dst) != n {
		panic("batch: dst and the arguments differ in length")
	}
	return dst
}

const (
	streams  = 4 // registers in a block, as in gen/vector.go
	maxLanes = 8
	// maxRun bounds one call of a kernel, which the scheduler cannot preempt.
	maxRun = 4096
)

// batch is one function on one path.
type batch struct {
	lanes int   // of a register; 0 for pure Go
	form  *Form // nil for w
}

func newBatch(path string, form *Form) batch {
	switch path {
	case vector.AVX2:
		return batch{4, form}
	case vector.AVX512:
		return batch{8, form}
	}
	return batch{0, form}
}

func (b batch) scalar(z complex128) complex128 {
	if b.form == nil {
		return W(z)
	}
	return b.form.Integral(z, 1)
}

func (b batch) run(dst, src []complex128) {
	if b.lanes == 0 {
		for i, z := range src {
			dst[i] = b.scalar(z)
		}
		return
	}
	block := streams * b.lanes
	whole := len(src) - len(src)%block
	b.blocks(dst[:whole], src[:whole])
	if whole == len(src) {
		return
	}
	// The tail is padded, since the scalar kernel would round it otherwise.
	var buffer [streams * maxLanes]complex128
	for i := copy(buffer[:], src[whole:]); i < block; i++ {
		buffer[i] = 2i
	}
	b.blocks(buffer[:block], buffer[:block])
	copy(dst[whole:], buffer[:])
}

// blocks runs the vector kernel on whole blocks. The kernel stops after a block
// with points too large for it, and leaves their arguments in dst.
func (b batch) blocks(dst, src []complex128) {
	for len(src) > 0 {
		n := min(len(src), maxRun)
		left, skipped := b.kernel(&dst[0], &src[0], n)
		n -= left
		last := dst[n-streams*b.lanes : n]
		for ; skipped != 0; skipped &= skipped - 1 {
			// A register's even lanes hold its first points, and its odd lanes the rest.
			bit := bits.TrailingZeros64(skipped)
			lane := bit & (b.lanes - 1)
			i := bit - lane + lane/2 + lane%2*b.lanes/2
			last[i] = b.scalar(last[i])
		}
		dst, src = dst[n:], src[n:]
	}
}
