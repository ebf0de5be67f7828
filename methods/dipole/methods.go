package dipole

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/runexp/runexp/internal/spherical"
	"github.com/runexp/runexp/methods"
)

// components names both the unit sources and, with h for m, the outputs.
func components() []string { return []string{"ex", "ey", "ez", "mx", "my", "mz"} }

// Methods returns the declarations of the dipole family.
func Methods() []*methods.Method {
	series := declare("spherical", "A dipole's field over an impedance plane, by the completed spherical-wave series", "impedance",
		func(_ context.Context, problem Problem, p methods.Point) (Field, error) {
			return problem.Spherical(p.Int("terms"), p.Float("tol"))
		})
	series.Citation = spherical.Citation
	series.Params = append(series.Params, methods.Param{
		Name: "terms", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1), Limit: spherical.MaxTerms, Refine: methods.Up,
		Doc: "Terms of each series, from degree 0; without it, as many as are needed",
	})
	return []*methods.Method{
		declare("auto", "The six field components of a dipole over ground, at a cost that does not grow with distance", "halfspace",
			func(ctx context.Context, problem Problem, p methods.Point) (Field, error) {
				return problem.Auto(ctx, p.Float("tol"))
			}),
		series,
		declare("quadrature", "A dipole's field over ground, by quadrature above the real axis with an extrapolated tail", "halfspace",
			func(ctx context.Context, problem Problem, p methods.Point) (Field, error) {
				return problem.Quadrature(ctx, p.Float("tol"))
			}),
	}
}

func params(exampleGround string) []methods.Param {
	return []methods.Param{
		{Name: "frequency", Type: methods.Float, Unit: "Hz", Domain: methods.Above(0), Example: "1e6", Doc: "Frequency; the time factor is exp(+iωt)"},
		{Name: "source", Type: methods.String, Optional: true, Choices: components(), Example: `["ex", "ez"]`, Doc: "An electric dipole of 1 A·m or a magnetic one of 1 V·m, and its axis"},
		{Name: "moment", Type: methods.List, Optional: true, Limit: 6, Doc: "In place of source: the electric moment [x, y, z] in A·m, or that and then the magnetic one in V·m"},
		{Name: "height", Type: methods.Float, Unit: "m", Domain: methods.AtLeast(0), Example: "10", Doc: "Height of the source above ground; it is at x = y = 0"},
		{Name: "x", Type: methods.Float, Unit: "m", Default: 0.0, Example: "[0, 10, 30]", Doc: "Position of the receiver"},
		{Name: "y", Type: methods.Float, Unit: "m", Default: 0.0, Doc: "Position of the receiver"},
		{Name: "z", Type: methods.Float, Unit: "m", Domain: methods.AtLeast(0), Example: "2", Doc: "Height of the receiver above ground"},
		{Name: "ground", Type: methods.String, Choices: []string{"pec", "impedance", "halfspace", "layered"}, Example: fmt.Sprintf("%q", exampleGround), Doc: "Model of the ground; parameters of the other models are ignored"},
		{Name: "eps_r", Type: methods.Float, Optional: true, Domain: methods.Above(0), Example: "4", Doc: "Relative permittivity, for halfspace and impedance"},
		{Name: "sigma", Type: methods.Float, Unit: "S/m", Optional: true, Domain: methods.AtLeast(0), Example: "1e-4", Doc: "Conductivity, for halfspace and impedance; 0 if left out"},
		{Name: "order", Type: methods.Int, Optional: true, Domain: methods.AtLeast(1), Limit: maxOrder, Refine: methods.Up, Doc: "Order of the impedance condition fitted to eps_r and sigma; 1, the Leontovich condition, if left out"},
		{Name: "eta_e", Type: methods.List, Optional: true, Limit: maxOrder, Doc: "For impedance, in place of eps_r and sigma: the values of eta for TM waves, with real parts >= 0"},
		{Name: "eta_m", Type: methods.List, Optional: true, Limit: maxOrder, Doc: "The same for TE waves; 1/eta_e if that is one value and this is left out"},
		{Name: "layers", Type: methods.Table, Optional: true, Fields: []string{"eps_r", "sigma", "thickness"}, Limit: maxLayers, Doc: "For layered: rows [eps_r, sigma in S/m, thickness in m] from the top; the last is a half-space and needs no thickness"},
		{Name: "tol", Type: methods.Float, Default: 1e-9, Domain: methods.Above(0), Refine: methods.Down, Doc: "Relative tolerance of the vectors E and H"},
	}
}

