package roots

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/methods"
)

var rounds = flag.Int("rounds", 25, "random problems of each kind")

// A problem is a typed function with its zeros in a box.
type problem struct {
	f    string
	box  Box
	want []complex128
	// mayDoubt says that rounding may rightly make the answer inaccurate.
	mayDoubt bool
	// slack is how far the rounding of the coefficients may have moved the zeros.
	slack float64
}

func text(z complex128) string { return fmt.Sprintf("(%.17g%+.17gi)", real(z), imag(z)) }

func within(r *rand.Rand, b Box) complex128 {
	return b.Lower + complex(r.Float64()*b.width(), r.Float64()*b.height())
}

func logUniform(r *rand.Rand, lo, hi float64) float64 { return lo * math.Pow(hi/lo, r.Float64()) }

func randomBox(r *rand.Rand) Box {
	centre := within(r, square(0, 3))
	half := complex(logUniform(r, 5e-4, 5e3), logUniform(r, 5e-4, 5e3))
	if r.IntN(3) > 0 {
		half = scale(real(half), 1+1i)
	}
	return Box{centre - half, centre + half}
}

// scatter returns up to n points in and around b: single, repeated, in clusters and on its edge.
func scatter(r *rand.Rand, b Box, n int, tightest float64) (z []complex128) {
	for len(z) < n {
		at := within(r, b)
		switch r.IntN(10) {
		case 0:
			z = append(z, repeat(2+r.IntN(3), at)...)
		case 1:
			z = append(z, at)
			for range 1 + r.IntN(4) {
				z = append(z, at+cmplx.Rect(logUniform(r, tightest, 0.1)*max(1, b.reach()), 7*r.Float64()))
			}
		case 2:
			z = append(z, complex(real(at), imag(b.Upper)))
		case 3:
			z = append(z, within(r, b.padded(b.radius())))
		default:
			z = append(z, at)
		}
	}
	return z
}

func inside(b Box, z []complex128) []complex128 {
	return slices.DeleteFunc(slices.Clone(z), func(z complex128) bool { return !b.Contains(z) })
}

func product(z []complex128) string {
	factors := []string{"1"}
	for _, root := range z {
		factors = append(factors, "(z-"+text(root)+")")
	}
	return "(" + strings.Join(factors, "*") + ")"
}

// expanded multiplies out the product of x - root.
func expanded(z []complex128, x string) string {
	c := []complex128{1}
	for _, root := range z {
		c = append(c, 0)
		for k := len(c) - 1; k > 0; k-- {
			c[k] -= root * c[k-1]
		}
	}
	terms := make([]string, len(c))
	for k, a := range c {
		terms[k] = fmt.Sprintf("%s*%s^%d", text(a), x, len(z)-k)
	}
	return strings.Join(terms, "+")
}

