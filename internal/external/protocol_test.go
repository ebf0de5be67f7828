package external

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/cmplx"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/runexp/runexp/methods"
)

var replies = []struct {
	t          methods.Type
	line, want string
}{
	{methods.Complex, `{"id": 7, "outputs": {"v": [0.2, -1E-1]}, "time_ns": 140}`, "(0.2-0.1i)"},
	{methods.Complex, `{"outputs":{"v":3,"more":NaN},"id":7.0,"error":null}`, "(3+0i)"},
	{methods.Complex, `{"id": 7, "outputs": {"v": [1, nan]}}`, "not finite"},
	{methods.Complex, `{"id": 7, "outputs": {"v": [1, 2, 3]}}`, "not a pair"},
	{methods.Complex, `{"id": 7, "outputs": {"v": []}}`, "not a pair"},
	{methods.Complex, `{"id": 7, "outputs": {"v": ["1,2"]}}`, "not of type"},
	{methods.Complex, `{"id": 7, "outputs": {"v": [1, null]}}`, "not of type"},
	{methods.Float, `{"id": 7, "outputs": {"v": 1e999}}`, "not of type float"},
	{methods.Float, `{"id": 7, "outputs": {"v": "1"}}`, "not of type float"},
	{methods.Float, `{"id": 7, "outputs": {"v": null}}`, "not of type float"},
	{methods.Float, `{"id": 7, "outputs": [1]}`, `has no "v"`},
	{methods.Float, `{"id": 7, "outputs": {"v": 1}, "time_ns": -1}`, "gave time_ns as `-1`"},
	{methods.Float, `{"id": 7, "outputs": {"v": 1}, "evals": 1.5}`, "gave evals"},
	{methods.Float, `{"id": 7, "outputs": {"v": 1}} extra`, "not an answer"},
	{methods.Float, `{"outputs": {"v": 1}}`, `"id": 7 was due`},
	{methods.Float, `{"step": 1}`, "not an answer"},
	{methods.Float, `0.5`, "not an answer"},
	{methods.Float, `{"id": 7, "error": "got NaN", "x": NaN}`, "got NaN"},
	{methods.Float, `{"id": 7, "error": ""}`, "reported an error"},
	{methods.Int, `{"id": 7, "outputs": {"v": 9007199254740993}, "error": ""}`, "9007199254740993"},
	{methods.Int, `{"id": 7, "outputs": {"v": 1.5}}`, "not of type int"},
	{methods.Bool, `{"id": 7, "outputs": {"v": true}}`, "true"},
	{methods.Bool, `{"id": 7, "outputs": {"v": 1}}`, "not of type bool"},
	{methods.String, `{"id": 7, "outputs": {"v": "\u00e9 inf"}}`, "é inf"},
	{methods.String, `{"id": 7, "outputs": {"v": NaN}}`, "not of type string"},
}

func TestReplies(t *testing.T) {
	for _, c := range replies {
		res, err := parseReply([]byte(c.line), 7, []Field{{"v", c.t}})
		if got := fmt.Sprint(res.values, res.err, err); !strings.Contains(got, c.want) {
			t.Errorf("%s\n got %s, want %s", c.line, got, c.want)
		}
	}
}

func FuzzReply(f *testing.F) {
	for _, c := range replies {
		f.Add([]byte(c.line), uint8(c.t-1))
	}
	f.Fuzz(func(t *testing.T, line []byte, kind uint8) {
		if line = bytes.TrimSpace(line); len(line) == 0 {
			return
		}
		typ := methods.Int + methods.Type(kind%5)
		res, err := parseReply(line, 7, []Field{{"v", typ}})
		if err != nil || res.values == nil {
			return
		}
		if z := res.values[0].number; cmplx.IsNaN(z) || cmplx.IsInf(z) {
			t.Fatalf("accepted %v", z)
		}
		var plain struct{ Outputs map[string]any }
		if typ == methods.Float && json.Unmarshal(line, &plain) == nil && plain.Outputs["v"] != real(res.values[0].number) {
			t.Fatalf("read %v as %v", plain.Outputs["v"], res.values[0].number)
		}
	})
}

func TestRequestText(t *testing.T) {
	for v, want := range map[float64]string{1: "1.0", 0.1: "0.1", 1e21: "1e+21"} {
		if got := string(appendFloat([]byte("e."), v)[2:]); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	const text = "a\"\\\n\x00é😀"
	var back string
	line := appendString(nil, text)
	if err := json.Unmarshal(line, &back); err != nil || back != text || utf8.RuneCount(line) != len(line) {
		t.Errorf("%s reads back as %q, %v", line, back, err)
	}
}

func BenchmarkReply(b *testing.B) {
	line, outputs := []byte(`{"id": 7, "outputs": {"v": [0.21849261527489067, 0.09299780939260188]}}`), []Field{{"v", methods.Complex}}
	for b.Loop() {
		if _, err := parseReply(line, 7, outputs); err != nil {
			b.Fatal(err)
		}
	}
}
