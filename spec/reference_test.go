package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
)

func TestReferenceKinds(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	const head = "method = 'toy.ladder'\n[params]\nx = [0, 2]\nnodes = [1, 4, 2]\n[reference]\n"
	b.Write("r.csv", "x,W\n2.0,2\n0,0\n9,9\n")
	for _, reference := range []string{
		"method = 'toy.exact'", "method = 'toy.auto'\nparams = {tol = 0}", "expr = 'x'", "expr = {value = 'sqrt(x^2)'}",
		"file = 'r.csv'\ncolumns = {value = 'w'}",
	} {
		f := b.Study(0, head+reference)
		b.Column(f, "value_ref", "0 0 0 2 2 2")
		b.Column(f, "abs_err", "1 0.25 0.5 1 0.25 0.5")
		b.Column(f, "rel_err", "_ _ _ 0.5 0.125 0.25")
	}
	b.Column(b.Study(0, head+"finest = 'nodes'"), "abs_err", "0.75 0 0.25 0.75 0 0.25")
	b.Column(b.Study(0, "where = 'nodes < 4'\n"+head+"finest = 'nodes'"), "abs_err", "0.5 0 0.5 0")
	b.Column(b.Study(0, "method = 'toy.auto'\n[params]\nx = 0\ntol = [1, 0.25]\n[reference]\nfinest = 'tol'"), "abs_err", "0.75 0")
	b.Column(b.Study(0, ladder+"k = [0, 2]\n[derived]\nnodes = '2^k'\n[reference]\nfinest = 'k'"), "abs_err", "0.75 0")
}

func TestAReferenceMethodDoesNotInheritASweptTolerance(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	f := b.Study(0, "method = 'toy.auto'\n[params]\nx = 0\ntol = [1, 2]\n[reference]\nmethod = 'toy.auto'")
	b.Column(f, "value_ref", "0.5 0.5")
}

func TestAFailedReferenceFailsTheRowAndKeepsItsValue(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	f := b.Study(1, valid+"nodes = [0, 1]\n[reference]\nmethod = 'toy.ladder'")
	b.Column(f, "status", "error ok")
	b.Column(f, "value", "1 1")
	b.Has(f.Column("message").Text(0), "the reference toy.ladder failed: nodes is 0")
}

func TestReferenceFileSuppliesParameters(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("r.csv", "x,nodes,value,source\n1,1,2,a\n2,2,2,b\n3,1,4,c\n")
	const reference = "[reference]\nfile = 'r.csv'"
	b.Column(b.Study(0, "method = 'toy.ladder'\n"+reference), "abs_err", "0 0.5 0")
	b.Column(b.Study(0, "method = 'toy.ladder'\n[params]\nnodes = 1\n"+reference), "x", "1 3")
}

func TestJoinToleratesRoundingAndNothingElse(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("r.csv", "x,value\n0.30000000000000004,1\n0.333333,2\n0,3\n0.1,4\n7,5\n7.0,6\n1e-20,7\n")
	study := func(x string) string { return exact + "x = " + x + "\n[reference]\nfile = 'r.csv'" }
	b.Column(b.Study(0, study(`[0.3, "1/3", "sin(pi)", 1e-20, 0]`)), "value_ref", "1 2 3 7 3")
	b.Write("x.toml", study("[0.13, 7, 0.33334]"))
	b.Has(b.Run(2, "run", "x.toml"), "no row for the point x = 0.13", "2 rows for the point x = 7: r.csv:6 and r.csv:7", "x = 0.33334")
}

func TestJoinOfAComplexGridPrintedToSixDigits(t *testing.T) {
	b := clitest.New(t)
	var file, want strings.Builder
	file.WriteString("z_re,z_im,value\n")
	for i := range 30 {
		for j := range 30 {
			fmt.Fprintf(&file, "%.6g,%.6g,%d\n", float64(i)/29, 100*float64(j)/29, 30*i+j)
			fmt.Fprint(&want, " ", 30*i+j)
		}
	}
	b.Write("r.csv", file.String())
	f := b.Study(0, "method = 'faddeeva.auto'\n[params]\nz = {re = {from=0, to=1, count=30}, im = {from=0, to=100, count=30}}\n[reference]\nfile = 'r.csv'")
	b.Column(f, "value_ref", want.String()[1:])
}

func TestListsPairWithTheNearestItem(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Write("r.csv", "nodes,value\n1,\n3,2.25\n3,1\n2,1\n2,5\n")
	f := b.Study(0, "method = 'toy.list'\n[params]\nx = 1\n[reference]\nfile = 'r.csv'")
	b.Column(f, "point", "0 1 1 2")
	b.Column(f, "item", "_ 0 1 0")
	b.Column(f, "abs_err", "_ 0 0.25 0")
	b.Column(f, "status", "ok ok ok inaccurate")
}