func requires(given func(string) bool) error {
	switch {
	case given("source") == given("moment"):
		return errors.New("give either source or moment")
	case given("eta_m") && !given("eta_e"):
		return errors.New("eta_m needs eta_e")
	case given("eta_e") && given("order"):
		return errors.New("give either eta_e, whose length is the order, or order")
	}
	return nil
}

func declare(name, summary, exampleGround string, eval func(context.Context, Problem, methods.Point) (Field, error)) *methods.Method {
	m := &methods.Method{Name: "dipole." + name, Summary: summary, Citation: spherical.Comparison, Params: params(exampleGround), Requires: requires}
	for _, axis := range []string{"x", "y", "z"} {
		m.Outputs = append(m.Outputs, methods.Output{Name: "e" + axis, Type: methods.Complex, Unit: "V/m", Primary: true, Doc: "Total electric field along " + axis})
	}
	for _, axis := range []string{"x", "y", "z"} {
		m.Outputs = append(m.Outputs, methods.Output{Name: "h" + axis, Type: methods.Complex, Unit: "A/m", Doc: "Total magnetic field along " + axis})
	}
	m.Point = func(ctx context.Context, p methods.Point) error {
		problem, err := read(p)
		if err != nil {
			return err
		}
		f, err := eval(ctx, problem, p)
		if err == nil || errors.Is(err, methods.ErrInaccurate) {
			for i := range 3 {
				p.SetComplex(m.Outputs[i].Name, f.E[i])
				p.SetComplex(m.Outputs[i+3].Name, f.H[i])
			}
			p.SetEstimate(f.ErrE)
			p.SetEvals(f.Evals)
		}
		return err
	}
	return m
}

func read(p methods.Point) (Problem, error) {
	var moment [6]complex128
	if p.Has("source") {
		moment[slices.Index(components(), p.Text("source"))] = 1
	} else if n := copy(moment[:], p.List("moment")); n != 3 && n != 6 {
		hint := ""
		if n == 1 {
			hint = "; a bare list is a sweep, so write moment = { value = [x, y, z] }"
		}
		return Problem{}, fmt.Errorf("moment has %d values, but needs 3 (electric) or 6 (electric, then magnetic)%s", n, hint)
	}
	ground, err := readGround(p)
	return Problem{
		Frequency: p.Float("frequency"), Electric: [3]complex128(moment[:3]), Magnetic: [3]complex128(moment[3:]),
		Height: p.Float("height"), X: p.Float("x"), Y: p.Float("y"), Z: p.Float("z"), Ground: ground,
	}, err
}

func readGround(p methods.Point) (Ground, error) {
	medium := HalfSpace{p.Float("eps_r"), p.Float("sigma")}
	switch model := p.Text("ground"); {
	case model == "pec":
		return PEC{}, nil
	case model == "layered" && !p.Has("layers"):
		return nil, errors.New(`ground = "layered" needs layers`)
	case model == "layered":
		var layers Layered
		for _, row := range p.Table("layers") {
			layers = append(layers, Layer{row[0], row[1], row[2]})
		}
		return layers, nil
	case model == "impedance" && p.Has("eta_e"):
		return Impedance{p.List("eta_e"), p.List("eta_m")}, nil
	case model == "impedance" && !p.Has("eps_r"):
		return nil, errors.New(`ground = "impedance" needs eps_r and sigma, or eta_e and eta_m`)
	case model == "impedance":
		return Fitted{medium, max(1, p.Int("order"))}, nil
	case !p.Has("eps_r"):
		return nil, errors.New(`ground = "halfspace" needs eps_r and sigma`)
	}
	return medium, nil
}
