package describe

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/methods"
)

// Starter returns a commented experiment for m that runs as it stands.
func Starter(m *methods.Method, known registry.Registry) string {
	var b strings.Builder
	fmt.Fprintf(&b, "# %s\n# Save this as study.toml, then: runexp run study.toml\n\nmethod = %q\n\n", render.Terminal(m.Summary), m.Name)
	b.WriteString("# Each parameter is a value, a list [1, 2, 4], or a range { from, to, count / step / factor }.\n[params]\n")
	ladder := ""
	for i := range m.Params {
		p := &m.Params[i]
		notes := slices.DeleteFunc([]string{p.Type.String(), p.Unit, param.Describe(p)}, func(s string) bool { return s == "" })
		fmt.Fprintf(&b, "# %s (%s)\n", render.Terminal(cmp.Or(p.Doc, p.Name)), render.Terminal(strings.Join(notes, "; ")))
		if p.Example == "" && !param.Required(p) {
			b.WriteString("# ")
		} else if p.Refine != 0 && strings.IndexAny(p.Example, "[{") == 0 {
			ladder = p.Name
		}
		fmt.Fprintf(&b, "%s = %s\n", p.Name, cmp.Or(p.Example, defaultValue(p), plausible(p)))
	}
	b.WriteString("\n# The right value comes from one of: method, file, expr, finest.\n")
	family, _, _ := strings.Cut(m.Name, ".")
	if exact := known.Find(family + ".exact"); solvesTheSame(exact, m) {
		fmt.Fprintf(&b, "[reference]\nmethod = %q\n", exact.Name)
	} else {
		b.WriteString("# [reference]\n# file = \"table.csv\"\n")
	}
	if ladder != "" {
		fmt.Fprintf(&b, "\n# The observed order of each series.\n[convergence]\nover = %q\n", ladder)
	}
	b.WriteString("\n[[check]]\nname = \"every point has a value\"\nassert = \"status == 'ok' || status == 'inaccurate'\"\n")
	return b.String()
}

// solvesTheSame reports whether exact, which may be nil, can be m's reference.
func solvesTheSame(exact, m *methods.Method) bool {
	return exact != nil && exact != m && exact.Outputs[0].Name == m.Outputs[0].Name &&
		!slices.ContainsFunc(exact.Params, func(p methods.Param) bool { return param.Required(&p) && m.Param(p.Name) == nil })
}

// plausible is a value for a parameter that declares no example.
func plausible(p *methods.Param) string {
	switch {
	case len(p.Choices) > 0:
		return fmt.Sprintf("%q", p.Choices[0])
	case p.Type == methods.Bool:
		return "true"
	case p.Type == methods.List:
		return "{ value = [1] }"
	case p.Type == methods.Table:
		return "{ value = [[1]] }"
	case p.Type >= methods.String:
		return `"1"`
	}
	for _, x := range []float64{1, 0, 2, 16, 1024, 0.01, -1} {
		if p.Domain.Contains(x) {
			return fmt.Sprint(x)
		}
	}
	return "1"
}
