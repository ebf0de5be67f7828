package roots_test

import (
	"context"
	"fmt"
	"log"
	"math/cmplx"

	"github.com/runexp/runexp/methods/roots"
)

func ExampleFind() {
	f := func(z complex128) complex128 { return (z - 1) * (z - 1) * (cmplx.Exp(z) - z) }
	r, err := roots.Find(context.Background(), roots.Log(f), roots.Box{Lower: -2 - 2i, Upper: 2 + 2i}, roots.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, zero := range r.Zeros {
		fmt.Printf("%.10f %d\n", zero.Value, zero.Multiplicity)
	}
	// Output:
	// (0.3181315052-1.3372357014i) 1
	// (0.3181315052+1.3372357014i) 1
	// (1.0000000000+0.0000000000i) 2
}
