package external

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"time"

	"github.com/runexp/runexp/internal/table"
	"github.com/runexp/runexp/methods"
)

// result is what a program says about one point, in either mode.
type result struct {
	values []value // one for each output, unless err is the program's own error
	// These are negative when not given.
	estimate, evals, timeNs float64
	err                     error
}

// value holds an output in the field for its type.
type value struct {
	number  complex128
	integer int64
	truth   bool
	text    string
}

func newResult(outputs int) result {
	return result{values: make([]value, outputs), estimate: -1, evals: -1, timeNs: -1}
}

// figureNames are what a program may report beside its outputs.
var figureNames = [...]string{"est_err", "evals", "time_ns"}

// setFigure reads the figure at that position in figureNames.
func (r *result) setFigure(i int, text string) error {
	v, err := parseValue(text, methods.Float)
	x := real(v.number)
	if err != nil || x < 0 || figureNames[i] == "evals" && (x != math.Trunc(x) || x >= 1<<63) {
		return fmt.Errorf("gave %s as %s; it must be a finite number, at least 0, and whole for evals", figureNames[i], excerpt(text))
	}
	*[...]*float64{&r.estimate, &r.evals, &r.timeNs}[i] = x
	return nil
}

var errNotFinite = errors.New("not finite")

// parseValue reads a printed value. Its error follows "which is".
func parseValue(text string, t methods.Type) (v value, err error) {
	ok := true
	switch t {
	case methods.Int:
		v.integer, ok = table.ParseInt(text)
	case methods.Bool:
		v.truth, ok = table.ParseBool(text)
	case methods.String:
		v.text = text
	default:
		v.number, ok = table.ParseComplex(text)
		if ok && (cmplx.IsNaN(v.number) || cmplx.IsInf(v.number)) {
			return v, errNotFinite
		}
		ok = ok && (t == methods.Complex || imag(v.number) == 0)
	}
	if !ok {
		return v, fmt.Errorf("not of type %s", t)
	}
	return v, nil
}

func badOutput(name, text string, why error) error {
	return fmt.Errorf("gave %s as %s, which is %w", name, excerpt(text), why)
}

// apply sets the result on p. The time measured counts unless the program gave its own.
func (r *result) apply(p methods.Point, outputs []Field, measured time.Duration) error {
	for i, v := range r.values {
		switch f := outputs[i]; f.Type {
		case methods.Int:
			p.SetInt(f.Name, int(v.integer))
		case methods.Float:
			p.SetFloat(f.Name, real(v.number))
		case methods.Complex:
			p.SetComplex(f.Name, v.number)
		case methods.Bool:
			p.SetBool(f.Name, v.truth)
		default:
			p.SetText(f.Name, v.text)
		}
	}
	if r.estimate >= 0 {
		p.SetEstimate(r.estimate)
	}
	if r.evals >= 0 {
		p.SetEvals(int(r.evals))
	}
	if r.timeNs >= 0 {
		p.SetTime(r.timeNs)
	} else {
		p.SetTime(float64(measured))
	}
	return r.err
}

// timedOut is the error of a point that took longer than this.
type timedOut time.Duration

func (t timedOut) Error() string {
	return fmt.Sprintf("gave no answer within the timeout of %v", time.Duration(t))
}

func (timedOut) Unwrap() error { return context.DeadlineExceeded }
