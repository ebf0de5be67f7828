package study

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
