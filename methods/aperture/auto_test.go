package aperture

import (
	"context"
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/gauss"
	"github.com/runexp/runexp/internal/methodtest"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/oscillatory"
)

func args(s Setup, more methodtest.Args) methodtest.Args {
	a := methodtest.Args{"model": models[s.Model], "wavelength": s.Wavelength, "distance": s.Distance, "screen_x": s.X, "screen_y": s.Y}
	if s.Radius != 0 {
		a["shape"], a["radius"] = "circle", s.Radius
	} else {
		a["half_width"], a["half_height"] = s.HalfWidth, s.HalfHeight
	}
	for name, v := range more {
		a[name] = v
	}
	return a
}

func call(t testing.TB, name string, s Setup, more methodtest.Args) methodtest.Result {
	t.Helper()
	return methodtest.Call(t, Methods(), "aperture."+name, args(s, more))
}

// field returns the result of a call that must be ok.
func field(t *testing.T, name string, s Setup, more methodtest.Args) complex128 {
	t.Helper()
	r := call(t, name, s, more)
	if r.Status != "ok" {
		t.Errorf("%s at %+v %v: %s: %s", name, s, more, r.Status, r.Message)
	}
	return r.Complex("field")
}

func near(got, want complex128, tol float64) bool { return cmplx.Abs(got-want) <= tol*cmplx.Abs(want) }

func logUniform(r *rand.Rand, low, high float64) float64 {
	return low * math.Pow(high/low, r.Float64())
}

// randomSetup has an aperture of about that many wavelengths. The screen point is
// often on an axis, above the rim or above a corner, where the geometry degenerates.
func randomSetup(r *rand.Rand, waves float64) Setup {
	s := Setup{Model: Model(r.IntN(3)), Wavelength: 1e-6}
	size := waves * s.Wavelength
	s.Distance = size * logUniform(r, 1e-2, 1e5)
	if r.IntN(2) == 0 {
		s.Radius = size
	} else {
		s.HalfWidth, s.HalfHeight = size, size*[]float64{1, 0.01, 0.3 + r.Float64()}[r.IntN(3)]
	}
	place := func(half float64) float64 {
		choices := []float64{0, half, half * (1 + 1e-9), half * r.Float64(), 3 * half * r.Float64(), s.Distance * logUniform(r, 1e-4, 3)}
		return float64(1-2*r.IntN(2)) * choices[r.IntN(len(choices))]
	}
	a, b := s.extent()
	s.X, s.Y = place(a), place(b)
	return s
}

// turns bounds the number of times that the phase turns across the aperture.
func turns(s Setup) float64 {
	a, b := s.extent()
	size := math.Hypot(a, b)
	sine := (math.Hypot(s.X, s.Y) + size) / s.Distance
	if s.Model == Huygens {
		sine = min(sine, 1)
	}
	return 2 * size * sine / s.Wavelength
}

func TestAutoMatchesTheTable(t *testing.T) {
	for _, row := range methodtest.CSV(t, "../../experiments/data/aperture.csv") {
		a := methodtest.Args{"model": row["model"]}
		for _, name := range []string{"wavelength", "half_width", "half_height", "distance", "screen_x", "screen_y"} {
			a[name] = row.Float(name)
		}
		r := methodtest.Call(t, Methods(), "aperture.auto", a)
		if off := r.Float("intensity")/row.Float("intensity") - 1; r.Status != "ok" || !(math.Abs(off) < 1e-10) {
			t.Errorf("%v: %s, off by %g", row, r.Status, off)
		}
	}
}

