package wire

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"github.com/runexp/runexp/internal/linalg"
	"github.com/runexp/runexp/methods/roots"
)

// The values come from a separate program with a dense matrix.
func TestGalerkinKnownPoles(t *testing.T) {
	for _, c := range []struct {
		model Galerkin
		unit  float64
		want  [3]complex128
	}{
		{Galerkin{0.01, 40, true}, 1e-7, [3]complex128{-0.0818653 + 0.9142160i, -0.1207266 + 1.8877941i, -0.1486356 + 2.8694289i}},
		{Galerkin{0.01, 80, false}, 1e-7, [3]complex128{-0.0818206 + 0.9136355i, -0.1207049 + 1.8864651i, -0.1486790 + 2.8671066i}},
		{Galerkin{0.01, 640, false}, 1e-4, [3]complex128{-0.0816 + 0.9117i, -0.1204 + 1.8824i, -0.1483 + 2.8609i}},
	} {
		for i, want := range c.want {
			if got := mode(t, c.model, i+1).Value; !roundsTo(got, want, c.unit, c.unit) {
				t.Errorf("%+v: got %v, want %v", c.model, got, want)
			}
		}
	}
}

// The reference is a plain tanh-sinh rule in both u and φ.
func TestSpanMatchesDirectQuadrature(t *testing.T) {
	const a, gamma = 0.025, -2 + 60i
	tanhSinh := func(visit func(x, w float64)) {
		const h = 1.0 / 32
		for k := -110; k <= 110; k++ {
			s := math.Pi * math.Sinh(float64(k)*h)
			visit(1/(1+math.Exp(s)), h*math.Pi*math.Cosh(float64(k)*h)/(2+2*math.Cosh(s)))
		}
	}
	for _, c := range [][2]float64{{0, 1e-7}, {0, 0.08}, {1e-4, 0.01}, {0.0126, 0.08}, {0.7, 0.08}} {
		var got, want [6]complex128
		var p [6]float64
		tanhSinh(func(x, wx float64) {
			legendre(p[:], 2*x-1)
			tanhSinh(func(y, wy float64) {
				r := math.Hypot(c[0]+x*c[1], 2*a*math.Sin(math.Pi*y/2))
				g := scale(wx*wy/r, cmplx.Exp(scale(-r, gamma)))
				for l := range want {
					want[l] += scale(p[l], g)
				}
			})
		})
		s := kernel{radius: a, reach: 61}.span(c[0], c[1], len(got))
		powers := make([]complex128, s.terms)
		powersOf(powers, gamma)
		s.means(got[:], powers)
		for l := range got {
			if !(cmplx.Abs(got[l]-want[l]) < 1e-11*cmplx.Abs(want[0])) {
				t.Errorf("span %v, degree %d: got %v, want %v", c, l, got[l], want[l])
			}
		}
	}
}

func denseLogDet(z *toeplitz, lu *linalg.LU, p complex128) complex128 {
	z.fill(p)
	dense := linalg.NewMatrix(len(z.row), len(z.row))
	for i := range dense.Rows {
		for j := range dense.Cols {
			dense.Set(i, j, z.row[max(i-j, j-i)])
		}
	}
	if lu.Factorize(dense) != nil {
		return cmplx.NaN()
	}
	return lu.LogDet()
}

func TestLevinsonMatchesLU(t *testing.T) {
	z := Galerkin{0.01, 60, false}.toeplitz(30)
	for _, p := range []complex128{0, -0.1 + 1i, -0.2 + 7.3i, -3 + 2i} {
		if d := cmplx.Exp(z.logDet(p)-denseLogDet(z, new(linalg.LU), p)) - 1; !(cmplx.Abs(d) < 1e-9) {
			t.Errorf("at %v the determinants differ by %v", p, d)
		}
	}
}

