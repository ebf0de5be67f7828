package sommerfeld

import (
	"errors"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
	"github.com/runexp/runexp/internal/spectral"
	"github.com/runexp/runexp/methods"
)

func relErr(got, want complex128) float64 {
	if got == want {
		return 0
	}
	return cmplx.Abs(got-want) / cmplx.Abs(want)
}

func logUniform(g *rand.Rand, lo, hi float64) float64 { return lo * math.Pow(hi/lo, g.Float64()) }

// randomIntegral favours the axis, the ground and the special values of η.
func randomIntegral(g *rand.Rand, near, far float64) Integral {
	r, size := logUniform(g, near, far), logUniform(g, 1e-4, 1e3)
	sin, cos := math.Sincos(g.Float64() * math.Pi / 2)
	small := logUniform(g, 1e-6, 1)
	place := [][2]float64{{sin, cos}, {sin, cos}, {1, 0}, {1, small}, {small, 1}, {0, 1}}[g.IntN(6)]
	anywhere := cmplx.Rect(size, (g.Float64()-0.5)*math.Pi)
	etas := []complex128{
		anywhere, anywhere, anywhere, complex(size, 0), complex(0, size), complex(0, -size), complex(size*small, size),
		0, anywhere * 1e-12, 1, 1 + anywhere*1e-8,
	}
	return Integral{r * place[0], r * place[1], etas[g.IntN(len(etas))], g.IntN(2)}
}

func TestReferenceTables(t *testing.T) {
	for _, c := range []struct {
		table, method string
		tol           float64
		mayFail       int // rows
	}{
		{"sommerfeld", "auto", 1e-11, 0},
		{"sommerfeld", "image", 1e-11, 0},
		{"sommerfeld", "quadrature", 1e-10, 0},
		{"sommerfeld", "spherical", 1e-10, 20},
		{"sommerfeld_hard", "auto", 1e-13, 0},
		{"sommerfeld_hard", "image", 1e-11, 0},
	} {
		failed := 0
		for _, row := range methodtest.CSV(t, "../../experiments/data/"+c.table+".csv") {
			args := methodtest.Args{"k_rho": row.Float("k_rho"), "k_z": row.Float("k_z"), "eta": row.Complex("eta"), "bessel": row.Int("bessel")}
			r := methodtest.Call(t, Methods(), "sommerfeld."+c.method, args)
			if r.Status != "ok" {
				if failed++; failed > c.mayFail || r.Status != "inaccurate" {
					t.Errorf("%s %v: %s: %s", c.method, args, r.Status, r.Message)
				}
			} else if e := relErr(r.Complex("value"), row.Complex("value")); !(e <= c.tol) {
				t.Errorf("%s %v: relative error %.1e", c.method, args, e)
			}
		}
	}
}

// Every method that says ok must agree with Auto to within the two estimates.
func TestMethodsAgree(t *testing.T) {
	for _, c := range []struct {
		name      string
		count     int
		near, far float64
		leastOK   float64
		eval      func(Integral) (Result, error)
	}{
		{"image", 3000, 1e-8, 1e6, 1, func(in Integral) (Result, error) { return in.Image(t.Context(), 1e-11) }},
		{"spherical", 3000, 1e-8, 100, 0.85, func(in Integral) (Result, error) { return in.Spherical(0, 1e-10) }},
		{"quadrature", 300, 1e-6, 30, 0.99, func(in Integral) (Result, error) { return in.Quadrature(t.Context(), 1e-10) }},
		{"asymptotic", 3000, 100, 1e6, 0.9, Integral.Asymptotic},
		{"descent", 1000, 1e-6, 1e5, 1, func(in Integral) (Result, error) {
			p, _ := in.point()
			sum, err := spectral.Descent(t.Context(), p.problem(1e-12))
			return Result{Value: sum.Value[0] * p.wave(), Err: sum.Err[0]}, err
		}},
	} {
		g, ok := rand.New(rand.NewPCG(4, 1)), 0
		for range c.count {
			in := randomIntegral(g, c.near, c.far)
			want, err := in.Auto(1e-11)
			if err != nil {
				t.Fatalf("auto %v: %v", in, err)
			}
			got, err := c.eval(in)
			if err != nil {
				if !errors.Is(err, methods.ErrInaccurate) {
					t.Errorf("%s %v: %v", c.name, in, err)
				}
				continue
			}
			ok++
			if d := cmplx.Abs(got.Value - want.Value); !(d <= 2*(got.Err+want.Err)+1e-13*cmplx.Abs(want.Value)) {
				t.Errorf("%s %v: differs from auto by %.1e, estimated %.1e", c.name, in, d, got.Err)
			}
		}
		if float64(ok) < c.leastOK*float64(c.count) {
			t.Errorf("%s is ok on only %d of %d points", c.name, ok, c.count)
		}
	}
}

