// Package spec reads an experiment file, with the data files that it names, into a
// validated [Experiment]. Whatever is wrong is reported together, before any work.
package spec

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/textfile"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/internal/userfile"
	"github.com/runexp/runexp/methods"
)

const defaultMaxPoints = 1e9

// Options are the settings that do not come from the file.
type Options struct {
	// Methods are those that the file may name.
	Methods []*methods.Method
	// Set holds overrides such as "nodes=81" or "timing.mode=careful".
	Set []string
	// MaxPoints replaces the limit of 1e9 points.
	MaxPoints int64
	// ReadFile, if set, supplies each data file by its path in the experiment.
	ReadFile func(path string) ([]byte, error)
}

// Experiment is a valid experiment, ready for the runner.
type Experiment struct{ plan *plan.Plan }

// Name is the stem of the result's file name.
func (e *Experiment) Name() string { return e.plan.Name }

// Plan is for runexp's own packages. Its type is internal and may change.
func (e *Experiment) Plan() *plan.Plan { return e.plan }

// Load reads the experiment file at path.
func Load(path string, opts Options) (*Experiment, error) {
	data, err := userfile.Experiment(path)
	if err != nil {
		return nil, err
	}
	folder, err := filepath.Abs(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	return Parse(path, folder, data, opts)
}

// Parse reads an experiment from data. file names it in messages and gives the
// default name; its paths are relative to folder, where its programs run too.
func Parse(file, folder string, data []byte, opts Options) (*Experiment, error) {
	known, err := registry.New(opts.Methods...)
	if err != nil {
		return nil, err
	}
	if len(data) > userfile.MaxExperiment {
		return nil, fmt.Errorf("%s: an experiment file is limited to 4 MiB", file)
	}
	text, guessed, err := textfile.Decode(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	doc, err := tomldoc.Parse(file, text)
	if err != nil && guessed {
		return nil, fmt.Errorf("%w\n%s is not UTF-8 and was read as Windows-1252, which may be the cause; save it as UTF-8", err, file)
	} else if err != nil {
		return nil, err
	}
	opts.MaxPoints = min(cmp.Or(opts.MaxPoints, defaultMaxPoints), sweep.MaxLen)
	l := &loader{doc: doc, root: doc.Root, opts: opts, known: known, Plan: &plan.Plan{Origin: study.Origin{
		Spec: text, SpecFile: filepath.Base(file), Folder: folder, Overrides: append([]string{}, opts.Set...),
		Hashes: map[string]string{}, Data: map[string][]byte{}, Meaning: map[string]string{},
	}}}
	if guessed {
		l.notef("%s is not UTF-8, so it was read as Windows-1252; save it as UTF-8 if its text looks wrong", file)
	}
	l.load()
	if err := doc.Err(); err != nil {
		return nil, err
	}
	return &Experiment{l.Plan}, nil
}

func stem(file string) string { return strings.TrimSuffix(file, filepath.Ext(file)) }
