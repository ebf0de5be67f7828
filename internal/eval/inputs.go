package eval

import (
	"errors"
	"fmt"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/methods"
)

// inputs are some points' parameters, arranged as one method declares them.
type inputs struct {
	all   *frame.Frame
	given []*frame.Column // by parameter, with defaults put in
	own   []*frame.Column // the same, as the parameter's own kind
	// varying lists the parameters that must be checked at each point; fixed is
	// the first fault among the others.
	varying []int
	fixed   error
	faults  *frame.Column // why a point could not be made, if any could not
}

func (e *Evaluator) arrange(f *frame.Frame) *inputs {
	in := &inputs{all: f, faults: f.Column("message")}
	for i := range e.m.Params {
		p := &e.m.Params[i]
		c := param.WithDefault(p, f.Column(p.Name))
		in.given, in.own = append(in.given, c), append(in.own, param.Narrow(p, c))
		switch {
		case c.Const && in.fixed == nil:
			in.fixed = param.Check(p, c, 0)
		case !c.Const && (p.Type != methods.Complex || c.Null != nil || !allFinite(in.own[i].Complexes)):
			in.varying = append(in.varying, i)
		}
	}
	return in
}

func allFinite(values []complex128) bool {
	for _, z := range values {
		if (real(z)-real(z))+(imag(z)-imag(z)) != 0 {
			return false
		}
	}
	return true
}

func (e *Evaluator) check(in *inputs, row int) error {
	if in.faults != nil && !in.faults.IsNull(row) {
		return errors.New(in.faults.Text(row))
	}
	for _, i := range in.varying {
		if err := param.Check(&e.m.Params[i], in.given[i], row); err != nil {
			return err
		}
	}
	return in.fixed
}

// load points p at a row, and reports why the method must not see it, if so.
func (e *Evaluator) load(p *point, in *inputs, row int) error {
	p.in, p.row = in.own, row
	p.reset()
	if err := e.check(in, row); err != nil {
		return err
	}
	if e.m.Requires != nil {
		if err := e.m.Requires(p.Has); err != nil {
			return err
		}
	}
	for i := range e.m.Params {
		if p.prepared[i] = nil; e.m.Params[i].Type < methods.Expression || in.own[i].IsNull(row) {
			continue
		}
		var err error
		if p.prepared[i], err = e.parsed[i].get(&e.m.Params[i], in.own[i].Text(row), in.all, row); err != nil {
			return err
		}
	}
	return nil
}

// parsed remembers the last value of an expression, list or table parameter,
// which the next point usually repeats.
type parsed struct {
	text    string
	formula *expr.Expr
	names   []string
	bound   []byte
	value   any
}

func (s *parsed) get(p *methods.Param, text string, f *frame.Frame, row int) (any, error) {
	if s.value == nil || s.text != text {
		*s = parsed{text: text}
		var value any
		var err error
		switch {
		case param.IsList(p.Type, text):
			value, err = param.ParseList(p, text)
		case p.Type == methods.Table:
			value, err = param.ParseTable(p, text)
		default:
			if s.formula, err = expr.Parse(text); err != nil {
				return nil, fmt.Errorf("%s: %w", p.Name, err)
			}
			s.names = slices.DeleteFunc(slices.Clone(s.formula.Names()), func(n string) bool { return slices.Contains(p.Vars, n) })
		}
		if err != nil {
			return nil, err
		}
		s.value = value
	}
	if s.formula == nil {
		return s.value, nil
	}
	columns := scope.Columns(f, s.names)
	key := frame.AppendKey(nil, columns, row)
	if s.value == nil || string(key) != string(s.bound) {
		values := map[string]any{}
		for i, c := range columns {
			if c != nil && !c.IsNull(row) {
				values[s.names[i]] = c.Value(row)
			}
		}
		fn, err := s.formula.Bind(p.Vars, values)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", p.Name, err)
		}
		s.value, s.bound = fn, key
	}
	return s.value, nil
}
