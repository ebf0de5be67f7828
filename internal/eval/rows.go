package eval

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// The values of the status column.
const (
	OK         = "ok"
	Inaccurate = "inaccurate"
	Error      = "error"
	Timeout    = "timeout"
)

// Rows holds what a method gave for some points: a column for each output, and
// item, est_err, evals, time_ns, status and message.
type Rows struct {
	frame.Frame
	Points int
	// Source gives each row's point. It is nil when there is one row a point.
	Source []int
}

// Point returns the position, among the points, of row i.
func (r *Rows) Point(i int) int {
	if r.Source == nil {
		return i
	}
	return r.Source[i]
}

// HasValue reports whether a row of this status holds outputs.
func HasValue(status string) bool { return status == OK || status == Inaccurate }

func statusOf(err error) string {
	switch {
	case err == nil:
		return OK
	case errors.Is(err, methods.ErrInaccurate):
		return Inaccurate
	case errors.Is(err, context.DeadlineExceeded):
		return Timeout
	}
	return Error
}

// messageOf gives err as valid UTF-8, which Parquet readers insist on.
func messageOf(err error) any {
	if err == nil {
		return nil
	}
	return strings.ToValidUTF8(err.Error(), "\uFFFD")
}

// notANumber is the error that replaces err when an output is NaN.
func notANumber(output string, err error) error {
	if err != nil {
		return fmt.Errorf("%s is NaN: %s", output, err.Error())
	}
	return fmt.Errorf("%s is NaN", output)
}

type timeoutError string

func (e timeoutError) Error() string { return "no result within the timeout of " + string(e) }
func (timeoutError) Unwrap() error   { return context.DeadlineExceeded }

// EachPoint visits each point with its stretch of rows.
func (r *Rows) EachPoint(visit func(point, from, to int)) {
	for from, to := 0, 0; from < r.Rows; from = to {
		for to < r.Rows && r.Point(to) == r.Point(from) {
			to++
		}
		visit(r.Point(from), from, to)
	}
}
