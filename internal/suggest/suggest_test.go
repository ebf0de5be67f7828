package suggest

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	valid := []string{"nodes", "mode", "tol", "x", "half_width", "aperture.levin", "wavelength"}
	for typed, want := range map[string]string{
		"node": "nodes", "ndoes": "nodes", "NODES": "nodes", "X": "x", "tolerance": "tol",
		"width": "half_width", "levin": "aperture.levin", "wvaelength": "wavelength",
		"y": "", "": "", "frequency": "", strings.Repeat("nodes", 1e5): "",
	} {
		if got := Nearest(typed, valid); got != want {
			t.Errorf("Nearest(%.20q) = %q, want %q", typed, got, want)
		}
	}
}

func TestHint(t *testing.T) {
	if got := Hint("node", []string{"nodes"}); got != `; did you mean "nodes"?` {
		t.Errorf("got %q", got)
	}
	if got := Hint("omega", []string{"nodes"}); got != "" {
		t.Errorf("got %q", got)
	}
}
