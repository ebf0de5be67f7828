package dipole

import (
	"fmt"
	"testing"
)

func BenchmarkAuto(b *testing.B) {
	for _, ground := range []Ground{Fitted{HalfSpace{15, 0.005}, 1}, HalfSpace{15, 0.005}, Layered{{3.2, 0, 20}, {81, 4, 0}}} {
		for _, wavelengths := range []float64{0.01, 1, 100, 1e4} {
			b.Run(fmt.Sprintf("%T/%g", ground, wavelengths), func(b *testing.B) {
				p := Problem{Frequency: 1e7, Electric: [3]complex128{1}, Height: 2, X: 24 * wavelengths, Y: 18 * wavelengths, Z: 1, Ground: ground}
				for b.Loop() {
					if _, err := p.Auto(b.Context(), 1e-9); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
