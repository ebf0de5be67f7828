package wire_test

import (
	"context"
	"fmt"
	"log"

	"github.com/runexp/runexp/methods/roots"
	"github.com/runexp/runexp/methods/wire"
)

func ExampleConverged_Mode() {
	r, err := wire.Converged{Thickness: 0.01}.Mode(context.Background(), 1)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.5f\n", r.Poles[0].Value)
	// Output: (-0.08158+0.91140i)
}

func ExampleGalerkin_Poles() {
	model := wire.Galerkin{Thickness: 0.01, Segments: 80}
	r, err := model.Poles(context.Background(), roots.Box{Lower: -1, Upper: 2.5i}, roots.Contour)
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range r.Poles {
		fmt.Printf("%.4f\n", p.Value)
	}
	// Output:
	// (-0.1207+1.8865i)
	// (-0.0818+0.9136i)
}
