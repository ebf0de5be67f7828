// Package cli is runexp's command line. A program gets the same commands, with
// methods of its own beside the built-in ones, by calling [Main].
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/provenance"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/builtin"
)

// The exit statuses.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitInterrupted = 130
)

// Main runs the command line in os.Args, and exits.
func Main(extra ...*methods.Method) {
	signals := []os.Signal{os.Interrupt, syscall.SIGTERM}
	if !signal.Ignored(syscall.SIGHUP) { // under nohup the run must outlive its terminal
		signals = append(signals, syscall.SIGHUP)
	}
	ctx, stop := signal.NotifyContext(context.Background(), signals...)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	os.Exit(Run(ctx, os.Stdout, os.Stderr, os.Args[1:], extra...))
}

// Run runs one command line and returns its exit status: 0 if all is well, 1 if a
// check, a point or a write failed, 2 for bad usage or input, 130 if ctx ended.
func Run(ctx context.Context, stdout, stderr io.Writer, args []string, extra ...*methods.Method) int {
	a := &app{stdout: stdout, stderr: stderr}
	var err error
	if a.methods, err = registry.New(slices.Concat(builtin.Methods(), extra)...); err == nil {
		root := a.command()
		root.SetArgs(append([]string{}, args...))
		err = root.ExecuteContext(ctx)
	}
	var failed failure
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "runexp: interrupted")
		return exitInterrupted
	case !errors.As(err, &failed):
		fmt.Fprintln(stderr, render.Lines(err.Error()))
		return exitUsage
	case failed.error != nil:
		fmt.Fprintln(stderr, render.Lines(err.Error()))
	}
	return exitFailed
}

// failure is an error met during the work. Any other is bad usage or input.
type failure struct{ error }

// errReported is a failure that the output has described already.
var errReported = failure{}

func (f failure) Error() string { return fmt.Sprint("runexp: ", f.error) }

// failed marks err, which may be nil, as a failure.
func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

// app is what the commands share.
type app struct {
	stdout, stderr io.Writer
	methods        registry.Registry
}

func (a *app) notice(text string) { fmt.Fprintln(a.stderr, render.Lines(text)) }

func (a *app) command() *cobra.Command {
	root := &cobra.Command{
		Use:   "runexp",
		Short: "Run numerical experiments from TOML files into Parquet tables",
		Long: `runexp evaluates numerical methods over ranges of parameters, in parallel, and
writes a Parquet table with each value, its error and its time.

Exit status: 0 all well; 1 a check, a point or a write failed, or a regression was
found; 2 bad usage or input; 130 interrupted.`,
		Example: `  runexp run experiments                  run every built-in study
  runexp init fresnel.series > my.toml    start a study of your own
  runexp run my.toml
  runexp show results/my.parquet --format csv`,
		Version:       provenance.Version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetVersionTemplate("runexp " + root.Version + "\n")
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%s: %w; see %s --help", cmd.CommandPath(), err, cmd.CommandPath())
	})
	root.AddCommand(
		a.runCommand(),
		a.planCommand(),
		a.methodsCommand(),
		a.initCommand(),
		a.showCommand(),
		a.reportCommand(),
		a.compareCommand(),
		a.reproduceCommand(),
		a.mergeCommand(),
	)
	return root
}

// argCount is a cobra.PositionalArgs whose message shows the usage. A negative most is no bound.
func argCount(least, most int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < least || most >= 0 && len(args) > most {
			return fmt.Errorf("usage: %s\nsee %s --help", cmd.UseLine(), cmd.CommandPath())
		}
		return nil
	}
}

// oneOf checks a flag that has a fixed set of values.
func oneOf(flag, value string, choices []string) error {
	if slices.Contains(choices, value) {
		return nil
	}
	return fmt.Errorf("--%s cannot be %q: it is one of %v", flag, value, choices)
}
