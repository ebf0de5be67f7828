// Package external runs a user's own program as a method: either a worker that
// stays alive and exchanges JSON lines, or a program started once for each point.
package external

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/methods"
)

// Config is one [external.NAME] table.
type Config struct {
	Name    string
	Command []string
	Dir     string // where the program runs, and what relative paths start from
	Mode    string // "worker" (the default) or "once"
	Pattern string
	Params  []Field
	Outputs []Field
	Env     map[string]string
	Files   []string // further files, folders or globs that the results depend on
}

// Field declares a parameter or an output.
type Field struct {
	Name string
	Type methods.Type
}

// Problem is a fault in a Config. Key is relative to the table, as in "pattern"
// or "params.z", and empty for the table as a whole.
type Problem struct {
	Key, Msg string
}

func (c Config) once() bool { return strings.EqualFold(c.Mode, "once") }

// Method declares the program as a method. It starts nothing. The Config must be valid.
func (c Config) Method() *methods.Method {
	m := &methods.Method{Name: c.Name, Summary: "runs " + c.commandLine()}
	for _, f := range c.Params {
		m.Params = append(m.Params, methods.Param{Name: f.Name, Type: f.Type})
	}
	for _, f := range c.Outputs {
		m.Outputs = append(m.Outputs, methods.Output{Name: f.Name, Type: f.Type})
	}
	known := new(habits)
	m.Start = func(_ context.Context, timeout time.Duration) (methods.Worker, error) {
		l, err := newLauncher(c)
		if err != nil {
			return nil, methods.Fatal(err)
		}
		if c.once() {
			return newOnce(l, timeout)
		}
		return newWorker(l, timeout, known), nil
	}
	return m
}

// commandLine is the command for a message.
func (c Config) commandLine() string {
	words := make([]string, len(c.Command))
	for i, word := range c.Command {
		if word == "" || strings.ContainsAny(word, " \t\n\"'") {
			word = excerpt(word)
		}
		words[i] = word
	}
	return strings.Join(words, " ")
}

// problems collects the faults of a Config.
type problems []Problem

func (p *problems) add(key, format string, args ...any) {
	*p = append(*p, Problem{key, fmt.Sprintf(format, args...)})
}

// Validate makes the checks that need no file.
func (c Config) Validate() []Problem {
	var p problems
	c.checkCommand(&p)
	c.checkFields(&p)
	switch {
	case c.once():
		c.checkPattern(&p)
	case c.Mode != "" && !strings.EqualFold(c.Mode, "worker"):
		p.add("mode", `mode is %q; it must be "worker" or "once"`, c.Mode)
	case c.Pattern != "":
		p.add("pattern", `a worker answers in JSON and needs no pattern; did you mean to set mode = "once"?`)
	}
	return p
}

func (c Config) checkCommand(p *problems) {
	if len(c.Command) == 0 || strings.TrimSpace(c.Command[0]) == "" {
		p.add("command", `command must name a program, as in ["python3", "mine.py"]`)
		return
	}
	for i, arg := range c.Command {
		c.checkPlaceholders(p, "command", arg)
		switch {
		case strings.Contains(arg, "\x00"):
			p.add("command", "the argument %s holds a NUL character", excerpt(arg))
		case i == 0 && c.once() && slices.ContainsFunc(c.parseTemplate(arg), func(p piece) bool { return p.value != nil }):
			p.add("command", "the program's name cannot depend on a parameter; only its arguments can")
		case slices.Contains([]string{"|", "<", ">", ">>", "2>&1", "&&"}, arg):
			p.add("command", "no shell reads the command, so %q would be passed as it is; put pipes and redirections in a script", arg)
		}
	}
	for _, name := range c.envNames() {
		if name == "" || strings.ContainsAny(name, "=\x00") || strings.Contains(c.Env[name], "\x00") {
			p.add("env", "%q cannot be an environment variable: it needs a name without = and no NUL character", name)
		}
		c.checkPlaceholders(p, "env."+name, c.Env[name])
	}
}

// checkPlaceholders leaves alone text with spaces: braces there are likely to be
// those of a one-line program.
func (c Config) checkPlaceholders(p *problems, key, text string) {
	if strings.ContainsAny(text, " \t\n") {
		return
	}
	for _, piece := range c.parseTemplate(text) {
		switch {
		case piece.value != nil && !c.once():
			p.add(key, `%s is only replaced with mode = "once"; a worker reads its parameters from standard input`, piece.text)
		case piece.unknown && c.once():
			p.add(key, "%s is not one of the params (%s); declare it, or write {%[1]s} to keep the braces", piece.text, fieldNames(c.Params))
		}
	}
}

func fieldNames(fields []Field) string {
	names := make([]string, len(fields))
	for i, f := range fields {
		names[i] = f.Name
	}
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

func (c Config) checkFields(p *problems) {
	if len(c.Outputs) == 0 {
		p.add("outputs", `outputs must name at least one result, as in { value = "float" }`)
	}
	// Some readers of Parquet ignore letter case in column names.
	taken := map[string]string{}
	for _, name := range registry.ReservedNames() {
		taken[name] = "the result table's own column " + name
	}
	identifier := regexp.MustCompile(`^` + namePattern + `$`)
	for i, f := range slices.Concat(c.Params, c.Outputs) {
		key := "params." + f.Name
		if i >= len(c.Params) {
			key = "outputs." + f.Name
		}
		if !identifier.MatchString(f.Name) {
			p.add(key, "%q cannot be a name: use letters, digits and _, and start with a letter", f.Name)
		}
		if f.Type < methods.Int || f.Type > methods.String {
			p.add(key, "the type of %s must be int, float, complex, bool or string", f.Name)
		}
		columns := []string{f.Name}
		if f.Type == methods.Complex {
			columns = append(columns, f.Name+"_re", f.Name+"_im")
		}
		for _, column := range columns {
			if other, ok := taken[strings.ToLower(column)]; ok {
				p.add(key, "%s clashes with %s; rename it", f.Name, other)
				break
			}
			taken[strings.ToLower(column)] = key
		}
	}
}
