// Package clitest runs the command line in a temporary folder, for tests.
package clitest

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/methods"
)

// Box is the working directory of one test.
type Box struct {
	testing.TB
	Dir     string
	Methods []*methods.Method // beside the built-in ones
}

// New changes to an empty folder for the rest of the test.
func New(t testing.TB, extra ...*methods.Method) *Box {
	b := &Box{t, t.TempDir(), extra}
	t.Chdir(b.Dir)
	return b
}

// Write makes a file.
func (b *Box) Write(name, text string) {
	b.Helper()
	if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
		b.Fatal(err)
	}
	if err := os.WriteFile(name, []byte(text), 0o666); err != nil {
		b.Fatal(err)
	}
}

// Try runs a command and returns its exit status and both its outputs.
func (b *Box) Try(ctx context.Context, args ...string) (status int, stdout, stderr string) {
	var out, errOut strings.Builder
	status = cli.Run(ctx, &out, &errOut, args, b.Methods...)
	return status, out.String(), errOut.String()
}

// Run runs a command that must exit with status, and returns all that it printed.
func (b *Box) Run(status int, args ...string) string {
	b.Helper()
	got, stdout, stderr := b.Try(b.Context(), args...)
	if got != status {
		b.Fatalf("runexp %s: exit status %d, want %d\n%s%s", strings.Join(args, " "), got, status, stdout, stderr)
	}
	return stdout + stderr
}

// Study runs text as the experiment x.toml, and returns its table.
func (b *Box) Study(status int, text string, flags ...string) *frame.Frame {
	b.Helper()
	b.Write("x.toml", text)
	b.Run(status, append([]string{"run", "x.toml"}, flags...)...)
	return b.Table("results/x.parquet")
}

// Table reads a result.
func (b *Box) Table(path string) *frame.Frame {
	b.Helper()
	r, err := result.Open(path)
	if err != nil {
		b.Fatal(err)
	}
	defer r.Close()
	f, err := r.ReadAll(nil)
	if err != nil {
		b.Fatal(err)
	}
	return f
}

// Has checks that text holds each of parts.
func (b *Box) Has(text string, parts ...string) {
	b.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			b.Errorf("no %q in:\n%s", part, text)
		}
	}
}

// Column checks a column against its values written with spaces between, and _ for null.
func (b *Box) Column(f *frame.Frame, name, want string) {
	b.Helper()
	c := f.Column(name)
	if c == nil {
		b.Fatalf("no column %s among %v", name, f.Names)
	}
	cells := make([]string, f.Rows)
	for i := range cells {
		if cells[i] = frame.Format(c.Value(i)); c.IsNull(i) {
			cells[i] = "_"
		}
	}
	if got := strings.Join(cells, " "); got != want {
		b.Errorf("%s is\n  %s, want\n  %s", name, got, want)
	}
}

// Same checks that got has all of want's columns, with the same values, timings aside.
func (b *Box) Same(got, want *frame.Frame) {
	b.Helper()
	if got.Rows != want.Rows {
		b.Fatalf("%d rows, want %d", got.Rows, want.Rows)
	}
	names := slices.DeleteFunc(slices.Clone(want.Names), func(n string) bool { return strings.HasPrefix(n, "time_") })
	gotColumns, wantColumns := got.Select(names), want.Select(names)
	var x, y []byte
	for i := range want.Rows {
		if x, y = frame.AppendKey(x[:0], gotColumns, i), frame.AppendKey(y[:0], wantColumns, i); string(x) != string(y) {
			b.Fatalf("row %d is\n  %s, want\n  %s", i, got.Describe(i, names), want.Describe(i, names))
		}
	}
}
