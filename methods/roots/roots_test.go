package roots

import (
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/methods"
)

var searches = map[string]Search{"auto": Auto, "contour": Contour, "kuhn": Kuhn, "muller": Muller}

func solveText(t testing.TB, src string, box Box, search Search) (Result, error) {
	t.Helper()
	f, err := expr.Compile(src, "z")
	if err != nil {
		t.Fatal(err)
	}
	return findExpression(t.Context(), f, box, Options{Search: search})
}

// compare matches the zeros with want, which repeats a multiple zero. Each Err
// must cover the true error, but for slack.
func compare(got []Zero, want []complex128, tol, slack float64) error {
	count := map[complex128]int{}
	for _, w := range want {
		count[w]++
	}
	if len(got) != len(count) {
		return fmt.Errorf("%d distinct zeros, want %d: %.12v", len(got), len(count), got[:min(len(got), 12)])
	}
	for i, z := range got {
		if i > 0 && (real(z.Value) < real(got[i-1].Value) || real(z.Value) == real(got[i-1].Value) && imag(z.Value) <= imag(got[i-1].Value)) {
			return fmt.Errorf("%v follows %v", z.Value, got[i-1].Value)
		}
		nearest := want[0]
		for _, w := range want {
			if abs(w-z.Value) < abs(nearest-z.Value) {
				nearest = w
			}
		}
		size := max(1, abs(nearest))
		if d := abs(nearest - z.Value); !(d <= tol*size) || d > z.Err+slack*size || count[nearest] != z.Multiplicity {
			return fmt.Errorf("got %v, want %v of multiplicity %d", z, nearest, count[nearest])
		}
		delete(count, nearest)
	}
	return nil
}

// series returns first + k step for k from lo to hi.
func series(first, step complex128, lo, hi int) (z []complex128) {
	for k := lo; k <= hi; k++ {
		z = append(z, first+scale(float64(k), step))
	}
	return z
}

func unity(n int, radius float64) (z []complex128) {
	for k := range n {
		z = append(z, cmplx.Rect(radius, 2*math.Pi*float64(k)/float64(n)))
	}
	return z
}

func repeat(n int, z ...complex128) (all []complex128) {
	for range n {
		all = append(all, z...)
	}
	return all
}

type zs = []complex128

