package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/internal/describe"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/methods"
)

func (a *app) completeMethod(_ *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	if len(args) > 0 {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return a.methods.Names(), cobra.ShellCompDirectiveNoFileComp
}

func (a *app) unknownMethod(name string) error {
	return fmt.Errorf("unknown method %q%s", name, cmp.Or(suggest.Hint(name, a.methods.Names()), "; runexp methods lists them"))
}

func (a *app) methodsCommand() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:               "methods [NAME]",
		Short:             "List the methods or a family, or describe one method",
		Example:           "  runexp methods\n  runexp methods fresnel\n  runexp methods fresnel.series\n  runexp methods --json",
		Args:              argCount(0, 1),
		ValidArgsFunction: a.completeMethod,
		RunE: func(_ *cobra.Command, args []string) error {
			list, one := a.methods, (*methods.Method)(nil)
			if len(args) == 1 {
				one = a.methods.Find(args[0])
				list = slices.DeleteFunc(slices.Clone(list), func(m *methods.Method) bool {
					return m != one && (one != nil || !strings.HasPrefix(m.Name, strings.ToLower(args[0])+"."))
				})
			}
			switch {
			case len(list) == 0:
				return a.unknownMethod(args[0])
			case asJSON:
				return failed(describe.JSON(a.stdout, list))
			case one != nil:
				return failed(describe.Method(a.stdout, "table", one))
			}
			return failed(describe.List(a.stdout, "table", list))
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the declarations as a JSON array")
	return cmd
}

func (a *app) initCommand() *cobra.Command {
	return &cobra.Command{
		Use:               "init METHOD",
		Short:             "Print a commented experiment that runs as it stands",
		Example:           "  runexp init fresnel.series > study.toml",
		Args:              argCount(1, 1),
		ValidArgsFunction: a.completeMethod,
		RunE: func(_ *cobra.Command, args []string) error {
			m := a.methods.Find(args[0])
			if m == nil {
				return a.unknownMethod(args[0])
			}
			_, err := fmt.Fprint(a.stdout, describe.Starter(m, a.methods))
			return failed(err)
		},
	}
}
