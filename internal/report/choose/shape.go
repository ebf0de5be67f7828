package choose

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/study"
)

// A shape is what some rows show of the sweep that made them.
type shape struct {
	*study.Study
	rows   *frame.Frame
	method *variable
	swept  []*variable // the parameters that vary, and the item of a list
	names  []*variable // text that may name a case better than its parameters do
}

// A variable is a column, or a part of a complex one.
type variable struct {
	gather.Term
	column *study.Column
	values *frame.Column
	ids    []int32 // equal for equal values; 0 for null
	count  int     // of distinct values besides null
	parts  []*variable
}

func newShape(s *study.Study, rows *frame.Frame) *shape {
	sh := &shape{Study: s, rows: rows}
	sh.method = sh.variable("method", "")
	for _, c := range s.Columns {
		if (c.Role != study.Param || c.Axis == 0) && (c.Role != study.Own || c.Name != "item") {
			continue
		}
		switch v := sh.variable(c.Name, ""); {
		case v.count < 2:
		case !c.Label:
			v.parts, sh.swept = sh.partsOf(v), append(sh.swept, v)
		case c.Kind == frame.String:
			sh.names = append(sh.names, v)
		}
	}
	return sh
}

func (s *shape) variable(name string, part gather.Part) *variable {
	t := gather.Term{Source: name, Part: part}
	return s.number(t, t.Column(s.rows))
}

func (s *shape) number(t gather.Term, values *frame.Column) *variable {
	v := &variable{Term: t, column: cmp.Or(s.Column(t.Source), &study.Column{}), values: values, ids: make([]int32, s.rows.Rows)}
	index := map[any]int32{}
	for i := range v.ids {
		if values == nil || values.IsNull(i) || values.Kind == frame.FloatList || values.Kind.Numeric() && cmplx.IsNaN(values.Complex(i)) {
			continue
		}
		value := values.Value(i)
		if v.ids[i] = index[value]; v.ids[i] == 0 {
			v.count++
			v.ids[i], index[value] = int32(v.count), int32(v.count)
		}
	}
	return v
}

// partsOf returns the real coordinates of v: none, itself, or one or two of a complex number's.
func (s *shape) partsOf(v *variable) []*variable {
	if v.column.Kind != frame.Complex {
		if v.column.Kind.Numeric() {
			return []*variable{v}
		}
		return nil
	}
	re, im := s.variable(v.Source, gather.Re), s.variable(v.Source, gather.Im)
	if slices.Equal(im.sorted(), []float64{0}) {
		return []*variable{v}
	}
	abs, arg := s.variable(v.Source, gather.Abs), s.variable(v.Source, gather.Arg)
	sizes := abs.sorted()
	if sizes[0] == 0 { // the origin lies on every ray
		for i := range arg.ids {
			if abs.values.Float(i) == 0 {
				arg.values.Floats[i] = math.NaN()
			}
		}
		arg = s.number(arg.Term, arg.values)
	}
	polar := min(abs.count, arg.count) < min(re.count, im.count, fewestCells)
	// A plane would crowd points of very different sizes into its centre.
	spread := sizes[len(sizes)-1] > 30*sizes[len(sizes)/2] && min(re.count, im.count) >= fewestCells
	parts := []*variable{re, im}
	if polar || spread {
		parts = []*variable{abs, arg}
	}
	return slices.DeleteFunc(parts, func(p *variable) bool { return p.count < 2 })
}

// sorted returns the distinct values of a real variable.
func (v *variable) sorted() (values []float64) {
	for i, id := range v.ids {
		if id != 0 {
			values = append(values, v.values.Float(i))
		}
	}
	slices.Sort(values)
	return slices.Compact(values)
}

// refines reports whether v sets the accuracy of a method, and not the problem.
func (v *variable) refines() bool { return v.column.Refine != 0 }

// IsTolerance reports whether c asks for an accuracy, and so has no order of convergence.
func IsTolerance(c *study.Column) bool { return c.Refine < 0 && strings.Contains(c.Name, "tol") }

