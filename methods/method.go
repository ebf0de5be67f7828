// Package methods is the contract between runexp and a numerical method.
//
// A method is declared once, as a [Method] value. Validation, the result
// table's columns, `runexp methods`, `runexp init` and the reference pages all
// derive from that declaration. The built-in families are subpackages.
package methods

import (
	"context"
	"time"
)

// Method declares a numerical method. Exactly one of Batch, Point and Start is set.
//
// Its functions are called from several goroutines at once. The result at a
// point must depend on that point's parameters alone, to the last bit: never on
// the other points of a batch or on earlier calls.
type Method struct {
	Name     string // such as "fresnel.auto"
	Summary  string // one line
	Citation string // author and title of the source, if there is one
	Params   []Param
	Outputs  []Output

	// List says that the method returns any number of items at a point; see
	// [Point.NewItem]. With ListWith it does so only when that parameter is given.
	List     bool
	ListWith string

	// Requires, if set, checks which optional parameters were given together,
	// such as "nodes, or else alpha and screen_max". It runs before any work.
	Requires func(given func(name string) bool) error

	// Batch evaluates many points at once, a column at a time. It suits kernels
	// that cost nanoseconds. An error fails every point of the batch.
	Batch func(ctx context.Context, b Batch) error

	// Point evaluates one point. It should return ctx.Err() soon after ctx ends.
	// An error from [Inaccurate] keeps the outputs; any other discards them.
	Point func(ctx context.Context, p Point) error

	// Start opens one [Worker] for each parallel job. The worker enforces the
	// timeout of a point itself; zero means none. An error stops the run.
	Start func(ctx context.Context, timeout time.Duration) (Worker, error)
}

// Output declares one result of a method.
type Output struct {
	Name string
	Type Type // Int, Float, Complex, Bool or String
	Unit string
	Doc  string
	// Primary outputs are the ones compared with the reference by default. If
	// none is marked, the first is.
	Primary bool
}

// Worker evaluates points outside the process, with several in flight.
// One goroutine uses it.
type Worker interface {
	// Send queues a point without waiting for its answer. It does not keep p.
	Send(p Point)
	// Receive waits for the answer to the oldest unanswered point and sets it on
	// p. Errors mean what they do for Method.Point; besides, one that wraps
	// context.DeadlineExceeded is a timeout, and one from [Fatal] stops the run.
	Receive(ctx context.Context, p Point) error
	// Close ends the worker and whatever it started.
	Close() error
}

// Param returns the declaration of the named parameter, or nil.
func (m *Method) Param(name string) *Param {
	for i := range m.Params {
		if m.Params[i].Name == name {
			return &m.Params[i]
		}
	}
	return nil
}
