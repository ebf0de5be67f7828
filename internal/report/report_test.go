package report_test

import (
	"context"
	"errors"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/methods"
)

// corpus runs the experiments in testdata, which have one shape of sweep each.
func corpus(t *testing.T, extra ...*methods.Method) *clitest.Box {
	folder, err := filepath.Abs("testdata")
	if err != nil {
		t.Fatal(err)
	}
	b := clitest.New(t, extra...)
	b.Run(1, "run", folder, "--quiet") // "failing" does
	return b
}

func read(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// words is what a reader sees of a page or a figure.
func words(markup string) string {
	return html.UnescapeString(regexp.MustCompile(`(?s)<style>.*</style>|<[^>]*>`).ReplaceAllString(markup, ""))
}

func files(pattern string) []string {
	paths, _ := filepath.Glob(pattern)
	for i, path := range paths {
		paths[i] = filepath.Base(path)
	}
	return paths
}

func TestFiguresSuitTheSweep(t *testing.T) {
	b := corpus(t)
	b.Run(0, "report", "results", "--figures", "figures")
	for name, want := range map[string]string{
		"orders":       "error-nodes value-nodes work-evals",
		"geometric":    "error-terms work-time_ns",
		"unreferenced": "change-nodes time-nodes value-nodes",
		"tolerance":    "error-map error-nodes error-tol value-omega work-evals",
		"plane":        "value-contour value-heatmap",
		"samples":      "error-map-fresnel-hybrid error-map-fresnel-series value-contour",
		"rays":         "im-value-z re-value-z value-z",
		"family":       "plot-1 plot-2 plot-3",
		"poles":        "poles",
		"roots":        "poles",
		"careful":      "error-terms time-terms value-terms work-time_ns",
		"single":       "error",
		"failing":      "error-x value-x",
	} {
		for _, extension := range []string{".svg", ".pdf"} {
			if got := strings.NewReplacer(name+"-", "", extension, "").Replace(strings.Join(files("figures/"+name+"-*"+extension), " ")); got != want {
				t.Errorf("%s has the figures %q, want %q", name, got, want)
			}
		}
	}
	for file, want := range map[string][]string{
		"orders-error-nodes":        {"rectangle: order 1.0", "trapezoid: order 2.0", "gauss: rate "},
		"unreferenced-change-nodes": {"trapezoid, omega = 6: order 2.0"},
		"geometric-error-terms":     {"trapezoid: rate 3."}, // the error falls like exp(-pi terms)
		"poles-poles":               {"Re value (πc/L)", "wire.fft, thickness = 0.08"},
		"rays-value-z":              {"|z|", "arg z = 0.7"},
		"failing-error-x":           {"failed"},
		"family-plot-1":             {"|value|"},
	} {
		b.Has(words(read(t, "figures/"+file+".svg")), want...)
	}
	page := read(t, "report.html")
	b.Has(words(page), "13 results; 1 with a failed check or point", "rel_err < 1e-9 fails on", "the terms overflow", "Observed convergence over nodes",
		"No row has a value to draw", "|value| against omega", "marked inaccurate; of the rows marked ok", `reference = { method = "fresnel.exact" }`)
	if _, section, _ := strings.Cut(page, `id="failing"`); strings.Index(section, "all are accurate") > strings.Index(section, "<svg") {
		t.Error("the checks do not come first")
	}
	if again := b.Run(0, "report", "results", "-o", "-"); again != page {
		t.Error("the same results gave another page")
	}
}

const ladder = `
method = "toy.ladder"
params = { x = [1, 2], nodes = { from = 1, to = 512, factor = 2 } }
reference = { method = "toy.exact" }
convergence = { over = "nodes" }
check = [{ name = "first order", on = "convergence", assert = "abs(order - 1) < 0.01" }]
`

func TestHistory(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Study(0, ladder)
	if page := b.Run(0, "report", "results", "-o", "-"); strings.Contains(page, "history") {
		t.Error("one run has a history")
	}
	b.Study(0, ladder, "--fresh")
	b.Study(0, ladder, "--set", "x=3")
	b.Write("results/history/x/1.parquet", "damaged")
	b.Has(words(b.Run(0, "report", "results", "-o", "-")), "worst relative error in 3 runs", "mean time in 3 runs", "differ in the experiment", "An earlier run is left out")
}

func TestShardsAreOneSectionUntilMerged(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", ladder)
	page := func(want ...string) {
		t.Helper()
		page := b.Run(0, "report", "results", "-o", "-")
		if b.Has(words(page), want...); strings.Count(page, "<section") != 1 {
			t.Errorf("%d sections", strings.Count(page, "<section"))
		}
	}
	b.Run(0, "run", "x.toml", "--shard", "1/2")
	page("1 of 2 shards", "not run")
	b.Run(0, "run", "x.toml", "--shard", "2/2")
	page("2 of 2 shards", "20 rows", "x = 2: order 1.00")
	b.Run(0, "merge", "results")
	page("x passed", "20 rows", "merged from")
}

func TestAResultStandsWithoutItsConvergenceTable(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Study(0, ladder)
	if page := b.Run(0, "report", "results/x.convergence.parquet", "results/x.parquet", "results", "-o", "-"); strings.Count(page, "<section") != 1 {
		t.Error("one result, named three ways, is not one section")
	}
	b.Write("alone/x.parquet", read(t, "results/x.parquet"))
	b.Has(words(b.Run(0, "report", "alone", "-o", "-")), "convergence table cannot be read", "order 1.00")
}

func TestBadInputWritesNothing(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Study(0, ladder)
	whole := read(t, "results/x.parquet")
	b.Write("cut.parquet", whole[:len(whole)/2])
	b.Write("foreign.parquet", strings.ReplaceAll(whole, "runexp.format", "others.format"))
	b.Write("newer.parquet", strings.ReplaceAll(whole, "runexp.format\x18\x011", "runexp.format\x18\x012"))
	b.Write("y.convergence.parquet", read(t, "results/x.convergence.parquet"))
	b.Write("empty/notes.txt", "")
	b.Write("report.html", "earlier")
	for file, want := range map[string]string{
		"cut.parquet": "truncated", "foreign.parquet": "not a runexp result", "newer.parquet": "a newer runexp",
		"x.toml": "not a Parquet file", "absent": "absent", "empty": "holds no results", "y.convergence.parquet": "is a convergence table",
	} {
		b.Has(b.Run(2, "report", "results", file, "--figures", "figures"), file, want)
	}
	b.Has(b.Run(2, "report", "results", "-o", "results/x.parquet"), "a result's name")
	b.Has(b.Run(2, "report", "results", "-o", "empty"), "is a folder")
	b.Has(b.Run(1, "report", "results", "-o", "x.toml/report.html"), "cannot write")
	b.Has(b.Run(1, "report", "results", "--figures", "x.toml"), "cannot write")
	b.Write("taken/x-error-nodes.pdf/file", "")
	b.Has(b.Run(1, "report", "results", "--figures", "taken"), "cannot write")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if status, _, _ := b.Try(ctx, "report", "results"); status != 130 {
		t.Errorf("an interrupted report exits with %d", status)
	}
	if read(t, "report.html") != "earlier" || read(t, "results/x.parquet") != whole || files("figures") != nil || files("taken/.*") != nil {
		t.Error("a failed report changed a file or left one behind")
	}
}

// markup would end any element or attribute that it was put in unescaped.
const markup = `"'></text></title></svg></pre><img src=x onerror=alert(1)><script>alert(1)</script>{{.}}`

// hostile runs an experiment with markup wherever a user can write text.
func hostile(b *clitest.Box) {
	text := "'''" + markup + "'''"
	b.Methods = append(b.Methods, clitest.Method("toy.text", func(_ context.Context, p methods.Point) (float64, error) {
		if p.Float("x") == 3 {
			return 0, errors.New(markup)
		}
		return p.Float("x"), nil
	}, clitest.X, methods.Param{Name: "word", Type: methods.String, Unit: markup}))
	b.Study(1, strings.ReplaceAll(`
description = TEXT
method = "toy.text"
params = { x = [1, 2, 3], word = [TEXT, "../../up", "..\\up", "/UP", "CON"] }
check = [{ name = TEXT, assert = "word == '<b>'" }]
plot = [
  { x = "x", y = "value", by = ["word"], title = TEXT, x_label = TEXT, y_label = TEXT },
  { kind = "heatmap", x = "x", y = "x", z = "value", by = ["word"], z_label = TEXT },
]`, "TEXT", text))
}

func TestUsersTextStaysText(t *testing.T) {
	b := clitest.New(t)
	hostile(b)
	// A result may come from anywhere, with a name that no experiment file could have.
	whole := read(t, "results/x.parquet")
	b.Write("other.parquet", strings.Replace(whole, "runexp.name\x18\x01x", "runexp.name\x18\x01/", 1))
	b.Run(0, "report", "results", "other.parquet", "--figures", "a/b/figures")
	page := read(t, "report.html")
	if strings.Contains(page, "<script") || strings.Contains(page, "<img") || strings.Count(words(page), markup) < 8 {
		t.Errorf("the text is not on the page as it was written:\n%s", words(page))
	}
	names := files("a/b/figures/*")
	if len(names) != 24 || len(files("a/*"))+len(files("a/b/*")) != 2 || !slices.Contains(names, "result-plot-2-word-up-3.svg") {
		t.Errorf("the figures are %q", names)
	}
	for _, name := range names {
		if !regexp.MustCompile(`^[a-z0-9_-]+\.(svg|pdf)$`).MatchString(name) {
			t.Errorf("a figure is named %q", name)
		}
	}
}

func TestAResultWithNoValueHasNoFigure(t *testing.T) {
	b := clitest.New(t)
	b.Study(1, `
method = "oscillatory.filon"
params = { f = "1", g = "x^2", a = 0, b = 1, omega = [1, 2], nodes = [5, 9, 17] }`)
	page := b.Run(0, "report", "results", "-o", "-")
	if b.Has(words(page), "x failed", "needs a linear g"); strings.Contains(page, "<figure") {
		t.Errorf("there is a figure:\n%s", words(page))
	}
}

func TestBadPlotsAreRefusedBeforeTheRun(t *testing.T) {
	b := clitest.New(t)
	for keys, want := range map[string]string{
		`y = "valu"`:                              `"value"`,
		`y = "method"`:                            "must be a number",
		`y = "log10(rel_err)"`:                    "without a [reference]",
		`y = "value", by = ["zz"]`:                "not a column",
		`y = "value", z_scale = "log"`:            "z_scale needs z",
		`y = "value", z = "value", kind = "line"`: "a line has no z",
	} {
		b.Write("x.toml", "method = 'faddeeva.auto'\nparams = { z = [1, 2] }\nplot = [{ x = 'z', "+keys+" }]")
		b.Has(b.Run(2, "run", "x.toml"), "x.toml:3:", want)
	}
	if files("results/*") != nil {
		t.Error("a result was written")
	}
}
