package eval

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/methods"
)

// batch implements methods.Batch.
type batch struct {
	m       *methods.Method
	n       int
	in, out []*frame.Column
	errs    map[int]error
}

func (e *Evaluator) newBatch(in []*frame.Column, n int) *batch {
	b := &batch{m: e.m, n: n, in: slices.Clone(in)}
	for i, c := range in {
		if c.Kind.Numeric() {
			b.in[i] = c.Dense(n)
		}
	}
	for _, o := range e.m.Outputs {
		b.out = append(b.out, frame.New(param.Kind(o.Type), n))
	}
	return b
}

func (b *batch) input(name string, t methods.Type) *frame.Column {
	return b.in[paramIndex(b.m, name, t)]
}

func (b *batch) output(name string, t methods.Type) *frame.Column {
	return b.out[outputIndex(b.m, name, t)]
}

func (b *batch) Len() int                           { return b.n }
func (b *batch) Ints(name string) []int64           { return b.input(name, methods.Int).Ints }
func (b *batch) Floats(name string) []float64       { return b.input(name, methods.Float).Floats }
func (b *batch) Complexes(name string) []complex128 { return b.input(name, methods.Complex).Complexes }
func (b *batch) Text(name string) string            { return b.input(name, methods.String).Text(0) }
func (b *batch) OutInts(name string) []int64        { return b.output(name, methods.Int).Ints }
func (b *batch) OutFloats(name string) []float64    { return b.output(name, methods.Float).Floats }

func (b *batch) OutComplexes(name string) []complex128 {
	return b.output(name, methods.Complex).Complexes
}

func (b *batch) Fail(i int, err error) {
	if i < 0 || i >= b.n {
		panic("Batch.Fail: no such point")
	}
	if b.errs == nil {
		b.errs = map[int]error{}
	}
	b.errs[i] = err
}

// failNaNs fails the points whose outputs are NaN.
func (b *batch) failNaNs() {
	for j, c := range b.out {
		fail := func(i int) {
			if HasValue(statusOf(b.errs[i])) {
				b.Fail(i, notANumber(b.m.Outputs[j].Name, b.errs[i]))
			}
		}
		for i, x := range c.Floats {
			if math.IsNaN(x) {
				fail(i)
			}
		}
		for i, z := range c.Complexes {
			if math.IsNaN(real(z)) || math.IsNaN(imag(z)) {
				fail(i)
			}
		}
	}
}

func (e *Evaluator) runBatch(ctx context.Context, f *frame.Frame) (*Rows, error) {
	in := e.arrange(f)
	whole := &batch{m: e.m, n: f.Rows}
	groups := e.group(in, whole)
	if groups == nil {
		b, ns, err := e.callBatch(ctx, in.own, f.Rows)
		if err != nil {
			return nil, err
		}
		if b != nil {
			return b.rows(frame.Constant(frame.Float, ns)), nil
		}
		groups = [][]int{sequence(f.Rows)}
	}
	whole.out = e.newBatch(nil, f.Rows).out
	times := frame.New(frame.Float, f.Rows)
	for row := range whole.errs {
		times.SetNull(row)
	}
	for len(groups) > 0 {
		rows := groups[0]
		groups = groups[1:]
		b, ns, err := e.callBatch(ctx, (&frame.Frame{Columns: in.own}).Take(rows).Columns, len(rows))
		if err != nil {
			return nil, err
		}
		if b == nil { // halve until the point at fault stands alone
			groups = append(groups, rows[:len(rows)/2], rows[len(rows)/2:])
			continue
		}
		for j, c := range b.out {
			whole.out[j].Scatter(rows, c)
		}
		for _, row := range rows {
			times.Floats[row] = ns
		}
		for i, err := range b.errs {
			whole.Fail(rows[i], err)
		}
	}
	return whole.rows(times), nil
}

func sequence(n int) []int {
	rows := make([]int, n)
	for i := range rows {
		rows[i] = i
	}
	return rows
}

// group fails the invalid points in whole, and parts the rest so that text
// parameters are constant in each part. It returns nil if no parting is needed.
func (e *Evaluator) group(in *inputs, whole *batch) [][]int {
	if in.fixed == nil && in.varying == nil && in.faults == nil {
		return nil
	}
	var texts []*frame.Column
	for _, i := range in.varying {
		if c := in.own[i]; c.Kind == frame.String {
			texts = append(texts, c)
		}
	}
	groups, index := [][]int{}, map[string]int{}
	var key []byte
	for row := range whole.n {
		if err := e.check(in, row); err != nil {
			whole.Fail(row, err)
			continue
		}
		key = frame.AppendKey(key[:0], texts, row)
		g, ok := index[string(key)]
		if !ok {
			g, groups = len(groups), append(groups, nil)
			index[string(key)] = g
		}
		groups[g] = append(groups[g], row)
	}
	if len(groups) == 1 && whole.errs == nil {
		return nil
	}
	return groups
}

// callBatch returns the finished batch and the time for each point, or no batch
// when several points ended in a panic or timeout that one of them caused.
func (e *Evaluator) callBatch(ctx context.Context, in []*frame.Column, n int) (*batch, float64, error) {
	call := e.newBatch(in, n)
	elapsed, abandoned, err := e.guard(ctx, func(ctx context.Context) error { return e.m.Batch(ctx, call) })
	if err := stops(ctx, err); err != nil {
		return nil, 0, err
	}
	if n > 1 && (abandoned || errors.As(err, new(panicError))) {
		return nil, 0, nil
	}
	b := call
	if abandoned {
		b = e.newBatch(nil, n)
	}
	for i := 0; i < n && err != nil; i++ {
		b.Fail(i, err)
	}
	b.failNaNs()
	return b, float64(elapsed) / float64(n), nil
}

func (b *batch) rows(times *frame.Column) *Rows {
	status, message := frame.Constant(frame.String, OK), frame.Constant(frame.String, nil)
	if b.errs != nil {
		status, message = status.Dense(b.n), message.Dense(b.n)
	}
	for i, err := range b.errs {
		status.Strings[i] = statusOf(err)
		message.Set(i, messageOf(err))
		if !HasValue(status.Strings[i]) {
			for _, c := range b.out {
				c.SetNull(i)
			}
		}
	}
	noInt := frame.Constant(frame.Int, nil)
	return newRows(b.m, b.n, append(b.out, noInt, frame.Constant(frame.Float, nil), noInt, times, status, message))
}
