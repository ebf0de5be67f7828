package sommerfeld_test

import (
	"fmt"
	"math"

	"github.com/runexp/runexp/methods/sommerfeld"
)

func ExampleIntegral_Auto() {
	// Over a perfect conductor, with both points on it, I₀ is -iπ/2 H₀⁽²⁾(ρ).
	res, err := sommerfeld.Integral{Rho: 10, Z: 0, Eta: 0}.Auto(1e-11)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.12f\n", res.Value)
	fmt.Printf("%.12f\n", -math.Pi/2*complex(math.Y0(10), math.J0(10)))
	// Output:
	// (-0.087448065077+0.386314995428i)
	// (-0.087448065077+0.386314995428i)
}
