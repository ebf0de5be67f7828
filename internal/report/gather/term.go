package gather

import (
	"cmp"
	"fmt"
	"math"
	"math/cmplx"
	"regexp"
	"slices"

	"github.com/runexp/runexp/internal/expr"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
)

// Part is what is taken of a complex number. With none, it is the modulus, or
// the number itself if all are real.
type Part string

// The parts.
const (
	Re  Part = "re"
	Im  Part = "im"
	Abs Part = "abs"
	Arg Part = "arg"
	// Change is the distance from the last row that agrees in Term.Within.
	Change Part = "change"
)

// Term is a quantity of each row. The zero Term is none.
type Term struct {
	Source string // a column, or else an expression
	Part   Part
	Within []string
	Label  string // in place of the one made from the rest
	Scale  string // "linear", "log", or empty to choose by the values
}

var onePart = regexp.MustCompile(`^\s*(re|im|abs|arg)\(\s*(\w+)\s*\)\s*$`)

// ParseTerm recognises the expressions that are a column or a part of one.
func ParseTerm(s *study.Study, source string) Term {
	name, part := source, Part("")
	if m := onePart.FindStringSubmatch(source); m != nil {
		name, part = m[2], Part(m[1])
	}
	switch column, suffix := scope.Resolve(s.Names(""), name); {
	case column != "" && suffix == "":
		return Term{Source: column, Part: part}
	case column != "" && part == "":
		return Term{Source: column, Part: Part(suffix[1:])}
	}
	return Term{Source: source}
}

// Uses lists the columns that t depends on.
func (t Term) Uses(s *study.Study) []string {
	if s.Column(t.Source) != nil {
		return append([]string{t.Source}, t.Within...)
	}
	e, _ := expr.Parse(t.Source) // nil uses nothing
	return scope.Uses(s.Names(""), e)
}

// Name writes t as a formula.
func (t Term) Name() string {
	forms := map[Part]string{"": "%s", Re: "Re %s", Im: "Im %s", Abs: "|%s|", Arg: "arg %s", Change: "|change in %s|"}
	return fmt.Sprintf(forms[t.Part], t.Source)
}

var ownLabels = map[string]string{
	"abs_err": "absolute error", "rel_err": "relative error", "est_err": "estimated error",
	"evals": "function evaluations", "time_ns": "time",
}

// Words is Name, with runexp's own columns spelt out.
func (t Term) Words() string {
	t.Source = cmp.Or(ownLabels[t.Source], t.Source)
	return t.Name()
}

func (t Term) label(s *study.Study) string {
	unit := ""
	switch c := s.Column(t.Source); {
	case t.Part == Arg:
		unit = "rad"
	case (t.Source == "abs_err" || t.Source == "est_err") && s.Reference != nil && len(s.Reference.Outputs) > 0:
		if output := s.Column(s.Reference.Outputs[0]); output != nil {
			unit = output.Unit
		}
	case c != nil:
		unit = c.Unit
	}
	if unit != "" {
		unit = " (" + unit + ")"
	}
	return cmp.Or(t.Label, t.Words()+unit)
}

// Column evaluates t, which is a column or a part of one, for grouping. A modulus
// or an angle is rounded, or the points of a polar grid would all differ in it.
func (t Term) Column(f *frame.Frame) *frame.Column {
	c := t.take(f.Column(t.Source))
	if c != nil && (t.Part == Abs || t.Part == Arg) {
		for i, v := range c.Floats {
			c.Floats[i] = math.Float64frombits((math.Float64bits(v) + 1<<15) &^ (1<<16 - 1))
		}
	}
	return c
}

var parts = map[Part]func(complex128) float64{
	Re:  func(z complex128) float64 { return real(z) },
	Im:  func(z complex128) float64 { return imag(z) },
	Abs: cmplx.Abs,
	Arg: cmplx.Phase,
}

