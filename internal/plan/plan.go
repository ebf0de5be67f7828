// Package plan is a validated experiment: what spec hands to the runner.
package plan

import (
	"time"

	"github.com/runexp/runexp/internal/reference"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/sweep"
)

// Plan is never changed by a run, so it may be run again.
type Plan struct {
	study.Study
	study.Origin

	// Parts run one after another, and their points are numbered in that order.
	Parts []*Part

	Timing   Timing
	Slurm    Slurm
	Programs []Program
	// Notes are remarks on the input that do not stop a run.
	Notes []string
}

// Part is one method with its points.
type Part struct {
	sweep.Part
	// Inputs names the columns that the method's result depends on.
	Inputs    []string
	Reference *reference.Spec // nil for none
	// Points is the number that pass Where, or -1 if counting would take long.
	Points int64
}

// Count returns the number of points, however long that takes.
func (p *Part) Count() (n int64, err error) {
	if p.Points >= 0 {
		return p.Points, nil
	}
	err = p.Scan(sweep.MaxLen, func(at sweep.Spans) bool {
		n += int64(at.Len())
		return true
	})
	return n, err
}

// Timing is the [timing] table.
type Timing struct {
	Careful    bool
	Samples    int
	SampleTime time.Duration
	Patience   time.Duration // how long to wait for a quiet machine
	Timeout    time.Duration // zero for none
}

// Mode is "sweep" or "careful".
func (t Timing) Mode() string {
	if t.Careful {
		return "careful"
	}
	return "sweep"
}

// Slurm is the [slurm] table. Zero values are left to the executor.
type Slurm struct {
	Partition, Account, Time, Memory string
	Throttle, Shards, CPUs           int
}

// Program is an [external] method that the experiment runs.
type Program struct {
	Name    string
	Command []string
}
