package dipole

import (
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/needs"
)

// runNEC returns the near field that nec2c finds for a short wire along the axis,
// centred where p has its source.
func runNEC(t *testing.T, program string, p Problem, axis int) (e [3]complex128) {
	t.Helper()
	const wire = 0.1
	from, to := [3]float64{2: p.Height}, [3]float64{2: p.Height}
	from[axis] -= wire / 2
	to[axis] += wire / 2
	ground := "GE 0"
	if g := p.Ground.(HalfSpace); g.EpsR > 1 {
		ground = fmt.Sprintf("GE 1\nGN 2 0 0 0 %g %g", g.EpsR, g.Sigma)
	}
	deck := fmt.Sprintf("CE\nGW 1 5 %g %g %g %g %g %g 0.0001\n%s\nFR 0 1 0 0 %g 0\nEX 0 1 3 0 1 0\nNE 0 1 1 1 %g %g %g 0 0 0\nEN\n",
		from[0], from[1], from[2], to[0], to[1], to[2], ground, p.Frequency/1e6, p.X, p.Y, p.Z)
	// nec2c refuses long file names, so it runs in the folder.
	cmd := exec.CommandContext(t.Context(), program, "-i", "in", "-o", "out")
	cmd.Dir = t.TempDir()
	if err := os.WriteFile(filepath.Join(cmd.Dir, "in"), []byte(deck), 0o600); err != nil {
		t.Fatal(err)
	}
	if out, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("nec2c: %v\n%s", err, out)
	}
	out, err := os.ReadFile(filepath.Join(cmd.Dir, "out"))
	if err != nil {
		t.Fatal(err)
	}
	// The row is x, y, z, then the magnitude and phase of each component.
	_, table, _ := strings.Cut(string(out), "NEAR ELECTRIC FIELDS")
	for line := range strings.Lines(table) {
		var v [9]float64
		if _, err := fmt.Sscan(line, &v[0], &v[1], &v[2], &v[3], &v[4], &v[5], &v[6], &v[7], &v[8]); err == nil {
			for i := range e {
				e[i] = cmplx.Rect(v[3+2*i], v[4+2*i]*math.Pi/180)
			}
			return e
		}
	}
	t.Fatalf("nec2c printed no field:\n%s", out)
	return e
}

func TestAgainstNEC(t *testing.T) {
	program := needs.Program(t, "nec2c")
	for _, axis := range []int{0, 2} {
		for _, place := range [][3]float64{{6, 4, 2}, {-3, 9, 5}} {
			// The wire's moment comes from its field in free space; the ground is too
			// far away to change it.
			p := Problem{Frequency: 1e7, Height: 3, X: place[0], Y: place[1], Z: place[2], Ground: HalfSpace{1, 0}}
			p.Electric[axis] = 1
			p.Electric[axis] = runNEC(t, program, p, axis)[axis] / auto(t, p).E[axis]
			p.Ground = HalfSpace{15, 0.005}
			want := runNEC(t, program, p, axis)
			e := distance(auto(t, p).E, want) / length(want)
			t.Logf("axis %d at %v: %.1e", axis, place, e)
			if !(e < 1e-3) {
				t.Errorf("%v: differs from nec2c by %.1e", p, e)
			}
		}
	}
}
