// Package sweep produces the points of an experiment on demand. A point is a
// position in a Cartesian product, so any of them can be made without the others.
package sweep

import "iter"

// Span is N positions: Start, Start+1, ..., or with Repeat, Start N times.
type Span struct {
	Start  int64
	N      int
	Repeat bool
}

// Spans is a sequence of positions.
type Spans []Span

// Len counts the positions.
func (s Spans) Len() (n int) {
	for _, span := range s {
		n += span.N
	}
	return n
}

// All yields each position with its ordinal.
func (s Spans) All() iter.Seq2[int, int64] {
	return func(yield func(int, int64) bool) {
		ordinal := 0
		for _, span := range s {
			for i := range span.N {
				if !yield(ordinal+i, span.at(i)) {
					return
				}
			}
			ordinal += span.N
		}
	}
}

func (s Span) at(i int) int64 {
	if s.Repeat {
		return s.Start
	}
	return s.Start + int64(i)
}

// Add appends n consecutive positions.
func (s Spans) Add(start int64, n int) Spans {
	if last := len(s) - 1; last >= 0 && !s[last].Repeat && s[last].at(s[last].N) == start {
		s[last].N += n
		return s
	}
	return append(s, Span{Start: start, N: n})
}

// Cut parts s after its first n positions. The tail takes over s's storage.
func (s Spans) Cut(n int) (head, tail Spans) {
	for len(s) > 0 && s[0].N <= n {
		head, n, s = append(head, s[0]), n-s[0].N, s[1:]
	}
	if len(s) > 0 && n > 0 {
		head = append(head, Span{s[0].Start, n, s[0].Repeat})
		s[0].Start, s[0].N = s[0].at(n), s[0].N-n
	}
	return head, s
}

// Pick returns the positions that have the given ascending ordinals.
func (s Spans) Pick(ordinals []int) (picked Spans) {
	passed := 0
	for _, o := range ordinals {
		for o >= passed+s[0].N {
			passed, s = passed+s[0].N, s[1:]
		}
		picked = picked.Add(s[0].at(o-passed), 1)
	}
	return picked
}

// digit maps each position p to p / stride % base.
func (s Spans) digit(stride, base int64) (out Spans) {
	if base == 1 {
		return Spans{{0, s.Len(), true}}
	}
	for _, span := range s {
		d, into := span.Start/stride%base, span.Start%stride
		if span.Repeat {
			out = append(out, Span{d, span.N, true})
			continue
		}
		for left := int64(span.N); left > 0; into = 0 {
			n := min(left, stride-into)
			if stride == 1 {
				n = min(left, base-d)
				out, d = append(out, Span{d, int(n), false}), 0
			} else {
				out, d = append(out, Span{d, int(n), true}), (d+1)%base
			}
			left -= n
		}
	}
	return out
}

// single reports whether s holds only one distinct position.
func (s Spans) single() bool {
	for _, span := range s {
		if span.Start != s[0].Start || span.N > 1 && !span.Repeat {
			return false
		}
	}
	return len(s) > 0
}
