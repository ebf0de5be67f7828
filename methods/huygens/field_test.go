package huygens

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/bessel"
)

// cluster is several line sources, whose field is known in closed form.
type cluster []struct{ at, amplitude complex128 }

func (c cluster) field(rho, phi float64) (u complex128) {
	for _, s := range c {
		u += s.amplitude * bessel.H10(complex(k*cmplx.Abs(cmplx.Rect(rho, phi)-s.at), 0))
	}
	return u
}

// precise keeps the phase at any distance.
func (c cluster) precise(rho, phi float64) (u complex128, err float64) {
	for _, s := range c {
		r, _ := LineSource{cmplx.Abs(s.at), cmplx.Phase(s.at)}.At(rho, phi)
		u, err = u+s.amplitude*r.Value, err+cmplx.Abs(s.amplitude)*r.Err
	}
	return u, err
}

func (c cluster) samples(radius float64, n int) []complex128 {
	samples := make([]complex128, n)
	for j := range samples {
		samples[j] = c.field(radius, 2*math.Pi*float64(j)/float64(n))
	}
	return samples
}

func list(values []complex128) string {
	var text []string
	for _, v := range values {
		text = append(text, fmt.Sprintf("%.17g%+.17gi", real(v), imag(v)))
	}
	return "[" + strings.Join(text, ", ") + "]"
}

func TestFieldParameter(t *testing.T) {
	pair := cluster{{0.5, 1}, {-0.3 + 0.2i, -2i}}
	const formula = "hankel1(0, k*sqrt((x - 0.5)^2 + y^2)) - 2i*hankel1(0, k*sqrt((x + 0.3)^2 + (y - 0.2)^2))"
	const rho, phi = 12.3, 2.2
	outward := func(m int) complex128 { return bessel.H1(m, k*rho) / bessel.H1(m, k) }
	for _, c := range []struct {
		field string
		want  complex128
	}{
		{formula, pair.field(rho, phi)},
		{"1e300*(" + formula + ")", 1e300 * pair.field(rho, phi)},
		{"1e-290*(" + formula + ")", 1e-290 * pair.field(rho, phi)},
		{list(pair.samples(1, 64)), pair.field(rho, phi)},
		{list(pair.samples(1, 131)), pair.field(rho, phi)},
		{"hankel1(3, k*rho)*exp(-3i*phi)", bessel.H1(3, k*rho) * cis(-3*phi)},
		{"x", outward(1) * complex(math.Cos(phi), 0)},
		{"1 + cos(256*phi)", outward(0)},
		{"[2]", 2 * outward(0)},
		{"[1, i, -1, -i]", outward(1) * cis(phi)},
	} {
		for method, a := range map[string]args{"auto": {"beam": 1.5}, "hankel": {"beam": 1.5, "sources": 600}, "exact": {}} {
			a["rho"], a["phi"], a["radius"], a["field"] = rho, phi, 1, c.field
			if method == "hankel" && strings.Contains(c.field, "256") {
				a["beam"] = 0 // the weights of so high an order would be astronomical
			}
			if err := relErr(value(t, method, a), c.want); !(err < 1e-10) {
				t.Errorf("%s of %.60s: error %.1e", method, c.field, err)
			}
		}
	}
	far := args{"rho": 1e7, "phi": phi, "field_radius": 1, "field": formula}
	if want, _ := pair.precise(1e7, phi); !(relErr(value(t, "asymptotic", far), want) < 1e-6) {
		t.Error("the far-field pattern is off")
	}
	if v := value(t, "auto", args{"rho": rho, "radius": 1, "beam": 1, "field": "0"}); v != 0 {
		t.Errorf("no field gave %v", v)
	}
}

