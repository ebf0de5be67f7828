package sweep

import (
	"fmt"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/methods"
)

// Axis is one factor of the product: parameters that advance together.
type Axis struct {
	Names  []string
	Values []Values // of equal length
}

// Len is the number of positions.
func (a Axis) Len() int64 { return a.Values[0].Len }

// searchedValues is the longest axis that is searched for repeats.
const searchedValues = 1 << 23

// Unique drops the positions whose values have all occurred together before.
func (a Axis) Unique() Axis {
	if a.Len() == 1 || a.Len() > searchedValues || slices.ContainsFunc(a.Values, func(v Values) bool { return v.Distinct }) {
		return a
	}
	columns := make([]*frame.Column, len(a.Values))
	for i, v := range a.Values {
		columns[i] = v.Range(0, int(v.Len))
	}
	var first []int64
	var key []byte
	seen := map[string]struct{}{}
	for i := range a.Len() {
		key = frame.AppendKey(key[:0], columns, int(i))
		if _, ok := seen[string(key)]; !ok {
			seen[string(key)], first = struct{}{}, append(first, i)
		}
	}
	if int64(len(first)) == a.Len() {
		return a
	}
	out := Axis{Names: a.Names}
	for _, v := range a.Values {
		out.Values = append(out.Values, v.Only(first))
	}
	return out
}

// Derived is a parameter computed from others.
type Derived struct {
	Name    string
	Formula *expr.Expr
	Kind    frame.Kind
}

// Part is one method's share of a sweep: the product of the axes that concern it.
type Part struct {
	Method *methods.Method
	Axes   []Axis
	// Fixed holds a constant for method and for every parameter: its default, or null.
	Fixed   frame.Frame
	Derived []Derived // each after those that it uses
	Where   *expr.Expr
}

// Size counts the points before Where, as a float so that it cannot overflow.
func (p *Part) Size() float64 {
	size := 1.0
	for _, a := range p.Axes {
		size *= float64(a.Len())
	}
	return size
}

// Len is the exact Size of a part that is known not to overflow.
func (p *Part) Len() int64 {
	n := int64(1)
	for _, a := range p.Axes {
		n *= a.Len()
	}
	return n
}

// Fill returns the parameters at the given positions, with the columns of pinned
// in place of their own. Where a derived value is unusable, a column named
// message says why.
func (p *Part) Fill(at Spans, pinned *frame.Frame) (*frame.Frame, error) {
	f := &frame.Frame{Rows: at.Len(), Names: p.Fixed.Names, Columns: slices.Clone(p.Fixed.Columns)}
	put := func(name string, c *frame.Column) {
		if pinned != nil && pinned.Column(name) != nil {
			c = pinned.Column(name)
		}
		if decl := p.Method.Param(name); decl != nil {
			c = param.WithDefault(decl, c)
		}
		f.Put(name, c)
	}
	stride := int64(1)
	for _, a := range slices.Backward(p.Axes) {
		digits := at.digit(stride, a.Len())
		for i, name := range a.Names {
			put(name, a.Values[i].At(digits))
		}
		stride *= a.Len()
	}
	for _, d := range p.Derived {
		c, err := scope.Eval(d.Formula, f)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", d.Name, err)
		}
		put(d.Name, d.convert(c, f))
	}
	return f, nil
}

// convert stores c as d's kind, and notes in f the rows at which it cannot.
func (d Derived) convert(c *frame.Column, f *frame.Frame) *frame.Column {
	if c.Kind <= d.Kind {
		return c.Widen(d.Kind)
	}
	out := frame.New(d.Kind, c.Stored())
	out.Const = c.Const
	var faults *frame.Column
	for i := range c.Stored() {
		z := c.Complex(i)
		x, fits := Fit(z, d.Kind)
		switch {
		case fits && !c.IsNull(i) && d.Kind == frame.Int:
			out.Ints[i] = int64(x)
			continue
		case fits && !c.IsNull(i):
			out.Floats[i] = x
			continue
		}
		if out.SetNull(i); c.IsNull(i) {
			continue
		}
		text := fmt.Sprintf("%s = %s comes to %s, which is not of type %s", d.Name, d.Formula, frame.Format(z), d.Kind)
		if c.Const {
			faults = frame.Constant(frame.String, text)
			break
		}
		if faults == nil {
			if faults = f.Column("message"); faults == nil {
				faults = frame.Constant(frame.String, nil)
			}
			faults = faults.Dense(f.Rows)
		}
		faults.Set(i, text)
	}
	if faults != nil {
		f.Put("message", faults)
	}
	return out
}

// Fit returns z as an Int or a Float, and whether it is one but for rounding.
func Fit(z complex128, kind frame.Kind) (float64, bool) {
	x := real(z)
	if imag(z) != 0 && !(math.Abs(imag(z)) <= 1e-15*math.Abs(x)) && !cmplx.IsNaN(z) {
		return x, false
	}
	if kind == frame.Int {
		return math.Round(x), math.Abs(x-math.Round(x)) <= 1e-14*max(1, math.Abs(x)) && math.Abs(x) < 1<<63
	}
	return x, true
}

// Block is how many positions are filtered at a time.
const Block = 1 << 14

// Filter returns those of the n positions from start on that Where lets through.
// A condition that is unknown only because it names a parameter that the method
// does not take lets a point through: some value of it might satisfy it.
func (p *Part) Filter(start int64, n int) (kept Spans, err error) {
	kept, _, err = p.filter(start, n)
	return kept, err
}

// Undecided returns those of the first positions that Where leaves out, not
// because it is false there, but because it compares NaN or a complex number.
func (p *Part) Undecided() (undecided Spans, err error) {
	_, undecided, err = p.filter(0, int(min(Block, p.Len())))
	return undecided, err
}

func (p *Part) filter(start int64, n int) (kept, undecided Spans, err error) {
	at := Spans{{Start: start, N: n}}
	if p.Where == nil {
		return at, nil, nil
	}
	f, err := p.Fill(at, nil)
	if err != nil {
		return nil, nil, err
	}
	holds, err := scope.Eval(p.Where, f)
	if err != nil {
		return nil, nil, fmt.Errorf("where: %w", err)
	}
	used := f.Select(scope.Uses(f.Names, p.Where))
	for i := range n {
		if unknown := holds.IsNull(i); !unknown && holds.Bool(i) ||
			unknown && slices.ContainsFunc(used, func(c *frame.Column) bool { return c.IsNull(i) }) {
			kept = kept.Add(start+int64(i), 1)
		} else if unknown {
			undecided = undecided.Add(start+int64(i), 1)
		}
	}
	return kept, undecided, nil
}

// Scan visits, in blocks, the points that pass Where among the first limit
// positions, until visit returns false.
func (p *Part) Scan(limit int64, visit func(at Spans) bool) error {
	limit = min(limit, p.Len())
	for start := int64(0); start < limit; start += Block {
		at, err := p.Filter(start, int(min(Block, limit-start)))
		if err != nil || at != nil && !visit(at) {
			return err
		}
	}
	return nil
}