func TestNoJumpWhereAutoChangesMethod(t *testing.T) {
	g := rand.New(rand.NewPCG(4, 2))
	for range 2000 {
		in := randomIntegral(g, 1, 1)
		var sides [2]Result
		for i, nudge := range []float64{1 - 2e-15, 1 + 2e-15} {
			r := nudge * seriesZone / (1 + cmplx.Abs(in.Eta)) / math.Hypot(in.Rho, in.Z)
			sides[i], _ = Integral{r * in.Rho, r * in.Z, in.Eta, in.Bessel}.Auto(1e-11)
		}
		if sides[0].Evals >= sides[1].Evals {
			t.Fatalf("%v: the method did not change", in)
		}
		if e := relErr(sides[0].Value, sides[1].Value); !(e < 1e-13) {
			t.Errorf("%v: jump of %.1e", in, e)
		}
	}
}

func TestCostIsFlatInDistance(t *testing.T) {
	g := rand.New(rand.NewPCG(4, 3))
	for range 2000 {
		in := randomIntegral(g, 1, 1e9)
		if res, _ := in.Auto(1e-11); cmplx.Abs(in.Eta) > 1e-4 && res.Evals > 450 {
			t.Errorf("%v: %d evaluations", in, res.Evals)
		}
	}
}

func TestBadInput(t *testing.T) {
	for want, in := range map[string]Integral{
		"below ground":   {1, -1, 1, 0},
		"negative":       {-1, 1, 1, 0},
		"on the source":  {0, 0, 1, 0},
		"active surface": {1, 1, -1e-9 + 1i, 0},
		"0 or 1":         {1, 1, 1, 2},
		"limits":         {math.NaN(), 1, 1, 0},
		"limit of":       {1, 1, 1e200, 0},
	} {
		if _, err := in.Auto(1e-11); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: got %v, want %q", in, err, want)
		}
	}
}

// At the ends of the domain a method may fail, but never with a wrong or
// non-finite value.
func TestExtremes(t *testing.T) {
	sizes := []float64{0, 1e-300, 1e-30, 1e-9, 1, 1e6, 1e12}
	etas := []complex128{0, 1e-300, 1e-300i, 1e-20i, 1, 1e8i, -1e8i, 1e15, 7e14 + 7e14i}
	for i := range len(sizes) * len(sizes) * len(etas) * 2 {
		args := methodtest.Args{"k_rho": sizes[i%7], "k_z": sizes[i/7%7], "eta": etas[i/49%9], "bessel": i / 441}
		auto := methodtest.Call(t, Methods(), "sommerfeld.auto", args)
		for _, name := range []string{"auto", "image", "spherical", "asymptotic", "standing"} {
			r := methodtest.Call(t, Methods(), "sommerfeld."+name, args)
			if r.Status == "error" {
				continue
			}
			got := r.Complex("value")
			if cmplx.IsNaN(got) || cmplx.IsInf(got) || math.IsNaN(r.Float("est_err")) {
				t.Errorf("%s %v: %v ± %v, %s", name, args, got, r.Float("est_err"), r.Status)
			}
			tol := map[string]float64{"image": 1e-10, "spherical": 1e-10, "asymptotic": 0.1}[name]
			if e := relErr(got, auto.Complex("value")); tol > 0 && r.Status == "ok" && auto.Status == "ok" && !(e < tol) {
				t.Errorf("%s %v: differs from auto by %.1e", name, args, e)
			}
		}
	}
}