// The first two grids pass on either side of these peaks.
func TestNarrowPeakInAFieldIsFound(t *testing.T) {
	const rho, phi, sharpness = 40.0, 0.7, 1e6
	a := args{"field": "1 + exp(-1e6*(phi - 1)^2)", "field_radius": 1, "rho": rho, "phi": phi}
	want := bessel.H1(0, k*rho) / bessel.H1(0, k)
	for m := -40; m <= 40; m++ {
		n, order := float64(m), max(m, -m)
		want += cmplx.Rect(math.Exp(-n*n/4/sharpness)/math.Sqrt(4*math.Pi*sharpness), n*(phi-1)) * bessel.H1(order, k*rho) / bessel.H1(order, k)
	}
	if err := relErr(value(t, "exact", a), want); !(err < 1e-12) {
		t.Errorf("error %.1e", err)
	}
	a["field"] = "1*(abs(phi - 1) < 1e-8)" // narrower than the finest step
	if r := call(t, "exact", a); r.Status != "inaccurate" || !strings.Contains(r.Message, "do not resolve") {
		t.Errorf("slit: %s: %s", r.Status, r.Message)
	}
}

func TestDoubtfulFieldIsNotOK(t *testing.T) {
	for want, field := range map[string]string{
		"too few":     list(cluster{{0.8, 1}}.samples(1, 16)),
		"not smooth":  "abs(phi) < 1",
		"near a null": "sin(phi)",
	} {
		r := call(t, "auto", args{"rho": 20, "radius": 1, "beam": 1, "field": field})
		if r.Status != "inaccurate" || !strings.Contains(r.Message, want) {
			t.Errorf("%.40s: %s: %q, want inaccurate with %q", field, r.Status, r.Message, want)
		}
	}
}

func TestFieldEstimateCoversTheError(t *testing.T) {
	rng := rand.New(rand.NewPCG(6, 2))
	const trials, points = 200, 5
	var met, summed int
	var worst float64
	for trial := range trials {
		c := Circle{logUniform(rng, 0.01, 30), pick(rng, 0, logUniform(rng, 0.1, 10), logUniform(rng, 1e-6, 2000))}
		sources := make(cluster, 1+rng.IntN(5))
		for i := range sources {
			sources[i].at = cmplx.Rect(c.Radius*pick(rng, 0.99*rng.Float64(), 1-logUniform(rng, 1e-2, 1)), 7*rng.Float64())
			sources[i].amplitude = cmplx.Rect(logUniform(rng, 0.1, 1), 7*rng.Float64())
		}
		field, err := FieldFromFunc(t.Context(), c.Radius, sources.field)
		sampled := trial%2 == 1
		if sampled {
			field, err = FieldFromSamples(c.Radius, sources.samples(c.Radius, int(2*k*c.Radius+logUniform(rng, 16, 2000))))
		}
		if err != nil {
			t.Fatal(sources, err)
		}
		a, err := NewAuto(field, c)
		if err != nil {
			t.Fatal(err)
		}
		for range points {
			rho, phi := c.reach()*(1+pick(rng, logUniform(rng, 1e-2, 1e2), logUniform(rng, 1, 1e12))), 7*rng.Float64()
			got, err := a.At(t.Context(), rho, phi, 1e-10)
			if err != nil {
				t.Fatal(err)
			}
			want, wantErr := sources.precise(rho, phi)
			ratio := cmplx.Abs(got.Value-want) / (got.Err + wantErr)
			if worst = max(worst, ratio); !(ratio <= 1) {
				t.Errorf("trial %d, %v, rho %v: the error is %.2f times its estimate %.1e; %s", trial, c, rho, ratio, got.Err/cmplx.Abs(want), got.cause)
			}
			if !sampled && got.meets(1e-10) {
				met++
				summed += min(got.Beams, 1)
			}
		}
	}
	const total = trials / 2 * points
	if t.Logf("formulas met tol at %d of %d points, %d by beams; largest error over estimate %.2f", met, total, summed, worst); met < total*98/100 || summed < total*8/10 {
		t.Error("too few")
	}
}

func TestTransformOfAnyLength(t *testing.T) {
	for _, n := range []int{1, 2, 60, 67, 2 * 1009, 100_003} {
		x, order := make([]complex128, n), n/3
		for j := range x {
			x[j] = cis(2 * math.Pi * float64(int64(j)*int64(order)%int64(n)) / float64(n))
		}
		transform(x)
		x[order] -= complex(float64(n), 0)
		for m, v := range x {
			if !(cmplx.Abs(v) < 4e-15*float64(n)) {
				t.Fatalf("n = %d: order %d is off by %v", n, m, v)
			}
		}
	}
}
