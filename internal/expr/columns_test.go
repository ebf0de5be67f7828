package expr

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/frame"
)

func testTable() *frame.Frame {
	f := &frame.Frame{Rows: 4}
	put := func(name string, kind frame.Kind, values ...any) {
		c := frame.New(kind, len(values))
		for i, v := range values {
			c.Set(i, v)
		}
		f.Put(name, c)
	}
	put("n", frame.Int, int64(1), int64(2), int64(-3), int64(4))
	put("x", frame.Float, 4.0, -1.0, nil, math.NaN())
	put("z", frame.Complex, 2i, 3+0i, nil, 1+0i)
	put("on", frame.Bool, true, false, nil, true)
	put("method", frame.String, "a.levin", "a.exact", nil, "")
	f.Put("e", frame.Constant(frame.Float, 10.0))
	f.Put("none", frame.Constant(frame.Int, nil))
	f.Put("samples", frame.New(frame.FloatList, 4))
	return f
}

func TestEvalColumns(t *testing.T) {
	table := testTable()
	for src, want := range map[string]string{
		"n/2":                       "float 0.5 1 -1.5 2",
		"x + n":                     "float 5 1 <nil> NaN",
		"x^0":                       "float 1 1 <nil> NaN",
		"sqrt(x)":                   "complex (2+0i) (0+1i) <nil> (NaN+0i)",
		"sqrt(x^2 + 0*0)":           "float 4 1 <nil> NaN",
		"2^n + (-1)^n":              "float 1 5 -0.875 17",
		"abs(z)*e":                  "float 20 30 <nil> 10",
		"x > 1":                     "bool true false <nil> <nil>",
		"!(x > 1)":                  "bool false true <nil> <nil>",
		"x != 1":                    "bool true true <nil> <nil>",
		"z > 2":                     "bool <nil> true <nil> false",
		"z == 2i":                   "bool true false <nil> false",
		"x > 1 && n > 0":            "bool true false false <nil>",
		"x > 1 || n > 0":            "bool true true <nil> true",
		"0 < n < 3":                 "bool true true false false",
		"not on":                    "bool false true <nil> false",
		"on*2":                      "float 2 0 <nil> 2",
		"isnull(x)":                 "bool false false true false",
		"isnull(x > 1)":             "bool false false true true",
		"isnull(method)":            "bool false false true false",
		"isnan(x)":                  "bool false false <nil> true",
		"isfinite(z)":               "bool true true <nil> true",
		"if(isnull(x), 0, x)":       "float 4 -1 0 NaN",
		"if(on, n, z)":              "complex (1+0i) (3+0i) <nil> (4+0i)",
		"if(x > 0, 'up', method)":   "string up a.exact <nil> <nil>",
		"if(n > 1, on, x > 0)":      "bool true false <nil> true",
		"method == 'a.levin'":       "bool true false <nil> false",
		"contains(method, 'exact')": "bool false true <nil> false",
		"n + none":                  "float <nil> <nil> <nil> <nil>",
		"e*2":                       "const float 20 20 20 20",
		"none > 1 || e == 10":       "const bool true true true true",
		"nan < 1":                   "const bool <nil> <nil> <nil> <nil>",
		"'text'":                    "const string text text text text",
	} {
		e := mustParse(t, src)
		c, err := e.EvalColumns(table.Rows, table.Column)
		if err != nil {
			t.Fatalf("%s: %v", src, err)
		}
		got := c.Kind.String()
		if c.Const {
			got = "const " + got
		}
		for i := range table.Rows {
			got += fmt.Sprint(" ", c.Value(i))
		}
		kind, _ := e.Check(func(name string) (frame.Kind, bool) {
			if c := table.Column(name); c != nil {
				return c.Kind, true
			}
			return 0, false
		})
		if got != want || kind != c.Kind {
			t.Errorf("%s: got %s, checked as %v; want %s", src, got, kind, want)
		}
	}
}

func TestEvalColumnsAcrossBlocks(t *testing.T) {
	for _, rows := range []int{0, 1, 1001} {
		picks := slices.Repeat([]int{0, 1, 2}, 400)[:rows]
		c, err := mustParse(t, "x*e + n").EvalColumns(rows, testTable().Take(picks).Column)
		if err != nil || c.Stored() != rows {
			t.Fatalf("%d rows: %v, %v", rows, c, err)
		}
		for i, pick := range picks {
			if want := []any{41.0, -8.0, nil}[pick]; c.Value(i) != want {
				t.Fatalf("row %d is %v, want %v", i, c.Value(i), want)
			}
		}
	}
}

func TestEvalColumnsErrors(t *testing.T) {
	for src, want := range map[string]string{"y": "unknown name", "samples > 1": "is a list", "method > 1": "cannot compare"} {
		if _, err := mustParse(t, src).EvalColumns(4, testTable().Column); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", src, err, want)
		}
	}
}
