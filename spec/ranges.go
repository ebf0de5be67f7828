package spec

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/tomldoc"
)

// spread reads { from, to, ... }.
func (r *valueReader) spread(node *tomldoc.Node, kind frame.Kind) (sweep.Values, bool) {
	if !node.Only("a range", "from", "to", "count", "step", "factor", "scale") {
		return sweep.Values{}, false
	}
	values, err := r.spreadValues(node, kind)
	var tooMany sweep.TooManyError
	if err == nil && values.Len > r.maxPoints {
		err = sweep.TooManyError{Count: float64(values.Len)}
	}
	switch {
	case errors.As(err, &tooMany):
		node.Errorf("%s: %v, %s", r.name, err, overLimit(r.maxPoints))
	case err != nil:
		node.Errorf("%s: %v", r.name, err)
	}
	return values, err == nil
}

func overLimit(maxPoints int64) string {
	return fmt.Sprintf("over the limit of %g points (--max-points raises it)", float64(maxPoints))
}

// bounds are the numbers of a range.
type bounds struct {
	from, to    complex128
	rule        string // count, step, factor, or empty for a range to draw from
	by          float64
	logarithmic bool
	whole       bool // all were written as integers
}

func readBounds(node *tomldoc.Node) (b bounds, err error) {
	b.whole = true
	read := func(key string) complex128 {
		n := node.Get(key)
		if n == nil {
			err = cmp.Or(err, errors.New("a range needs both from and to"))
			return 0
		}
		z, bad := number(n)
		switch {
		case bad != nil:
			err = cmp.Or(err, fmt.Errorf("%s: %w", key, bad))
		case cmplx.IsNaN(z) || cmplx.IsInf(z):
			err = cmp.Or(err, fmt.Errorf("%s must be finite", key))
		case imag(z) != 0 && key == b.rule:
			err = cmp.Or(err, fmt.Errorf("%s must be real", key))
		}
		_, isInt := n.Value.(int64)
		b.whole = b.whole && isInt && cmplx.Abs(z) <= 1<<53
		return z
	}
	b.from, b.to = read("from"), read("to")
	for _, key := range []string{"count", "step", "factor"} {
		if node.Get(key) != nil && b.rule != "" {
			return b, fmt.Errorf("give only one of %s and %s", b.rule, key)
		} else if node.Get(key) != nil {
			b.rule = key
			b.by = real(read(key))
		}
	}
	b.logarithmic = node.Get("scale").Choice("linear", "log") == "log"
	return b, err
}

func (r *valueReader) spreadValues(node *tomldoc.Node, kind frame.Kind) (none sweep.Values, err error) {
	b, err := readBounds(node)
	from, to := real(b.from), real(b.to)
	isLine := imag(b.from) != 0 || imag(b.to) != 0
	if kind == 0 {
		kind = frame.Float
		if isLine {
			kind = frame.Complex
		} else if b.whole && b.rule != "" && (b.rule != "count" || !b.logarithmic && math.Mod(to-from, b.by-1) == 0) {
			kind = frame.Int
		}
	}
	isWhole := func(x float64) bool { return x == math.Trunc(x) }
	switch {
	case err != nil:
		return none, err
	case b.rule == "count" && (b.by < 1 || !isWhole(b.by)):
		return none, errors.New("count must be a whole number, at least 1")
	case b.rule == "count" && b.by >= sweep.MaxLen:
		return none, sweep.TooManyError{Count: b.by}
	case b.logarithmic && b.rule == "step":
		return none, errors.New(`scale = "log" goes with count; for equal ratios of a given size, use factor`)
	case b.rule == "" && r.sampler == nil:
		return none, errors.New("a range needs count, step or factor, or a [sample] table to draw from it")
	case isLine && kind != frame.Complex:
		return none, errors.New("from and to must be real")
	case isLine && (b.rule != "count" || b.logarithmic):
		return none, errors.New("a range with complex ends is a straight line, and takes count alone; for an area, write { re = ..., im = ... }")
	case isLine:
		return sweep.Paired(sweep.Linear(from, to, int64(b.by), frame.Float), sweep.Linear(imag(b.from), imag(b.to), int64(b.by), frame.Float), false), nil
	case kind == frame.Int && (!isWhole(from) || !isWhole(to) || b.rule == "step" && !isWhole(b.by)):
		return none, errors.New("it is an integer, so from, to and step must be whole numbers")
	case kind == frame.Int && max(math.Abs(from), math.Abs(to)) > 1<<53:
		return none, errors.New("the ends of a range of integers are over the limit of 2^53")
	case b.rule == "step":
		return sweep.Stepped(from, to, b.by, kind)
	case b.rule == "factor":
		return sweep.Multiplied(from, to, b.by, kind)
	case b.rule == "":
		r.drew = true
		return r.sampler.Draw(r.name, from, to, b.logarithmic, kind)
	case b.logarithmic:
		return sweep.Logarithmic(from, to, int64(b.by), kind)
	}
	return sweep.Linear(from, to, int64(b.by), kind), nil
}

// grid reads { re, im } or { abs, arg }, in which im and arg vary fastest.
func (r *valueReader) grid(node *tomldoc.Node, kind frame.Kind) (none sweep.Values, ok bool) {
	keys := []string{"re", "im"}
	polar := node.Get("re") == nil && node.Get("im") == nil
	if polar {
		keys = []string{"abs", "arg"}
	}
	if !node.Only("this complex grid", keys...) {
		return none, false
	}
	if kind != 0 && kind != frame.Complex {
		node.Errorf("%s is real, so it cannot be a complex grid", r.name)
		return none, false
	}
	if polar && node.Get("abs") == nil {
		node.Errorf("%s: arg needs abs", r.name)
		return none, false
	}
	var parts [2]sweep.Values
	crossed := false
	ok = true
	for i, key := range keys {
		parts[i] = sweep.Listed(frame.New(frame.Float, 1))
		if n := node.Get(key); n != nil {
			part := valueReader{name: r.name + "." + key, sampler: r.sampler, maxPoints: r.maxPoints}
			values, good := part.read(n, frame.Float)
			parts[i], ok, r.drew, crossed = values, ok && good, r.drew || part.drew, crossed || !part.drew && values.Len > 1
		}
	}
	switch size := float64(parts[0].Len) * float64(parts[1].Len); {
	case !ok:
	case r.drew && crossed:
		node.Errorf("%s: one part is drawn and the other swept; give them as two real parameters and join them in [derived]", r.name)
	case r.drew:
		return sweep.Paired(parts[0], parts[1], polar), true
	case size > float64(r.maxPoints):
		node.Errorf("%s: the grid has %.3g values, %s", r.name, size, overLimit(r.maxPoints))
	default:
		return sweep.Grid(parts[0], parts[1], polar), true
	}
	return none, false
}
