package table

import (
	"bytes"
	"encoding/csv"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/frame"
)

// exercise uses all of a table, if the data is one.
func exercise(t *testing.T, data []byte) {
	table, err := Read("t", data)
	if err != nil || table.Rows > 1000 {
		return
	}
	for _, name := range table.Names() {
		if actual, ok := table.Find(name); !ok || actual != name {
			t.Fatalf("%q is listed, but Find gives %q", name, actual)
		}
		for kind := frame.Int; kind <= frame.String; kind++ {
			c, err := table.Column(name, kind)
			if err == nil && c.Stored() != table.Rows {
				t.Fatalf("%q has %d of %d rows", name, c.Stored(), table.Rows)
			}
			if err != nil && kind != frame.Float && kind != frame.String && kind != frame.Complex && kind == table.Guess(name) {
				t.Fatalf("the guess %v fails: %v", kind, err)
			}
		}
		for row := range table.Rows {
			if r := table.Resolution(name, row); !(real(r) >= 0 && imag(r) >= 0) {
				t.Fatalf("%s: resolution %v", table.Where(row), r)
			}
		}
	}
}

func addFixtures(f *testing.F, parquet bool) {
	entries, _ := os.ReadDir("testdata")
	for _, e := range entries {
		if strings.Contains(e.Name(), "_") && strings.HasSuffix(e.Name(), ".parquet") == parquet && !e.IsDir() {
			f.Add(fixture(f, e.Name()))
		}
	}
}

func FuzzText(f *testing.F) {
	addFixtures(f, false)
	f.Add([]byte("Title\n# a b\n\"x\";z\n[m];[V]\n1.234,5;(1,5+2*^3*I)\n"))
	f.Fuzz(exercise)
}

func FuzzParquet(f *testing.F) {
	addFixtures(f, true)
	f.Fuzz(exercise)
}

// FuzzNumber compares with strconv, on the decimal numbers that both accept.
func FuzzNumber(f *testing.F) {
	for _, s := range []string{"1", "-.5e-3", "1+2i", "(1e3-infi)", "1.0D-03", "2.*^3*I"} {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		got, ok := ParseComplex(s)
		want, err := strconv.ParseComplex(s, 128)
		if err != nil || strings.ContainsAny(s, "xX_") || s[0] == '(' && !strings.HasSuffix(s, "i)") {
			return
		}
		if !ok || fmt.Sprint(got+0) != fmt.Sprint(want+0) {
			t.Fatalf("got %v, %t; want %v", got, ok, want)
		}
	})
}

// TestWrittenTablesReadBack guards against the heuristics ever costing a plain file a row.
func TestWrittenTablesReadBack(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	words := []string{"left", "mid point", "a,b", "a;b", "x + y", "sin(x)", `say "no"`, "two\nlines", "é", "x", "y", "1", "2.5", "|x|", "-x"}
	for range 3000 {
		width, height := 1+random.IntN(4), 1+random.IntN(4)
		records := [][]string{[]string{"p", "q", "r", "s"}[:width]}
		textual := random.IntN(1 << width)
		for range height {
			row := make([]string, width)
			for i := range row {
				if row[i] = words[random.IntN(len(words))]; textual>>i&1 == 0 {
					row[i] = strconv.FormatFloat(random.NormFloat64()*math.Pow10(random.IntN(8)-4), 'g', 1+random.IntN(6), 64)
				}
			}
			if width == 1 && row[0] == "a;b" {
				row[0] = "a" // or the file would be a title and a header
			}
			records = append(records, row)
		}
		var file bytes.Buffer
		w := csv.NewWriter(&file)
		w.Comma = rune(",;\t"[random.IntN(min(3, 2*width-1))])
		if err := w.WriteAll(records); err != nil {
			t.Fatal(err)
		}
		table, err := Read("t", file.Bytes())
		if err != nil || table.Rows != height {
			t.Errorf("%q: %v, %v", &file, table, err)
			continue
		}
		for i, name := range records[0] {
			c, err := table.Column(name, frame.String)
			for row := range height {
				if err != nil || c.Text(row) != records[row+1][i] {
					t.Errorf("%q: %v, %v", &file, c, err)
					break
				}
			}
		}
	}
}

func BenchmarkMillionRows(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 2))
	data := []byte("z_re,z_im,value_re,value_im\n")
	for range 1_000_000 {
		data = fmt.Appendf(data, "%v,%v,%v,%v\n", random.NormFloat64(), random.NormFloat64(), random.Float64(), random.Float64())
	}
	b.SetBytes(int64(len(data)))
	b.ReportAllocs()
	for b.Loop() {
		table := mustRead(b, data)
		for _, name := range table.Names() {
			if _, err := table.Column(name, frame.Complex); err != nil {
				b.Fatal(err)
			}
		}
	}
}
