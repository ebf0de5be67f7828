package eval

import (
	"math"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/methods"
)

// collector turns finished points into Rows.
type collector struct {
	m                                         *methods.Method
	outputs                                   []*frame.Column
	item, estErr, evals, time, status, reason *frame.Column
	source                                    []int
	points                                    int
}

func newCollector(m *methods.Method) *collector {
	column := func(kind frame.Kind) *frame.Column { return &frame.Column{Kind: kind} }
	c := &collector{
		m: m, item: column(frame.Int), estErr: column(frame.Float), evals: column(frame.Int),
		time: column(frame.Float), status: column(frame.String), reason: column(frame.String),
	}
	for _, o := range m.Outputs {
		c.outputs = append(c.outputs, column(param.Kind(o.Type)))
	}
	return c
}

// add records a point that took ns (negative if it never ran) and ended in err.
func (c *collector) add(p *point, ns float64, err error) {
	width := len(c.outputs)
	if HasValue(statusOf(err)) {
		for i := range p.cells {
			if z := p.cells[i].number; math.IsNaN(real(z)) || math.IsNaN(imag(z)) {
				err = notANumber(c.m.Outputs[i%width].Name, err)
				break
			}
		}
	}
	status := statusOf(err)
	message, _ := messageOf(err).(string)
	if p.time >= 0 {
		ns = p.time
	}
	first, last := min(1, p.items), p.items
	if !HasValue(status) {
		first, last = 0, 0
		clear(p.cells)
		p.estimate[0] = math.NaN()
	}
	for item := first; item <= last; item++ {
		for i, column := range c.outputs {
			pushCell(column, &p.cells[item*width+i])
		}
		push(c.item, &c.item.Ints, int64(item-1), item > 0)
		push(c.estErr, &c.estErr.Floats, p.estimate[item], !math.IsNaN(p.estimate[item]))
		push(c.evals, &c.evals.Ints, int64(p.evals), p.evals >= 0)
		push(c.time, &c.time.Floats, ns, ns >= 0)
		push(c.status, &c.status.Strings, status, true)
		push(c.reason, &c.reason.Strings, message, err != nil)
		c.source = append(c.source, c.points)
	}
	c.points++
}

func push[T any](c *frame.Column, values *[]T, v T, valid bool) {
	if !valid && c.Null == nil {
		c.Null = make([]bool, len(*values))
	}
	if c.Null != nil {
		c.Null = append(c.Null, !valid)
	}
	*values = append(*values, v)
}

func pushCell(c *frame.Column, v *cell) {
	switch c.Kind {
	case frame.Int:
		push(c, &c.Ints, v.whole, v.set)
	case frame.Float:
		push(c, &c.Floats, real(v.number), v.set)
	case frame.Complex:
		push(c, &c.Complexes, v.number, v.set)
	case frame.Bool:
		push(c, &c.Bools, v.whole != 0, v.set)
	default:
		push(c, &c.Strings, strings.ToValidUTF8(v.text, "\uFFFD"), v.set)
	}
}

func (c *collector) rows() *Rows {
	r := newRows(c.m, len(c.source), append(c.outputs, c.item, c.estErr, c.evals, c.time, c.status, c.reason))
	if r.Points = c.points; r.Rows != r.Points {
		r.Source = c.source
	}
	return r
}

// Columns lists the columns of m's Rows.
func Columns(m *methods.Method) []string {
	var names []string
	for _, o := range m.Outputs {
		names = append(names, o.Name)
	}
	return append(names, "item", "est_err", "evals", "time_ns", "status", "message")
}

func newRows(m *methods.Method, n int, columns []*frame.Column) *Rows {
	return &Rows{Frame: frame.Frame{Rows: n, Names: Columns(m), Columns: columns}, Points: n}
}
