package reference

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/cmplx"
	"slices"

	"github.com/runexp/runexp/internal/frame"
)

const (
	// Keys this close, relatively, differ only by arithmetic.
	arithmetic = 1e-12
	// A key printed to five digits or more stands for what rounds to it. A shorter
	// one is taken as exact: 0.13 must not match 0.1.
	coarsest = 5.001e-5
	// Within this share of a column's largest key, a value is 0 but for rounding.
	nearZero = 1e-15
	// neighbours is how many distinct keys on each side of a value are tried.
	neighbours = 3
	// maxTries bounds the combinations of near keys that are looked up for a point.
	maxTries = 4096
)

// Key is one column of a table to join on.
type Key struct {
	Name   string
	Column *frame.Column
	// Resolution bounds the rounding in each part of a row's key.
	Resolution func(row int) complex128
}

// Index finds the rows of a table whose keys equal a point's but for rounding.
type Index struct {
	Names []string
	lines []line
	first map[string]int32 // by the classes of a row's keys
	next  []int32          // the following row of the same classes, or 0
}

// line numbers the distinct values of a text key or of one part of a numeric one.
// Class 0 is null.
type line struct {
	key       int
	imaginary bool
	texts     map[any]uint32
	marks     []mark // ascending
	zero      float64
}

type mark struct{ value, tolerance float64 }

func (l *line) part(z complex128) float64 {
	if l.imaginary {
		return imag(z)
	}
	return real(z)
}

// NewIndex takes O(n log n) time for n rows, and Match then O(log n).
func NewIndex(rows int, keys []Key) *Index {
	x := &Index{first: make(map[string]int32, rows), next: make([]int32, rows)}
	var classes [][]uint32
	for k, key := range keys {
		x.Names = append(x.Names, key.Name)
		for part := range 2 {
			if l := (line{key: k, imaginary: part == 1}); part == 0 || key.Column.Kind == frame.Complex {
				classes = append(classes, l.classify(rows, key))
				x.lines = append(x.lines, l)
			}
		}
	}
	var id []byte
	for row := rows - 1; row >= 0; row-- {
		id = id[:0]
		for _, c := range classes {
			id = binary.LittleEndian.AppendUint32(id, c[row])
		}
		x.next[row], x.first[string(id)] = x.first[string(id)], int32(row)
	}
	return x
}

func (l *line) classify(rows int, key Key) []uint32 {
	c, classes := key.Column, make([]uint32, rows)
	if !c.Kind.Numeric() {
		l.texts = map[any]uint32{nil: 0}
		for row := range rows {
			if _, ok := l.texts[c.Value(row)]; !ok {
				l.texts[c.Value(row)] = uint32(len(l.texts))
			}
			classes[row] = l.texts[c.Value(row)]
		}
		return classes
	}
	type entry struct {
		value float64
		row   int
	}
	var sorted []entry
	for row := range rows {
		if v := l.part(c.Complex(row)); !math.IsNaN(v) {
			sorted = append(sorted, entry{v, row})
		}
	}
	slices.SortFunc(sorted, func(a, b entry) int { return cmp.Compare(a.value, b.value) })
	for i, e := range sorted {
		if i == 0 || e.value != sorted[i-1].value {
			l.marks = append(l.marks, mark{value: e.value})
		}
		classes[e.row] = uint32(len(l.marks))
	}
	for row, class := range classes {
		size := cmplx.Abs(c.Complex(row))
		if class == 0 || c.Kind == frame.Int || math.IsInf(size, 0) {
			continue
		}
		m := &l.marks[class-1]
		m.tolerance, l.zero = max(m.tolerance, arithmetic*math.Abs(m.value), nearZero*size), max(l.zero, nearZero*size)
		if printed := l.part(key.Resolution(row)); printed <= coarsest*math.Abs(m.value) || m.value != 0 && printed <= coarsest*size {
			m.tolerance = max(m.tolerance, printed*(1+1e-6))
		}
	}
	return classes
}

// near appends the classes that row i of c may belong to. exact says that the
// first of them is the value itself.
func (l *line) near(classes []uint32, c *frame.Column, i int) (_ []uint32, exact bool) {
	if l.texts != nil {
		if class, ok := l.texts[c.Value(i)]; ok {
			return append(classes, class), true
		}
		return classes, false
	}
	if c.IsNull(i) {
		return append(classes, 0), true
	}
	v := l.part(c.Complex(i))
	at, exact := slices.BinarySearchFunc(l.marks, v, func(m mark, v float64) int { return cmp.Compare(m.value, v) })
	if exact {
		classes = append(classes, uint32(at+1))
	}
	for j := max(0, at-neighbours); j < min(len(l.marks), at+neighbours+1); j++ {
		m := l.marks[j]
		if gap := math.Abs(m.value - v); gap > 0 && (gap <= m.tolerance || (v == 0 || m.value == 0) && gap <= l.zero) {
			classes = append(classes, uint32(j+1))
		}
	}
	return classes, exact
}

// Match returns the rows that match point i, whose keys are in the order of Names.
// Rows that match exactly hide those that match only nearly.
func (x *Index) Match(keys []*frame.Column, i int) []int { return x.find(keys, i, true) }

// Near is Match with nothing hidden.
func (x *Index) Near(keys []*frame.Column, i int) []int { return x.find(keys, i, false) }

func (x *Index) find(keys []*frame.Column, i int, exact bool) (rows []int) {
	var classSpace [32]uint32
	var endSpace [16]int
	var idSpace [64]byte
	classes, ends, tries := classSpace[:0], append(endSpace[:0], 0), 1
	for k := range x.lines {
		var itself bool
		classes, itself = x.lines[k].near(classes, keys[x.lines[k].key], i)
		exact, tries = exact && itself, min(tries*(len(classes)-ends[k]), maxTries)
		ends = append(ends, len(classes))
	}
	for try := range tries {
		id, rest := idSpace[:0], try
		for k := range x.lines {
			options := classes[ends[k]:ends[k+1]]
			id, rest = binary.LittleEndian.AppendUint32(id, options[rest%len(options)]), rest/len(options)
		}
		for row, ok := x.first[string(id)]; ok; row, ok = x.next[row], x.next[row] != 0 {
			rows = append(rows, int(row))
		}
		if try == 0 && exact && rows != nil {
			break
		}
	}
	return rows
}
