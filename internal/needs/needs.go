// Package needs lets a test skip when an outside program is missing. With
// RUNEXP_CI=1 the test fails instead, so that CI cannot pass by skipping.
package needs

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Missing skips or fails the test for lack of what.
func Missing(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("RUNEXP_CI") == "1" {
		t.Fatalf("CI must provide %s", what)
	}
	t.Skipf("needs %s", what)
}

// Program returns the path of the named program.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		Missing(t, name)
	}
	return path
}

// Python returns the path of a python3 that can import the given modules.
func Python(t testing.TB, modules ...string) string {
	t.Helper()
	path := Program(t, "python3")
	list := strings.Join(append([]string{"sys"}, modules...), ", ")
	if exec.Command(path, "-c", "import "+list).Run() != nil {
		Missing(t, "the Python modules "+list)
	}
	return path
}
