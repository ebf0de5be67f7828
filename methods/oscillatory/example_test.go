package oscillatory_test

import (
	"context"
	"fmt"
	"math"

	"github.com/runexp/runexp/methods/oscillatory"
)

func ExampleIntegral_Auto() {
	in := oscillatory.Integral{
		F:  func(x float64) complex128 { return complex(math.Exp(x), 0) },
		G:  func(x float64) float64 { return x * x },
		DG: func(x float64) float64 { return 2 * x },
		A:  -1, B: 2, Omega: 1e4,
	}
	r, err := in.Auto(context.Background(), 1e-12)
	fmt.Printf("%.12f %v\n", r.Value, err)
	// Output: (0.012702059940+0.012491380941i) <nil>
}

// Five nodes are enough for a million radians.
func ExampleIntegral_Fixed() {
	in := oscillatory.Integral{
		F: func(x float64) complex128 { return complex(x, 0) },
		G: func(x float64) float64 { return x },
		A: 0, B: 1, Omega: 1e6,
	}
	r, err := in.Fixed(context.Background(), oscillatory.Filon, 5)
	fmt.Printf("%.6e %v\n", r.Value, err)
	// Output: (-3.499936e-07-9.367525e-07i) <nil>
}