// The formula does not separate, so this checks the sweep against the closed forms too.
func TestAutoMatchesClosedFormsAtAnySize(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for compared := 0; compared < 300; {
		s := randomSetup(r, logUniform(r, 0.1, 1e5))
		want, err := s.Exact()
		if err != nil {
			continue
		}
		compared++
		for _, light := range []string{"1", "1+1e-30*sin(x*y)"} {
			got := call(t, "auto", s, methodtest.Args{"illumination": light})
			off := math.Abs(got.Float("intensity") - want.Intensity())
			// Uneven light is summed along the curves, which leaves a faint field too few digits.
			faint := light != "1" && got.Status == "inaccurate" && want.Intensity() < 1e-6 && off <= got.Float("est_err")
			null := want.Intensity() < 1e-22 && off <= got.Float("est_err")
			if !faint && (got.Status != "ok" || !(off <= 1e-10*want.Intensity()) && !null) {
				t.Errorf("%+v, %s: %v, want %v; %s", s, light, got.Complex("field"), want.Field, got.Message)
			}
			if light == "1" && !(cmplx.Abs(got.Complex("field")-want.Field) <= 1e-10*cmplx.Abs(want.Field)+1e-14) {
				t.Errorf("%+v: field %v, want %v", s, got.Complex("field"), want.Field)
			}
		}
	}
}

func TestAutoMatchesTheEdgeWave(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for compared := 0; compared < 150; {
		s := randomSetup(r, logUniform(r, 1, 1e4))
		if s.Model == Fraunhofer || turns(s) > 300 {
			continue
		}
		compared++
		want := edgeWave(s, 20+int(turns(s)))
		if !near(want, edgeWave(s, 33+int(turns(s))), 1e-11) {
			continue // the foot is too near the rim for this reference
		}
		if got := field(t, "auto", s, nil); !(cmplx.Abs(got-want) <= 1e-10*cmplx.Abs(want)+1e-15) {
			t.Errorf("%+v: %v, want %v", s, got, want)
		}
	}
}

func TestAutoMatchesBruteForceUnderUnevenLight(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for compared := 0; compared < 60; {
		s := randomSetup(r, logUniform(r, 1, 1e3))
		a, b := s.extent()
		if turns(s) > 6 || s.Distance < max(a, b) {
			continue
		}
		compared++
		s.Illumination = func(x, y float64) complex128 {
			u, v := x/a, y/b
			return cmplx.Exp(complex(0.5*u-u*u-0.7*u*v, 2*v*v*u+v)) + 0.2
		}
		got, err := s.Auto(context.Background(), 1e-10)
		if want := bruteForce(s, s.Illumination, 5); err != nil || !near(got.Field, want, 1e-10) {
			t.Errorf("%+v: %v, want %v; %v", s, got.Field, want, err)
		}
	}
}

// Each of these lights cuts out apertures whose own fields are known.
func TestAutoFindsStopsSlitsAndNarrowBeams(t *testing.T) {
	for _, s := range []Setup{{Model: Fresnel}, {Model: Huygens, X: 2e-4, Y: -1e-4}, {X: 1e-4, Y: 3e-5}} {
		s.Wavelength, s.Distance, s.Radius = 1e-6, 0.43, 1e-3
		// part is the field of another aperture, centred at (x, 0).
		part := func(x, radius, a, b float64) complex128 {
			p := s
			p.Radius, p.HalfWidth, p.HalfHeight = radius, a, b
			if s.Model == Fraunhofer {
				shift, _ := wave(s, x, 0)
				return shift * field(t, "exact", p, nil)
			}
			p.X -= x
			return field(t, "auto", p, nil)
		}
		narrow := s
		narrow.Radius, narrow.HalfWidth, narrow.HalfHeight = 0, 1e-5, 1e-5
		for light, want := range map[string]complex128{
			"x^2+y^2 > 5e-4^2":                      part(0, 1e-3, 0, 0) - part(0, 5e-4, 0, 0),
			"hypot(x-3e-4, y) < 3e-6":               part(3e-4, 3e-6, 0, 0),
			"abs(abs(x)-4e-4) < 1e-6 && y^2 < 1e-8": part(4e-4, 0, 1e-6, 1e-4) + part(-4e-4, 0, 1e-6, 1e-4),
			"exp(-(x^2+y^2)/1e-12)":                 bruteForce(narrow, func(x, y float64) complex128 { return complex(math.Exp(-(x*x+y*y)/1e-12), 0) }, 8),
		} {
			if s.Model == Huygens && strings.Contains(light, "&&") {
				continue // slow, and its arcs are those of the Fresnel model
			}
			if got := field(t, "auto", s, methodtest.Args{"illumination": light}); !near(got, want, 1e-10) {
				t.Errorf("%s, %+v: %v, want %v", light, s, got, want)
			}
		}
	}
}

