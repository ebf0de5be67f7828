package wire

import (
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/methodtest"
)

// pocklington is the wire's kernel for thickness 0.01, with γ = πs.
var pocklington = strings.ReplaceAll("exp(-pi*s*R)*((2*u^2 - 0.005^2)*(1 + pi*s*R)/R^5 - (0.005*pi*s)^2/R^3)", "R", "sqrt(u^2 + 0.005^2)")

func TestKernelZeros(t *testing.T) {
	const pi = math.Pi
	for _, c := range []struct {
		args methodtest.Args
		want []complex128
	}{
		// The coefficient is s (1 + exp(-sL))/(s² + π²/L²) but for a constant.
		{methodtest.Args{"kernel": "exp(-s*abs(u))", "harmonic": 1, "samples": 1024, "lower": -1 - 1i, "upper": 1 + 10i}, []complex128{0, 3i * pi}},
		// A one-sided kernel tells the signs of the harmonic apart: sinh(sL)/(s + iπn/L).
		{methodtest.Args{"kernel": "exp(s*u)", "harmonic": -1, "half_length": 2.0, "samples": 256, "search": "muller", "lower": -1 - 2i, "upper": 1 + 2i}, []complex128{-0.5i * pi, 0}},
		{methodtest.Args{"kernel": "(s - 2)*cos(3*pi*u) + s", "harmonic": 3, "samples": 37, "search": "kuhn", "lower": -3 - 1i, "upper": 3 + 1i}, []complex128{2}},
		{methodtest.Args{"kernel": pocklington, "harmonic": 1, "samples": 2048, "lower": -0.5 + 0.5i, "upper": 1.5i}, []complex128{-0.037663835 + 1.006178699i}},
	} {
		r := methodtest.Call(t, Methods(), "kernel_zero.fft", c.args)
		if r.Status != "ok" || len(r.Items) != len(c.want) {
			t.Errorf("%v: got %s, %q, %d zeros", c.args, r.Status, r.Message, len(r.Items))
			continue
		}
		for i, item := range r.Items {
			if d := cmplx.Abs(item.Complex("value") - c.want[i]); !(d < 1e-7 && d < item.Float("est_err")+1e-9) {
				t.Errorf("%v: got %v ± %v, want %v", c.args, item.Complex("value"), item.Float("est_err"), c.want[i])
			}
		}
	}
}

func TestKernelFaultsAreNamed(t *testing.T) {
	for _, c := range []struct {
		kernel  string
		samples int
		want    string
	}{
		{pocklington, 256, "too few samples"},
		{pocklington, 1024, "too few samples"},
		{"s*u", 2, "too few samples"},
		{"abs(s)*u", 64, "not analytic"},
		{"sqrt(s - i)*u", 64, "branch cut"},
		{"exp(-s*abs(u))/abs(u)", 64, "not finite at u = 0"},
		{"s", 64, "zero everywhere"},
	} {
		r := methodtest.Call(t, Methods(), "kernel_zero.fft", methodtest.Args{"kernel": c.kernel, "harmonic": 1, "samples": c.samples, "lower": -0.5 + 0.5i, "upper": 0.5 + 1.5i})
		if r.Status == "ok" || !strings.Contains(r.Message, c.want) {
			t.Errorf("%s, %d samples: got %s, %q; want %q", c.kernel, c.samples, r.Status, r.Message, c.want)
		}
	}
}
