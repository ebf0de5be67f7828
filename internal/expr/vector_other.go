//go:build !amd64

package expr

func vectorAvailable() bool { return false }

func vectorSteps([]vectorStep, *float64, *complex128, *complex128, [][]complex128, int, int) int {
	return 0
}
