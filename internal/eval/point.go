package eval

import (
	"fmt"
	"math"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// point implements methods.Point. It owns what the method writes, so a call that
// is abandoned at its timeout cannot touch anything that is still in use.
type point struct {
	m        *methods.Method
	in       []*frame.Column // by parameter, each of the parameter's own kind
	row      int
	prepared []any // by parameter: the parsed expression, list or table
	cache    *Cache

	cells    []cell // by item, then output
	items    int
	estimate []float64 // for all items, then for each; NaN when there is none
	evals    int       // negative when not set, like time
	time     float64
}

type cell struct {
	number complex128
	whole  int64
	text   string
	set    bool
}

// reset forgets the results, keeping the storage.
func (p *point) reset() {
	if p.cells == nil {
		p.cells, p.estimate = make([]cell, len(p.m.Outputs)), make([]float64, 1)
	}
	p.cells, p.estimate = p.cells[:len(p.m.Outputs)], p.estimate[:1]
	clear(p.cells)
	p.items, p.evals, p.time, p.estimate[0] = 0, -1, -1, math.NaN()
}

func paramIndex(m *methods.Method, name string, t methods.Type) int {
	for i := range m.Params {
		if q := &m.Params[i]; (q.Type == t || t == 0 || t >= methods.Expression && q.Type == methods.ExpressionOrList) && q.Name == name {
			return i
		}
	}
	panic(undeclared(m, "parameter", name, t))
}

func outputIndex(m *methods.Method, name string, t methods.Type) int {
	for i := range m.Outputs {
		if o := &m.Outputs[i]; o.Type == t && o.Name == name {
			return i
		}
	}
	panic(undeclared(m, "output", name, t))
}

func undeclared(m *methods.Method, what, name string, t methods.Type) string {
	if t != 0 {
		what = t.String() + " " + what
	}
	return fmt.Sprintf("%s declares no %s %q", m.Name, what, name)
}

// read returns a row of one of c's slices, or the zero value for a null.
func read[T any](c *frame.Column, values []T, row int) (v T) {
	if c.Const {
		row = 0
	}
	if c.Null != nil && c.Null[row] {
		return v
	}
	return values[row]
}

func (p *point) Has(name string) bool { return !p.in[paramIndex(p.m, name, 0)].IsNull(p.row) }

func (p *point) Int(name string) int {
	c := p.in[paramIndex(p.m, name, methods.Int)]
	return int(read(c, c.Ints, p.row))
}

func (p *point) Float(name string) float64 {
	c := p.in[paramIndex(p.m, name, methods.Float)]
	return read(c, c.Floats, p.row)
}

func (p *point) Complex(name string) complex128 {
	c := p.in[paramIndex(p.m, name, methods.Complex)]
	return read(c, c.Complexes, p.row)
}

func (p *point) Bool(name string) bool {
	c := p.in[paramIndex(p.m, name, methods.Bool)]
	return read(c, c.Bools, p.row)
}

func (p *point) Text(name string) string {
	c := p.in[paramIndex(p.m, name, methods.String)]
	return read(c, c.Strings, p.row)
}

func (p *point) Expression(name string) methods.Func {
	f, _ := p.prepared[paramIndex(p.m, name, methods.Expression)].(methods.Func)
	return f
}

func (p *point) List(name string) []complex128 {
	list, _ := p.prepared[paramIndex(p.m, name, methods.List)].([]complex128)
	return list
}

func (p *point) Table(name string) [][]float64 {
	table, _ := p.prepared[paramIndex(p.m, name, methods.Table)].([][]float64)
	return table
}

func (p *point) cell(name string, t methods.Type) *cell {
	c := &p.cells[len(p.cells)-len(p.m.Outputs)+outputIndex(p.m, name, t)]
	c.set = true
	return c
}

func (p *point) SetInt(name string, v int)       { p.cell(name, methods.Int).whole = int64(v) }
func (p *point) SetFloat(name string, v float64) { p.cell(name, methods.Float).number = complex(v, 0) }
func (p *point) SetText(name, v string)          { p.cell(name, methods.String).text = v }
func (p *point) SetEstimate(absErr float64)      { p.estimate[p.items] = absErr }
func (p *point) SetEvals(n int)                  { p.evals = n }
func (p *point) SetTime(ns float64)              { p.time = ns }

func (p *point) SetComplex(name string, v complex128) { p.cell(name, methods.Complex).number = v }

func (p *point) SetBool(name string, v bool) {
	c := p.cell(name, methods.Bool)
	if c.whole = 0; v {
		c.whole = 1
	}
}

// NewItem starts from what was set before the first item, which holds for all.
func (p *point) NewItem() {
	p.cells = append(p.cells, p.cells[:len(p.m.Outputs)]...)
	p.estimate = append(p.estimate, p.estimate[0])
	p.items++
}

func (p *point) Shared(key any, build func() (any, error)) (any, error) {
	return p.cache.get(p.m, key, build)
}
