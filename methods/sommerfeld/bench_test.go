package sommerfeld

import (
	"fmt"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

// BenchmarkAuto times the 60 integrals of the reference table.
func BenchmarkAuto(b *testing.B) {
	var table []Integral
	for _, row := range methodtest.CSV(b, "../../experiments/data/sommerfeld.csv") {
		table = append(table, Integral{row.Float("k_rho"), row.Float("k_z"), row.Complex("eta"), row.Int("bessel")})
	}
	for i := 0; b.Loop(); i++ {
		if _, err := table[i%len(table)].Auto(1e-11); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkDistance(b *testing.B) {
	for _, rho := range []float64{1e-3, 0.1, 1, 10, 100, 1e3, 1e4, 1e5} {
		b.Run(fmt.Sprint(rho), func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				if _, err := (Integral{rho, 0.1, 0.1 + 0.05i, i % 2}).Auto(1e-11); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
