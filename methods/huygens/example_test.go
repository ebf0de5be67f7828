package huygens_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/runexp/runexp/methods/huygens"
)

func ExampleAuto() {
	auto, err := huygens.NewAuto(huygens.LineSource{Rho: 1, Phi: 0.5}, huygens.Circle{Radius: 2.3, Beam: 50})
	if err != nil {
		log.Fatal(err)
	}
	r, err := auto.At(context.Background(), 200, 0.1, 1e-10)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.8f from %d of %d beams\n", r.Value, r.Beams, r.Sources)
	// Output: (0.02163639-0.00638869i) from 27 of 192 beams
}

// The paper's method: paraxial beams, as far as a thousandth of the strongest.
func ExampleExpansion_At() {
	e, err := huygens.NewExpansion(huygens.LineSource{}, huygens.Circle{Radius: 10.3, Beam: 20}, 256)
	if err != nil {
		log.Fatal(err)
	}
	r, err := e.At(context.Background(), 60, 0, huygens.Options{Model: huygens.Paraxial, Cutoff: 1e-3})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f from %d beams\n", r.Value, r.Beams)
	// Output: (0.0290-0.0288i) from 23 beams
}

// A cylinder of radius 1 whose surface carries the field 1 + cos φ.
func ExampleFieldFromFunc() {
	field, err := huygens.FieldFromFunc(context.Background(), 1, func(_, phi float64) complex128 {
		return complex(1+math.Cos(phi), 0)
	})
	if err != nil {
		log.Fatal(err)
	}
	e, err := huygens.NewExpansion(field, huygens.Circle{Radius: 1, Beam: 2}, 48)
	if err != nil {
		log.Fatal(err)
	}
	beams, _ := e.At(context.Background(), 10, 1, huygens.Options{})
	direct, _ := field.At(10, 1)
	fmt.Printf("%.8f\n%.8f\n", beams.Value, direct.Value)
	// Output:
	// (0.48649457-0.00343171i)
	// (0.48649457-0.00343171i)
}
