// Package vector chooses the instruction set of the batch kernels.
package vector

import (
	"os"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sys/cpu"
)

// The paths.
const (
	Go     = "go"
	AVX2   = "avx2"
	AVX512 = "avx512"
)

// Path returns the path that batch kernels take: the highest that the processor
// supports, or a lower one named by the environment variable RUNEXP_VECTOR.
// Any other value of the variable is ignored. AVX-512 gives way to AVX2 if it fails
// a check given to [CheckAVX512].
func Path() string { return path() }

var path = sync.OnceValue(func() string { return vet(choose(Supported(), os.Getenv("RUNEXP_VECTOR")), checks) })

var checks []func() bool

// CheckAVX512 adds a test that the path must pass before anything uses it. It is for
// init functions, and sound must not call [Path].
func CheckAVX512(sound func() bool) { checks = append(checks, sound) }

func vet(path string, checks []func() bool) string {
	for _, sound := range checks {
		if path == AVX512 && !sound() {
			return AVX2
		}
	}
	return path
}

// Supported lists the paths that this processor can run, lowest first.
func Supported() []string {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA || !is64Bit:
		return []string{Go}
	case !x.HasAVX512F || !x.HasAVX512DQ:
		return []string{Go, AVX2}
	}
	return []string{Go, AVX2, AVX512}
}

const is64Bit = ^uint(0)>>63 == 1

func choose(supported []string, asked string) string {
	if asked = strings.ToLower(strings.TrimSpace(asked)); slices.Contains(supported, asked) {
		return asked
	}
	return supported[len(supported)-1]
}
