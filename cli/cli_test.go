package cli_test

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"flag"
	"os"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/internal/needs"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/methods"
)

const ladder = `method = "toy.ladder"
[params]
x = [0, 1]
nodes = [1, 2, 4]
[reference]
expr = "x"
`

func read(b *clitest.Box, path string) string {
	data, err := os.ReadFile(path)
	if err != nil {
		b.Fatal(err)
	}
	return string(data)
}

func TestBadUsage(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", ladder)
	b.Write("sub/x.toml", ladder)
	for line, want := range map[string]string{
		"rnu":                      "run",
		"run":                      "usage: runexp run FILE...",
		"run x.toml --jobs 0":      "--jobs must be",
		"run x.toml --shard 0/2":   "K from 1",
		"run x.toml --shard 3":     "K/N",
		"run x.toml --set nodes":   "NAME=VALUE",
		"run x.toml --set node=3":  `--set node=3: toy.ladder has no parameter "node"`,
		"run x.toml --frobnicate":  "unknown flag",
		"run y.toml":               "there is no file",
		"run x.toml sub":           "both named",
		"run faddeeva-mpmth":       "did you mean",
		"methods toy.laddr":        `did you mean "toy.ladder"?`,
		"show x.toml":              "not a Parquet file",
		"show none.parquet":        "none.parquet",
		"compare x.toml x.toml":    "not a Parquet file",
		"reproduce x.toml":         "not a Parquet file",
		"compare . . --format=pdf": "--format",
	} {
		b.Has(b.Run(2, strings.Fields(line)...), want)
	}
}

func TestInformation(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", ladder)
	b.Has(b.Run(0, "--version"), "runexp ")
	b.Has(b.Run(0, "run", "--help"), "Examples:", "faddeeva-")
	b.Has(b.Run(0, "completion", "bash"), "__start_runexp")
	b.Has(b.Run(0, "__complete", "init", ""), "toy.ladder")
	b.Has(b.Run(0, "methods", "toy"), "toy.auto", "toy.list")
	b.Has(b.Run(0, "methods", "TOY.LADDER"), "nodes", ">= 1; at most 1000")
	b.Has(b.Run(0, "plan", "x.toml"), "x: 6 points", "columns: point, method, x, nodes, value, value_ref, abs_err, rel_err, est_err, evals, time_ns, status, message")
	var list []struct{ Name string }
	if err := json.Unmarshal([]byte(b.Run(0, "methods", "--json")), &list); err != nil || list[len(list)-1].Name != "toy.list" {
		t.Errorf("methods --json: %v", err)
	}
	if _, err := os.Stat("results"); err == nil {
		t.Error("plan wrote something")
	}
}

func TestABadDeclarationIsRefused(t *testing.T) {
	twice := clitest.Toys()[0]
	clitest.New(t, twice, twice).Run(2, "methods")
	b := clitest.New(t, clitest.Method("m", nil, methods.Param{Name: "n", Type: methods.Int, Default: 0.5}))
	b.Has(b.Run(2, "methods"), "the default of n")
}

func TestChecks(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", ladder+`
[[check]]
name = "holds <&>"
assert = "abs_err == 1/nodes"
[[check]]
name = "fails"
assert = "abs_err > 0.3"
[[check]]
name = "selects nothing"
where = "nodes > 4"
assert = "x >= 0"
[[check]]
name = "meets a null"
assert = "!(rel_err > 5)"
[[check]]
name = "meets NaN"
assert = "!(x/x > 5)"
`)
	status, stdout, stderr := b.Try(t.Context(), "run", "x.toml", "--junit", "out/junit.xml", "--quiet")
	if status != 1 || stderr != "" {
		t.Errorf("exit status %d, standard error %q", status, stderr)
	}
	b.Has(stdout, "1 of 5 checks passed", "fails on 2 of 6 rows; first at point = 2", "nodes = 4, abs_err = 0.25", "no row is selected by nodes > 4", "null or NaN")
	var report struct {
		Suite struct {
			Failures int `xml:"failures,attr"`
			Cases    []struct {
				Name string `xml:"name,attr"`
			} `xml:"testcase"`
		} `xml:"testsuite"`
	}
	if err := xml.Unmarshal([]byte(read(b, "out/junit.xml")), &report); err != nil || report.Suite.Failures != 4 || report.Suite.Cases[1].Name != "holds <&>" {
		t.Errorf("JUnit: %+v, %v", report, err)
	}
}

func TestAFailedWriteIsExitStatus1(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("x.toml", ladder)
	b.Has(b.Run(1, "run", "x.toml", "--out", "x.toml/results"), "x.toml")
}

func TestShowKeepsTextAsText(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	const label = "=1+1, \"a|b\"\n<b>_50%"
	b.Write("p.csv", "x,label\n1,\""+strings.ReplaceAll(label, `"`, `""`)+"\"\n-2,plain\n")
	text := "method = 'toy.exact'\n[points]\nfile = 'p.csv'\n"
	b.Study(0, text)
	show := func(args ...string) string {
		return b.Run(0, append([]string{"show", "results/x.parquet", "--columns", "label,x"}, args...)...)
	}
	if records, err := csv.NewReader(strings.NewReader(show("--format", "csv"))).ReadAll(); err != nil || records[1][0] != "'"+label || records[2][1] != "-2" {
		t.Errorf("CSV: %q, %v", records, err)
	}
	var rows []map[string]any
	if err := json.Unmarshal([]byte(show("--format", "json")), &rows); err != nil || rows[0]["label"] != label || rows[1]["x"] != -2.0 {
		t.Errorf("JSON: %v, %v", rows, err)
	}
	b.Has(show("--format", "markdown"), `| =1+1, "a\|b"\\n&lt;b&gt;\_50% | 1 |`)
	b.Has(show("--format", "latex"), `=1+1, "a\textbar{}b"\textbackslash{}n\textless{}b\textgreater{}\_50\% & 1 \\`)
	if got := show("--where", "x < 0"); got != "label  x\nplain  -2\n" {
		t.Errorf("table: %q", got)
	}
	if got := b.Run(0, "show", "results/x.parquet", "--spec"); got != text {
		t.Errorf("--spec gives %q", got)
	}
	b.Study(0, "description = \"\\u001b[2J\"\n"+text)
	b.Has(b.Run(0, "show", "results/x.parquet"), `\x1b[2J`)
}

