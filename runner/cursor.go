package runner

import (
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/sweep"
)

// task is some consecutive points of one part.
type task struct {
	part   int
	seq    int64       // how many of this run's points come before the first
	at     sweep.Spans // their positions in the part
	points sweep.Spans // their numbers in the whole experiment
	n      int
}

// cut takes the first n points off t.
func (t *task) cut(n int) task {
	head := task{part: t.part, seq: t.seq, n: min(n, t.n)}
	head.at, t.at = t.at.Cut(n)
	head.points, t.points = t.points.Cut(n)
	t.seq, t.n = t.seq+int64(head.n), t.n-head.n
	return head
}

// stretch is the points from seq up to end.
type stretch struct{ seq, end int64 }

// cursor walks through the points that this run has to evaluate.
type cursor struct {
	parts []*plan.Part
	shard result.Shard
	skip  []stretch // done by an earlier run, in order

	block    task  // filtered, and not yet handed out
	position int64 // in block.part, after block
	point    int64 // the number of the point after block
	first    int64 // and that of the first point of its part
	rejected int64 // by a where that was too large to count beforehand
}

// advance makes block start at the next point to do, and reports whether there is one.
func (c *cursor) advance() (bool, error) {
	for {
		for len(c.skip) > 0 && c.skip[0].end <= c.block.seq {
			c.skip = c.skip[1:]
		}
		switch {
		case c.block.n > 0 && len(c.skip) > 0 && c.skip[0].seq <= c.block.seq:
			c.block.cut(int(min(c.skip[0].end-c.block.seq, int64(c.block.n))))
		case c.block.n > 0:
			return true, nil
		case c.block.part == len(c.parts):
			return false, nil
		case c.position == c.parts[c.block.part].Len():
			c.block.part, c.position, c.first = c.block.part+1, 0, c.point
		default:
			if err := c.refill(); err != nil {
				return false, err
			}
		}
	}
}

func (c *cursor) refill() error {
	part := c.parts[c.block.part]
	size := int(min(part.Len()-c.position, sweep.Block))
	at, err := part.Filter(c.position, size)
	n := at.Len()
	points := sweep.Spans{{Start: c.point, N: n}}
	if c.shard.Count > 1 {
		mine := deal{c.shard, part, c.first}.mine(c.point, n)
		at, points = at.Pick(mine), points.Pick(mine)
	}
	if part.Points < 0 {
		c.rejected += int64(size - n)
	}
	c.position, c.point = c.position+int64(size), c.point+int64(n)
	c.block.at, c.block.points, c.block.n = at, points, at.Len()
	return err
}

// take returns at most n points, after advance has found some.
func (c *cursor) take(n int) task {
	if len(c.skip) > 0 {
		n = int(min(int64(n), c.skip[0].seq-c.block.seq))
	}
	return c.block.cut(n)
}
