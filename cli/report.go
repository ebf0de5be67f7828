package cli

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/report"
)

func (a *app) reportCommand() *cobra.Command {
	var output, figures string
	cmd := &cobra.Command{
		Use:   "report RESULT...",
		Short: "Write one offline HTML page with the checks and figures of results or folders",
		Long: `Report picks figures that suit each result, unless its experiment has [[plot]]
tables. The page needs no network and has no script. A failed check is shown on
the page, and does not change the exit status.`,
		Example: "  runexp report results\n  runexp report results/study.parquet -o study.html --figures figures",
		Args:    argCount(1, -1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := report.Read(cmd.Context(), args)
			if err != nil {
				return err
			}
			if err := r.CheckOutput(output); err != nil {
				return err
			}
			if figures != "" {
				n, err := r.WriteFigures(cmd.Context(), figures)
				if err != nil {
					return failed(err)
				}
				a.notice(fmt.Sprintf("%s as SVG and PDF -> %s", render.Count(n, "figure"), figures))
			}
			return failed(a.writePage(r, output))
		},
	}
	cmd.Flags().StringVarP(&output, "output", "o", "report.html", "write the page to `FILE`, or for - to standard output")
	cmd.Flags().StringVar(&figures, "figures", "", "also write each figure into `DIR`, as SVG and PDF")
	return cmd
}

func (a *app) writePage(r *report.Report, output string) error {
	if output == "-" {
		page, err := r.Page()
		if err == nil {
			_, err = a.stdout.Write(page)
		}
		return err
	}
	if err := r.WritePage(output); err != nil {
		return err
	}
	a.notice("report -> " + output)
	return nil
}
