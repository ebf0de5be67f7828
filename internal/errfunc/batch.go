package errfunc

// WBatch sets dst[i] to w(z[i]). The slices are equally long, and may be the same.
func WBatch(dst, z []complex128) {
	for i, v := range z {
		dst[i] = W(v)
	}
}

// Batch sets dst[i] to the integral from 0 to x[i], under the terms of [WBatch].
func (f *Form) Batch(dst, x []complex128) {
	for i, v := range x {
		dst[i] = f.Integral(v, 1)
	}
}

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
