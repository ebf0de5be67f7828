package spec_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/frame"
)

func TestWaysToGiveAParameter(t *testing.T) {
	for _, c := range [][4]string{
		{"toy.exact", "x", `3`, "3"},
		{"toy.exact", "x", `["pi/4", 1e-6, "1.5D+01"]`, "0.7853981633974483 1e-06 15"},
		{"toy.exact", "x", `[2, 1, 2]`, "2 1"},
		{"toy.exact", "x", `{from=0, to=1, step=0.1}`, "0 0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1"},
		{"toy.exact", "x", `{from=0.3, to=-0.35, step=-0.3}`, "0.3 0 -0.3"},
		{"toy.exact", "x", `{from=1e-30, to=3e-30, step=1e-30}`, "1e-30 2e-30 3e-30"},
		{"toy.exact", "x", `{from=0, to="pi", step="pi/2"}`, "0 1.5707963267948966 3.141592653589793"},
		{"toy.exact", "x", `{from=0.1, to=0.7, count=4}`, "0.1 0.3 0.5 0.7"},
		{"toy.exact", "x", `{from="-pi", to="pi", count=3}`, "-3.141592653589793 0 3.141592653589793"},
		{"toy.exact", "x", `{from=-1e308, to=1e308, count=3}`, "-1e+308 0 1e+308"},
		{"toy.exact", "x", `{from=5, to=9, count=1}`, "5"},
		{"toy.exact", "x", `{from=1e-3, to=100, count=6, scale="log"}`, "0.001 0.01 0.1 1 10 100"},
		{"toy.exact", "x", `{from=-1, to=-64, count=4, scale="log"}`, "-1 -4 -16 -64"},
		{"toy.exact", "x", `{from=1, to=1e-5, factor=0.1}`, "1 0.1 0.01 0.001 0.0001 1e-05"},
		{"toy.ladder", "nodes", `{from=8, to=100, factor=2}`, "8 16 32 64"},
		{"toy.ladder", "nodes", `{from=1, to=5, factor=1.3}`, "1 2 3 4 5"},
		{"toy.ladder", "nodes", `{from=1, to=10, step=4}`, "1 5 9"},
		{"toy.ladder", "nodes", `[1e2, "2^3"]`, "100 8"},
		{"faddeeva.auto", "z", `["1+2i", "1-2j", 3]`, "1+2i 1-2i 3"},
		{"faddeeva.auto", "z", `{re=[1, 2], im={from=0, to=1, count=3}}`, "1 1+0.5i 1+1i 2 2+0.5i 2+1i"},
		{"faddeeva.auto", "z", `{abs=[1, 2], arg=0}`, "1 2"},
		{"faddeeva.auto", "z", `{from=0, to="2+4i", count=3}`, "0 1+2i 2+4i"},
		{"toy.sum", "list", `{value=[1, "2i"]}`, "[1, 2i]"},
		{"toy.sum", "list", `[{value=[1, 2]}, [3]]`, "[1, 2] [3]"},
		{"toy.sum", "rows", `[[1, 2], {a=3}]`, "[[1, 2], [3]]"},
		{"toy.sum", "form", `["Fancy", "plain"]`, "fancy plain"},
	} {
		t.Run(c[2], func(t *testing.T) {
			b := clitest.New(t, clitest.Toys()...)
			text := fmt.Sprintf("method = %q\n[params]\n%s = %s\n", c[0], c[1], c[2])
			if c[1] == "nodes" {
				text += "x = 0"
			}
			b.Column(b.Study(0, text), c[1], c[3])
		})
	}
}

func TestAMethodRunsOnceForWhatItTakes(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	f := b.Study(0, `
method = ["toy.ladder", "toy.auto", "toy.exact"]
where = "nodes > 1"
[params]
x = [10, 20]
k = [0, 1, 2]
tol = 0.25
[derived]
h = "1/nodes"
nodes = "2^k"
twice = "2*k"
`)
	b.Column(f, "point", "0 1 2 3 4 5 6 7")
	b.Column(f, "x", "10 10 20 20 10 20 10 20")
	b.Column(f, "nodes", "2 4 2 4 _ _ _ _")
	b.Column(f, "h", "0.5 0.25 0.5 0.25 _ _ _ _")
	b.Column(f, "tol", "_ _ _ _ 0.25 0.25 _ _")
	b.Column(f, "value", "10.5 10.25 20.5 20.25 10.25 20.25 10 20")
	for name, want := range map[string]frame.Kind{"k": frame.Int, "nodes": frame.Int, "twice": frame.Int, "h": frame.Float, "x": frame.Float} {
		if got := f.Column(name).Kind; got != want {
			t.Errorf("%s is %s, want %s", name, got, want)
		}
	}
}

