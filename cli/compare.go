package cli

import (
	"errors"
	"slices"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/compare"
)

func (a *app) compareCommand() *cobra.Command {
	var format string
	var opts compare.Options
	cmd := &cobra.Command{
		Use:   "compare OLD NEW",
		Short: "Report changes in accuracy and timing between two results or folders",
		Long: `Compare joins rows on method and parameters. It exits with 1 if accuracy was lost,
a status or an order of convergence got worse, rows are gone, or a time grew both
significantly and by more than the threshold. Only careful timings from the same
processor can fail; others are just shown.`,
		Example: "  runexp compare results/baseline results\n  runexp compare old.parquet new.parquet --format markdown",
		Args:    argCount(2, 2),
		RunE: func(_ *cobra.Command, args []string) error {
			if err := oneOf("format", format, compare.Formats); err != nil {
				return err
			}
			if !(min(opts.Threshold, opts.Growth, opts.Rounding) >= 0) {
				return errors.New("--threshold, --growth and --rounding cannot be negative")
			}
			results, err := compare.Paths(args[0], args[1], opts)
			if err != nil {
				return err
			}
			if err := compare.Print(a.stdout, format, results); err != nil {
				return failed(err)
			}
			if slices.ContainsFunc(results, (*compare.Result).Regressed) {
				return errReported
			}
			return nil
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&format, "format", "text", "text or markdown")
	flags.Float64Var(&opts.Threshold, "threshold", compare.Defaults.Threshold, "ignore a time that grows by less than this `SHARE`")
	flags.Float64Var(&opts.Growth, "growth", compare.Defaults.Growth, "ignore an error that grows by less than this `SHARE` of itself")
	flags.Float64Var(&opts.Rounding, "rounding", compare.Defaults.Rounding, "ignore an error that grows by less than this `SHARE` of the value")
	return cmd
}
