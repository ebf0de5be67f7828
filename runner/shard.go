package runner

import (
	"math/bits"
	"slices"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/result"
)

// deal shares one part's points among the shards, like cards: each round of
// Count points gives one to each shard. If every round began with the same shard,
// a ladder whose length shares a factor with Count would give one shard all its
// costliest points. So the first shard moves on whenever a ladder comes round to
// the shard that it began with.
type deal struct {
	result.Shard
	part  *plan.Part
	first int64 // the number of the part's first point
}

// turn says which of a round's points this shard gets.
func (d deal) turn(round int64) int64 {
	count, lead := int64(d.Count), d.first
	if d.part.Where != nil {
		// A filter hides the lengths. Steps of the golden ratio lock on to none.
		step, _ := bits.Mul64(uint64(round)*0x9e3779b97f4a7c15, uint64(count))
		lead += int64(step)
	} else {
		period := int64(1)
		for _, axis := range slices.Backward(d.part.Axes) {
			if period *= axis.Len(); axis.Len() > 1 && gcd(period, count) > 1 {
				lead += round / (period / gcd(period, count))
			}
		}
	}
	return (int64(d.Index-1) + count - lead%count) % count
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// mine lists which of the n points from number point on belong to this shard.
func (d deal) mine(point int64, n int) (ordinals []int) {
	count, start := int64(d.Count), point-d.first
	for round := start / count; round*count < start+int64(n); round++ {
		if i := round*count + d.turn(round) - start; i >= 0 && i < int64(n) {
			ordinals = append(ordinals, int(i))
		}
	}
	return ordinals
}

// total is how many points a run has, or at most has if some were not counted.
func total(parts []*plan.Part, shard result.Shard) (n int64) {
	d := deal{Shard: shard}
	d.Index, d.Count = max(1, d.Index), max(1, d.Count)
	for _, d.part = range parts {
		points := d.part.Points
		if points < 0 {
			points = d.part.Len()
		}
		rest := points % int64(d.Count)
		n += points/int64(d.Count) + int64(len(d.mine(d.first+points-rest, int(rest))))
		d.first += points
	}
	return n
}
