// Package describe turns methods' declarations into text for people and programs.
package describe

import (
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/methods"
)

// defaultValue is p's default as TOML, or empty.
func defaultValue(p *methods.Param) string {
	c, _ := param.Default(p) // the registry has checked it
	text := frame.Format(c.Value(0))
	if p.Default != nil && (c.Kind == frame.String || c.Kind == frame.Complex) {
		return strconv.Quote(text)
	}
	return text
}

func need(p *methods.Param) string {
	switch {
	case p.Default != nil:
		return defaultValue(p)
	case p.Optional:
		return "optional"
	}
	return "required"
}

func primary(m *methods.Method, i int) bool {
	return m.Outputs[i].Primary || i == 0 && !slices.ContainsFunc(m.Outputs, func(o methods.Output) bool { return o.Primary })
}

// List prints one line a method.
func List(w io.Writer, format string, list []*methods.Method) error {
	t := render.NewTable(w, format, "method", "summary")
	for _, m := range list {
		t.Row(m.Name, m.Summary)
	}
	return t.Close()
}

// Method prints all of one declaration, with its tables in a format of render.
func Method(w io.Writer, format string, m *methods.Method) error {
	text, title := render.Terminal, "%s\n\n"
	if format == "markdown" {
		text, title = render.Markdown, "### %s\n\n"
	}
	fmt.Fprintf(w, title+"%s\n\n", text(m.Name), text(m.Summary))
	if m.Citation != "" {
		fmt.Fprintf(w, "Source: %s\n\n", text(m.Citation))
	}
	t := render.NewTable(w, format, "parameter", "type", "unit", "default", "domain", "meaning")
	for i := range m.Params {
		p := &m.Params[i]
		t.Row(p.Name, p.Type.String(), p.Unit, need(p), param.Describe(p), p.Doc)
	}
	if err := t.Close(); err != nil {
		return err
	}
	fmt.Fprintln(w)
	t = render.NewTable(w, format, "output", "type", "unit", "primary", "meaning")
	for i, o := range m.Outputs {
		t.Row(o.Name, o.Type.String(), o.Unit, map[bool]string{true: "yes"}[primary(m, i)], o.Doc)
	}
	err := t.Close()
	if m.ListWith != "" {
		fmt.Fprintf(w, "\nGiven %s, it returns a list, one row an item.\n", text(m.ListWith))
	} else if m.List {
		fmt.Fprint(w, "\nIt returns a list, one row an item.\n")
	}
	return err
}

// JSON prints the declarations as an array.
func JSON(w io.Writer, list []*methods.Method) error {
	type object = map[string]any
	all := []object{}
	for _, m := range list {
		params, outputs := []object{}, []object{}
		for i := range m.Params {
			p := &m.Params[i]
			def := p.Default
			if _, err := json.Marshal(def); err != nil { // complex or infinite
				def = strings.Trim(defaultValue(p), `"`)
			}
			params = append(params, object{
				"name": p.Name, "type": p.Type.String(), "unit": p.Unit, "doc": p.Doc, "default": def, "required": param.Required(p),
				"domain": p.Domain.String(), "choices": p.Choices, "variables": p.Vars, "fields": p.Fields, "limit": p.Limit, "example": p.Example,
			})
		}
		for i, o := range m.Outputs {
			outputs = append(outputs, object{"name": o.Name, "type": o.Type.String(), "unit": o.Unit, "doc": o.Doc, "primary": primary(m, i)})
		}
		all = append(all, object{
			"name": m.Name, "summary": m.Summary, "citation": m.Citation, "params": params, "outputs": outputs,
			"list": m.List && m.ListWith == "", "list_with": m.ListWith,
		})
	}
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	out.SetEscapeHTML(false)
	return out.Encode(all)
}
