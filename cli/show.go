package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/suggest"
)

type showFlags struct {
	format, where string
	columns       []string
	limit         uint64
	spec          bool
}

func (a *app) showCommand() *cobra.Command {
	var f showFlags
	cmd := &cobra.Command{
		Use:   "show RESULT",
		Short: "Print a result's summary, its rows, or its experiment file",
		Example: `  runexp show results/study.parquet
  runexp show results/study.parquet --format csv
  runexp show results/study.parquet --format latex --columns nodes,rel_err --where 'nodes > 8'
  runexp show results/study.parquet --spec > study.toml`,
		Args: argCount(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			r, err := result.Open(args[0])
			if err != nil {
				return err
			}
			defer r.Close()
			switch {
			case f.spec:
				_, err = fmt.Fprint(a.stdout, r.Spec)
				return failed(err)
			case cmd.Flags().NFlag() > 0 || r.Table == "convergence":
				return a.showRows(cmd, r, f)
			}
			return a.showSummary(r)
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&f.format, "format", "", "print the rows as "+strings.Join(render.Formats, ", "))
	flags.StringSliceVar(&f.columns, "columns", nil, "print only these `NAMES`")
	flags.StringVar(&f.where, "where", "", "print only the rows on which `CONDITION` holds")
	flags.Uint64Var(&f.limit, "limit", 0, "print at most `N` rows")
	flags.BoolVar(&f.spec, "spec", false, "print the experiment file that is stored in the result")
	cmd.MarkFlagsMutuallyExclusive("spec", "format")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(render.Formats, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return cmd
}

func (a *app) showSummary(r *result.Reader) error {
	v := judge(r.Name, r.Path, nil)
	if v.err != nil {
		return v.err
	}
	v.print(a.stdout)
	for _, fact := range [][2]string{
		{"description", strings.Join(strings.Fields(r.Description), " ")},
		{"overrides", strings.Join(r.Overrides, " ")},
		{"started", r.Start},
		{"build", fmt.Sprintf("runexp %s (%s), %s, %s", r.Version, r.Build, r.GoVersion, r.Platform)},
		{"machine", fmt.Sprintf("%s, %s, vector path %s", r.Host, r.CPU, r.Vector)},
		{"timing", fmt.Sprintf("%s, %s", r.Timing, render.Count(r.Jobs, "job"))},
		{"git commit", r.GitCommit},
	} {
		if fact[1] != "" {
			fmt.Fprintf(a.stdout, "  %s: %s\n", fact[0], render.Terminal(fact[1]))
		}
	}
	return nil
}

// storedNames returns the stored columns that the names of --columns stand for, and
// the whole columns that must be read for them.
func storedNames(r *result.Reader, names []string) (stored, whole []string, err error) {
	if names == nil {
		names = r.Names("")
	}
	for _, name := range names {
		column, part := scope.Resolve(r.Names(""), strings.TrimSpace(name))
		switch whole = append(whole, column); {
		case column == "" || part != "" && !slices.Contains(r.Column(column).Stored(), column+part):
			return nil, nil, fmt.Errorf("%s has no column %q%s", r.Path, name, suggest.Hint(name, r.Names("")))
		case part != "":
			stored = append(stored, column+part)
		default:
			stored = append(stored, r.Column(column).Stored()...)
		}
	}
	return stored, whole, nil
}

func (a *app) showRows(cmd *cobra.Command, r *result.Reader, f showFlags) error {
	format := strings.ToLower(cmp.Or(f.format, "table"))
	stored, whole, err := storedNames(r, f.columns)
	if err = cmp.Or(oneOf("format", format, render.Formats), err); err != nil {
		return err
	}
	var where *expr.Expr
	if f.where != "" {
		if where, err = expr.Parse(f.where); err == nil {
			_, err = scope.Check(where, r.Columns)
		}
		if err != nil {
			return fmt.Errorf("--where: %w", err)
		}
	}
	t, left := render.NewTable(a.stdout, format, stored...), cmp.Or(f.limit, math.MaxUint64)
	for piece, err := range r.Frames(append(whole, scope.Uses(r.Names(""), where)...), result.Piece) {
		var rows []int
		if err = cmp.Or(err, cmd.Context().Err()); err == nil {
			rows, err = scope.Select(where, piece)
		}
		if err != nil {
			return err
		}
		rows = rows[:min(uint64(len(rows)), left)]
		t.Rows(scope.Columns(piece, stored), rows)
		if left -= uint64(len(rows)); left == 0 {
			break
		}
	}
	return failed(t.Close())
}
