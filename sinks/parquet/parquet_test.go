package parquet_test

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"

	"github.com/runexp/runexp/sinks/parquet"
)

var schema = arrow.NewSchema([]arrow.Field{
	{Name: "int", Type: arrow.PrimitiveTypes.Int64, Nullable: true},
	{Name: "float", Type: arrow.PrimitiveTypes.Float64, Nullable: true},
	{Name: "bool", Type: arrow.FixedWidthTypes.Boolean, Nullable: true},
	{Name: "text", Type: arrow.BinaryTypes.String, Nullable: true},
	{Name: "list", Type: arrow.ListOf(arrow.PrimitiveTypes.Float64), Nullable: true},
	{Name: "required", Type: arrow.PrimitiveTypes.Int64},
}, nil)

var names = []string{"int", "float", "bool", "text", "list", "required"}

// patterns give row i's value, and a negative one for null. Between them they
// reach every encoding and every width of dictionary index.
var patterns = map[string]func(i int, random *rand.Rand) int{
	"null":        func(int, *rand.Rand) int { return -1 },
	"constant":    func(int, *rand.Rand) int { return 7 },
	"progression": func(i int, _ *rand.Rand) int { return 1e6 - 3*i },
	"periodic":    func(i int, _ *rand.Rand) int { return i % 3001 },
	"runs":        func(i int, r *rand.Rand) int { return i/13%5 + r.IntN(30)/29 - 1 },
	"noise":       func(_ int, r *rand.Rand) int { return r.IntN(1<<30) - 1<<27 },
}

func record(rows int, value func(i int, random *rand.Rand) int) arrow.Record {
	b, random := array.NewRecordBuilder(memory.DefaultAllocator, schema), rand.New(rand.NewPCG(1, 1))
	for i := range rows {
		v := value(i, random)
		if b.Field(5).(*array.Int64Builder).Append(int64(v)); v < 0 {
			for _, field := range b.Fields()[:5] {
				field.AppendNull()
			}
			continue
		}
		b.Field(0).(*array.Int64Builder).Append(int64(v) - 5)
		b.Field(1).(*array.Float64Builder).Append([]float64{math.Sqrt(float64(v)), math.Inf(-1), -float64(v)}[v%3])
		b.Field(2).(*array.BooleanBuilder).Append(v%2 == 0)
		b.Field(3).(*array.StringBuilder).Append(strings.TrimPrefix(fmt.Sprint("µ", v), "µ0"))
		list := b.Field(4).(*array.ListBuilder)
		list.Append(true)
		list.ValueBuilder().(*array.Float64Builder).AppendValues([]float64{1, 2, float64(v)}[:v%4], []bool{true, false, true}[:v%4])
	}
	return b.NewRecord()
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// writeFrom writes rec from a row on, in uneven slices, and returns the checkpoints and the rows at each.
func writeFrom(w *parquet.Writer, rec arrow.Record, from int64) (checkpoints [][]byte, rows []int64) {
	for size := int64(1); from < rec.NumRows(); size = size*7%20011 + 1 {
		to := min(from+size, rec.NumRows())
		if c := must(w.Write(rec.NewSlice(from, to))); c != nil {
			checkpoints, rows = append(checkpoints, c), append(rows, to)
		}
		from = to
	}
	return checkpoints, rows
}

// expect closes the file and reads it with Arrow's own decoders.
func expect(t *testing.T, w *parquet.Writer, f *os.File, want arrow.Record) {
	t.Helper()
	if err := errors.Join(w.Close(map[string]string{"key": "välue"}), f.Close()); err != nil {
		t.Fatal(err)
	}
	r := must(parquet.Open(f.Name()))
	defer func() { _ = r.Close() }()
	at := int64(0)
	for got, err := range r.Records(names, 50000) {
		if err != nil {
			t.Fatal(err)
		}
		for i, name := range names {
			if !array.SliceEqual(got.Column(i), 0, got.NumRows(), want.Column(i), at, at+got.NumRows()) {
				t.Errorf("column %s differs after row %d", name, at)
			}
		}
		at += got.NumRows()
	}
	if at != want.NumRows() || r.Metadata()["key"] != "välue" {
		t.Errorf("%d rows of %d, metadata %v", at, want.NumRows(), r.Metadata())
	}
}

func TestRoundTrip(t *testing.T) {
	for name, pattern := range patterns {
		for _, rows := range []int{0, 1, 9, 1025, 140000} {
			t.Run(fmt.Sprint(name, rows), func(t *testing.T) {
				f := must(os.Create(filepath.Join(t.TempDir(), "t")))
				w, rec := must(parquet.NewWriter(f, schema)), record(rows, pattern)
				writeFrom(w, rec, 0)
				expect(t, w, f, rec)
			})
		}
	}
}

func TestRunEndEncodedColumnsEqualPlainOnes(t *testing.T) {
	ends := array.NewInt32Builder(memory.DefaultAllocator)
	ends.AppendValues([]int32{100, 200, 300}, nil)
	runEnds, values := ends.NewArray(), record(3, func(i int, _ *rand.Rand) int { return 4*i - 1 })
	var fields []arrow.Field
	var columns []arrow.Array
	for i, c := range values.Columns() {
		columns = append(columns, array.NewRunEndEncodedArray(runEnds, c, 300, 0))
		fields = append(fields, arrow.Field{Name: names[i], Type: columns[i].DataType()})
	}
	f := must(os.Create(filepath.Join(t.TempDir(), "t")))
	w := must(parquet.NewWriter(f, schema))
	writeFrom(w, array.NewRecord(arrow.NewSchema(fields, nil), columns, 300), 0)
	expect(t, w, f, record(300, func(i int, _ *rand.Rand) int { return 4*(i/100) - 1 }))
}

func TestContinueKeepsTheIntactGroups(t *testing.T) {
	f, rec := must(os.Create(filepath.Join(t.TempDir(), "t"))), record(290000, patterns["periodic"])
	checkpoints, rows := writeFrom(must(parquet.NewWriter(f, schema)), rec, 0)
	if err := f.Truncate(must(f.Stat()).Size() - 1); err != nil {
		t.Fatal(err)
	}
	w, kept, err := parquet.Continue(f, schema, checkpoints)
	if err != nil || len(checkpoints) != 2 || kept != 1 {
		t.Fatalf("kept %d of %d groups: %v", kept, len(checkpoints), err)
	}
	writeFrom(w, rec, rows[0])
	expect(t, w, f, rec)
}

func TestATruncatedFileIsAnError(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t")
	for _, text := range []string{"", "PAR1", "x,y\n1,2\n3,4\n5,6\n", "PAR1\xff\xff\xff\xff\x04\x00\x00\x00PAR1"} {
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		if _, err := parquet.Open(path); !errors.Is(err, parquet.ErrDamaged) {
			t.Errorf("%q: %v", text, err)
		}
	}
}