var generators = map[string]func(r *rand.Rand) problem{
	"factored": func(r *rand.Rand) problem {
		b := randomBox(r)
		z := scatter(r, b, 1+r.IntN(36), 1e-10)
		return problem{f: product(z), box: b, want: inside(b, z)}
	},
	// Users put zeros at round fractions of a box, where panels end.
	"grid": func(r *rand.Rand) problem {
		b := square([...]complex128{0, 1, 3 + 2i, 100}[r.IntN(4)], [...]float64{5e-4, 5e-4, 1, 5e3}[r.IntN(4)])
		tick := func(from, to float64) float64 { return min(to, from+(to-from)*float64(r.IntN(9))/8) }
		var z []complex128
		for range 1 + r.IntN(4) {
			z = append(z, repeat(1+r.IntN(3), complex(tick(real(b.Lower), real(b.Upper)), tick(imag(b.Lower), imag(b.Upper))))...)
		}
		return problem{f: product(z), box: b, want: z}
	},
	"rational": func(r *rand.Rand) problem {
		b := randomBox(r)
		z := scatter(r, b, 1+r.IntN(6), 1e-8)
		poles := append(scatter(r, b, r.IntN(5), 1e-8), z[0]+cmplx.Rect(logUniform(r, 1e-10, 1)*max(1, b.reach()), 7*r.Float64()))
		return problem{f: product(z) + "/" + product(poles), box: b, want: inside(b, z)}
	},
	"ring": func(r *rand.Rand) problem {
		n, radius, centre := 2+r.IntN(40), logUniform(r, 1e-6, 1), within(r, square(0, 1))
		z := unity(n, radius)
		for k := range z {
			z[k] += centre
		}
		return problem{f: fmt.Sprintf("(z-%s)^%d - %.17g^%d", text(centre), n, radius, n), box: square(0, logUniform(r, 3, 5e3)), want: z}
	},
	"lattice": func(r *rand.Rand) problem {
		at, m := within(r, square(0, 1)), 1+r.IntN(3)
		b := Box{complex(-logUniform(r, 2, 100), -logUniform(r, 2, 5e3)), complex(logUniform(r, 2, 100), logUniform(r, 2, 5e3))}
		return problem{f: fmt.Sprintf("sin(z-%s)^%d", text(at), m), box: b, want: inside(b, repeat(m, series(at, math.Pi, -40, 40)...))}
	},
	"expanded": func(r *rand.Rand) problem {
		var z []complex128
		for range 1 + r.IntN(5) {
			z = append(z, repeat(1+r.IntN(3), within(r, square(0, 1)))...)
		}
		b := square(within(r, square(0, 0.5)), logUniform(r, 0.5, 5e3))
		if r.IntN(4) == 0 {
			b = square(z[0]+within(r, square(0, 4e-4)), 5e-4)
		}
		return problem{f: expanded(z, "z"), box: b, want: inside(b, z), mayDoubt: closest(z) < 0.4, slack: 1e-10}
	},
	"degree 30": func(r *rand.Rand) problem {
		z := unity(30, 1)
		for k := range z {
			z[k] += within(r, square(0, 0.07))
		}
		return problem{f: expanded(z, "z"), box: square(0, logUniform(r, 1.2, 5e3)), want: z, slack: 1e-9}
	},
	// A polynomial in exp(a z) is an exponential sum whose zeros are known.
	"exponential sum": func(r *rand.Rand) problem {
		a := cmplx.Rect(logUniform(r, 0.3, 3), 0.3*r.NormFloat64())
		b := Box{complex(-logUniform(r, 2, 5e3), -5-20*r.Float64()), complex(logUniform(r, 2, 5e3), 5+20*r.Float64())}
		var w, z []complex128
		for range 1 + r.IntN(3) {
			log, m := within(r, Box{-1 - 3i, 1 + 3i}), 1+r.IntN(3)
			w = append(w, repeat(m, cmplx.Exp(log))...)
			for k := -3000; k <= 3000; k++ {
				z = append(z, repeat(m, (log+complex(0, 2*math.Pi*float64(k)))/a)...)
			}
		}
		return problem{f: expanded(w, "exp("+text(a)+"*z)"), box: b, want: inside(b, z), mayDoubt: closest(w) < 0.4, slack: 1e-10}
	},
}

func closest(z []complex128) float64 {
	least := math.Inf(1)
	for i, a := range z {
		for _, b := range z[:i] {
			if a != b {
				least = min(least, abs(a-b))
			}
		}
	}
	return least
}

// Near the limit of rounding a cluster may be merged or in doubt, but each of its
// zeros must lie within Err of one that is listed without doubt.
func TestErrCoversExpandedClusters(t *testing.T) {
	for seed := range *rounds {
		r := rand.New(rand.NewPCG(uint64(seed), 9))
		z := zs{within(r, square(0, 1)), within(r, square(0, 1))}
		size := logUniform(r, 1e-7, 0.1)
		for range 1 + r.IntN(4) {
			z = append(z, z[0]+cmplx.Rect(size, 7*r.Float64()))
		}
		got, err := solveText(t, expanded(z, "z"), square(0, 2), Contour)
		if errors.Is(err, methods.ErrInaccurate) {
			continue
		}
		for _, w := range z {
			if !slices.ContainsFunc(got.Zeros, func(g Zero) bool { return abs(g.Value-w) <= g.Err+1e-8 }) {
				t.Errorf("seed %d: %v is not among %v, %v", seed, w, got.Zeros, err)
			}
		}
	}
}

func TestRandomProblems(t *testing.T) {
	for kind, generate := range generators {
		for name, search := range searches {
			n := *rounds
			if search != Auto {
				n /= 5
			}
			for seed := range n {
				p := generate(rand.New(rand.NewPCG(uint64(seed), uint64(search))))
				r, err := solveText(t, p.f, p.box, search)
				if p.mayDoubt && errors.Is(err, methods.ErrInaccurate) {
					continue
				}
				if err == nil {
					err = compare(r.Zeros, p.want, 1e-7, 1e-15+p.slack)
				}
				if err != nil {
					t.Errorf("%s, %s, seed %d, box %.6v: %v", kind, name, seed, p.box, err)
				}
			}
		}
	}
}