// The flank of such a beam is so steep that it could pass for a singularity.
func TestAutoKeepsTheTailsOfAVeryNarrowBeam(t *testing.T) {
	s := Setup{Wavelength: 0.25, Distance: 5, Radius: 1}
	for _, p := range []string{"1e9", "3e10", "1e12"} {
		light := "1 + " + p + "*exp(-" + p + "*((x-0.3)^2 + (y-0.2)^2))" // each term integrates to π
		if got := field(t, "auto", s, methodtest.Args{"illumination": light, "tol": 1e-8}); !near(got, 2*math.Pi/1.25i, 5e-9) {
			t.Errorf("%s: %v", light, got)
		}
	}
}

// The arcs of equal phase touch this slit, and cross it twice in quick succession. The
// same light, written as a product, needs only two line integrals.
func TestAutoFollowsASoftSlitAlongTheArcs(t *testing.T) {
	s := Setup{Model: Fresnel, Wavelength: 0.25, Distance: 4, X: 0.4, Y: -0.25, HalfWidth: 1, HalfHeight: 0.7}
	const slit = "exp(-1e6*(x-0.1)^2)"
	want := field(t, "auto", s, methodtest.Args{"illumination": slit})
	if got := field(t, "auto", s, methodtest.Args{"illumination": slit + "*(1+1e-30*sin(x*y))"}); !near(got, want, 1e-10) {
		t.Errorf("%v, want %v", got, want)
	}
}

// An arc goes in and out of this slim ellipse twice within a few degrees. The value
// is from Gauss's rule in the ellipse's own polar coordinates.
func TestAutoCrossesASlimEllipseTwice(t *testing.T) {
	s := Setup{Model: Fresnel, Wavelength: 0.25, Distance: 4, X: 0.4, Y: -0.21, Radius: 1}
	const a, b, turns = 0.002, 0.1, 32
	var want complex128
	nodes, weights := gauss.Legendre(12)
	for j, node := range nodes {
		r := (1 + node) / 2
		for n := range turns {
			sin, cos := math.Sincos(2 * math.Pi * float64(n) / turns)
			dx, dy := 0.1+a*r*cos-s.X, b*r*sin
			want += cmplx.Rect(a*b*r*(1-r*r)*weights[j]*math.Pi/turns, math.Pi*(dx*dx+dy*dy)) / 1i
		}
	}
	if got := field(t, "auto", s, methodtest.Args{"illumination": "max(0, 1-((x-0.1)/0.002)^2-((y+0.21)/0.1)^2)"}); !near(got, want, 1e-10) {
		t.Errorf("%v, want %v", got, want)
	}
}

// Outside the edge the first formula is all rounding errors, which the second is free of.
func TestSoftEdgeThatCancelsIsOk(t *testing.T) {
	s := Setup{Model: Huygens, Wavelength: 0.25, Distance: 4, X: 0.4, Y: -0.25, HalfWidth: 1, HalfHeight: 0.7}
	got := field(t, "auto", s, methodtest.Args{"illumination": "1-tanh(20*((x^2+y^2)/0.09-1))"})
	if want := field(t, "auto", s, methodtest.Args{"illumination": "2/(1+exp(40*((x^2+y^2)/0.09-1)))"}); !near(got, want, 1e-10) {
		t.Errorf("%v, want %v", got, want)
	}
}

