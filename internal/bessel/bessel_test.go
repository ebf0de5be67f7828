package bessel

import (
	"encoding/csv"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"os"
	"strconv"
	"testing"
)

const tolerance = 1e-13

// reference is a row of testdata/reference.csv: scaled values from mpmath.
type reference struct {
	n            int
	z, j, h1, h2 complex128
}

func references(t *testing.T) (refs []reference) {
	t.Helper()
	f, err := os.Open("testdata/reference.csv")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	rows, err := csv.NewReader(f).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, row := range rows[1:] {
		var v [9]float64
		for i := range v {
			if v[i], err = strconv.ParseFloat(row[i], 64); err != nil {
				t.Fatal(err)
			}
		}
		refs = append(refs, reference{int(v[0]), complex(v[1], v[2]), complex(v[3], v[4]), complex(v[5], v[6]), complex(v[7], v[8])})
	}
	return refs
}

func TestAgainstMpmath(t *testing.T) {
	var worst float64
	for _, r := range references(t) {
		n, z := r.n, r.z
		check := func(name string, got, want complex128, floor float64) {
			err := cmplx.Abs(got-want) / max(cmplx.Abs(want), floor)
			worst = max(worst, err)
			if !(err < tolerance) {
				t.Errorf("%s(%d, %v) = %v, want %v: error %.1e", name, n, z, got, want, err)
			}
		}
		var swing float64 // a tenth of the oscillation, where there is one
		if cmplx.Abs(z) > float64(n)+1 && math.Abs(imag(z)) < 1 {
			swing = 0.1 / math.Sqrt(cmplx.Abs(z))
		}
		y := math.Abs(imag(z))
		ey := (r.h1*cmplx.Exp(1i*z-complex(y, 0)) - r.h2*cmplx.Exp(-1i*z-complex(y, 0))) / 2i
		check("JScaled", JScaled(n, z), r.j, swing)
		check("YScaled", YScaled(n, z), ey, swing)
		check("H1Scaled", H1Scaled(n, z), r.h1, 0)
		check("H2Scaled", H2Scaled(n, z), r.h2, 0)
		check("IScaled", IScaled(n, -1i*z), quarterTurns(r.j, -n), swing)
		if real(z) > 0 || imag(z) >= 0 {
			check("KScaled", KScaled(n, -1i*z), math.Pi/2*quarterTurns(r.h1, n+1), 0)
		}
		seq := make([]Wide, n+30)
		for _, s := range []struct {
			name  string
			fill  func([]Wide, complex128)
			want  complex128
			floor float64
		}{{"JSequence", JSequence, r.j, swing}, {"YSequence", YSequence, ey, swing}, {"H1Sequence", H1Sequence, r.h1, 0}, {"H2Sequence", H2Sequence, r.h2, 0}} {
			s.fill(seq, z)
			check(s.name, seq[n].Complex(), s.want, s.floor)
		}
		if y > 600 {
			continue
		}
		e := complex(math.Exp(y), 0)
		j, h1, h2 := r.j*e, r.h1*cmplx.Exp(1i*z), r.h2*cmplx.Exp(-1i*z)
		check("J", J(n, z), j, swing)
		check("J of -n", J(-n, z), quarterTurns(j, 2*n), swing)
		check("Y", Y(n, z), ey*e, swing)
		check("H1", H1(n, z), h1, 0)
		check("H2", H2(n, z), h2, 0)
		if n < 2 {
			pick := func(f0, f1 complex128) complex128 { return [2]complex128{f0, f1}[n] }
			check("J0, J1", pick(J0(z), J1(z)), j, swing)
			check("H10, H11", pick(H10(z), H11(z)), h1, 0)
			check("H20, H21", pick(H20(z), H21(z)), h2, 0)
			check("J01Scaled", pick(J01Scaled(z)), r.j, swing)
			check("H101Scaled", pick(H101Scaled(z)), r.h1, 0)
			check("H201Scaled", pick(H201Scaled(z)), r.h2, 0)
		}
	}
	t.Logf("largest error %.1e", worst)
}

