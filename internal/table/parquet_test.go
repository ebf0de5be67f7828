package table

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/frame"
)

// fixture returns a file written by testdata/table_fixtures.py.
func fixture(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func mustRead(t testing.TB, data []byte) *Table {
	t.Helper()
	table, err := Read("t.csv", data)
	if err != nil {
		t.Fatal(err)
	}
	return table
}

func TestRealWriters(t *testing.T) {
	const want = "n=1|2|3 x=0.1|-2.5|<nil> rule=left|mid|left on=true|false|true z=(1+2i)|(3-4i)|(5+0.5i)"
	paths, _ := filepath.Glob("testdata/same_*")
	if len(paths) == 0 {
		t.Fatal("no fixtures")
	}
	for _, path := range paths {
		if got, err := dump(string(fixture(t, filepath.Base(path)))); got != want {
			t.Errorf("%s: %s, %v", path, got, err)
		}
	}
	expect(t, string(fixture(t, "complex_numpy.txt")), "z=(1+2i)|(3-4i) w=(0.5+0i)|(-1+0i)")
}

func TestUnusableColumnsFailOnlyWhenRead(t *testing.T) {
	table := mustRead(t, fixture(t, "odd_duckdb.parquet"))
	for name, want := range map[string]any{"n": 1.0, "nothing": nil, "huge": 0x1p64} {
		if c, err := table.Column(name, frame.Float); err != nil || c.Value(0) != want {
			t.Errorf("%s: %v, %v", name, c, err)
		}
	}
	for name, want := range map[string]string{"list": `row 1: column "list": the cell is a list`, "day": "Date", "huge": "fits in 64 bits"} {
		if _, err := table.Column(name, frame.Int); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestFloat32Resolution(t *testing.T) {
	for _, truth := range []float64{0.1, 1.0 / 3, math.Pi * 1e20, 1 - 1e-9, 1e-42, 16777217} {
		p := float32Part(float32(truth))
		if math.Abs(p.value-truth) > p.resolution || p.resolution > max(truth*0x1p-23, 0x1p-149) {
			t.Errorf("%v reads as %v ± %v", truth, p.value, p.resolution)
		}
	}
	table := mustRead(t, fixture(t, "same_pandas.parquet"))
	if single, double := table.Resolution("x", 0), table.Resolution("z", 2); single == 0 || double != 0 {
		t.Errorf("float32 %v, float64 %v", single, double)
	}
}

func TestDamagedParquet(t *testing.T) {
	data := fixture(t, "same_duckdb.parquet")
	for size := 5; size < len(data); size += 7 {
		if _, err := Read("t", data[:size]); err == nil || !strings.Contains(err.Error(), "cut short") {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
	// A huge number in place of each byte: any size that is trusted ends the process.
	for i := range data {
		damaged := bytes.Clone(data)
		copy(damaged[i:], "\xfe\xff\xff\xff\x0f")
		exercise(t, damaged)
	}
	data = fixture(t, "same_pyarrow.parquet")
	data[bytes.Index(data, []byte("\x1f\x8b"))+4] ^= 1 // gzip's own check skips the time stamp
	if _, err := Read("t", data); err == nil || !strings.Contains(err.Error(), "checksum") {
		t.Errorf("with a flipped bit: %v", err)
	}
}
