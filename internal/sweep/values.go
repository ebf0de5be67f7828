package sweep

import (
	"math"

	"github.com/runexp/runexp/internal/frame"
)

// Values is the sequence of values that one parameter takes.
type Values struct {
	Len  int64
	Kind frame.Kind
	// Distinct says that no value repeats, so none need be looked for.
	Distinct bool
	at       func(Spans) *frame.Column
	floats   []float64 // all the values, if they are Float and stored
}

// At returns the values at the given positions.
func (v Values) At(s Spans) *frame.Column {
	if !s.single() {
		return v.at(s)
	}
	c := v.at(Spans{{Start: s[0].Start, N: 1}})
	c.Const = true
	return c
}

// Range returns n values from position start on.
func (v Values) Range(start int64, n int) *frame.Column { return v.at(Spans{{Start: start, N: n}}) }

// Listed is the values of c.
func Listed(c *frame.Column) Values {
	return Values{Len: int64(c.Stored()), Kind: c.Kind, floats: c.Floats, at: func(s Spans) *frame.Column {
		return &frame.Column{
			Kind: c.Kind, Null: gather(c.Null, s), Ints: gather(c.Ints, s), Floats: gather(c.Floats, s),
			Complexes: gather(c.Complexes, s), Bools: gather(c.Bools, s), Strings: gather(c.Strings, s),
		}
	}}
}

func gather[T any](values []T, s Spans) []T {
	switch {
	case values == nil:
		return nil
	case len(s) == 1 && !s[0].Repeat:
		return values[s[0].Start:][:s[0].N:s[0].N]
	}
	out := make([]T, s.Len())
	rest := out
	for _, span := range s {
		if v := values[span.Start]; span.Repeat {
			for i := range rest[:span.N] {
				rest[i] = v
			}
		} else {
			copy(rest[:span.N], values[span.Start:])
		}
		rest = rest[span.N:]
	}
	return out
}

// storedValues is the longest range that is computed once and kept.
const storedValues = 1 << 16

// computed is n real values, rounded if kind is Int.
func computed(n int64, kind frame.Kind, distinct bool, value func(i int64) float64) Values {
	v := Values{Len: n, Kind: kind, at: func(s Spans) *frame.Column {
		c := frame.New(min(kind, frame.Float), s.Len())
		last, x := int64(-1), 0.0
		for ordinal, i := range s.All() {
			if i != last {
				last, x = i, value(i)
			}
			if kind == frame.Int {
				c.Ints[ordinal] = int64(math.Round(x))
			} else {
				c.Floats[ordinal] = x
			}
		}
		return c.Widen(kind)
	}}
	if n <= storedValues {
		v = Listed(v.Range(0, int(n)))
	}
	v.Distinct = distinct
	return v
}

// Grid is every pair of a value of a and one of b, b varying fastest, as real
// and imaginary parts or, if polar, as modulus and argument. Both are Float.
func Grid(a, b Values, polar bool) Values {
	return Values{Len: a.Len * b.Len, Kind: frame.Complex, Distinct: true, at: func(s Spans) *frame.Column {
		if a.floats != nil && b.floats != nil && !polar {
			return rectangle(a.floats, b.floats, s)
		}
		return combine(a.At(s.digit(b.Len, a.Len)), b.At(s.digit(1, b.Len)), s.Len(), polar)
	}}
}

// rectangle is Grid's usual case in one pass: for a cheap method, the points cost
// as much as their values.
func rectangle(re, im []float64, s Spans) *frame.Column {
	c, width := frame.New(frame.Complex, s.Len()), int64(len(im))
	out := c.Complexes
	for _, span := range s {
		for done := 0; done < span.N; {
			x, ys := re[span.at(done)/width], im[span.at(done)%width:]
			if ys = ys[:min(len(ys), span.N-done)]; span.Repeat {
				ys = ys[:1]
			}
			for i, y := range ys {
				out[i] = complex(x, y)
			}
			out, done = out[len(ys):], done+len(ys)
		}
	}
	return c
}

// Paired is like Grid, but a and b advance together. Either may be a lone value.
func Paired(a, b Values, polar bool) Values {
	return Values{Len: max(a.Len, b.Len), Kind: frame.Complex, Distinct: true, at: func(s Spans) *frame.Column {
		return combine(a.At(s.digit(1, a.Len)), b.At(s.digit(1, b.Len)), s.Len(), polar)
	}}
}

func combine(a, b *frame.Column, n int, polar bool) *frame.Column {
	c := frame.Join(a, b, n).Dense(n)
	for i := 0; polar && i < n; i++ {
		r := real(c.Complexes[i])
		sin, cos := math.Sincos(imag(c.Complexes[i]))
		c.Complexes[i] = complex(r*cos, r*sin)
	}
	return c
}

// Only is the values at the given positions of v.
func (v Values) Only(positions []int64) Values {
	return Values{Len: int64(len(positions)), Kind: v.Kind, at: func(s Spans) *frame.Column {
		var mapped Spans
		for _, i := range s.All() {
			mapped = mapped.Add(positions[i], 1)
		}
		return v.at(mapped)
	}}
}