func TestReproduce(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("p.csv", "x\n1\n2\n")
	b.Study(0, "method = 'toy.auto'\n[points]\nfile = 'p.csv'\n[timing]\nmode = 'careful'\npatience = 0\nsample_time = '1us'", "--set", "tol=2")
	b.Has(b.Run(0, "reproduce", "results/x.parquet"), "all 2 rows match to the last bit")
	b.Write("p.csv", "x\n7\n")
	b.Has(b.Run(0, "reproduce", "results/x.parquet"), "p.csv has changed", "all 2 rows match")

	b.Methods[2].Point = b.Methods[0].Point
	b.Has(b.Run(1, "reproduce", "results/x.parquet"), "NOT reproduced: 2 of 2 rows", "stored value = 3, now value = 1")
}

func TestReproduceRunsAProgramOnlyIfAllowed(t *testing.T) {
	sh := needs.Program(t, "sh")
	b := clitest.New(t)
	b.Study(0, "method = 'p'\n[params]\nn = 3\n[external.p]\nmode = 'once'\ncommand = ['"+sh+`', '-c', 'touch ran; echo $0', '{n}']
pattern = '(?P<value>\d+)'
params = {n = "int"}
outputs = {value = "int"}`)
	if err := os.Remove("ran"); err != nil {
		t.Fatal(err)
	}
	b.Has(b.Run(2, "reproduce", "results/x.parquet"), "--allow-external", "touch ran")
	b.Has(b.Run(0, "plan", "x.toml"), "p runs a program", "touch ran")
	if _, err := os.Stat("ran"); err == nil {
		t.Fatal("the program ran")
	}
	b.Has(b.Run(0, "reproduce", "results/x.parquet", "--allow-external"), "reproduced")
}

func TestProvenance(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("p.csv", "x\n1\n")
	b.Study(0, "method = 'toy.auto'\n[points]\nfile = 'p.csv'", "--set", "tol=2", "--jobs", "3")
	r, err := result.Open("results/x.parquet")
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	if r.Hashes["p.csv"] != "daff832f802000e645771a60983c76c963f6ee602a6230e45237bd360e91cc1a" || r.Overrides[0] != "tol=2" || r.Jobs != 3 || r.Timing != "sweep" ||
		r.Build == "" || r.CPU == "" || r.Vector == "" || !strings.HasPrefix(r.GoVersion, "go") || !strings.HasSuffix(r.Start, "Z") {
		t.Errorf("%+v", r.Meta)
	}
}

func TestADamagedResultIsRefusedOrReadRight(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Study(0, ladder)
	args := []string{"show", "results/x.parquet", "--format", "csv", "--columns", "point,x,nodes,value,status"}
	good, want := read(b, "results/x.parquet"), b.Run(0, args...)
	for i := 0; i < len(good); i += *stride {
		b.Write("results/x.parquet", good[:i]+"\xfe\xff\xff\xff\x0f"[:min(5, len(good)-i)]+good[min(i+5, len(good)):])
		if status, stdout, stderr := b.Try(t.Context(), args...); status != 2 && (status != 0 || stdout != want) {
			t.Fatalf("damage at byte %d: exit status %d\n%s%s", i, status, stdout, stderr)
		}
	}
}

var stride = flag.Int("stride", 11, "the bytes between the places that a test damages")
