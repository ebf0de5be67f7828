// Command slowed is runexp with one more method, "work", which does a number of
// steps scaled by the environment variable SLOWDOWN. bench/run uses it to measure
// how surely compare finds a slowdown of a known size.
package main

import (
	"context"
	"log"
	"math"
	"os"
	"strconv"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/faddeeva"
)

func main() {
	slowdown, err := strconv.ParseFloat(os.Getenv("SLOWDOWN"), 64)
	if err != nil {
		log.Fatal("SLOWDOWN: ", err)
	}
	cli.Main(&methods.Method{
		Name:    "work",
		Params:  []methods.Param{{Name: "steps", Type: methods.Int}},
		Outputs: []methods.Output{{Name: "value", Type: methods.Complex}},
		Point: func(_ context.Context, p methods.Point) error {
			for range int(math.Round(slowdown * float64(p.Int("steps")))) {
				p.SetComplex("value", faddeeva.W(1+1i))
			}
			return nil
		},
	})
}
