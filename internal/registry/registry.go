// Package registry holds the methods that one program knows, by name.
package registry

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/methods"
)

// Registry is a list of valid methods with distinct names.
type Registry []*methods.Method

// New checks the declarations.
func New(list ...*methods.Method) (Registry, error) {
	var r Registry
	for _, m := range list {
		if m == nil {
			return nil, errors.New("a method is nil")
		}
		if err := Validate(m); err != nil {
			return nil, fmt.Errorf("method %q: %w", m.Name, err)
		}
		if r.Find(m.Name) != nil {
			return nil, fmt.Errorf("two methods are named %q", m.Name)
		}
		r = append(r, m)
	}
	return r, nil
}

// Find returns the method of that name in any letter case, or nil.
func (r Registry) Find(name string) *methods.Method {
	for _, m := range r {
		if strings.EqualFold(m.Name, name) {
			return m
		}
	}
	return nil
}

// Names lists the methods' names.
func (r Registry) Names() []string {
	names := make([]string, len(r))
	for i, m := range r {
		names[i] = m.Name
	}
	return names
}

// reserved are the result table's own columns.
var reserved = []string{
	"point", "method", "item", "abs_err", "rel_err", "est_err", "evals", "time_ns", "time_lo_ns",
	"time_hi_ns", "time_samples_ns", "time_probe_ns", "status", "message", "host", "reused",
}

// ReservedNames lists the result table's own columns.
func ReservedNames() []string { return slices.Clone(reserved) }

// Reserved reports whether name is one of the result table's own columns.
func Reserved(name string) bool { return slices.Contains(reserved, strings.ToLower(name)) }

var identifier = regexp.MustCompile(`^[\pL_][\pL\pN_]*$`)

// CheckName reports whether name can name a parameter or an output.
func CheckName(name string) error {
	if !identifier.MatchString(name) {
		return fmt.Errorf("%q is not a name: use letters, digits and _, and do not begin with a digit", name)
	}
	if Reserved(name) {
		return fmt.Errorf("%q is a column that runexp writes itself; choose another name", name)
	}
	return nil
}

// Validate reports the first fault in a declaration.
func Validate(m *methods.Method) error {
	forms := 0
	for _, set := range []bool{m.Batch != nil, m.Point != nil, m.Start != nil} {
		if set {
			forms++
		}
	}
	switch {
	case m.Name == "":
		return errors.New("it has no name")
	case forms != 1:
		return errors.New("exactly one of Batch, Point and Start must be set")
	case len(m.Outputs) == 0:
		return errors.New("it has no output")
	case m.ListWith != "" && m.Param(m.ListWith) == nil:
		return fmt.Errorf("ListWith names %q, which is not a parameter", m.ListWith)
	case m.Batch != nil && (m.List || m.ListWith != ""):
		return errors.New("a Batch method cannot return a list")
	}
	seen := map[string]bool{}
	check := func(name string, t, widest methods.Type) error {
		if seen[strings.ToLower(name)] {
			return fmt.Errorf("two of its parameters and outputs are named %q, letter case aside", name)
		}
		seen[strings.ToLower(name)] = true
		if t < methods.Int || t > widest {
			return fmt.Errorf("%s cannot be of type %s", name, t)
		}
		return CheckName(name)
	}
	widestParam, widestOutput := methods.ExpressionOrList, methods.String
	if m.Batch != nil {
		widestParam, widestOutput = methods.String, methods.Complex
	}
	for i := range m.Params {
		p := &m.Params[i]
		if m.Batch != nil && (p.Optional || p.Type == methods.Bool) {
			return fmt.Errorf("%s: a Batch method takes no optional or bool parameter", p.Name)
		}
		_, err := param.Default(p)
		if err = errors.Join(check(p.Name, p.Type, widestParam), err); err != nil {
			return err
		}
	}
	for _, o := range m.Outputs {
		if err := check(o.Name, o.Type, widestOutput); err != nil {
			return err
		}
	}
	return nil
}
