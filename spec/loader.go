package spec

import (
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

// loader builds a Plan in stages. A stage reports its problems to doc and leaves
// something that the later ones can work with, so that they find theirs too.
type loader struct {
	*plan.Plan
	doc   *tomldoc.Document
	root  *tomldoc.Node
	opts  Options
	known registry.Registry

	externals []program
	methods   []*methods.Method
	ref       referenceTable
	// blind is set when a method or file could not be read, so that a name that seems
	// unknown or missing may not be; unsure, when a formula could not, so that one
	// that seems unused may not be.
	blind, unsure bool

	params   []*parameter
	derived  []*parameter // each after those that it uses
	byName   map[string]*parameter
	axes     int
	sampler  *sweep.Sampler
	used     map[string]bool // the parameters that some method or expression uses
	needed   map[string]bool // those on which the input of a listed method depends
	misspelt []string        // the parameters that unknown keys were probably meant to be
}

var topKeys = []string{
	"name", "description", "method", "where", "zip", "outputs", "params", "derived", "sample", "points",
	"reference", "check", "convergence", "timing", "plot", "external", "slurm",
}

func (l *loader) load() {
	l.byName, l.used = map[string]*parameter{}, map[string]bool{}
	l.override()
	l.checkTopKeys()
	l.readName()
	l.Description = l.root.Get("description").Text()
	l.readTiming()
	l.readSlurm()
	l.readMethods()
	l.readReference()
	if l.methods == nil {
		return
	}

	l.readParams()
	l.readDerived()
	l.readPoints()
	l.supplyFromReference()
	l.addDefaults()
	l.readZip()
	l.resolveDerived()
	l.typeDerived()
	l.resolveFormulas()
	l.chooseOutputs()
	l.useAnalysisNames()
	l.dropUnused()
	l.checkGiven()

	l.buildParts()
	l.buildColumns()
	l.readAnalysis()
	l.checkValues()
	if l.doc.Err() == nil {
		l.bindReference()
		l.scan()
		l.digest()
	}
}

func (l *loader) notef(format string, args ...any) {
	l.Notes = append(l.Notes, fmt.Sprintf(format, args...))
}

// override applies each --set. A bare name is a parameter unless it is a key of
// the file's top level.
func (l *loader) override() {
	for _, set := range l.opts.Set {
		key, value, ok := strings.Cut(set, "=")
		path := strings.Split(strings.TrimSpace(key), ".")
		if !ok || slices.Contains(path, "") {
			l.root.Errorf("--set %s: write NAME=VALUE, as in nodes=81", set)
			continue
		}
		if !slices.Contains(topKeys, strings.ToLower(path[0])) {
			path = append([]string{"params"}, path...)
		}
		if derived := l.root.Get("derived"); len(path) == 2 && strings.EqualFold(path[0], "params") && derived.IsTable() {
			derived.Remove(derived.Get(path[1]))
		}
		l.doc.Override(path, value, "--set "+set)
	}
}

func (l *loader) checkTopKeys() {
	// In TOML a key written below [params] belongs to it, which surprises everyone once.
	for _, table := range l.root.Fields {
		for _, key := range []string{"method", "where", "zip", "description"} {
			if strings.EqualFold(table.Key, "params") && table.Get(key) != nil {
				table.Get(key).Errorf("%s is not a parameter: move it to the top of the file, above the first [table]", key)
				if l.root.Get(key) == nil {
					l.root.Fields = append(l.root.Fields, table.Get(key))
				}
				table.Remove(table.Get(key))
			}
		}
	}
	l.blind = !l.root.Only("an experiment", topKeys...) && l.root.Get("params") == nil
}

func (l *loader) readName() {
	node := l.root.Get("name")
	if l.Name = stem(l.SpecFile); node != nil {
		l.Name = node.Text()
	} else {
		node = l.root
	}
	switch {
	case strings.ContainsAny(l.Name, `/\`) || l.Name == "..":
		node.Errorf("name %q holds a path, but it only names the result file; choose the folder with --out", l.Name)
	case strings.TrimSpace(l.Name) == "" || l.Name[0] == '.' || len(l.Name) > 180 || regexp.MustCompile(`[\x00-\x1f\x7f]`).MatchString(l.Name):
		node.Errorf("name %q cannot name a file: it must have 1 to 180 bytes, no leading dot and no control character", l.Name)
	case result.Reserved(l.Name):
		node.Errorf("name %q ends like the name of a shard or a convergence table; choose another", l.Name)
	}
}

// digest records what the rows depend on. Comments, layout, checks and plots are left out.
func (l *loader) digest() {
	h := sha256.New()
	for _, key := range []string{"method", "where", "zip", "outputs", "params", "derived", "sample", "points", "reference", "timing", "external"} {
		fmt.Fprint(h, key)
		l.root.Get(key).Digest(h)
	}
	_ = json.NewEncoder(h).Encode(l.Columns) // plain data, into a hash
	l.Meaning[study.MeansExperiment] = fmt.Sprintf("%x", h.Sum(nil))
	for path, sum := range l.Hashes {
		l.Meaning[study.MeansData+path] = sum
	}
	if l.ref.method == nil {
		return
	}
	h.Reset()
	fmt.Fprint(h, l.ref.method.Name)
	for _, part := range l.Parts {
		fmt.Fprint(h, part.Reference.Inputs, part.Reference.Outputs, part.Reference.Pinned.Describe(0, part.Reference.Pinned.Names))
	}
	l.Meaning[study.MeansReference] = fmt.Sprintf("%x", h.Sum(nil))
}
