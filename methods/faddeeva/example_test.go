package faddeeva_test

import (
	"fmt"

	"github.com/runexp/runexp/methods/faddeeva"
)

func ExampleW() {
	fmt.Printf("%.6f\n", faddeeva.W(0.7+0.5i))
	// Output: (0.466127+0.292432i)
}

func ExampleWBatch() {
	fmt.Printf("%.6f\n", faddeeva.WBatch(nil, []complex128{0.4 + 0.9i, 1.9 + 0.6i}))
	// Output: [(0.428808+0.116714i) (0.127644+0.281392i)]
}

func ExampleVoigt() {
	fmt.Printf("%.6f\n", faddeeva.Voigt(0, 1, 1))
	// Output: 0.208709
}
