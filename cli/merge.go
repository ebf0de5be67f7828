package cli

import (
	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/merge"
)

func (a *app) mergeCommand() *cobra.Command {
	var junit string
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Join the shards in a folder, then check the whole",
		Long: `Merge joins the shards of each experiment in DIR into DIR/NAME.parquet, and then
does its checks and its convergence table. It refuses shards that are missing or
that come from different experiments. The shard files stay.`,
		Example: "  runexp run study.toml --shard 1/2\n  runexp run study.toml --shard 2/2\n  runexp merge results",
		Args:    argCount(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			sets, err := merge.Find(args[0])
			if err != nil {
				return err
			}
			var verdicts []*verdict
			for _, set := range sets {
				path := set.Place.Path()
				err := set.Merge(cmd.Context(), func() { a.notice("another run is writing " + path + "; waiting for it") })
				v := judge(set.Place.Name, path, err)
				if v.err != nil {
					return failed(v.err)
				}
				v.print(a.stdout)
				verdicts = append(verdicts, v)
			}
			return conclude(a.stdout, verdicts, junit)
		},
	}
	cmd.Flags().StringVar(&junit, "junit", "", "write the checks to `FILE` as JUnit XML")
	return cmd
}
