package convergence

import (
	"bytes"
	"errors"
	"math"
	"math/cmplx"
	"runtime"
	"slices"
	"sync"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// Table returns the convergence table of r, with the columns that [Columns]
// describes and a row for each series in order of first appearance. A method
// that does not take the refined parameter has no series.
func Table(r *result.Reader) (*frame.Frame, error) {
	if r.Convergence == nil || r.Column(r.Convergence.Over) == nil || !r.Column(r.Convergence.Over).Kind.Numeric() {
		return nil, errors.New("the table names no parameter to study convergence over")
	}
	g := &grouping{layout: newLayout(&r.Study), study: &r.Study, index: map[string]*group{}}
	names := slices.Concat([]string{r.Convergence.Over, "abs_err"}, namesOf(g.keys, ""), namesOf(g.labels, ""), namesOf(g.outputs, ""), namesOf(g.outputs, "_ref"))
	for f, err := range r.Frames(names, result.Piece) {
		if err != nil {
			return nil, err
		}
		g.add(f)
	}
	g.dropEmptyLists()
	return g.table(g.analyse()), nil
}

func namesOf(columns []study.Column, suffix string) []string {
	names := make([]string, len(columns))
	for i, c := range columns {
		names[i] = c.Name + suffix
	}
	return names
}

// A group gathers the rows of one series.
type group struct {
	Series
	cells    []any  // its keys, then its labels
	given    []bool // by output: whether any row has it
	compared bool   // whether any row has an error
}

type grouping struct {
	layout
	study  *study.Study
	index  map[string]*group
	groups []*group
}

func (g *grouping) add(f *frame.Frame) {
	pick := func(names []string) (columns []*frame.Column) {
		for _, name := range names {
			columns = append(columns, f.Column(name))
		}
		return columns
	}
	keys, labels := pick(namesOf(g.keys, "")), pick(namesOf(g.labels, ""))
	outputs, references := pick(namesOf(g.outputs, "")), pick(namesOf(g.outputs, "_ref"))
	over, errs := f.Column(g.study.Convergence.Over), f.Column("abs_err")
	var key, previous []byte
	var s *group
	for i := range f.Rows {
		if over.IsNull(i) {
			continue
		}
		if key, previous = frame.AppendKey(previous[:0], keys, i), key; s == nil || !bytes.Equal(key, previous) {
			if s = g.index[string(key)]; s == nil {
				s = &group{Series: Series{Refine: g.study.Convergence.Refine}, given: make([]bool, len(outputs))}
				for _, c := range slices.Concat(keys, labels) {
					s.cells = append(s.cells, c.Value(i))
				}
				g.index[string(key)], g.groups = s, append(g.groups, s)
			}
		}
		for k, c := range labels {
			if cell := &s.cells[len(keys)+k]; *cell != c.Value(i) {
				*cell = nil
			}
		}
		s.add(i, over, errs, outputs, references)
	}
}

func (s *group) add(i int, over, errs *frame.Column, outputs, references []*frame.Column) {
	if errs.IsNull(i) && !slices.ContainsFunc(outputs, func(c *frame.Column) bool { return !c.IsNull(i) }) {
		return
	}
	s.Over, s.Errors = append(s.Over, math.Abs(over.Float(i))), append(s.Errors, errs.Float(i))
	s.compared = s.compared || !errs.IsNull(i)
	var scale float64
	for k, c := range outputs {
		var value complex128 // an output that the method lacks adds nothing to a difference
		if !c.IsNull(i) {
			value, s.given[k] = c.Complex(i), true
		}
		s.Values = append(s.Values, value)
		if c := references[k]; c != nil && !c.IsNull(i) {
			scale = math.Hypot(scale, cmplx.Abs(c.Complex(i)))
		}
	}
	if scale > s.Scale && !math.IsInf(scale, 0) {
		s.Scale = scale
	}
}

// dropEmptyLists removes the series made only of rows that list no item,
// unless there is nothing else to report.
func (g *grouping) dropEmptyLists() {
	item := slices.IndexFunc(g.keys, func(c study.Column) bool { return c.Role == study.Own && c.Name == "item" })
	if item < 0 {
		return
	}
	others := func(s *group) string {
		var key []byte
		for k, cell := range s.cells[:len(g.keys)] {
			if k != item {
				key = frame.AppendKey(key, []*frame.Column{frame.Constant(g.keys[k].Kind, cell)}, 0)
			}
		}
		return string(key)
	}
	listed := map[string]bool{}
	for _, s := range g.groups {
		if s.cells[item] == int64(0) || s.cells[item] == int64(1) {
			listed[others(s)] = true
		}
	}
	g.groups = slices.DeleteFunc(g.groups, func(s *group) bool { return s.cells[item] == nil && listed[others(s)] })
}

func (g *grouping) analyse() []Result {
	// Errors against the finest value shrink too fast as they approach it. The
	// differences between values have no such bias.
	ref := g.study.Reference
	selfReferred := ref != nil && ref.Kind == "finest" && !slices.Contains(namesOf(g.keys, ""), ref.Source)

	results := make([]Result, len(g.groups))
	var wg sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for first := range workers {
		wg.Go(func() {
			for i := first; i < len(results); i += workers {
				s := g.groups[i]
				if selfReferred || !s.compared {
					s.Errors = nil
				}
				results[i] = s.Analyse()
			}
		})
	}
	wg.Wait()
	return results
}

func (g *grouping) table(results []Result) *frame.Frame {
	f := &frame.Frame{Rows: len(results)}
	for _, c := range g.columns() {
		f.Put(c.Name, frame.New(c.Kind, f.Rows))
	}
	var row []any
	for i, r := range results {
		s := g.groups[i]
		row = append(append(row[:0], s.cells...), string(r.Kind), r.Order, r.Lo, r.Hi, r.Floor)
		for k, c := range g.outputs {
			switch {
			case r.Extrapolated == nil || !s.given[k]:
				row = append(row, nil)
			case c.Kind == frame.Complex:
				row = append(row, r.Extrapolated[k])
			default:
				row = append(row, real(r.Extrapolated[k]))
			}
		}
		for k, cell := range append(row, r.GCI, r.From, r.To, r.Note) {
			if x, ok := cell.(float64); k >= len(s.cells) && (ok && math.IsNaN(x) || cell == "") {
				cell = nil
			}
			f.Columns[k].Set(i, cell)
		}
	}
	return f
}
