package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/slurm"
	"github.com/runexp/runexp/runner"
	"github.com/runexp/runexp/spec"
)

// maxJobs keeps a slip of the finger from starting a million workers.
const maxJobs = 4096

type runFlags struct {
	loadFlags
	runner.Options
	slurm        slurmFlags
	shard, junit string
	quiet        bool
}

func (a *app) runCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run FILE...",
		Short: "Run experiment files, folders of them, or built-in experiments",
		Long: `Run evaluates each experiment, writes DIR/NAME.parquet and prints a summary. The
earlier table moves to DIR/history/NAME/. After an interruption, the same command
goes on from where it stopped.

"experiments" runs all the built-in ones, which are:
  ` + strings.Join(builtinNames(), "\n  "),
		Example: `  runexp run study.toml
  runexp run study.toml --set nodes=81 --out /scratch/results
  runexp run study.toml --set 'nodes={from=8, to=4096, factor=2}' --reuse
  runexp run study.toml --shard 2/8
  runexp run study.toml --executor slurm --shards 64 --time 2h`,
		Args: argCount(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if f.slurm.task > 0 {
				return a.runTask(cmd.Context(), args[0], f.slurm.task)
			}
			if err := f.validate(cmd); err != nil {
				return err
			}
			list, err := a.load(args, f.loadFlags)
			if err == nil && f.slurm.chosen() {
				err = slurm.Available()
			}
			if err != nil {
				return err
			}
			return a.runAll(cmd.Context(), list, &f)
		},
	}
	f.add(cmd)
	f.addJobs(cmd)
	f.slurm.add(cmd)
	flags := cmd.Flags()
	flags.StringVar(&f.Out, "out", "results", "write into `DIR`")
	flags.BoolVar(&f.FailFast, "fail-fast", false, "stop at the first failed point or experiment")
	flags.BoolVar(&f.Fresh, "fresh", false, "discard the progress of an unfinished run")
	flags.BoolVar(&f.Reuse, "reuse", false, "take matching rows from the last result, and compute only the rest")
	flags.StringVar(&f.shard, "shard", "", "run only part `K/N` of the points, K from 1; runexp merge joins the parts")
	flags.StringVar(&f.junit, "junit", "", "write the checks to `FILE` as JUnit XML")
	flags.BoolVarP(&f.quiet, "quiet", "q", false, "print no progress, and a summary only of what fails")
	return cmd
}

func (f *runFlags) addJobs(cmd *cobra.Command) {
	cmd.Flags().IntVarP(&f.Jobs, "jobs", "j", 0, "evaluate `N` points at once (default: one for each processor)")
}

func (f *runFlags) checkJobs(cmd *cobra.Command) error {
	if cmd.Flags().Changed("jobs") && (f.Jobs < 1 || f.Jobs > maxJobs) {
		return fmt.Errorf("--jobs must be from 1 to %d", maxJobs)
	}
	return nil
}

func (f *runFlags) validate(cmd *cobra.Command) error {
	if err := f.checkJobs(cmd); err != nil {
		return err
	}
	if err := f.slurm.validate(cmd); err != nil {
		return err
	}
	if f.Out == "" {
		return errors.New("--out must name a folder")
	}
	if !cmd.Flags().Changed("shard") {
		return nil
	}
	k, n, _ := strings.Cut(f.shard, "/")
	f.Shard, _ = strconv.Atoi(k)
	f.Shards, _ = strconv.Atoi(n)
	if f.Shard < 1 || f.Shard > f.Shards || f.Shards > 1e6 {
		return fmt.Errorf("--shard %s: write K/N, with K from 1 to N and N at most a million, as in 2/8", f.shard)
	}
	return nil
}

// runAll goes on to the next experiment after a failure, unless told not to.
func (a *app) runAll(ctx context.Context, list []*spec.Experiment, f *runFlags) error {
	var verdicts []*verdict
	for _, exp := range list {
		for _, note := range exp.Plan().Notes {
			a.notice(exp.Name() + ": " + note)
		}
		path, err := a.execute(ctx, exp, f)
		if ctx.Err() != nil {
			a.notice(exp.Name() + ": the finished work is kept; the same command goes on from here")
			return ctx.Err()
		}
		if errors.Is(err, slurm.ErrRefused) && verdicts == nil {
			return fmt.Errorf("%s: %w", exp.Name(), err) // bad input, found before any work
		}
		v := judge(exp.Name(), path, err)
		if verdicts = append(verdicts, v); v.err != nil {
			a.notice(fmt.Sprintf("%s: %v", exp.Name(), v.err))
		} else if !f.quiet || !v.passed() {
			v.print(a.stdout)
		}
		if f.FailFast && !v.passed() {
			break
		}
	}
	out := a.stdout
	if f.quiet {
		out = io.Discard
	}
	return conclude(out, verdicts, f.junit)
}

// execute runs one experiment and returns the path of its table.
func (a *app) execute(ctx context.Context, exp *spec.Experiment, f *runFlags) (string, error) {
	if f.slurm.chosen() {
		return a.submit(ctx, exp, f)
	}
	opts := f.Options
	opts.Notice = func(text string) { a.notice(exp.Name() + ": " + text) }
	if !f.quiet {
		bar := newProgress(a.stderr, exp.Name())
		defer bar.close()
		opts.Progress = bar.update
	}
	return runner.Run(ctx, exp, opts)
}

// conclude writes the JUnit file, if one is named, and gives the command's outcome.
func conclude(w io.Writer, verdicts []*verdict, junit string) error {
	var bad []string
	for _, v := range verdicts {
		if !v.passed() {
			bad = append(bad, v.name)
		}
	}
	if len(verdicts) > 1 {
		fmt.Fprintf(w, "%d of %d experiments passed\n", len(verdicts)-len(bad), len(verdicts))
		for _, name := range bad {
			fmt.Fprintln(w, "  FAILED", name)
		}
	}
	if junit != "" {
		if err := writeJUnit(junit, verdicts); err != nil {
			return failed(err)
		}
	}
	if bad != nil {
		return errReported
	}
	return nil
}
