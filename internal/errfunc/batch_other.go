//go:build !amd64

package errfunc

func (batch) kernel(_, _ *complex128, _ int) (left int, skipped uint64) {
	panic("errfunc: no vector kernel for this architecture")
}
