package result_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/result"
)

// The files under testdata are never rewritten. Beside each are its rows as
// pyarrow read them, from testdata/rows.py.
func TestEveryFormatOpensWhole(t *testing.T) {
	for version := 1; version <= result.Format; version++ {
		t.Run(fmt.Sprint("format", version), func(t *testing.T) {
			folder, _ := filepath.Abs(fmt.Sprint("testdata/format", version))
			files, _ := filepath.Glob(filepath.Join(folder, "*.parquet"))
			if len(files) == 0 {
				t.Fatal("no file of this format is kept")
			}
			b := clitest.New(t)
			for _, file := range files {
				stored, err := os.ReadFile(strings.TrimSuffix(file, ".parquet") + ".json")
				if err != nil {
					t.Fatal(err)
				}
				got, want := decode(t, []byte(b.Run(0, "show", file, "--format", "json"))), decode(t, stored)
				if len(want) == 0 || !reflect.DeepEqual(got, want) {
					t.Errorf("%s holds\n%v, want\n%v", file, got, want)
				}
			}
			b.Has(b.Run(0, "compare", folder, folder), "No regression")
			b.Run(0, "report", folder)
		})
	}
}

func decode(t *testing.T, text []byte) (rows []map[string]any) {
	t.Helper()
	if err := json.Unmarshal(text, &rows); err != nil {
		t.Fatal(err)
	}
	return rows
}

func TestFormat1KeepsItsMetadataAndItsExperimentRuns(t *testing.T) {
	study, _ := filepath.Abs("testdata/format1/study.parquet")
	zeros, _ := filepath.Abs("testdata/format1/zeros.parquet")
	b := clitest.New(t)
	b.Has(b.Run(0, "show", study), "1 of 1 check passed", "merged. Δ", "algebraic", "careful", "2026-12-19", "vector path avx2")
	b.Has(b.Run(0, "show", zeros), "3 reused", "the box is empty")
	b.Has(b.Run(0, "show", study, "--spec"), "[[plot]]")
	b.Run(0, "reproduce", study)
	b.Run(0, "reproduce", zeros) // from its stored copy of a data file
}
