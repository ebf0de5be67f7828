package dipole

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

func call(t *testing.T, changes methodtest.Args) methodtest.Result {
	t.Helper()
	args := methodtest.Args{"frequency": 1e7, "source": "ex", "height": 2.0, "x": 9.0, "y": 4.0, "z": 1.0, "ground": "halfspace", "eps_r": 9.0}
	for key, value := range changes {
		if args[key] = value; value == nil {
			delete(args, key)
		}
	}
	return methodtest.Call(t, Methods(), "dipole.auto", args)
}

func TestEquivalentParameters(t *testing.T) {
	for _, pair := range [][2]methodtest.Args{
		{{}, {"source": nil, "moment": "[1, 0, 0]"}},
		{{"source": "my"}, {"source": nil, "moment": "[0, 0, 0, 0, 1, 0]"}},
		{{}, {"ground": "layered", "layers": "[[9, 0, 3], [2, 1, 0], [9, 0]]"}},
		{{}, {"order": 3, "layers": "[[2, 0]]"}},
		{{"ground": "impedance"}, {"ground": "impedance", "order": 1}},
		{{"ground": "impedance", "eps_r": 4.0}, {"ground": "impedance", "eta_e": "[0.5]", "eta_m": "[2]"}},
		{{"ground": "impedance", "eps_r": 4.0}, {"ground": "impedance", "eta_e": "[0.5]"}},
	} {
		a, b := call(t, pair[0]), call(t, pair[1])
		for _, name := range []string{"ex", "hy"} {
			if e := cmplx.Abs(a.Complex(name)/b.Complex(name) - 1); !(e < 1e-12) {
				t.Errorf("%v: %s differs by %.1e %s %s", pair, name, e, a.Message, b.Message)
			}
		}
	}
}

func TestBadParameters(t *testing.T) {
	for want, changes := range map[string]methodtest.Args{
		"on the source":               {"x": 0.0, "y": 0.0, "z": 2.0},
		"eta_e = (-1+0i) is an activ": {"ground": "impedance", "eta_e": "[-1]"},
		"eta_m = (-1+0i) is an activ": {"ground": "impedance", "eta_e": "[1]", "eta_m": "[1, -1]"},
		"eta_m is needed":             {"ground": "impedance", "eta_e": "[1, 2]"},
		"needs eps_r":                 {"eps_r": nil},
		"or eta_e":                    {"ground": "impedance", "eps_r": nil},
		"needs layers":                {"ground": "layered"},
		"row 2: the conductivity":     {"ground": "layered", "layers": "[[4, 0, 1], [4, -1]]"},
		"row 1: thickness":            {"ground": "layered", "layers": "[[4, 0, -1], [4, 1]]"},
		"needs a thickness":           {"ground": "layered", "layers": "[[4, 0], [5, 0]]"},
		"a bare list is a sweep":      {"source": nil, "moment": "[1]"},
		"moment has 2":                {"source": nil, "moment": "[1, 0]"},
		"moment has 4":                {"source": nil, "moment": "[1, 0, 0, 1]"},
		"outside the limits":          {"x": 1e300},
	} {
		if r := call(t, changes); r.Status != "error" || !strings.Contains(r.Message, want) {
			t.Errorf("%v: %s %q, want %q", changes, r.Status, r.Message, want)
		}
	}
}

func TestBadProblems(t *testing.T) {
	for want, change := range map[string]func(*Problem){
		"source below ground": func(p *Problem) { p.Height = -1 },
		"point below ground":  func(p *Problem) { p.Z = -1e-9 },
		"frequency = -1":      func(p *Problem) { p.Frequency = -1 },
		"conductivity":        func(p *Problem) { p.Ground = HalfSpace{4, -1} },
		"permittivity":        func(p *Problem) { p.Ground = Fitted{HalfSpace{-4, 1}, 2} },
		"order = 9":           func(p *Problem) { p.Ground = Fitted{HalfSpace{4, 1}, 9} },
		"no ground":           func(p *Problem) { p.Ground = nil },
		"finite":              func(p *Problem) { p.X = math.NaN() },
		"moment":              func(p *Problem) { p.Electric[0] = cmplx.Inf() },
	} {
		p := slanted(PEC{}, 1, 2, 3, 4)
		change(&p)
		if _, err := p.Auto(t.Context(), 1e-9); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// At the ends of the domain, what is ok must still be reciprocal.
func TestExtremes(t *testing.T) {
	list := []Ground{
		HalfSpace{1e-9, 0}, HalfSpace{1e9, 0}, HalfSpace{1, 1e47}, Fitted{HalfSpace{2, 1e47}, 8},
		Impedance{[]complex128{1e-300i, 1e30}, []complex128{0, -1e20i}}, Impedance{EtaE: []complex128{1e-50i}},
		Layered{{4, 0, 1e-300}, {1, 1e20, 1e-15}, {3, 0, 0}},
	}
	sizes := []float64{0, 1e-300, 1e-20, 1e-6, 3, 1e11}
	for _, ground := range list {
		for i := range len(sizes) * len(sizes) {
			rho, z := sizes[i%len(sizes)], sizes[i/len(sizes)]
			a := Problem{Frequency: unitK, Electric: [3]complex128{1, 2, 3}, Height: z, X: rho, Z: z / 2, Ground: ground}
			b := a
			b.Height, b.X, b.Z = a.Z, -a.X, a.Height
			fa, errA := a.Auto(t.Context(), 1e-9)
			fb, errB := b.Auto(t.Context(), 1e-9)
			if d := cmplx.Abs(dot(fa.E, a.Electric) - dot(fb.E, a.Electric)); errA == nil && errB == nil && !(d <= 1e-8*(length(fa.E)+length(fb.E))) {
				t.Errorf("%v: %v and %v", a, fa.E, fb.E)
			}
			if math.IsNaN(length(fa.E) + length(fa.H) + fa.ErrE) {
				t.Errorf("%v: %v, %v", a, fa, errA)
			}
		}
	}
}
