package vector

import (
	"slices"
	"testing"
)

func TestVariableOnlyLowersThePath(t *testing.T) {
	for asked, want := range map[string]string{"": AVX2, "go": Go, " Go ": Go, "avx2": AVX2, "avx512": AVX2, "neon": AVX2} {
		if got := choose([]string{Go, AVX2}, asked); got != want {
			t.Errorf("RUNEXP_VECTOR=%q chose %s, want %s", asked, got, want)
		}
	}
	if !slices.Contains(Supported(), Path()) {
		t.Errorf("path %s is not among %v", Path(), Supported())
	}
}

func TestFailedCheckDropsOnlyAVX512(t *testing.T) {
	pass, fail := func() bool { return true }, func() bool { return false }
	if got := vet(AVX512, []func() bool{pass}); got != AVX512 {
		t.Errorf("a sound AVX-512 became %s", got)
	}
	for path, want := range map[string]string{Go: Go, AVX2: AVX2, AVX512: AVX2} {
		if got := vet(path, []func() bool{pass, fail}); got != want {
			t.Errorf("%s became %s, want %s", path, got, want)
		}
	}
}
