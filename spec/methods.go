package spec

import (
	"cmp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/external"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/methods"
)

func (l *loader) readMethods() {
	for _, node := range l.root.Get("external").Table() {
		l.readExternal(node)
	}
	list := l.root.Get("method")
	if list == nil {
		l.root.Errorf(`no method is named; add a line such as method = "faddeeva.auto" at the top (runexp methods lists them)`)
	} else if len(list.Items()) == 0 {
		list.Errorf("method is an empty list")
	}
	for _, node := range list.Items() {
		m := l.findMethod(node)
		if slices.Contains(l.methods, m) && strings.EqualFold(m.Name, node.Text()) {
			node.Errorf("%s is listed twice", m.Name)
		} else if m != nil && !slices.Contains(l.methods, m) {
			l.methods, l.Methods = append(l.methods, m), append(l.Methods, m.Name)
		}
	}
}

// findMethod returns the method that node names. For a misspelt name it reports
// that and returns the likely one, so that the parameters can still be checked.
func (l *loader) findMethod(node *tomldoc.Node) *methods.Method {
	name := strings.TrimSpace(node.Text())
	m := l.known.Find(name)
	if m == nil {
		names := l.known.Names()
		if _, isText := node.Value.(string); isText {
			node.Errorf("unknown method %q%s", name, cmp.Or(suggest.Hint(name, names), familyHint(name, names)))
		}
		m = l.known.Find(suggest.Nearest(name, names))
		l.blind = l.blind || m == nil
	}
	if m != nil {
		l.useProgram(m)
	}
	return m
}

func familyHint(name string, names []string) string {
	family, _, _ := strings.Cut(strings.ToLower(name), ".")
	if kin := slices.DeleteFunc(names, func(n string) bool { return !strings.HasPrefix(n, family+".") }); len(kin) > 0 {
		return "; that family has " + strings.Join(kin, ", ")
	}
	return "; runexp methods lists them"
}

func (l *loader) readExternal(node *tomldoc.Node) {
	node.Only("[external."+node.Key+"]", "command", "params", "outputs", "mode", "pattern", "env", "files")
	config := external.Config{
		Name: node.Key, Dir: l.Folder, Command: node.Get("command").Texts(), Mode: node.Get("mode").Choice("worker", "once"),
		Pattern: node.Get("pattern").Text(), Files: node.Get("files").Texts(),
		Params: fields(node.Get("params")), Outputs: fields(node.Get("outputs")),
	}
	if command := node.Get("command"); command != nil && !command.IsArray() {
		command.Errorf(`command is a list of arguments, never a shell line: write it as ["python3", "mine.py"]`)
	}
	for _, variable := range node.Get("env").Table() {
		if config.Env == nil {
			config.Env = map[string]string{}
		}
		config.Env[variable.Key] = variable.Text()
	}
	problems := config.Validate()
	for _, p := range problems {
		cmp.Or(node.Get(p.Key), node).Errorf("%s", p.Msg)
	}
	m := config.Method()
	if err := registry.Validate(m); err != nil && problems == nil {
		node.Errorf("[external.%s]: %v", node.Key, err)
	}
	if l.known.Find(m.Name) != nil {
		node.Errorf("there is already a method named %q", m.Name)
		return
	}
	l.known = append(l.known, m)
	if problems == nil {
		l.externals = append(l.externals, program{config, node, m})
	}
}

// program is an [external] table.
type program struct {
	config external.Config
	node   *tomldoc.Node
	method *methods.Method
}

// useProgram records that the experiment runs m, if m is a program.
func (l *loader) useProgram(m *methods.Method) {
	i := slices.IndexFunc(l.externals, func(p program) bool { return p.method == m })
	if i < 0 || l.Meaning[study.MeansProgram+m.Name] != "" {
		return
	}
	p := l.externals[i]
	if err := p.config.Find(); err != nil {
		cmp.Or(p.node.Get("command"), p.node).Errorf("%v", err)
	}
	l.Meaning[study.MeansProgram+m.Name] = p.config.Digest()
	l.Programs = append(l.Programs, plan.Program{Name: m.Name, Command: p.config.Command})
}

func fields(table *tomldoc.Node) []external.Field {
	types := []string{"int", "float", "complex", "bool", "string"}
	var list []external.Field
	for _, f := range table.Table() {
		name := cmp.Or(f.Choice(types...), "float")
		list = append(list, external.Field{Name: f.Key, Type: methods.Int + methods.Type(slices.Index(types, name))})
	}
	return list
}