func (t Term) take(c *frame.Column) *frame.Column {
	part := parts[t.Part]
	if c == nil || part == nil || !c.Kind.Numeric() {
		return c
	}
	out := frame.New(frame.Float, c.Stored())
	out.Const, out.Null = c.Const, c.Null
	for i := range out.Floats {
		out.Floats[i] = part(c.Complex(i))
	}
	return out
}

// A quantity is a Term ready to be evaluated, with what its values have shown.
type quantity struct {
	Term
	extent
	formula *expr.Expr
	last    map[string]complex128 // for Change
	unreal  bool                  // it has no Part, and needs one

	isError, isCost, isParam, isColour bool
	falls                              bool // a worse error makes it smaller
}

var errorColumns = []string{"abs_err", "rel_err", "est_err"}

func newQuantity(s *study.Study, t Term) (q *quantity, err error) {
	q = &quantity{Term: t, isError: t.Part == Change, isParam: true}
	if t.Source != "" && s.Column(t.Source) == nil {
		if q.formula, err = expr.Parse(t.Source); err != nil {
			return q, err
		}
	}
	uses := t.Uses(s)
	for _, name := range uses {
		c := s.Column(name)
		compared := c.Role == study.Output && slices.Contains(uses, name+"_ref")
		q.isError = q.isError || compared || slices.Contains(errorColumns, name)
		q.isCost = q.isCost || name == "evals" || c.Role == study.Own && c.Unit == "ns"
		q.isParam = q.isParam && c.Role == study.Param
	}
	q.falls = q.isError && q.formula != nil && fallsWithError(q.formula, uses)
	return q, nil
}

// fallsWithError tells a count of correct digits from an error, by trying it.
func fallsWithError(formula *expr.Expr, uses []string) bool {
	f := &frame.Frame{Rows: 2}
	for _, name := range uses {
		c := &frame.Column{Kind: frame.Float, Floats: []float64{1, 1}}
		switch {
		case name == "abs_err" || name == "rel_err":
			c.Floats = []float64{1e-6, 1e-3}
		case slices.Contains(uses, name+"_ref"):
			c.Floats = []float64{1 + 1e-6, 1 + 1e-3}
		}
		f.Put(name, c)
	}
	c, err := scope.Eval(formula, f)
	return err == nil && c.Kind.Numeric() && c.Float(1) < c.Float(0)
}

// worse reports whether a is a worse value than b.
func (q *quantity) worse(a, b float64) bool {
	if q.falls {
		return a < b
	}
	return a > b
}

// eval returns a numeric column, all null for the zero Term.
func (q *quantity) eval(f *frame.Frame) (c *frame.Column, err error) {
	switch {
	case q.Source == "":
		return frame.Constant(frame.Float, nil), nil
	case q.formula == nil:
		c = f.Column(q.Source)
	default:
		if c, err = scope.Eval(q.formula, f); err != nil {
			return nil, err
		}
	}
	if !c.Kind.Numeric() {
		return nil, fmt.Errorf("%s is not a number", q.Source)
	}
	if q.Part == Change {
		return q.changes(f, c), nil
	}
	c = q.take(c)
	for i, z := range c.Complexes {
		q.unreal = q.unreal || math.Abs(imag(z)) > 0 && !c.IsNull(i)
	}
	return c, nil
}

func (q *quantity) changes(f *frame.Frame, c *frame.Column) *frame.Column {
	const mostSeries = 1 << 18
	out, within := frame.New(frame.Float, f.Rows), f.Select(q.Within)
	var key []byte
	for i := range f.Rows {
		key = frame.AppendKey(key[:0], within, i)
		last, ok := q.last[string(key)]
		if out.Floats[i] = cmplx.Abs(c.Complex(i) - last); !ok || c.IsNull(i) {
			out.SetNull(i)
		}
		if !c.IsNull(i) && (ok || len(q.last) < mostSeries) {
			q.last[string(key)] = c.Complex(i)
		}
	}
	return out
}
