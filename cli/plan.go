package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/render"
)

func (a *app) planCommand() *cobra.Command {
	var f loadFlags
	cmd := &cobra.Command{
		Use:     "plan FILE...",
		Short:   "Validate experiments, and print their points, columns and programs",
		Long:    "Plan reads experiments just as run does, but evaluates nothing and starts no program.",
		Example: "  runexp plan study.toml\n  runexp plan study.toml --set nodes=81",
		Args:    argCount(1, -1),
		RunE: func(_ *cobra.Command, args []string) error {
			list, err := a.load(args, f)
			for i := 0; i < len(list) && err == nil; i++ {
				err = a.printPlan(list[i].Plan())
			}
			return err
		},
	}
	f.add(cmd)
	return cmd
}

func (a *app) printPlan(p *plan.Plan) error {
	var lines, columns []string
	total := int64(0)
	for _, part := range p.Parts {
		n, err := part.Count()
		if err != nil {
			return err
		}
		total += n
		lines = append(lines, fmt.Sprintf("method %s: %s", part.Method.Name, render.Count(n, "point")))
	}
	if p.Reference != nil {
		lines = append(lines, fmt.Sprintf("reference: %s %s, for %s", p.Reference.Kind, p.Reference.Source, strings.Join(p.Reference.Outputs, ", ")))
	}
	for _, program := range p.Programs {
		lines = append(lines, fmt.Sprintf("%s runs a program: %q", program.Name, program.Command))
	}
	for _, c := range p.Columns {
		columns = append(columns, c.Stored()...)
	}
	lines = append(lines, "timing: "+p.Timing.Mode(), fmt.Sprint("checks: ", len(p.Checks)), "columns: "+strings.Join(columns, ", "))
	for _, note := range p.Notes {
		a.notice(p.Name + ": " + note)
	}
	fmt.Fprintf(a.stdout, "%s: %s\n", p.Name, render.Count(total, "point"))
	for _, line := range lines {
		fmt.Fprintln(a.stdout, "  "+render.Terminal(line))
	}
	return nil
}
