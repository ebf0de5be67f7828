package experiments_test

import (
	"io/fs"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runexp/runexp/experiments"
	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/result"
)

// Every built-in experiment runs by name from an empty folder, passes checks of
// its own, and is no less accurate than its baseline.
func TestBuiltinExperiments(t *testing.T) {
	baseline, err := filepath.Abs("../results/baseline")
	if err != nil {
		t.Fatal(err)
	}
	files, _ := fs.Glob(experiments.Files, "*.toml")
	b := clitest.New(t)
	b.Run(0, "run", "experiments", "--quiet")
	for _, file := range files {
		r, err := result.Open("results/" + strings.TrimSuffix(file, ".toml") + ".parquet")
		if err != nil {
			t.Fatal(err)
		}
		if r.Close(); len(r.Checks) == 0 || r.Description == "" {
			t.Errorf("%s has no check or no description", file)
		}
	}
	b.Has(b.Run(0, "compare", baseline, "results"), "No regression")
}
