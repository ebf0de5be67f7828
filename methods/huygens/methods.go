package huygens

import (
	"errors"
	"math"
	"slices"

	"github.com/runexp/runexp/methods"
)

const (
	citation      = `Ruan Yingzheng, "Complex Huygens wavelet expansion and its parameter selection"`
	exactCitation = "The exact form, by Graf's theorem, of the expansion in " + citation
)

// Methods declares the family to runexp.
func Methods() []*methods.Method {
	const length, angle = "wavelengths", "rad"
	size := methods.Between(0, maxSize)
	point := []methods.Param{
		{Name: "rho", Type: methods.Float, Unit: length, Doc: "distance of the point from the centre", Domain: methods.Between(0, maxDistance), Example: "50"},
		{Name: "phi", Type: methods.Float, Unit: angle, Doc: "direction of the point", Default: 0.0},
	}
	circle := []methods.Param{
		{Name: "radius", Type: methods.Float, Unit: length, Doc: "radius of the circle on which the beams have their waists", Domain: size, Example: "2.3"},
		{Name: "beam", Type: methods.Float, Unit: length, Doc: "beam parameter b, the imaginary part of the radius; 0 gives ordinary line sources", Domain: size, Example: "5"},
	}
	source := []methods.Param{
		{Name: "source_rho", Type: methods.Float, Unit: length, Doc: "distance of the line source from the centre", Domain: size, Default: 0.0},
		{Name: "source_phi", Type: methods.Float, Unit: angle, Doc: "direction of the line source", Default: 0.0},
		{
			Name: "field", Type: methods.ExpressionOrList, Vars: []string{"x", "y", "rho", "phi", "k"}, Limit: maxOrder, Optional: true,
			Doc: "replaces the line source: the wave on a circle round its sources, as a formula (k is 2 pi) or as samples at equal angles from phi = 0",
		},
		{Name: "field_radius", Type: methods.Float, Unit: length, Doc: "radius of the circle on which field is given; by default radius, or beam if that is 0", Domain: size, Optional: true},
	}
	sources := methods.Param{
		Name: "sources", Type: methods.Int, Doc: "number of beams round the circle", Domain: methods.AtLeast(1),
		Limit: maxSources, Refine: methods.Up, Example: "{ from = 16, to = 64, step = 8 }",
	}
	rule := []methods.Param{
		sources,
		{Name: "span", Type: methods.Float, Unit: angle, Doc: "keep the beams that point within this angle of phi", Domain: methods.AtLeast(0), Default: math.Pi, Refine: methods.Up},
		{Name: "cutoff", Type: methods.Float, Doc: "leave out the beams whose amplitude is below this fraction of the strongest", Domain: methods.Between(0, 1), Default: 0.0, Refine: methods.Down},
	}
	weight := []methods.Param{
		{Name: "weight", Type: methods.String, Doc: "the paper's weight with its two signs corrected, or as printed", Choices: []string{"corrected", "printed"}, Default: "corrected"},
	}
	tol := []methods.Param{
		{Name: "tol", Type: methods.Float, Doc: "relative tolerance", Domain: methods.Above(0), Default: 1e-10, Refine: methods.Down},
	}
	closedForm := slices.Concat(point, source, []methods.Param{
		{Name: "radius", Type: methods.Float, Unit: length, Doc: "the default of field_radius; it has no other effect", Domain: size, Optional: true},
	})
	needsCircle := func(given func(string) bool) error {
		if given("field") && !given("field_radius") && !given("radius") {
			return errors.New("field needs field_radius, the radius of the circle on which it is given")
		}
		return nil
	}
	value := methods.Output{Name: "value", Type: methods.Complex, Doc: "the field, with the time factor exp(-i omega t)", Primary: true}
	summed := []methods.Output{value, {Name: "beams_used", Type: methods.Int, Doc: "number of beams in the sum"}}

	return []*methods.Method{
		{
			Name: "huygens.auto", Summary: "Exact beams, with their number and the cut-off chosen for a tolerance", Citation: exactCitation,
			Params: slices.Concat(point, circle, source, tol), Point: runAuto,
			Outputs: slices.Concat(summed, []methods.Output{
				{Name: "sources_used", Type: methods.Int, Doc: "number of beams round the circle"},
				{Name: "fallback", Type: methods.String, Doc: "null, or why no sum of beams could meet tol; value is then that of huygens.exact, and both counts are 0"},
			}),
		},
		{
			Name: "huygens.hankel", Summary: "A fixed number of exact beams, with exact weights", Citation: exactCitation,
			Params: slices.Concat(point, circle, rule, source), Outputs: summed, Point: runFixed(Hankel),
		},
		{
			Name: "huygens.ray", Summary: "Complex rays with the asymptotic weight, as published", Citation: citation,
			Params: slices.Concat(point, circle, rule, weight, source), Outputs: summed, Point: runFixed(Ray),
		},
		{
			Name: "huygens.paraxial", Summary: "Paraxial Gaussian beams with the asymptotic weight, as published", Citation: citation,
			Params: slices.Concat(point, circle, rule, weight, source), Outputs: summed, Point: runFixed(Paraxial),
		},
		{
			Name: "huygens.exact", Summary: "The wave itself: a Hankel function, or for a field its cylindrical harmonics",
			Params: closedForm, Requires: needsCircle, Outputs: []methods.Output{value}, Point: runExact,
		},
		{
			Name: "huygens.asymptotic", Summary: "The wave's form at a large distance, which is the paper's reference", Citation: citation,
			Params: closedForm, Requires: needsCircle, Outputs: []methods.Output{value}, Point: runAsymptotic,
		},
		{
			Name: "huygens.weights", Summary: "The exact weight of each beam, one row a beam", Citation: exactCitation,
			Params: slices.Concat(circle, []methods.Param{sources}, source), List: true, Point: runWeights,
			Outputs: []methods.Output{
				{Name: "value", Type: methods.Complex, Doc: "what multiplies the scaled field of this beam in the sum", Primary: true},
				{Name: "angle", Type: methods.Float, Unit: angle, Doc: "direction of the beam"},
			},
		},
		{
			Name: "huygens.beam", Summary: "The field of one complex source: a beam along the x axis", Citation: citation, Point: runBeam,
			Params: []methods.Param{
				{Name: "x", Type: methods.Float, Unit: length, Doc: "position along the beam", Domain: methods.Between(-maxCoordinate, maxCoordinate), Example: "20"},
				{Name: "y", Type: methods.Float, Unit: length, Doc: "position across the beam", Domain: methods.Between(-maxCoordinate, maxCoordinate), Default: 0.0, Example: "{ from = -10, to = 10, count = 41 }"},
				{Name: "radius", Type: methods.Float, Unit: length, Doc: "x of the waist", Domain: size, Default: 0.0},
				circle[1],
				{Name: "model", Type: methods.String, Doc: "formula for the beam", Choices: modelNames, Default: "hankel"},
				{Name: "scaled", Type: methods.Bool, Doc: "divide the field by exp(kb); without it, only a value that overflows is divided, and its row is inaccurate", Optional: true},
			},
			Outputs: []methods.Output{value, {Name: "log_scale", Type: methods.Float, Doc: "the field is value times exp(log_scale): kb if scaled, else 0"}},
		},
	}
}
