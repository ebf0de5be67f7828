package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/experiments"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/slurm"
	"github.com/runexp/runexp/spec"
)

// slurmFlags choose the executor, and override the keys of [slurm].
type slurmFlags struct {
	executor string
	settings plan.Slurm
	task     int
}

func (f *slurmFlags) add(cmd *cobra.Command) {
	flags, s := cmd.Flags(), &f.settings
	flags.StringVar(&f.executor, "executor", "local", "run on `NAME`: local, or slurm to submit the shards as job arrays")
	flags.StringVar(&s.Partition, "partition", "", "Slurm: submit to the partition `NAME`")
	flags.StringVar(&s.Account, "account", "", "Slurm: charge the account `NAME`")
	flags.StringVar(&s.Time, "time", "", "Slurm: limit each task to `TIME`, as in 90m or 1-12:00:00")
	flags.StringVar(&s.Memory, "memory", "", "Slurm: give each task `SIZE` of memory, as in 4G")
	flags.IntVar(&s.CPUs, "cpus", 0, "Slurm: give each task `N` processors (default: --jobs, or 1)")
	flags.IntVar(&s.Shards, "shards", 0, "Slurm: split the points into `N` tasks (default: 16, or --throttle if that is more)")
	flags.IntVar(&s.Throttle, "throttle", 0, "Slurm: run at most `N` tasks at once")
	flags.IntVar(&f.task, slurm.TaskFlag, 0, "")
	flags.Lookup(slurm.TaskFlag).Hidden = true
}

func (f *slurmFlags) chosen() bool { return f.executor == "slurm" }

func (f *slurmFlags) validate(cmd *cobra.Command) error {
	if err := oneOf("executor", f.executor, []string{"local", "slurm"}); err != nil {
		return err
	}
	flags := cmd.Flags()
	for _, name := range []string{"partition", "account", "time", "memory", "cpus", "shards", "throttle"} {
		n, notNumber := flags.GetInt(name)
		switch {
		case !flags.Changed(name):
		case !f.chosen():
			return fmt.Errorf("--%s needs --executor slurm", name)
		case notNumber == nil && (n < 1 || n > 1e6):
			return fmt.Errorf("--%s must be from 1 to a million", name)
		case strings.TrimSpace(flags.Lookup(name).Value.String()) == "":
			return fmt.Errorf("--%s is empty", name)
		}
	}
	if f.chosen() && flags.Changed("shard") {
		return errors.New("--shard runs one part here, and --executor slurm submits them all; --shards N says how many")
	}
	return nil
}

// over returns an experiment's settings with the flags laid over them.
func (f *slurmFlags) over(file plan.Slurm) plan.Slurm {
	s := f.settings
	return plan.Slurm{
		Partition: cmp.Or(s.Partition, file.Partition), Account: cmp.Or(s.Account, file.Account),
		Time: cmp.Or(s.Time, file.Time), Memory: cmp.Or(s.Memory, file.Memory),
		Throttle: cmp.Or(s.Throttle, file.Throttle), Shards: cmp.Or(s.Shards, file.Shards), CPUs: cmp.Or(s.CPUs, file.CPUs),
	}
}

// submit runs one experiment on the cluster and returns the path of its table.
func (a *app) submit(ctx context.Context, exp *spec.Experiment, f *runFlags) (string, error) {
	opts := slurm.Options{
		Slurm: f.slurm.over(exp.Plan().Slurm),
		Out:   f.Out, Jobs: f.Jobs, Fresh: f.Fresh, Reuse: f.Reuse, FailFast: f.FailFast,
	}
	status := shardProgress{progress: newProgress(a.stderr, exp.Name()), experiment: exp.Name()}
	defer status.erase()
	opts.Notice = func(text string) {
		status.erase()
		a.notice(exp.Name() + ": " + text)
	}
	if !f.quiet {
		opts.Progress = status.show
	}
	return slurm.Run(ctx, exp.Plan(), opts)
}

// runTask is the part of a Slurm run that happens on a node.
func (a *app) runTask(ctx context.Context, dir string, shard int) error {
	return failed(slurm.Task(ctx, dir, shard, a.methods, experiments.Files, a.notice))
}
