package fresnel_test

import (
	"fmt"

	"github.com/runexp/runexp/methods/fresnel"
)

func ExampleF() {
	fmt.Printf("%.6f\n", fresnel.F(1+0.5i))
	// Output: (1.573108+0.225193i)
}

func ExampleNormalizedBatch() {
	fmt.Printf("%.7f\n", fresnel.NormalizedBatch(nil, []complex128{1.6, 2.1}))
	// Output: [(0.3654617-0.6388877i) (0.5815641-0.3742734i)]
}

func ExampleHybrid() {
	fmt.Printf("%.5f\n", fresnel.Hybrid(3, 3, fresnel.Float32).Value)
	// Output: (0.70286-0.77358i)
}

func ExampleZero() {
	fmt.Printf("%.5f\n", fresnel.Zero(1))
	// Output: (2.35577+0.30429i)
}
