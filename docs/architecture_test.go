package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestTheExampleMethodConvergesAtSecondOrder(t *testing.T) {
	dir := t.TempDir()
	source, program := filepath.Join(dir, "main.go"), filepath.Join(dir, "mine.exe")
	run := func(in string, args ...string) []byte {
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Dir = in
		output, err := cmd.CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %v\n%s", args, err, output)
		}
		return output
	}
	if err := os.WriteFile(source, []byte(fence.FindStringSubmatch(read(t, "architecture.md"))[2]), 0o666); err != nil {
		t.Fatal(err)
	}
	run(".", "go", "build", "-o", program, source)
	study := append(run(dir, program, "init", "sine.midpoint"), "[[check]]\non = 'convergence'\nassert = 'abs(order - 2) < 0.05'\n"...)
	if err := os.WriteFile(filepath.Join(dir, "x.toml"), study, 0o666); err != nil {
		t.Fatal(err)
	}
	run(dir, program, "run", "x.toml")
}

func TestImportsRunOneWay(t *testing.T) {
	const module = "github.com/runexp/runexp/"
	reading, running := []string{"spec", "internal/tomldoc", "internal/plan"}, []string{"runner", "internal/eval", "cli"}
	forbidden := map[string][]string{
		"methods":              slices.Concat(reading, running, []string{"sinks/parquet", "internal/frame"}),
		"methods/builtin":      slices.Concat(reading, running, []string{"sinks/parquet"}), // and so every family
		"sinks/parquet":        slices.Concat(reading, running, []string{"methods"}),
		"spec":                 {"runner", "cli"},
		"runner":               {"cli", "internal/report", "methods/builtin"},
		"internal/check":       slices.Concat(reading, running),
		"internal/convergence": slices.Concat(reading, running),
		"internal/compare":     slices.Concat(reading, running),
		"internal/report":      slices.Concat(reading, running),
	}
	for name, others := range forbidden {
		output, err := exec.Command("go", "list", "-deps", module+name).Output()
		if err != nil {
			t.Fatalf("go list %s: %v", name, err)
		}
		for _, other := range others {
			if slices.Contains(strings.Fields(string(output)), module+other) {
				t.Errorf("%s depends on %s", name, other)
			}
		}
	}
}