// combinations counts the distinct combinations of the variables.
func combinations(variables ...*variable) int {
	if len(variables) == 0 {
		return 1
	}
	seen := map[uint64]bool{}
	for i := range variables[0].ids {
		var hash uint64
		for _, v := range variables {
			hash = (hash + uint64(v.ids[i]) + 1) * 0x9e3779b97f4a7c15
			hash ^= hash >> 29
		}
		seen[hash] = true
	}
	return len(seen)
}

// where returns the shape of the rows that are kept.
func (s *shape) where(keep func(i int) bool) *shape {
	var rows []int
	for i := range s.rows.Rows {
		if keep(i) {
			rows = append(rows, i)
		}
	}
	if len(rows) == s.rows.Rows {
		return s
	}
	return newShape(s.Study, s.rows.Take(rows))
}

// having returns the shape of the rows that have v, and v in them.
func (s *shape) having(v *variable) (*shape, *variable) {
	sub := s.where(func(i int) bool { return v.ids[i] != 0 })
	return sub, sub.variable(v.Source, v.Part)
}

// others returns few variables that, with the method and the axes, set the rows
// apart. Those with the fewest values come first.
func (s *shape) others(axes ...*variable) (others []*variable) {
	var candidates []*variable
	for _, v := range s.swept {
		if slices.ContainsFunc(axes, func(a *variable) bool { return a.Source == v.Source }) {
			candidates = append(candidates, v.parts...)
		} else {
			candidates = append(candidates, v)
		}
	}
	candidates = append(slices.Clone(s.names), candidates...)
	slices.SortStableFunc(candidates, func(a, b *variable) int { return b.count - a.count })
	known := append([]*variable{s.method}, axes...)
	for _, v := range candidates {
		// Among sampled rows, a variable of many values seems to fix all others.
		apart := v.column.Axis != 0 && !slices.ContainsFunc(known, func(k *variable) bool { return s.sharesAxis(k, v) })
		if apart || combinations(append(known, v)...) > combinations(known...) || v.Part != "" && v.count < fewestCells && !slices.ContainsFunc(axes, v.same) {
			known, others = append(known, v), append(others, v)
		}
	}
	slices.SortStableFunc(others, func(a, b *variable) int { return a.count - b.count })
	return others
}

func (v *variable) same(w *variable) bool { return v.Source == w.Source && v.Part == w.Part }

// sharesAxis reports whether a depends on the sweep along which b varies.
func (s *shape) sharesAxis(a, b *variable) bool {
	return slices.ContainsFunc(a.Uses(s.Study), func(name string) bool {
		return name == b.Source || slices.ContainsFunc(s.Column(name).Sources, func(source string) bool {
			c := s.Column(source)
			return c != nil && c.Axis == b.column.Axis
		})
	})
}

// coordinates returns the real variables of the problem, those with the most values first.
func (s *shape) coordinates() (all []*variable) {
	for _, v := range s.swept {
		if !v.refines() || s.tied(v) {
			all = append(all, v.parts...)
		}
	}
	slices.SortStableFunc(all, func(a, b *variable) int { return b.count - a.count })
	return all
}

// tied reports whether v changes only together with the problem.
func (s *shape) tied(v *variable) bool {
	return slices.ContainsFunc(s.swept, func(w *variable) bool {
		return !w.refines() && w.column.Axis == v.column.Axis && 2*combinations(v, w) < 3*max(v.count, w.count)
	})
}

// rough reports whether some parameter jumps about as x grows, as among random
// samples. A line through such points would mean nothing.
func (s *shape) rough(x *variable) bool {
	order := make([]int, s.rows.Rows)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(x.values.Float(a), x.values.Float(b)) })
	return slices.ContainsFunc(s.coordinates(), func(v *variable) bool {
		if v.same(x) || !s.sharesAxis(x, v) || 2*combinations(x, v) >= x.count*v.count && v.count < fewestCells {
			return false
		}
		turns, direction := 0, 0.0
		for k := 1; k < len(order); k++ {
			if step := v.values.Float(order[k]) - v.values.Float(order[k-1]); math.Abs(step) > 0 {
				if step*direction < 0 {
					turns++
				}
				direction = step
			}
		}
		return turns > max(2, x.count/8)
	})
}
