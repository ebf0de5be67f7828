// Package study describes what a result table holds and what is asked of it. The
// description is stored in the table, so analysis never needs the experiment file.
package study

import (
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// Study is the part of an experiment that outlives its run. Its JSON form, and
// that of the types in it, is part of the result format.
type Study struct {
	Name        string       `json:"name"`
	Description string       `json:"description"`
	Methods     []string     `json:"methods"`
	Columns     []Column     `json:"columns"`
	Reference   *Reference   `json:"reference"`
	Checks      []Check      `json:"checks"`
	Convergence *Convergence `json:"convergence"`
	Plots       []Plot       `json:"plots"`
}

// Role is what a column is for.
type Role string

// The roles.
const (
	Param  Role = "param"
	Output Role = "output"
	Ref    Role = "reference" // NAME_ref, the reference for the output NAME
	Own    Role = "runexp"    // point, method, abs_err, status and the like
)

// Column is one column as expressions see it: a complex one is stored as two.
type Column struct {
	Name string     `json:"name"`
	Kind frame.Kind `json:"type"`
	Role Role       `json:"role"`
	Unit string     `json:"unit,omitempty"`

	// The rest describes parameters.

	// Sources names the given parameters whose change changes this one: itself and
	// those zipped with it, or for a derived one the sources of all that it uses.
	Sources []string `json:"sources,omitempty"`
	Derived bool     `json:"derived,omitempty"`
	// Label marks a column of a points file that no method's input depends on,
	// such as an expected value.
	Label bool `json:"label,omitempty"`
	// Axis numbers the independent sweep, from 1, along which a given parameter
	// varies; it is 0 for a constant or a derived one. Zipped and sampled
	// parameters, and the columns of one file, share an axis.
	Axis   int               `json:"axis,omitempty"`
	Refine methods.Direction `json:"refine,omitempty"`
}

// Stored returns the names under which c is stored.
func (c Column) Stored() []string {
	if c.Kind == frame.Complex {
		return []string{c.Name + "_re", c.Name + "_im"}
	}
	return []string{c.Name}
}

// Reference says where the right values came from.
type Reference struct {
	Kind    string   `json:"kind"` // method, file, expr or finest
	Source  string   `json:"source"`
	Outputs []string `json:"outputs"`
}

// Check is one [[check]].
type Check struct {
	Name   string `json:"name"`
	Where  string `json:"where,omitempty"`
	Assert string `json:"assert"`
	// OnConvergence says that it checks the convergence table.
	OnConvergence bool `json:"on_convergence,omitempty"`
}

// Convergence is the [convergence] table.
type Convergence struct {
	Over   string            `json:"over"`
	Refine methods.Direction `json:"refine"` // never zero
	// Outputs are the ones studied: those compared, or else the primary ones.
	Outputs []string `json:"outputs"`
}

// Plot is one [[plot]]. X, Y, Z and Where are expressions; empty fields are left
// to the report.
type Plot struct {
	Kind   string   `json:"kind,omitempty"` // line, scatter, heatmap or contour
	Title  string   `json:"title,omitempty"`
	X      string   `json:"x,omitempty"`
	Y      string   `json:"y,omitempty"`
	Z      string   `json:"z,omitempty"`
	By     []string `json:"by,omitempty"`
	Where  string   `json:"where,omitempty"`
	XScale string   `json:"x_scale,omitempty"` // linear or log
	YScale string   `json:"y_scale,omitempty"`
	ZScale string   `json:"z_scale,omitempty"`
	XLabel string   `json:"x_label,omitempty"`
	YLabel string   `json:"y_label,omitempty"`
	ZLabel string   `json:"z_label,omitempty"`
}

// Column returns the named column, or nil.
func (s *Study) Column(name string) *Column {
	for i := range s.Columns {
		if s.Columns[i].Name == name {
			return &s.Columns[i]
		}
	}
	return nil
}

// Names lists the columns of a role, or all of them for the empty role.
func (s *Study) Names(role Role) []string {
	var names []string
	for _, c := range s.Columns {
		if role == "" || c.Role == role {
			names = append(names, c.Name)
		}
	}
	return names
}