// A window that is cut out by several conditions surrounds no extremum of any of them.
func TestAutoFindsSmallWindowsByTheirCorners(t *testing.T) {
	for _, s := range []Setup{{X: 3.1, Y: -1.7, Distance: 20}, {Model: Fresnel, X: -0.6, Y: 0.5, Distance: 3}} {
		s.Wavelength, s.Radius = 0.25, 1
		// The same window at the centre, with the screen point moved to match.
		window := s
		window.Radius, window.HalfWidth, window.HalfHeight = 0, 0.005, 0.005
		if s.Model == Fresnel {
			window.X, window.Y = s.X-0.305, s.Y-0.205
		}
		exact, err := window.Exact()
		if err != nil {
			t.Fatal(err)
		}
		for _, light := range []string{
			"(x > 0.3)*(x < 0.31)*(y > 0.2)*(y < 0.21)",
			"if(0.3 < x < 0.31 && 0.2 < y < 0.21, 1, 0)",
			"(x > 0.3)*(y > 0.2)*(x+y < 0.51) + (x < 0.31)*(y < 0.21)*(x+y > 0.51)",
		} {
			if got := call(t, "auto", s, methodtest.Args{"illumination": light}); got.Status != "ok" || !(math.Abs(got.Float("intensity")/exact.Intensity()-1) < 1e-10) {
				t.Errorf("%+v, %s: %v, want %v; %s", s, light, got.Float("intensity"), exact.Intensity(), got.Message)
			}
		}
	}
}

func TestSeparableLightTakesTwoLineIntegrals(t *testing.T) {
	const light = "exp(-(x^2+2*y^2)/1e-6)*(2+cos(4e3*x))"
	f, err := expr.Compile(light, "x", "y")
	if err != nil {
		t.Fatal(err)
	}
	s := Setup{Model: Fresnel, Wavelength: 1e-6, Distance: 0.5, HalfWidth: 1e-3, HalfHeight: 7e-4, X: 4e-4, Y: 1e-3}
	want := bruteForce(s, func(x, y float64) complex128 { return f.Eval(complex(x, 0), complex(y, 0)) }, 6)
	for name, more := range map[string]methodtest.Args{"auto": {"illumination": light}, "gauss": {"illumination": light, "nodes": 100}} {
		if r := call(t, name, s, more); !near(r.Complex("field"), want, 1e-11) || r.Float("evals") > 1000 {
			t.Errorf("%s: %v in %v evaluations, want %v", name, r.Complex("field"), r.Float("evals"), want)
		}
	}
}

func TestCostDoesNotGrowWithTheFresnelNumber(t *testing.T) {
	s := Setup{Model: Huygens, Wavelength: 1e-6, Distance: 0.1, HalfWidth: 0.1, HalfHeight: 0.2, X: 0.03, Y: 0.01}
	r := call(t, "auto", s, nil)
	// Deep in the beam, the edges add little to the incident wave.
	if r.Status != "ok" || !near(r.Complex("field"), 1, 5e-3) || r.Float("evals") > 2e4 {
		t.Errorf("%s: %v in %v evaluations", r.Status, r.Complex("field"), r.Float("evals"))
	}
}

