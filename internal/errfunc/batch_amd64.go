package errfunc

func (b batch) kernel(dst, src *complex128, n int) (left int, skipped uint64) {
	if b.form == nil {
		if b.lanes == maxLanes {
			return faddeevaAVX512(dst, src, n)
		}
		return faddeevaAVX2(dst, src, n)
	}
	form := [4]float64{b.form.kappa, b.form.kappaLo, b.form.root, b.form.limit}
	if b.lanes == maxLanes {
		return fresnelAVX512(dst, src, n, &form)
	}
	return fresnelAVX2(dst, src, n, &form)
}
