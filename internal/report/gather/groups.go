package gather

import (
	"encoding/binary"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/frame"
)

// groups numbers the distinct combinations of some terms, in order of appearance.
// Past its limit it gives up a term, which renumbers them.
type groups struct {
	terms   []Term
	given   []Term // up
	limit   func(g *groups) int
	index   map[string]int
	all     []group
	columns []*frame.Column
	key     []byte
	current int // the group of key
	spare   []byte
}

type group struct {
	parts  []string // of its key, by term
	values []any
}

func newGroups(terms []Term, limit func(*groups) int) *groups {
	return &groups{terms: slices.Clone(terms), limit: limit, index: map[string]int{}, current: -1}
}

func (g *groups) load(f *frame.Frame) {
	g.columns = g.columns[:0]
	for _, t := range g.terms {
		g.columns = append(g.columns, t.Column(f))
	}
}

// appendKey is frame.AppendKey without its allocations, for columns of one kind.
func appendKey(key []byte, c *frame.Column, i int) []byte {
	switch {
	case c == nil || c.IsNull(i):
		return append(key, 0)
	case c.Kind == frame.String:
		return append(binary.AppendUvarint(key, uint64(len(c.Text(i))+1)), c.Text(i)...)
	case c.Kind == frame.Float:
		return binary.LittleEndian.AppendUint64(append(key, 1), math.Float64bits(c.Float(i)+0))
	}
	return frame.AppendKey(key, []*frame.Column{c}, i)
}

// of returns the group of row i of the loaded frame.
func (g *groups) of(i int) int {
	key := g.spare[:0]
	for _, c := range g.columns {
		key = appendKey(key, c, i)
	}
	if g.key, g.spare = key, g.key; g.current >= 0 && string(key) == string(g.spare) {
		return g.current
	}
	var known bool
	if g.current, known = g.index[string(key)]; known {
		return g.current
	}
	var added group
	for _, c := range g.columns {
		var value any
		if c != nil {
			value = c.Value(i)
		}
		added.parts, added.values = append(added.parts, string(appendKey(nil, c, i))), append(added.values, value)
	}
	g.insert(added)
	for len(g.all) > g.limit(g) {
		g.giveUp(g.busiest())
	}
	g.current = -1
	return g.of(i)
}

func (g *groups) insert(added group) {
	key := strings.Join(added.parts, "")
	if _, known := g.index[key]; !known {
		g.index[key], g.all = len(g.all), append(g.all, added)
	}
}

// busiest returns the term with the most values, sparing the method if it can.
func (g *groups) busiest() (term int) {
	most := 0
	for _, k := range g.varying() {
		seen := map[string]bool{}
		for _, o := range g.all {
			seen[o.parts[k]] = true
		}
		n := len(seen)
		if g.terms[k].Source == "method" {
			n = 1
		}
		if n >= most {
			term, most = k, n
		}
	}
	return term
}

func (g *groups) giveUp(k int) {
	old := g.all
	g.given, g.all, g.index = append(g.given, g.terms[k]), nil, map[string]int{}
	g.terms, g.columns = slices.Delete(g.terms, k, k+1), slices.Delete(g.columns, k, k+1)
	for _, o := range old {
		g.insert(group{slices.Delete(o.parts, k, k+1), slices.Delete(o.values, k, k+1)})
	}
}

// varying lists the terms in which the groups differ.
func (g *groups) varying() (terms []int) {
	for k := range g.terms {
		if slices.ContainsFunc(g.all, func(o group) bool { return o.parts[k] != g.all[0].parts[k] }) {
			terms = append(terms, k)
		}
	}
	return terms
}

// ladder returns the groups' values if they differ in one real number alone.
func (g *groups) ladder() (term Term, values []float64) {
	varying := g.varying()
	if len(varying) != 1 {
		return Term{}, nil
	}
	for _, o := range g.all {
		switch v := o.values[varying[0]].(type) {
		case int64:
			values = append(values, float64(v))
		case float64:
			values = append(values, v)
		case complex128:
			if values = append(values, real(v)); imag(v) != 0 {
				return Term{}, nil
			}
		default:
			return Term{}, nil
		}
	}
	return g.terms[varying[0]], values
}

// labels names each group by what sets it apart, with as few digits as do so.
func (g *groups) labels() []string {
	labels, varying := make([]string, len(g.all)), g.varying()
	for _, digits := range []int{4, 8, -1} {
		for i, o := range g.all {
			var parts []string
			for _, k := range varying {
				switch v := o.values[k]; {
				case v == nil:
				case g.terms[k].Source == "method":
					parts = append(parts, Format(v, digits))
				default:
					parts = append(parts, g.terms[k].Name()+" = "+Format(v, digits))
				}
			}
			if labels[i] = strings.Join(parts, ", "); parts == nil && varying != nil {
				labels[i] = "no " + g.terms[varying[0]].Name()
			}
		}
		if len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels) {
			break
		}
	}
	return labels
}

// Format writes a cell with that many digits, or with all for -1.
func Format(v any, digits int) string {
	switch v := v.(type) {
	case float64:
		if digits < 0 || v == math.Trunc(v) && math.Abs(v) < 1e6 {
			return frame.Format(v)
		}
		text := strings.TrimPrefix(strconv.FormatFloat(v, 'g', digits, 64), "+")
		return exponents.Replace(text)
	case complex128:
		re, im := Format(real(v), digits), Format(math.Abs(imag(v)), digits)
		switch {
		case imag(v) == 0:
			return re
		case imag(v) < 0:
			return re + "-" + im + "i"
		}
		return re + "+" + im + "i"
	}
	return frame.Format(v)
}

var exponents = strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-")
