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
