package cli

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/experiments"
	"github.com/runexp/runexp/internal/compare"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/userfile"
	"github.com/runexp/runexp/spec"
)

type reproduceFlags struct {
	runFlags
	allowExternal bool
	tolerance     float64
}

func (a *app) reproduceCommand() *cobra.Command {
	var f reproduceFlags
	cmd := &cobra.Command{
		Use:   "reproduce RESULT",
		Short: "Run a result's stored experiment again, and say whether the values match",
		Long: `Reproduce runs the experiment that is stored in RESULT, into a temporary folder,
and compares every parameter, output, reference and status. It exits with 1 if
they differ by more than the tolerance. RESULT is not changed.`,
		Example: "  runexp reproduce results/study.parquet",
		Args:    argCount(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := f.checkJobs(cmd); err != nil {
				return err
			}
			stored, err := result.Open(args[0])
			if err != nil {
				return err
			}
			defer stored.Close()
			exp, err := a.restore(stored, f.allowExternal)
			if err != nil {
				return err
			}
			return a.reproduce(cmd.Context(), stored, exp, &f)
		},
	}
	f.addJobs(cmd)
	cmd.Flags().BoolVar(&f.allowExternal, "allow-external", false, "let the stored experiment run the programs that it names")
	cmd.Flags().Float64Var(&f.tolerance, "tolerance", 1e-12, "the relative difference that still counts as rounding")
	return cmd
}

// restore rebuilds the experiment that made a result.
func (a *app) restore(stored *result.Reader, allowExternal bool) (*spec.Experiment, error) {
	if stored.Table == "convergence" {
		return nil, errors.New(stored.Path + " is a convergence table; give the result that it goes with")
	}
	// Values are the same in either timing mode, and sweep mode is much quicker.
	opts := spec.Options{Methods: a.methods, Set: append(slices.Clip(stored.Overrides), "timing.mode=sweep"), MaxPoints: math.MaxInt64}
	opts.ReadFile = func(path string) ([]byte, error) { return a.storedData(stored, path) }
	exp, err := spec.Parse(stored.SpecFile, stored.Folder, []byte(stored.Spec), opts)
	if err != nil {
		return nil, fmt.Errorf("the experiment in %s cannot be run here:\n%w", stored.Path, err)
	}
	var commands []string
	for _, p := range exp.Plan().Programs {
		commands = append(commands, fmt.Sprintf("  %s: %q", p.Name, p.Command))
	}
	if commands != nil && !allowExternal {
		return nil, fmt.Errorf("%s would run these programs, in %s; if you trust them, add --allow-external\n%s", stored.Path, stored.Folder, strings.Join(commands, "\n"))
	}
	return exp, nil
}

// storedData returns a data file as it was: from its place, or else from the result.
func (a *app) storedData(stored *result.Reader, path string) (data []byte, err error) {
	if stored.Folder == "" {
		data, err = experiments.Files.ReadFile(path)
	} else {
		data, err = userfile.Data(stored.Folder, path)
	}
	if err == nil && fmt.Sprintf("%x", sha256.Sum256(data)) != stored.Hashes[path] {
		err = fmt.Errorf("%s has changed since the result was made", path)
	}
	if kept, ok := stored.Data[path]; ok && err != nil {
		a.notice(err.Error() + "; using the copy that is stored in the result")
		return kept, nil
	}
	return data, err
}

func (a *app) reproduce(ctx context.Context, stored *result.Reader, exp *spec.Experiment, f *reproduceFlags) (err error) {
	if f.Out, err = os.MkdirTemp("", "runexp-"); err != nil {
		return failed(err)
	}
	defer func() { _ = os.RemoveAll(f.Out) }()
	f.Shard, f.Shards = stored.Shard.Index, stored.Shard.Count
	path, err := a.execute(ctx, exp, &f.runFlags)
	if err != nil {
		return failed(err)
	}
	again, err := result.Open(path)
	if err != nil {
		return failed(err)
	}
	defer again.Close()
	same, err := compare.Same(stored, again)
	if err != nil {
		return err
	}
	changed := slices.DeleteFunc(study.Changed(stored.Meaning, again.Meaning), func(what string) bool { return what == study.MeansExperiment })
	if stored.Vector != again.Vector {
		changed = append(changed, "the processor's vector path")
	}
	if changed != nil {
		a.notice("since the result was made, " + strings.Join(changed, " and ") + " changed")
	}
	line := fmt.Sprintf("reproduced: all %s match to the last bit", render.Count(same.Rows, "row"))
	switch {
	case !(same.Largest <= f.tolerance):
		line, err = fmt.Sprintf("NOT reproduced: %d of %d rows differ; most %s", same.Different, same.Rows, same.Worst), errReported
	case same.Different > 0:
		line = fmt.Sprintf("reproduced: all %s match, %d of them only to rounding (%.2g at most)", render.Count(same.Rows, "row"), same.Different, same.Largest)
	}
	fmt.Fprintln(a.stdout, render.Terminal(stored.Name+": "+line))
	return err
}
