// Package compare finds what changed between two results of one experiment.
package compare

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/runexp/runexp/internal/result"
)

// Options are the sizes below which a change is noise.
type Options struct {
	Threshold float64 // of a time, as a share of the old one
	Growth    float64 // of an error, as a share of the old one
	Rounding  float64 // of an error, as a share of the value
}

// Defaults are the options of the command.
var Defaults = Options{Threshold: 0.15, Growth: 0.1, Rounding: 1e-14}

// Finding is one kind of change in one result.
type Finding struct {
	What       string
	Regression bool
	Count      int
	Examples   []Example // the worst few
}

// Example is one changed row.
type Example struct {
	Where, Old, New string
	size            float64
}

// maxExamples keeps a wholesale change readable.
const maxExamples = 10

// Result is the comparison of one pair of tables.
type Result struct {
	Name     string
	Matched  int
	Findings []*Finding
	Times    []MethodTime
	// Unjudged says why the times cannot fail the comparison, if they cannot.
	Unjudged string

	tested   int // rows whose samples can be compared
	suspects []suspect
}

// Regressed reports whether anything got worse.
func (r *Result) Regressed() bool {
	return slices.ContainsFunc(r.Findings, func(f *Finding) bool { return f.Regression })
}

// add counts a change. describe is called only if it is among the largest.
func (r *Result) add(what string, regression bool, size float64, describe func() Example) {
	i := slices.IndexFunc(r.Findings, func(f *Finding) bool { return f.What == what })
	if i < 0 {
		i, r.Findings = len(r.Findings), append(r.Findings, &Finding{What: what, Regression: regression})
	}
	f := r.Findings[i]
	f.Count++
	at := len(f.Examples)
	for at > 0 && size > f.Examples[at-1].size {
		at--
	}
	if at < maxExamples && describe != nil {
		e := describe()
		e.size = size
		f.Examples = slices.Insert(f.Examples, at, e)[:min(len(f.Examples)+1, maxExamples)]
	}
}

// Paths compares two files, the tables of the same names in two folders, or a
// file with its namesake in a folder.
func Paths(oldPath, newPath string, opts Options) ([]*Result, error) {
	olds, oldIsDir, oldErr := tables(oldPath)
	news, newIsDir, newErr := tables(newPath)
	if err := errors.Join(oldErr, newErr); err != nil {
		return nil, err
	}
	var results []*Result
	alone := func(path, what string, regression bool) {
		if oldIsDir && newIsDir {
			r := &Result{Name: result.PlaceOf(path).Name}
			r.add(what, regression, 0, nil)
			results = append(results, r)
		}
	}
	matched := 0
	for _, old := range olds {
		i := slices.IndexFunc(news, func(n string) bool { return !oldIsDir && !newIsDir || filepath.Base(n) == filepath.Base(old) })
		if i < 0 {
			alone(old, "result gone", true)
			continue
		}
		r, err := files(old, news[i], opts)
		if err != nil {
			return nil, err
		}
		results, matched, news = append(results, r), matched+r.Matched, slices.Delete(news, i, i+1)
	}
	for _, path := range news {
		alone(path, "new result", false)
	}
	if matched == 0 {
		return nil, fmt.Errorf("%s and %s have nothing in common: no row has the same method and parameters in both", oldPath, newPath)
	}
	judgeTimes(results)
	return results, nil
}

func tables(path string) (paths []string, isDir bool, err error) {
	info, err := os.Stat(path)
	if err != nil || !info.IsDir() {
		return []string{path}, false, err
	}
	if paths, err = result.Whole(path); paths == nil && err == nil {
		err = fmt.Errorf("the folder %s has no result", path)
	}
	return paths, true, err
}

func files(oldPath, newPath string, opts Options) (*Result, error) {
	p, err := load(oldPath, newPath)
	if err != nil {
		return nil, err
	}
	if p.old.Table == "convergence" || p.new.Table == "convergence" {
		return nil, errors.New("give compare the results themselves; it reads the convergence tables beside them")
	}
	r := &Result{Name: p.new.Name}
	couples := p.join(r)
	r.Matched = len(couples)
	p.accuracy(r, couples, opts)
	p.times(r, couples, opts)
	if p.old.Convergence == nil || p.new.Convergence == nil {
		return r, nil
	}
	// A result that was copied without its convergence table is still worth comparing.
	series, err := load(result.ConvergencePath(oldPath), result.ConvergencePath(newPath))
	if errors.Is(err, os.ErrNotExist) {
		r.add("orders not compared, for lack of a convergence table", false, 0, nil)
	} else if err != nil {
		return nil, err
	} else {
		series.orders(r)
	}
	return r, nil
}
