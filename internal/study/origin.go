package study

import (
	"maps"
	"slices"
)

// Origin is where an experiment came from: enough to run it again.
type Origin struct {
	Spec      string            `json:"spec"`      // the experiment file's whole text
	SpecFile  string            `json:"spec_file"` // its name, within Folder
	Folder    string            `json:"folder"`    // absolute; empty for a built-in experiment
	Overrides []string          `json:"overrides"` // each --set
	Hashes    map[string]string `json:"hashes"`    // SHA-256 of each data file, by the path in Spec
	Data      map[string][]byte `json:"data"`      // the small data files themselves

	// Meaning holds a digest of each thing that the values depend on, by its
	// description. Results of equal Meaning may be mixed.
	Meaning map[string]string `json:"meaning"`
}

// The keys of Origin.Meaning. Those that end in a space are followed by a name.
const (
	MeansExperiment = "the experiment"
	MeansReference  = "the reference"
	MeansData       = "the data file "
	MeansProgram    = "the program "
	MeansBuild      = "the build of runexp"
)

// Changed lists, in order, the keys at which two Meanings differ.
func Changed(a, b map[string]string) []string {
	keys := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(keys)
	var changed []string
	for _, key := range slices.Compact(keys) {
		// The reference is part of the experiment; only --reuse tells them apart.
		if a[key] != b[key] && key != MeansReference {
			changed = append(changed, key)
		}
	}
	return changed
}