func TestKnownZeros(t *testing.T) {
	const pi = math.Pi
	unit, wide := square(0, 2), square(0, 5000)
	for _, c := range []struct {
		f    string
		box  Box
		want []complex128
		tol  float64
	}{
		{"1", unit, nil, 0},
		{"exp(z)", wide, nil, 0},
		{"z", unit, zs{0}, 0},
		{"z^2 + 1", unit, zs{1i, -1i}, 0},
		{"z^30 - 1", unit, unity(30, 1), 0},
		{"z^200 - 1", wide, unity(200, 1), 0},
		{"z^20 - 1e-40", unit, unity(20, 0.01), 0},
		{"sin(z)", Box{-100 - 1i, 100 + 1i}, series(0, pi, -31, 31), 0},

		// Multiple zeros and clusters.
		{"z^5", unit, repeat(5, 0), 0},
		{"(z - 1)^40", unit, repeat(40, 1), 0},
		{"(z - 1)^3*(z + 0.5i)^2*z", unit, zs{1, 1, 1, -0.5i, -0.5i, 0}, 0},
		{"z^3 - 0.3*z^2 + 0.03*z - 0.001", unit, repeat(3, 0.1), 0},
		{"z^3 - 3*z^2 + 3*z - 1", square(1, 5e-4), repeat(3, 1), 0},
		{"z^5 - 5*z^4 + 10*z^3 - 10*z^2 + 5*z - 1", square(1, 5e-4), repeat(5, 1), 0},
		{"z^8 - 8*z^7 + 28*z^6 - 56*z^5 + 70*z^4 - 56*z^3 + 28*z^2 - 8*z + 1", wide, repeat(8, 1), 0},
		{"z^2 - 2.000001*z + 1.000001", unit, zs{1, 1.000001}, 1e-8},
		{"(z - 1)*(z - 1.000000001)*(z - 1 - 1e-9i)", wide, zs{1, 1.000000001, 1 + 1e-9i}, 0},
		{"(z - 1)^3*(z - 1.00001)^2", unit, zs{1, 1, 1, 1.00001, 1.00001}, 0},
		{"1 - cos(z)", square(0, 7), repeat(2, 0, 2*pi, -2*pi), 0},
		{"sin(z) - z", unit, repeat(3, 0), 0},
		{"exp(z) - 1 - z", square(0, 1e-6), repeat(2, 0), 0},
		{"sin(z)^3", square(0, 10), repeat(3, series(0, pi, -3, 3)...), 0},

		// Wide, narrow and distant boxes.
		{"exp(z) - 2", Box{-5000 - 20i, 5000 + 20i}, series(math.Ln2, 2i*pi, -3, 3), 0},
		{"exp(z) - 2", square(0, 800), series(math.Ln2, 2i*pi, -127, 127), 0},
		{"z*exp(-z) - 3*exp(-z)", wide, zs{3}, 0},
		{"(z - 3)*exp(-z^2)", wide, zs{3}, 0},
		{"sin(z)", Box{-1 - 5000i, 4 + 5000i}, zs{0, pi}, 0},
		{"sin(z/100)", Box{-5000 - 5e-4i, 5000 + 5e-4i}, series(0, 100*pi, -15, 15), 0},
		{"z - 1e9", square(1e9, 5e-4), zs{1e9}, 0},
		{"z - 1", square(1, 1e-15), zs{1}, 0},
		{"z^2 - 1e-60", square(0, 1e-29), zs{1e-30, -1e-30}, 1e-44},
		{"z^2 - 1", square(0, 1e100), zs{1, -1}, 0},

		// Edges, corners and the lines of subdivision.
		{"z^4 + 4", square(0, 1), zs{1 + 1i, 1 - 1i, -1 + 1i, -1 - 1i}, 0},
		{"sin(z)", Box{0, 3*pi + 1i}, series(0, pi, 0, 3), 0},
		{"z^3 - 3*z^2 + 3*z - 1", Box{1, 2 + 1i}, repeat(3, 1), 0},
		{"(z - 1.000000001)*(z + 0.999999999)", square(0, 1), zs{-0.999999999}, 0},
		{"(z - 1 + 0.0005i)^2*(z - 0.9998719 - 0.0005i)", square(1, 5e-4), zs{1 - 5e-4i, 1 - 5e-4i, 0.9998719 + 5e-4i}, 0},
		{"z - 100.0005 + 0.000375i", square(100, 5e-4), zs{100.0005 - 0.000375i}, 0},
		{"sin(20*pi*(z - 0.4871))", Box{-0.1i, 1 + 0.1i}, series(0.4871, 0.05, -9, 10), 0},

		// Poles and removable singularities.
		{"1/z", unit, nil, 0},
		{"tan(z)", square(0, 10), series(0, pi, -3, 3), 0},
		{"gamma(z)", square(0, 4.5), nil, 0},
		{"(z - 1)/(z + 1)", unit, zs{1}, 0},
		{"(z - 1)/(z - 2)", unit, zs{1}, 0},
		{"(z - 1)/(z - 1.00000000001)", unit, zs{1}, 0},
		{"(z - 1)^2/(z - 1.000001)", unit, zs{1, 1}, 0},
		{"(z^3 - 1)/(z^3 + 1)", wide, unity(3, 1), 0},
		{"(z^16 - 1)/(z^16 - 2)", unit, unity(16, 1), 0},
		{"1 + 1e-12/z", unit, zs{-1e-12}, 1e-26},
		{"(z - 1)/(z^2 + 2*z + 1)", unit, zs{1}, 0},
		{"sin(z)/z", square(0, 4), zs{pi, -pi}, 0},
		{"sin(z)/z", Box{0, 4 + 1i}, zs{pi}, 0},
		{"(exp(z) - 1)/z", square(0, 7), zs{2i * pi, -2i * pi}, 0},
		{"(1 - cos(z))/z", unit, zs{0}, 0},
		{"(z^2 - 1)/(z - 1)", unit, zs{-1}, 0},

		// Branch cuts that stay out of the box, touch it, or cancel.
		{"log(z) - 1", Box{1e-3 - 3i, 3 + 3i}, zs{math.E}, 0},
		{"sqrt(z) - 1", Box{-2i, 2 + 2i}, zs{1}, 0},
		{"sqrt(z) - 1 + i", Box{-3 - 3i, 3}, zs{-2i}, 0},
		{"sqrt(z) - 1 - i", Box{-2, 2 + 2i}, zs{2i}, 0},
		{"cos(sqrt(z))", square(0, 30), zs{pi * pi / 4, 9 * pi * pi / 4}, 0},
	} {
		if c.tol == 0 {
			c.tol = 1e-12
		}
		for name, search := range searches {
			r, err := solveText(t, c.f, c.box, search)
			if err == nil {
				err = compare(r.Zeros, c.want, c.tol, 1e-15)
			}
			if err != nil {
				t.Errorf("%s: %s in %v: %v", name, c.f, c.box, err)
			}
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	unit := square(0, 2)
	for _, c := range []struct {
		f    string
		box  Box
		want string
	}{
		{"z", Box{1, 1}, "empty"},
		{"z", Box{0, 1}, "empty"},
		{"z", Box{1 + 1i, 0}, "empty"},
		{"z", square(0, 1e308), "too large"},
		{"0", unit, "zero everywhere"},
		{"z - z", unit, "zero everywhere"},
		{"sin(z)^2 + cos(z)^2 - 1", unit, "zero everywhere"},
		{"abs(z) - 1", unit, "not analytic"},
		{"conj(z)", unit, "not analytic"},
		{"sqrt(z) - 1", unit, "branch cut"},
		{"log(z)", unit, "branch cut"},
		{"sqrt(z^2 - 1) - 0.5", unit, "branch cut"},
		{"sqrt(z - 1)*sqrt(z + 1) - 0.5i", unit, "branch cut"},
		{"log((z - 1)/(z + 1)) + 1", square(0, 50), "branch cut"},
		{"z + 1e-5*sqrt(z + 1)", unit, "branch cut"},
		{"exp(1/z) - 1", unit, "essential singularity"},
		{"cos(1e-6/z)", unit, "essential singularity"},
		{"cos(1e-3/(z - 0.3))", square(0, 5000), "essential singularity"},
		{"exp(1/z^20) - 2", square(0, 50), "not finite"},
		{"z*sqrt(1 - 1e-12/z^2)", unit, "branch cut"},
		{"sqrt(1 - 1e-6/z^2) - 2", square(0, 5000), "branch cut"},
		{"z*exp(z + nan)", unit, "not finite"},
		{"z/0", unit, "not finite"},
		{"sin(z)", square(0, 1e7), "too large"},
		{"exp(exp(z)) - 2", Box{50 - 1i, 60 + 1i}, "not finite"},
	} {
		f, err := expr.Compile(c.f, "z")
		if err != nil {
			t.Fatal(err)
		}
		for name, search := range searches {
			r, err := findExpression(t.Context(), f, c.box, Options{Search: search, MaxEvals: 300_000})
			if err == nil || errors.Is(err, methods.ErrInaccurate) || !strings.Contains(err.Error(), c.want) {
				t.Errorf("%s: %s: got %v, %v; want an error with %q", name, c.f, r.Zeros, err, c.want)
			}
		}
	}
}
