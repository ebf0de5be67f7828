package cli

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/runexp/runexp/experiments"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/spec"
)

// allBuiltin names every built-in experiment, where there is no folder of that name.
const allBuiltin = "experiments"

func builtinNames() []string {
	names, _ := fs.Glob(experiments.Files, "*.toml") // the pattern is well formed
	for i, name := range names {
		names[i] = strings.TrimSuffix(name, ".toml")
	}
	return names
}

// loadFlags are the flags of the commands that read experiments.
type loadFlags struct {
	set       []string
	maxPoints float64
}

func (f *loadFlags) add(cmd *cobra.Command) {
	cmd.Flags().StringArrayVar(&f.set, "set", nil, "override a parameter or key with `NAME=VALUE`, as in nodes=81 or timing.mode=careful")
	cmd.Flags().Float64Var(&f.maxPoints, "max-points", 1e9, "refuse an experiment of more than `N` points")
	cmd.ValidArgsFunction = func(_ *cobra.Command, _ []string, prefix string) ([]string, cobra.ShellCompDirective) {
		files, _ := filepath.Glob(prefix + "*")
		names := slices.DeleteFunc(builtinNames(), func(n string) bool { return !strings.HasPrefix(n, prefix) })
		if len(names) == 0 {
			return nil, cobra.ShellCompDirectiveDefault
		}
		return append(names, files...), cobra.ShellCompDirectiveDefault
	}
}

// load reads every experiment that args name, and reports all their problems together.
func (a *app) load(args []string, flags loadFlags) ([]*spec.Experiment, error) {
	if !(flags.maxPoints >= 1) {
		return nil, errors.New("--max-points must be at least 1")
	}
	opts := spec.Options{Methods: a.methods, Set: flags.set, MaxPoints: int64(min(flags.maxPoints, math.MaxInt64/2))}
	var list []*spec.Experiment
	var errs []error
	origin := map[string]string{}
	for _, arg := range args {
		sources, builtin, err := expand(arg)
		errs = append(errs, err)
		for _, source := range sources {
			exp, err := loadOne(source, builtin, opts)
			if errs = append(errs, err); err != nil {
				continue
			}
			if name := strings.ToLower(exp.Name()); origin[name] == "" {
				list, origin[name] = append(list, exp), source
			} else if filepath.Clean(origin[name]) != filepath.Clean(source) {
				errs = append(errs, fmt.Errorf("%s and %s are both named %q, so one result would replace the other", origin[name], source, exp.Name()))
			}
		}
	}
	return list, errors.Join(errs...)
}

// expand returns the files, or the built-in names, that one argument stands for.
func expand(arg string) (sources []string, builtin bool, err error) {
	info, err := os.Stat(arg)
	names := builtinNames()
	switch name := strings.TrimSuffix(arg, ".toml"); {
	case err == nil && !info.IsDir():
		return []string{arg}, false, nil
	case err == nil:
		entries, err := os.ReadDir(arg)
		for _, e := range entries {
			if !e.IsDir() && strings.EqualFold(filepath.Ext(e.Name()), ".toml") && e.Name()[0] != '.' {
				sources = append(sources, filepath.Join(arg, e.Name()))
			}
		}
		if sources == nil && err == nil {
			err = fmt.Errorf("the folder %s has no .toml file", arg)
		}
		return sources, false, err
	case !errors.Is(err, fs.ErrNotExist):
		return nil, false, err
	case arg == allBuiltin:
		return names, true, nil
	case slices.Contains(names, name):
		return []string{name}, true, nil
	default:
		nearby, _ := filepath.Glob(filepath.Join(filepath.Dir(arg), "*.toml"))
		hint := cmp.Or(suggest.Hint(name+".toml", nearby), suggest.Hint(name, names), "; runexp run --help lists the built-in ones")
		return nil, false, fmt.Errorf("there is no file, folder or built-in experiment named %q%s", arg, hint)
	}
}

func loadOne(source string, builtin bool, opts spec.Options) (*spec.Experiment, error) {
	if !builtin {
		return spec.Load(source, opts)
	}
	text, err := experiments.Files.ReadFile(source + ".toml")
	if err != nil {
		return nil, err
	}
	opts.ReadFile = experiments.Files.ReadFile
	return spec.Parse(source+".toml", "", text, opts)
}