func TestDarkPointsAreOk(t *testing.T) {
	null := Setup{Wavelength: 1e-6, Distance: 1000, HalfWidth: 0.01, HalfHeight: 0.01, X: 0.05}
	axis := Setup{Model: Fresnel, Wavelength: 1e-6, Distance: 0.05, Radius: 1e-3}
	for _, c := range []struct {
		s     Setup
		light string
	}{{null, "1"}, {null, "0"}, {axis, "1"}, {axis, "exp(i*atan2(y, x))"}, {axis, "sign(x*y)"}} {
		if got := field(t, "auto", c.s, methodtest.Args{"illumination": c.light}); !(cmplx.Abs(got) < 1e-13) {
			t.Errorf("%s: %v, want 0", c.light, got)
		}
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	box := Setup{Wavelength: 1e-6, Distance: 1, HalfWidth: 1e-3, HalfHeight: 1e-3, X: 1e-4}
	for _, c := range []struct {
		method        string
		more          methodtest.Args
		status, cause string
	}{
		{"auto", methodtest.Args{"half_width": -1.0}, "error", "half_width"},
		{"auto", methodtest.Args{"shape": "circle"}, "error", "radius"},
		{"auto", methodtest.Args{"wavelength": 1e-300}, "error", "wavelength"},
		{"auto", methodtest.Args{"screen_x": 1e30}, "error", "phase"},
		{"auto", methodtest.Args{"tol": 1e-25}, "inaccurate", "tolerance"},
		{"auto", methodtest.Args{"illumination": "1/y"}, "error", "pole at y"},
		{"auto", methodtest.Args{"illumination": "1/(x+y)"}, "error", "pole"},
		{"auto", methodtest.Args{"illumination": "exp(1e10*x*y)"}, "error", "not finite"},
		{"auto", methodtest.Args{"illumination": "0/0"}, "error", "not finite"},
		{"auto", methodtest.Args{"illumination": "1e200"}, "error", "overflows"},
		{"gauss", methodtest.Args{"nodes": 8, "illumination": "1/x"}, "error", "pole at x"},
		{"gauss", methodtest.Args{"nodes": 9, "illumination": "1/(x^2+y^2)"}, "error", "not finite"},
		{"gauss", methodtest.Args{"nodes": 100000, "model": "huygens"}, "error", "at most"},
		{"trapezoid", methodtest.Args{"alpha": 1e30, "screen_max": 1.0}, "error", "limit"},
		{"trapezoid", methodtest.Args{"alpha": 1.0}, "error", "screen_max"},
		{"exact", methodtest.Args{"model": "huygens"}, "error", "no closed form"},
		{"exact", methodtest.Args{"illumination": "x"}, "error", "no closed form"},
		{"exact", methodtest.Args{"model": "fresnel", "shape": "circle", "radius": 1e-3}, "error", "no closed form"},
	} {
		if r := call(t, c.method, box, c.more); r.Status != c.status || !strings.Contains(r.Message, c.cause) {
			t.Errorf("%s %v: %s: %s", c.method, c.more, r.Status, r.Message)
		}
	}
}

// Whatever the lengths, a result is refused for a stated limit, or agrees with any closed form.
func TestExtremeLengths(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 1500 {
		span := []float64{1e4, 1e12, 1e70}[r.IntN(3)]
		length := func() float64 { return logUniform(r, 1/span, span) }
		s := Setup{Model: Model(r.IntN(3)), Wavelength: length(), Distance: length(), X: length() * float64(r.IntN(3)-1), Y: length() * float64(r.IntN(2))}
		if r.IntN(2) == 0 {
			s.Radius = length()
		} else {
			s.HalfWidth, s.HalfHeight = length(), length()
		}
		if got, err := s.Fixed(t.Context(), oscillatory.Levin, 5); err == nil && !finite(got.Intensity()) {
			t.Errorf("%+v: Levin gives %v", s, got.Field)
		}
		got, err := s.Auto(t.Context(), 1e-10)
		if err != nil && !errors.Is(err, methods.ErrInaccurate) {
			if s.check() == nil && !errors.Is(err, errOverflow) {
				t.Errorf("%+v: %v", s, err)
			}
			continue
		}
		if want, err := s.Exact(); !finite(got.Intensity()+got.Err) || err == nil && !(cmplx.Abs(got.Field-want.Field) <= 1e-10*cmplx.Abs(want.Field)+2*got.Err) {
			t.Errorf("%+v: %v, want %v", s, got, want.Field)
		}
	}
}

func BenchmarkAuto(b *testing.B) {
	for _, light := range []string{"1", "exp(-(x^2+x*y+y^2)/1e-6)"} {
		f, err := expr.Compile(light, "x", "y")
		if err != nil {
			b.Fatal(err)
		}
		for model, name := range models {
			s := Setup{Model: Model(model), Wavelength: 1e-6, Distance: 0.05, HalfWidth: 1e-3, HalfHeight: 8e-4, X: 2e-4, Y: 1e-4}
			b.Run(name+"/"+light, func(b *testing.B) {
				for b.Loop() {
					if _, err := s.lit(f).auto(b.Context(), 1e-10); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
