package eval

import (
	"context"
	"sync"
	"sync/atomic"
	"time"

	"github.com/runexp/runexp/internal/frame"
)

const (
	// The first inputs are kept for good, which suits a later method that meets
	// them all again; after those only the recent ones, which suits a ladder.
	keptInputs   = 1 << 18
	recentInputs = 1 << 15
	// A batch method that costs less than this is quicker run again than looked up.
	lookupNS = 150
)

// Memo evaluates one method once for each distinct input, for all jobs together.
type Memo struct {
	inputs []string
	cheap  atomic.Bool

	mu           sync.Mutex
	seeded       map[string]*answer // fixed before the run starts
	kept, recent map[string]*answer
}

// answer is one point's stretch of rows. ready is closed when it is known.
type answer struct {
	ready    chan struct{}
	rows     *Rows // nil if the job that took it on was stopped
	from, to int
}

// NewMemo returns a Memo for a method whose result depends on the named columns.
func NewMemo(inputs []string) *Memo {
	return &Memo{inputs: inputs, seeded: map[string]*answer{}, kept: map[string]*answer{}, recent: map[string]*answer{}}
}

// Seed records earlier results. Row i of points holds the inputs of rows' row i.
func (m *Memo) Seed(points *frame.Frame, rows *Rows) {
	columns := points.Select(m.inputs)
	rows.EachPoint(func(_, from, to int) {
		m.seeded[string(frame.AppendKey(nil, columns, from))] = &answer{rows: rows, from: from, to: to}
	})
}

// Seeded returns a test of whether Seed gave the result for a row of points.
func (m *Memo) Seeded(points *frame.Frame) func(row int) bool {
	columns := points.Select(m.inputs)
	var key []byte
	return func(row int) bool {
		key = frame.AppendKey(key[:0], columns, row)
		return m.seeded[string(key)] != nil
	}
}

// Run is e.Run, but with what is known already taken from memory.
func (m *Memo) Run(ctx context.Context, e *Evaluator, points *frame.Frame, budget time.Duration) (*Rows, error) {
	if m.cheap.Load() && len(m.seeded) == 0 {
		return e.Run(ctx, points, 0)
	}
	var answers []*answer
	// Claims start small: other jobs wait on them, and the budget is checked between them.
	for begin, claim := now(), 1; len(answers) < points.Rows && (answers == nil || budget == 0 || now()-begin < budget); claim = min(2*claim, 256) {
		ready := make(chan struct{})
		var mine []int
		answers, mine = m.claim(points, answers, claim, ready)
		err := m.answer(ctx, e, points, answers, mine)
		if close(ready); err != nil {
			return nil, err
		}
	}
	for _, a := range answers {
		if a.ready != nil {
			<-a.ready
		}
		if a.rows == nil {
			<-ctx.Done() // that job's error is about to end the run
			return nil, ctx.Err()
		}
	}
	return gather(answers), nil
}

// claim extends answers over further points, until it has taken on limit new ones.
func (m *Memo) claim(points *frame.Frame, answers []*answer, limit int, ready chan struct{}) (_ []*answer, mine []int) {
	columns := points.Select(m.inputs)
	var key []byte
	m.mu.Lock()
	defer m.mu.Unlock()
	for row := len(answers); row < points.Rows && len(mine) < limit; row++ {
		key = frame.AppendKey(key[:0], columns, row)
		var a *answer
		for _, known := range [...]map[string]*answer{m.seeded, m.kept, m.recent} {
			if a = known[string(key)]; a != nil {
				break
			}
		}
		if a == nil {
			a, mine = &answer{ready: ready}, append(mine, row)
			if len(m.recent) == recentInputs {
				clear(m.recent)
			}
			if len(m.kept) < keptInputs {
				m.kept[string(key)] = a
			} else {
				m.recent[string(key)] = a
			}
		}
		answers = append(answers, a)
	}
	return answers, mine
}

func (m *Memo) answer(ctx context.Context, e *Evaluator, points *frame.Frame, answers []*answer, mine []int) error {
	if mine == nil {
		return nil
	}
	rows, err := e.Run(ctx, points.Take(mine), 0)
	if err != nil {
		return err
	}
	if e.m.Batch != nil && len(mine) >= 32 && rows.Column("time_ns").Float(0) < lookupNS {
		m.cheap.Store(true)
	}
	rows.EachPoint(func(point, from, to int) {
		a := answers[mine[point]]
		a.rows, a.from, a.to = rows, from, to
	})
	return nil
}

func gather(answers []*answer) *Rows {
	out := &Rows{Points: len(answers)}
	var picks []int
	for point, a := range answers {
		for row := a.from; row < a.to; row++ {
			picks, out.Source = append(picks, row), append(out.Source, point)
		}
		if point+1 == len(answers) || answers[point+1].rows != a.rows {
			out.Append(a.rows.Take(picks))
			picks = picks[:0]
		}
	}
	if out.Rows == out.Points {
		out.Source = nil
	}
	return out
}
