package report

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// An input is the files of one section: a table, or shards of one run.
type input struct {
	paths []string
	meta  *result.Meta // of the first
}

// find reads the metadata of every result that the arguments name, so that bad
// input is told all at once and before any work.
func find(args []string) ([]*input, error) {
	var inputs []*input
	var errs []error
	seen := map[string]bool{}
	for _, arg := range args {
		paths, err := expand(arg)
		errs = append(errs, err)
		for _, path := range paths {
			full, _ := filepath.Abs(path) // at worst a result is shown twice
			if seen[full] && full != "" {
				continue
			}
			seen[full] = true
			r, err := result.Open(path)
			if errs = append(errs, err); err != nil {
				continue
			}
			r.Close()
			if r.Table == "convergence" {
				errs = append(errs, fmt.Errorf("%s is a convergence table; name the result that it was made from", path))
			}
			r.Data = nil // may be large, and is not shown
			inputs = join(inputs, path, r.Meta)
		}
	}
	all := slices.Clone(inputs)
	return slices.DeleteFunc(inputs, func(in *input) bool { return slices.ContainsFunc(all, in.mergedInto) }), errors.Join(errs...)
}

// expand lists a folder's results. A convergence table stands for its result,
// since a shell's *.parquet names both.
func expand(arg string) (paths []string, err error) {
	if info, err := os.Stat(arg); err != nil || !info.IsDir() {
		if stem, ok := strings.CutSuffix(arg, result.ConvergencePath("")); ok && err == nil {
			if _, err := os.Stat(stem + ".parquet"); err == nil {
				arg = stem + ".parquet"
			}
		}
		return []string{arg}, nil // opening it will say what is wrong
	}
	places, err := result.List(arg)
	if err == nil && places == nil {
		err = fmt.Errorf("%s holds no results; runexp run writes them", arg)
	}
	for _, p := range places {
		paths = append(paths, p.Path())
	}
	return paths, err
}

// join adds a table to the other shards of its run, or else as an input of its own.
func join(inputs []*input, path string, m *result.Meta) []*input {
	for _, in := range inputs {
		first := in.meta
		if m.Shard.Count > 0 && m.Shard.Count == first.Shard.Count && m.Name == first.Name && filepath.Dir(path) == filepath.Dir(in.paths[0]) &&
			study.Changed(m.Meaning, first.Meaning) == nil && slices.EqualFunc(m.Columns, first.Columns, sameColumn) {
			in.paths = append(in.paths, path)
			return inputs
		}
	}
	return append(inputs, &input{[]string{path}, m})
}

func sameColumn(a, b study.Column) bool { return a.Name == b.Name && a.Kind == b.Kind }

// mergedInto reports whether in is shards that whole already holds.
func (in *input) mergedInto(whole *input) bool {
	m := in.meta
	return m.Shard.Count > 0 && m.Name == whole.meta.Name && len(whole.meta.Merged) == m.Shard.Count &&
		slices.Contains(whole.meta.Merged, result.Merged{Host: m.Host, CPU: m.CPU, Start: m.Start})
}

// open returns the tables that it could open, which the caller closes.
func (in *input) open() (src gather.Source, err error) {
	for _, path := range in.paths {
		r, err := result.Open(path)
		if err != nil {
			return src, err
		}
		src = append(src, r)
	}
	return src, nil
}
