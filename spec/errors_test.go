package spec_test

import (
	"os"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/methods/builtin"
	"github.com/runexp/runexp/spec"
)

const (
	exact  = "method = 'toy.exact'\n[params]\n"
	ladder = "method = 'toy.ladder'\n[params]\nx = 1\n"
	valid  = exact + "x = 1\n"
)

// badFiles pairs an experiment with a part of the message that it must get.
var badFiles = [][2]string{
	{"", "no method is named"},
	{"method = []", "method is an empty list"},
	{"method = 'toy.exakt'\n[params]\nx = 1", `x.toml:1:1: unknown method "toy.exakt"; did you mean "toy.exact"?`},
	{"method = 'toy.exact'", "toy.exact needs x"},
	{"[params]\nmethod = 'toy.exact'\nx = 1", "move it to the top"},
	{"name = '../up'\n" + valid, "holds a path"},
	{"name = 'a.convergence'\n" + valid, "ends like"},
	{exact + "x = {from=0, to=1, step=0}", "step is 0"},
	{exact + "x = {from=0, to=1, step=-1}", "wrong sign"},
	{exact + "x = {from=0, to=1, step=1e-300}", "over the limit of 1e+09 points"},
	{exact + "x = {from=0, to=1, count=1e30}", "over the limit"},
	{exact + "x = {from=1, to=2, factor=1}", "factor is 1"},
	{exact + "x = {from=1, to=2, factor=0.5}", "leads away"},
	{exact + "x = {from=-1, to=1, count=3, scale='log'}", "cannot reach or cross 0"},
	{exact + "x = {from=0, to=1}", "needs count, step or factor"},
	{exact + "x = {from=0, to=inf, count=2}", "must be finite"},
	{exact + "x = {from=0, to=1, cuont=2}", `x.toml:3:20: a range has no key "cuont"; did you mean "count"?`},
	{exact + "x = []", "empty list"},
	{exact + "x = '1+2i'", "a real number is needed"},
	{exact + "x = '2*y'", "goes in [derived]"},
	{exact + "x = nan", "must be finite"},
	{exact + "x = .5", "write 0.5"},
	{exact + "x = “1”", "curly quotes"},
	{exact + "x = 1+2i", "within quotes"},
	{exact + "x = " + strings.Repeat("[", 500000), "nesting is over the limit of 64"},
	{exact + strings.Repeat("a.", 500000) + "a = 1", "nesting is over the limit of 64"},
	{"where = '" + strings.Repeat("(", 30000) + "'\n" + valid, "64"},
	{"where = '" + strings.Repeat("x+", 40000) + "x > 0'\n" + valid, "64 KiB"},
	{valid + "#" + strings.Repeat(" ", 4<<20), "4 MiB"},
	{ladder + "nodes = 2.5", "an integer is needed"},
	{ladder + "nodes = 0", "must be >= 1"},
	{ladder + "nodes = [2, 10000000]", "limit of 1000"},
	{ladder + "k = [2, 20]\n[derived]\nnodes = '2^k'", "limit of 1000"},
	{ladder + "nodes = 1\nNODES = 2", "given twice"},
	{"method = 'toy.auto'\n[params]\nx = {from=0, to=1, count=1e9}\ntol = {from=0, to=1, count=1e9}\na = {from=0, to=1, count=1e9}\n[derived]\nb = 'a'", "1e+27 points"},
	{exact + "[derived]\nx = 'a'\na = 'b'\nb = 'a+1'", "cycle: a uses b uses a"},
	{valid + "[derived]\nk = '1'\nK = '2'", "would share the column"},
	{valid + "[derived]\nstatus = '1'", "runexp writes itself"},
	{"where = 'x > 2'\n" + valid, "selects no point"},
	{"where = 'x + 2'\n" + valid, "must be a condition"},
	{"zip = [['x', 'nodes']]\n" + ladder + "nodes = [1, 2]", "equal lengths"},
	{"method = 'toy.formula'\n[params]\nf = 'sin(y)'", `unknown name "y"`},
	{"method = 'toy.sum'\n[params]\nform = 'fancey'", `did you mean "fancy"?`},
	{"method = 'toy.sum'\n[params]\nlist = {value = [1, 2, 3, 4]}", "limit of 3"},
	{valid + "[sample]\ncount = 3", "nothing to draw"},
	{valid + "[points]\nfile = \"C:\\data\\p.csv\"", "Windows path"},
	{valid + "[points]\nfile = \"data\\table.csv\"", "backslash"},
	{valid + "[points]\nfile = 'none.csv'", "there is no file none.csv"},
	{valid + "[reference]\nexpr = 'x'\nmethod = 'toy.exact'", "exactly one of"},
	{valid + "[reference]\nmethod = 'toy.ladder'", "toy.ladder needs nodes"},
	{valid + "[reference]\nexpr = 'x'\noutputs = ['valeu']", `did you mean "value"?`},
	{valid + "[[check]]\nassert = '1 > 0'\n[[check]]\nassert = 'rel_er < 1'", `x.toml:7:1: assert: unknown name "rel_er"; did you mean "rel_err"?`},
	{valid + "[[check]]\non = 'convergence'\nassert = 'order > 1'", "needs a [convergence] table"},
	{valid + "[timing]\ntimeout = 'soon'", "positive time"},
	{valid + "[convergance]\nover = 'x'", `did you mean "convergence"?`},
	{valid + "[[plot]]\nkind = 'heatmap'\nx = 'x'\ny = 'x'", "needs z"},
	{"method = 'mine'\n[external.mine]\ncommand = 'python3 a.py'\noutputs = {value = 'float'}", "never a shell"},
}

