// Command plasma is runexp with one more method: the plasma dispersion function.
package main

import (
	"context"
	"math"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/faddeeva"
)

func main() {
	cli.Main(&methods.Method{
		Name:    "plasma.dispersion",
		Summary: "The plasma dispersion function Z(zeta) = i sqrt(pi) w(zeta)",
		Params:  []methods.Param{{Name: "zeta", Type: methods.Complex, Example: `"1+0.5i"`}},
		Outputs: []methods.Output{{Name: "value", Type: methods.Complex}},
		Point: func(_ context.Context, p methods.Point) error {
			p.SetComplex("value", 1i*math.SqrtPi*faddeeva.W(p.Complex("zeta")))
			return nil
		},
	})
}