// Equal segments share only the kernel's integrals with the graded mesh. Their
// error is a series in h and h log h, whose first terms four meshes remove.
func TestConvergedIsTheLimitOfGalerkin(t *testing.T) {
	for _, n := range []int{1, 4} {
		fit, values := linalg.NewMatrix(4, 4), make([]complex128, 4)
		for i := range values {
			h := 1 / float64(int(1)<<i)
			values[i] = mode(t, Galerkin{0.05, 160 << i, false}, n).Value
			copy(fit.Row(i), []complex128{1, complex(h, 0), complex(h*h, 0), complex(h*h*math.Log(h), 0)})
		}
		var lu linalg.LU
		if err := lu.Factorize(fit); err != nil {
			t.Fatal(err)
		}
		if got, want := mode(t, Converged{0.05, 1e-7}, n).Value, lu.Solve(nil, values)[0]; !(cmplx.Abs(got-want) < 5e-7) {
			t.Errorf("mode %d: got %v, want %v", n, got, want)
		}
	}
}

func TestConvergedIsStable(t *testing.T) {
	for _, thickness := range []float64{1e-4, 0.003, 0.05} {
		for _, n := range []int{1, 8, 20} {
			got, finer := mode(t, Converged{Thickness: thickness}, n), mode(t, Converged{thickness, 1e-8}, n)
			if d := cmplx.Abs(got.Value - finer.Value); !(d <= got.Err && got.Err <= 1e-6) {
				t.Errorf("thickness %g: got %v, and refined %v", thickness, got, finer)
			}
		}
	}
}

// The argument principle counts the poles, so the nth from the real axis is mode n.
func TestNoModeIsSkippedOrRepeated(t *testing.T) {
	for _, thickness := range []float64{1e-4, 0.05} {
		for counter, m := range map[model]model{
			Galerkin{thickness, 36, false}:  Galerkin{thickness, 36, false},
			Galerkin{thickness, 200, false}: Converged{thickness, 1e-2},
		} {
			all := poles(t, counter, roots.Box{Lower: -1.2 + 0.3i, Upper: 24i}, roots.Contour)
			slices.SortFunc(all, func(p, q Pole) int { return cmp.Compare(imag(p.Value), imag(q.Value)) })
			for i, want := range all[:20] {
				if got := mode(t, m, i+1); !(cmplx.Abs(got.Value-want.Value) < 0.1) {
					t.Errorf("%+v, mode %d: got %v, want %v", m, i+1, got, want)
				}
			}
		}
	}
}

func TestSecondLayer(t *testing.T) {
	box := roots.Box{Lower: -3, Upper: -1 + 3i}
	got, want := poles(t, Converged{Thickness: 0.01}, box, roots.Contour), poles(t, Galerkin{0.01, 160, false}, box, roots.Contour)
	if len(got) != 3 || len(want) != 3 || imag(got[2].Value) != 0 {
		t.Fatalf("got %v and %v, want three poles, the last one real", got, want)
	}
	for i := range got {
		if !(cmplx.Abs(got[i].Value-want[i].Value) < 0.01) {
			t.Errorf("got %v, want %v", got[i], want[i])
		}
	}
}

// BenchmarkDeterminant sets the Toeplitz recursion beside a dense LU of the same matrix.
func BenchmarkDeterminant(b *testing.B) {
	const p = -0.08 + 0.91i
	for _, segments := range []int{160, 320, 640, 1280} {
		z := Galerkin{0.01, segments, false}.toeplitz(7)
		b.Run(fmt.Sprint("toeplitz/", segments), func(b *testing.B) {
			for b.Loop() {
				z.logDet(p)
			}
		})
		if segments <= 640 {
			b.Run(fmt.Sprint("dense/", segments), func(b *testing.B) {
				var lu linalg.LU
				for b.Loop() {
					denseLogDet(z, &lu, p)
				}
			})
		}
	}
}

// BenchmarkGalerkin shows how the time and memory of a whole pole grow.
func BenchmarkGalerkin(b *testing.B) {
	for _, segments := range []int{160, 320, 640, 1280, 2560} {
		b.Run(fmt.Sprint(segments), func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				mode(b, Galerkin{0.01, segments, false}, 1)
			}
		})
	}
}

func BenchmarkConverged(b *testing.B) {
	for _, n := range []int{1, 20} {
		b.Run(fmt.Sprint("mode/", n), func(b *testing.B) {
			for b.Loop() {
				mode(b, Converged{Thickness: 0.01}, n)
			}
		})
	}
}
