package slurm

import (
	"context"
	"regexp"
	"slices"
	"time"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/methods"
)

// Slurm ends a task by sending SIGTERM to each of its processes in turn. A user's
// program may get it before runexp does, and its point would be stored as an error.

// signalLag is how much later runexp's own signal may come.
const signalLag = 5 * time.Second

// terminated matches the end of a program by SIGTERM, or of a shell that ran it.
var terminated = regexp.MustCompile(`\((signal: terminated|exit status 143)\)`)

// patientWorker holds back such an error, in case the whole task is being ended.
type patientWorker struct{ methods.Worker }

func (w patientWorker) Receive(ctx context.Context, p methods.Point) error {
	err := w.Worker.Receive(ctx, p)
	if err != nil && terminated.MatchString(err.Error()) && sleep(ctx, signalLag) != nil {
		return ctx.Err()
	}
	return err
}

// makePatient changes the methods of p's programs, which belong to p alone.
func makePatient(p *plan.Plan) {
	used := map[*methods.Method]bool{}
	for _, part := range p.Parts {
		if used[part.Method] = true; part.Reference != nil && part.Reference.Method != nil {
			used[part.Reference.Method] = true
		}
	}
	for m := range used {
		if !slices.ContainsFunc(p.Programs, func(program plan.Program) bool { return program.Name == m.Name }) {
			continue
		}
		start := m.Start
		m.Start = func(ctx context.Context, timeout time.Duration) (methods.Worker, error) {
			w, err := start(ctx, timeout)
			if err != nil {
				return nil, err
			}
			return patientWorker{w}, nil
		}
	}
}
