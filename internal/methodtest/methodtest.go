// Package methodtest lets a test call a declared method just as the runner does.
package methodtest

import (
	"encoding/csv"
	"maps"
	"os"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/methods"
)

// Args gives parameters by name, as int, float64, complex128, bool or string.
// A list or table is its text: "[1, 2i]", "[[1, 2], [3]]".
type Args map[string]any

// Result is what a method gave at one point. Its columns are the outputs, est_err,
// evals and time_ns; a null reads as NaN.
type Result struct {
	Status, Message string
	Items           []Result // of a list
	rows            *eval.Rows
	row             int
}

// Complex returns a numeric column, of the first item if there are several.
func (r Result) Complex(name string) complex128 { return r.rows.Column(name).Complex(r.row) }

// Float returns the real part of Complex.
func (r Result) Float(name string) float64 { return real(r.Complex(name)) }

// Value returns a column as frame.Column.Value does.
func (r Result) Value(name string) any { return r.rows.Column(name).Value(r.row) }

// Call evaluates the named method of list at one point, with a timeout of a minute.
func Call(t testing.TB, list []*methods.Method, name string, args Args) Result {
	t.Helper()
	known, err := registry.New(list...)
	if err != nil {
		t.Fatal(err)
	}
	m := known.Find(name)
	if m == nil {
		t.Fatalf("no method %q", name)
	}
	in := &frame.Frame{Rows: 1}
	for _, name := range slices.Sorted(maps.Keys(args)) {
		in.Put(name, column(t, name, args[name]))
	}
	e := eval.New(m, time.Minute, nil)
	rows, err := e.Run(t.Context(), in, 0)
	if closeErr := e.Close(); err != nil || closeErr != nil {
		t.Fatalf("%s: %v; closing: %v", name, err, closeErr)
	}
	r := Result{Status: rows.Column("status").Text(0), Message: rows.Column("message").Text(0), rows: rows}
	for i := range rows.Rows {
		if !rows.Column("item").IsNull(i) {
			r.Items = append(r.Items, Result{r.Status, r.Message, nil, rows, i})
		}
	}
	return r
}

// column stores v under the narrowest type that takes it.
func column(t testing.TB, name string, v any) *frame.Column {
	t.Helper()
	for typ := methods.Int; typ <= methods.String; typ++ {
		if c, err := param.Default(&methods.Param{Type: typ, Default: v}); err == nil {
			return c
		}
	}
	t.Fatalf("%s: cannot pass a %T", name, v)
	return nil
}

// Row is one row of a CSV file, by column name.
type Row map[string]string

// Float returns a cell as a number. It panics if the cell holds none.
func (r Row) Float(name string) float64 {
	x, err := strconv.ParseFloat(r[name], 64)
	if err != nil {
		panic("column " + name + ": " + err.Error())
	}
	return x
}

// Int returns a cell as an integer.
func (r Row) Int(name string) int { return int(r.Float(name)) }

// Complex joins the cells name_re and name_im.
func (r Row) Complex(name string) complex128 {
	return complex(r.Float(name+"_re"), r.Float(name+"_im"))
}

// CSV reads a plain CSV file that has a header and at least one row.
func CSV(t testing.TB, path string) []Row {
	t.Helper()
	f, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = f.Close() }()
	records, err := csv.NewReader(f).ReadAll()
	if err != nil || len(records) < 2 {
		t.Fatalf("%s: %d lines, %v", path, len(records), err)
	}
	rows := make([]Row, len(records)-1)
	for i, record := range records[1:] {
		rows[i] = Row{}
		for j, name := range records[0] {
			rows[i][name] = record[j]
		}
	}
	return rows
}
