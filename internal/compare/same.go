package compare

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// Sameness is how closely a second run of an experiment repeats the first.
type Sameness struct {
	Rows, Different int64
	// Largest is the largest relative change of a row's numbers, and infinite for
	// a change of any other kind. Worst describes it.
	Largest float64
	Worst   string
}

// Same streams through two tables that should hold the same rows in the same order.
// It compares parameters, outputs, references and statuses.
func Same(first, second *result.Reader) (s Sameness, err error) {
	names := slices.Concat([]string{"method", "item", "status"}, first.Names(study.Param), first.Names(study.Output), first.Names(study.Ref))
	s.Rows = first.Rows()
	if second.Rows() != s.Rows {
		return Sameness{s.Rows, s.Rows, math.Inf(1), fmt.Sprintf("the new run has %d rows", second.Rows())}, nil
	}
	next, stop := iter.Pull2(second.Frames(append(names, "point"), result.Piece))
	defer stop()
	for a, err := range first.Frames(names, result.Piece) {
		b, otherErr, _ := next()
		if err != nil || otherErr != nil {
			return s, errors.Join(err, otherErr)
		}
		s.add(a, b, first.Names(study.Param))
	}
	return s, nil
}

func (s *Sameness) add(a, b *frame.Frame, params []string) {
	var outputs []*frame.Column // rounding in one output is relative to them all
	for i, c := range a.Columns {
		if c.Kind.Numeric() && c.Kind != frame.Int && !slices.Contains(params, a.Names[i]) {
			outputs = append(outputs, c)
		}
	}
	others := b.Select(a.Names)
	var before, after []byte
	for row := range a.Rows {
		before, after = frame.AppendKey(before[:0], a.Columns, row), frame.AppendKey(after[:0], others, row)
		if string(before) == string(after) {
			continue
		}
		s.Different++
		for i, name := range a.Names {
			x, y := a.Columns[i:i+1], others[i:i+1]
			if string(frame.AppendKey(nil, x, row)) == string(frame.AppendKey(nil, y, row)) {
				continue
			}
			change := math.Inf(1)
			if y[0] != nil && x[0].Kind.Numeric() && y[0].Kind.Numeric() {
				gap, size, known := frame.Distance(y, row, x, row)
				if !slices.Contains(params, name) {
					size = max(size, norm(outputs, row))
				}
				if known && !math.IsNaN(gap/size) {
					change = gap / size
				}
			}
			if change > s.Largest {
				s.Largest = change
				s.Worst = fmt.Sprintf("at %s: stored %s, now %s", b.Describe(row, append([]string{"point", "method"}, params...)), cell(a, row, name), cell(b, row, name))
			}
		}
	}
}

func cell(f *frame.Frame, row int, name string) string {
	return cmp.Or(f.Describe(row, []string{name}), "no "+name)
}