// J and H come from separate cells and seeds, so their Wronskian tests every cell.
func TestWronskian(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 200_000 {
		z := complex(60*rng.Float64()-30, 30*rng.Float64())
		j0, j1 := J01(z)
		h0, h1 := H101(z)
		if err := cmplx.Abs((j1*h0-j0*h1)*z*math.Pi/2i - 1); !(err < 2e-14) {
			t.Fatalf("z = %v: error %.1e", z, err)
		}
	}
}

func TestSequencesFarOutOfRange(t *testing.T) {
	j, h := make([]Wide, 50_000), make([]Wide, 50_000)
	for _, z := range []complex128{5e-324, 1e-40i, 1e-20, 0.1, 2.404825557695773, 3e4, 14 + 1e4i, -2e4 + 300i, 1e6 + 1e6i, 1e15 + 1i, 1e300i} {
		JSequence(j, z)
		H1Sequence(h, z)
		factor := Widen(z).Mul(Widen(cis(real(z)) * math.Pi / 2i))
		for n := range len(j) - 1 {
			w := j[n+1].Mul(h[n]).Mul(factor).Complex() - j[n].Mul(h[n+1]).Mul(factor).Complex()
			if err := cmplx.Abs(w - 1); !(err < 1e-12) {
				t.Fatalf("z = %v, n = %d: Wronskian off by %.1e", z, n, err)
			}
		}
	}
}

func TestSpecialArguments(t *testing.T) {
	inf, lowerSide := math.Inf(1), complex(-3, math.Copysign(0, -1))
	for name, c := range map[string][2]complex128{
		"J0(0)":           {J0(0), 1},
		"J5(0)":           {J(5, 0), 0},
		"Y2(0)":           {Y(2, 0), complex(-inf, 0)},
		"K0(0)":           {K(0, 0), complex(inf, 0)},
		"K3(0)":           {K(3, 0), complex(inf, 0)},
		"I0 overflows":    {I(0, 800), complex(inf, 0)},
		"H0 underflows":   {H10(1e300i), 0},
		"J underflows":    {J(1000, 1), 0},
		"H1 on the cut":   {H10(lowerSide), H10(-3)},
		"H2 on the cut":   {H2(4, lowerSide), H2(4, -3)},
		"K on the cut":    {K(1, lowerSide), K(1, -3)},
		"J is real":       {complex(imag(J0(7.3))+imag(J1(-33))+imag(J(9, 4)), 0), 0},
		"I, K, Y real":    {complex(imag(I(0, 7.3))+imag(I(3, 33))+imag(K(2, 4))+imag(Y(2, 4)), 0), 0},
		"Re H is J":       {complex(real(H1(40, 1)), 0), J(40, 1)},
		"last finite I0":  {complex(math.Round(real(I(0, 713))/1e303), 0), 67051},
		"K1 of subnormal": {K(1, 5e-324), complex(inf, 0)},
	} {
		if c[0] != c[1] {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
	for _, f := range []func(int, complex128) complex128{J, Y, H1, H2, I, K} {
		for _, v := range []complex128{f(0, cmplx.NaN()), f(5, cmplx.Inf()), f(MaxOrder+1, 1), f(math.MinInt, 1)} {
			if !cmplx.IsNaN(v) {
				t.Errorf("got %v, want NaN", v)
			}
		}
	}
}

var sink complex128

func BenchmarkOrderZero(b *testing.B) {
	for _, f := range []struct {
		name string
		eval func(complex128) complex128
	}{{"J0", J0}, {"H10", H10}} {
		for _, size := range []float64{1.4, 10, 30, 1000} {
			rng := rand.New(rand.NewPCG(1, 2))
			var z [4096]complex128
			for i := range z {
				z[i] = complex(size*rng.Float64(), min(size, 10)*(2*rng.Float64()-1))
			}
			b.Run(f.name+"/size="+strconv.FormatFloat(size, 'g', -1, 64), func(b *testing.B) {
				for i := range b.N {
					sink = f.eval(z[i%len(z)])
				}
			})
		}
	}
}

func BenchmarkJSequence(b *testing.B) {
	dst := make([]Wide, 1000)
	for b.Loop() {
		JSequence(dst, 100+300i)
	}
}