func TestAnUndecidedWhereIsAnnounced(t *testing.T) {
	b := clitest.New(t)
	b.Write("x.toml", "method = 'faddeeva.auto'\nwhere = 'z > 1'\n[params]\nz = [1, 2, '3+1i']")
	b.Has(b.Run(0, "run", "x.toml"), "1 row", "where leaves points out: at z = 3+1i", "use abs")
	b.Has(b.Run(2, "run", "x.toml", "--set", "z=2i"), "where selects no point: at z = 0+2i")
	if text := b.Run(0, "run", "x.toml", "--set", "where=abs(z) > 1"); strings.Contains(text, "where") {
		t.Errorf("a decided where is announced:\n%s", text)
	}
}

func TestZipAndPointsFile(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	f := b.Study(0, "method = ['toy.ladder', 'toy.exact']\nzip = [['x', 'nodes']]\n[params]\nx = [1, 1, 2]\nnodes = [1, 2, 4]")
	b.Column(f, "value", "2 1.5 2.25 1 2")

	b.Write("p.csv", "X,tol,note\n1,,first\n2,0.25,second\n")
	f = b.Study(0, "method = ['toy.auto', 'toy.ladder']\n[points]\nfile = 'p.csv'\n[params]\nnodes = [1, 2]")
	b.Column(f, "tol", "0.5 0.25 _ _ _ _")
	b.Column(f, "note", "first second first first second second")
	b.Column(f, "value", "1.5 2.25 2 1.5 3 2.5")
}

func TestFormulasSeeParametersAndOverrides(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	text := "method = 'toy.formula'\n[params]\nf = ['c*t', 7]\ne = [1, 2]\n[derived]\nc = '10*e'"
	b.Column(b.Study(0, text), "value", "10 20 7 7")
	b.Column(b.Study(0, text, "--set", "f=c+t", "--set", "e=[3,4]"), "value", "31 41")
	b.Column(b.Study(0, "method = 'toy.exact'\n[derived]\nx = '1'", "--set", "x={from=1,to=2,count=2}"), "value", "1 2")
}

func TestADerivedValueThatDoesNotFitIsThatRowsError(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	f := b.Study(1, "method = 'toy.auto'\n[params]\nx = 0\na = [4, -1]\n[derived]\ntol = 'sqrt(a)'")
	b.Column(f, "status", "ok error")
	b.Has(f.Column("message").Text(1), "tol = sqrt(a) comes to 0+1i")
}

func TestSamples(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	draw := func(kind string, count, seed int) *frame.Frame {
		return b.Study(0, fmt.Sprintf("method = 'toy.auto'\n[sample]\nkind = %q\ncount = %d\nseed = %d\n[params]\nx = {from=0, to=1}\ntol = {from=1e-8, to=1, scale='log'}", kind, count, seed))
	}
	b.Column(draw("halton", 4, 0), "x", "0.5 0.25 0.75 0.125")
	latin := draw("latin", 100, 3)
	for i, x := range slices.Sorted(slices.Values(latin.Column("x").Floats)) {
		if int(100*x) != i {
			t.Fatalf("stratum %d holds %g", i, x)
		}
	}
	random := draw("random", 4000, 1)
	var meanX, meanLog, product float64
	for i := range random.Rows {
		x, l := random.Column("x").Float(i)-0.5, math.Log10(random.Column("tol").Float(i))/8+0.5
		meanX, meanLog, product = meanX+x/4000, meanLog+l/4000, product+12*x*l/4000
	}
	if math.Abs(meanX) > 0.02 || math.Abs(meanLog) > 0.02 || math.Abs(product) > 0.06 {
		t.Errorf("means off by %g and %g, correlation %g", meanX, meanLog, product)
	}
	b.Same(draw("random", 10, 1), random.Slice(0, 10))
	if draw("random", 1, 2).Column("x").Float(0) == random.Column("x").Float(0) {
		t.Error("the seed changes nothing")
	}
	// Stored experiments rely on the stream, so it is pinned.
	b.Column(draw("random", 2, 1), "x", "0.7758603849989795 0.5226902361042721")
	b.Column(draw("latin", 2, 1), "x", "0.38793019249948973 0.761345118052136")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	const clean = "description = \"5 µm\"\nmethod = \"toy.ladder\"\n[params]\nx = 1\nnodes = {from = 1, to = 2, step = 1}\n"
	wide := []byte{0xff, 0xfe}
	for _, u := range utf16.Encode([]rune(clean)) {
		wide = append(wide, byte(u), byte(u>>8))
	}
	want := b.Study(0, clean)
	for _, text := range []string{
		"\ufeff" + clean, string(wide), strings.ReplaceAll(clean, "\n", "\r\n"), strings.Replace(clean, "µ", "\xb5", 1),
		strings.Replace(strings.ToUpper(clean), "5 ΜM", "5 µm", 1),
	} {
		b.Same(b.Study(0, text), want)
		b.Has(b.Run(0, "show", "results/x.parquet"), "5 µm")
	}
}
