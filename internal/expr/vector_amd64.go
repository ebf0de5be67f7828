package expr

import "github.com/runexp/runexp/internal/vector"

// Arithmetic is so cheap that, on a dozen points, a Go loop for each step costs
// many times the work itself. With AVX2 a run of such steps is one call. It does
// the same roundings in the same order, and leaves to Go any step in doubt.

func vectorAvailable() bool { return vector.Path() != vector.Go }

// vectorSteps runs steps on n points until one needs Go, and returns how many it
// ran. Nil reals stands for frameReals values of its own.
//
//go:noescape
func vectorSteps(steps []vectorStep, reals *float64, complexes, out *complex128, args [][]complex128, from, n int) int
