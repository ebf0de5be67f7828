package clitest

import (
	"context"

	"github.com/runexp/runexp/methods"
)

// Method declares a method with the real output "value", which f computes.
func Method(name string, f func(ctx context.Context, p methods.Point) (float64, error), params ...methods.Param) *methods.Method {
	return &methods.Method{
		Name: name, Params: params, Outputs: []methods.Output{{Name: "value", Type: methods.Float}},
		Point: func(ctx context.Context, p methods.Point) error {
			value, err := f(ctx, p)
			p.SetFloat("value", value)
			return err
		},
	}
}

// The parameters of the toy methods.
var (
	X     = methods.Param{Name: "x", Type: methods.Float}
	Nodes = methods.Param{Name: "nodes", Type: methods.Int, Domain: methods.AtLeast(1), Limit: 1000, Refine: methods.Up}
	Tol   = methods.Param{Name: "tol", Type: methods.Float, Default: 0.5, Refine: methods.Down}
)

// Toys returns methods whose values can be worked out by eye: toy.exact is x,
// toy.ladder is x + 1/nodes, toy.auto is x + tol, toy.formula is f(1), toy.sum adds
// a list and a table, and toy.list lists x, 2x, ... up to nodes-1 items.
func Toys() []*methods.Method {
	type point = methods.Point
	list := &methods.Method{
		Name: "toy.list", List: true, Params: []methods.Param{X, Nodes}, Outputs: []methods.Output{{Name: "value", Type: methods.Float}},
		Point: func(_ context.Context, p point) error {
			for i := 1; i < p.Int("nodes"); i++ {
				p.NewItem()
				p.SetFloat("value", float64(i)*p.Float("x"))
			}
			return nil
		},
	}
	sum := func(_ context.Context, p point) (total float64, _ error) {
		for _, z := range p.List("list") {
			total += real(z) + imag(z)
		}
		for _, row := range p.Table("rows") {
			total += row[0]
		}
		return total, nil
	}
	return []*methods.Method{
		Method("toy.exact", func(_ context.Context, p point) (float64, error) { return p.Float("x"), nil }, X),
		Method("toy.ladder", func(_ context.Context, p point) (float64, error) {
			return p.Float("x") + 1/float64(p.Int("nodes")), nil
		}, X, Nodes),
		Method("toy.auto", func(_ context.Context, p point) (float64, error) { return p.Float("x") + p.Float("tol"), nil }, X, Tol),
		Method("toy.formula", func(_ context.Context, p point) (float64, error) { return real(p.Expression("f").Eval(1)), nil },
			methods.Param{Name: "f", Type: methods.Expression, Vars: []string{"t"}}),
		Method("toy.sum", sum,
			methods.Param{Name: "list", Type: methods.List, Optional: true, Limit: 3},
			methods.Param{Name: "rows", Type: methods.Table, Fields: []string{"a", "b"}, Optional: true},
			methods.Param{Name: "form", Type: methods.String, Choices: []string{"plain", "fancy"}, Default: "plain"}),
		list,
	}
}
