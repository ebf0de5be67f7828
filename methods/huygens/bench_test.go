package huygens

import (
	"fmt"
	"math/cmplx"
	"testing"
)

// BenchmarkCutoff compares the full sum with the cut one. Both use the fewest sources that reach 1e-10.
func BenchmarkCutoff(b *testing.B) {
	const rho, tol = 1e4, 1e-10
	source := LineSource{}
	want, _ := source.At(rho, 0)
	for _, kb := range []float64{100, 1000, 10000} {
		c := Circle{2.3, kb / k}
		var e *Expansion
		for sources := 8; ; sources++ {
			e, _ = NewExpansion(source, c, sources)
			if r, _ := e.At(b.Context(), rho, 0, Options{}); relErr(r.Value, want.Value) < tol/2 {
				break
			}
		}
		auto, _ := NewAuto(source, c)
		for _, method := range []struct {
			name string
			at   func(phi float64) (Result, error)
		}{
			{"full", func(phi float64) (Result, error) { return e.At(b.Context(), rho, phi, Options{}) }},
			{"cut", func(phi float64) (Result, error) { return e.At(b.Context(), rho, phi, Options{Cutoff: tol / 2}) }},
			{"auto", func(phi float64) (Result, error) { return auto.At(b.Context(), rho, phi, tol) }},
		} {
			b.Run(fmt.Sprintf("kb=%g/%s", kb, method.name), func(b *testing.B) {
				var beams int
				for i := range b.N {
					r, err := method.at(0.013 * float64(i%1000))
					if err != nil || !(abs2(r.Value-want.Value) < tol*tol*abs2(want.Value)) {
						b.Fatal(err, cmplx.Abs(r.Value/want.Value-1))
					}
					beams += r.Beams
				}
				b.ReportMetric(float64(beams)/float64(b.N), "beams/op")
			})
		}
	}
}

// BenchmarkWeights is the work that points share.
func BenchmarkWeights(b *testing.B) {
	for b.Loop() {
		if _, err := NewExpansion(LineSource{2, 1}, Circle{2.3, 1000 / k}, 256); err != nil {
			b.Fatal(err)
		}
	}
}
