package errfunc

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/runexp/runexp/internal/vector"
)

// mixture draws from all regions, with a few points that are not finite.
func mixture(n int) []complex128 {
	r := rand.New(rand.NewPCG(3, 4))
	z := make([]complex128, n)
	for i := range z {
		region := regions[r.IntN(len(regions))]
		if region.slow && i > 300 { // the scalar kernel may be slow there too
			region = regions[0]
		}
		z[i] = region.draw(r)
	}
	for _, v := range []complex128{cmplx.NaN(), cmplx.Inf(), complex(math.Inf(-1), 0), complex(1, math.NaN())} {
		z[r.IntN(n)] = v
	}
	return z
}

func TestResultDependsOnThePointAlone(t *testing.T) {
	z := mixture(2*maxRun + 77)
	for _, f := range functions {
		for _, path := range vector.Supported() {
			b := newBatch(path, f.form)
			alone := make([]complex128, len(z))
			for i := range z {
				b.run(alone[i:i+1], z[i:i+1])
			}
			for _, size := range []int{3, 16, 31, 33, 100, len(z)} {
				apart, inPlace := make([]complex128, len(z)), slices.Clone(z)
				for lo := 0; lo < len(z); lo += size {
					hi := min(lo+size, len(z))
					b.run(apart[lo:hi], z[lo:hi])
					b.run(inPlace[lo:hi], inPlace[lo:hi])
				}
				for i := range z {
					if !sameBits(apart[i], alone[i]) || !sameBits(inPlace[i], alone[i]) {
						t.Fatalf("%s(%v) on %s is %v alone, but %v and in place %v in batches of %d",
							f.name, z[i], path, alone[i], apart[i], inPlace[i], size)
					}
				}
			}
		}
	}
}

func TestVectorPathsAgreeToTheBit(t *testing.T) {
	if !slices.Contains(vector.Supported(), vector.AVX512) {
		t.Skip("this processor has no AVX-512")
	}
	z := mixture(20000)
	narrow, wide := make([]complex128, len(z)), make([]complex128, len(z))
	for _, f := range functions {
		newBatch(vector.AVX2, f.form).run(narrow, z)
		newBatch(vector.AVX512, f.form).run(wide, z)
		for i := range z {
			if !sameBits(narrow[i], wide[i]) {
				t.Fatalf("%s(%v) is %v with AVX2 and %v with AVX-512", f.name, z[i], narrow[i], wide[i])
			}
		}
	}
}

func TestAgreeTellsPathsApart(t *testing.T) {
	for _, path := range vector.Supported() {
		if got := agree(path, vector.Go); got != (path == vector.Go) {
			t.Errorf("agree(%s, go) = %v, though only the vector paths fuse and order their sums alike", path, got)
		}
	}
}

func TestBatchDoesNotAllocate(t *testing.T) {
	z, dst := make([]complex128, 37), make([]complex128, 37)
	if n := testing.AllocsPerRun(5, func() { WBatch(dst, z); Plain.Batch(dst, z) }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

// BenchmarkBatch times every path. The path "go" is the scalar kernel in a loop.
func BenchmarkBatch(b *testing.B) {
	box := func(x, yLo, yHi float64) func(*rand.Rand) complex128 {
		return func(r *rand.Rand) complex128 { return complex(uniform(r, -x, x), uniform(r, yLo, yHi)) }
	}
	for _, f := range functions[:2] {
		for _, region := range []struct {
			name string
			draw func(*rand.Rand) complex128
		}{
			{"upper6", box(6, 0, 6)}, {"plane6", box(6, -6, 6)}, {"plane30", box(30, -30, 30)}, {"voigt", box(10, 0, 0.01)},
			{"decades", func(r *rand.Rand) complex128 { return anyAngle(r, decades(r, -3, 6)) }},
		} {
			r := rand.New(rand.NewPCG(5, 6))
			z, dst := make([]complex128, 1<<15), make([]complex128, 1<<15)
			for i := range z {
				z[i] = region.draw(r)
			}
			for _, path := range vector.Supported() {
				b.Run(f.name+"/"+region.name+"/"+path, func(b *testing.B) {
					for b.Loop() {
						newBatch(path, f.form).run(dst, z)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(z)), "ns/point")
				})
			}
		}
	}
}
