package dipole_test

import (
	"context"
	"fmt"
	"math/cmplx"

	"github.com/runexp/runexp/methods/dipole"
)

func ExampleProblem_Auto() {
	// The ground wave of a vertical dipole at 1 MHz, 50 km away over farmland.
	p := dipole.Problem{
		Frequency: 1e6,
		Electric:  [3]complex128{0, 0, 1},
		X:         50e3,
		Ground:    dipole.HalfSpace{EpsR: 15, Sigma: 0.005},
	}
	field, err := p.Auto(context.Background(), 1e-9)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("|Ez| = %.4f µV/m\n", 1e6*cmplx.Abs(field.E[2]))
	// Output: |Ez| = 3.0760 µV/m
}