func TestBadFilesAreRefusedBeforeAnyWork(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	for _, c := range badFiles {
		b.Write("x.toml", c[0])
		status, _, stderr := b.Try(t.Context(), "run", "x.toml")
		if status != 2 || !strings.Contains(stderr, c[1]) || len(stderr) > 2000 {
			t.Errorf("%.200q: exit status %d, want 2 and %q in:\n%.2000s", c[0], status, c[1], stderr)
		}
	}
	if _, err := os.Stat("results"); err == nil {
		t.Error("a refused run made the output folder")
	}
}

func TestAllProblemsAreReportedTogether(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", "method = 'toy.ladder'\n[params]\nx = {from = 0, to = 1, step = 0}\nnode = [8, 16]\n\n[timing]\nmode = 'carfeul'\n")
	const want = `x.toml:3:1: x: step is 0, so the range would never end
    3 | x = {from = 0, to = 1, step = 0}
      | ^
x.toml:4:1: toy.ladder has no parameter "node"; did you mean "nodes"?
    4 | node = [8, 16]
      | ^^^^
x.toml:7:1: mode cannot be "carfeul" (it is one of sweep, careful); did you mean "careful"?
    7 | mode = 'carfeul'
      | ^^^^
`
	if got := b.Run(2, "plan", "x.toml"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestLimitsOnPointsAndDataFiles(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", exact+"x = {from=0, to=1, count=2e9}")
	b.Has(b.Run(0, "plan", "x.toml", "--max-points", "1e10"), "2000000000 points")

	b.Write("huge.csv", "x\n")
	if err := os.Truncate("huge.csv", 2<<30+1); err != nil {
		t.Skip("no sparse files here:", err)
	}
	b.Write("x.toml", exact+"[points]\nfile = 'huge.csv'")
	b.Has(b.Run(2, "plan", "x.toml"), "2 GiB")
}

// FuzzParse covers the key locator and every kind of range. What it accepts must
// also give its first and last points.
func FuzzParse(f *testing.F) {
	for _, c := range badFiles {
		if len(c[0]) < 500 {
			f.Add(c[0])
		}
	}
	f.Add("method = ['toy.ladder', 'toy.auto']\nzip = [['x', 'tol']]\n[params]\nx = {from=1, to=8, factor=2}\ntol = {from=1, to=2, count=4, scale='log'}\nnodes = {from=1, to=9, step=2}\n[reference]\nfinest = 'nodes'\n[convergence]\nover = 'nodes'")
	f.Add("method = 'faddeeva.auto'\n[sample]\nkind = 'latin'\ncount = 5\n[params]\nz = {abs = {from=1, to=2}, arg = 1}\n[reference]\nmethod = 'faddeeva.exact'")
	f.Add("method = 'toy.ladder'\n[params]\nnodes = 2\n[reference]\nfile = 'a'\ncolumns = {value = 'w'}\n[[check]]\nassert = \"\"\"abs_err < 1\"\"\"")
	opts := spec.Options{Methods: append(builtin.Methods(), clitest.Toys()...), MaxPoints: 1e4}
	opts.ReadFile = func(string) ([]byte, error) { return []byte("x,nodes,w\n1,2,3\n0.5,2,\n"), nil }
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(strings.ToLower(text), "external") {
			t.Skip("it would read the files that it names")
		}
		exp, err := spec.Parse("x.toml", "", []byte(text), opts)
		if err != nil {
			if err.Error() == "" {
				t.Fatal("an empty message")
			}
			return
		}
		for _, part := range exp.Plan().Parts {
			at := sweep.Spans{{Start: 0, N: 1}, {Start: part.Len() - 1, N: 1}}
			if points, err := part.Fill(at, nil); err != nil || points.Rows != 2 {
				t.Fatalf("accepted, but then: %v", err)
			}
		}
	})
}
