// Package quiet tells when this processor is running at its full speed.
//
// On a shared machine another tenant's thread can take half of the core for
// seconds on end, and slow every sample of a measurement alike. A short loop
// that fills the arithmetic units slows with them, and so shows those spells.
package quiet

import (
	"context"
	"math"
	"runtime"
	"slices"
	"time"
)

const (
	// margin lies between the wander of a free core's clock, about 10 %, and the
	// least that a busy neighbour costs the probe, about 40 %.
	margin = 1.2
	// learnTime is enough to meet a quiet instant even in most busy spells.
	learnTime = 500 * time.Millisecond
)

// Gauge compares the processor's present speed with the best that it has seen.
type Gauge struct {
	// Probe times the loop once, in nanoseconds. Move tries another processor.
	Probe func() float64
	Move  func()

	best    float64
	watched time.Duration
}

// New returns a gauge of the real processor.
func New() *Gauge { return &Gauge{Probe: probe, Move: move} }

// Read returns the probe's present time. The median ignores a lone interrupt.
func (g *Gauge) Read() float64 {
	var times [5]float64
	for i := range times {
		times[i] = g.Probe()
	}
	slices.Sort(times[:])
	if g.best == 0 || times[1] < g.best {
		g.best = times[1]
	}
	return times[2]
}

// Quiet reports whether a reading is close to the best so far.
func (g *Gauge) Quiet(reading float64) bool { return Alike(reading, g.best) }

// Alike reports whether the machine was no busier at reading than at other.
func Alike(reading, other float64) bool { return reading <= margin*other }

// Wait returns the first quiet reading, or the last one that limit allows. The
// first calls watch a little longer, to learn the full speed. It spins, since a
// core that has slept runs slowly at first.
func (g *Gauge) Wait(ctx context.Context, limit time.Duration) float64 {
	start, before := time.Now(), g.watched
	for i := 1; ; i++ {
		reading, elapsed := g.Read(), time.Since(start)
		if g.watched = before + elapsed; g.watched >= learnTime && g.Quiet(reading) || elapsed >= limit || ctx.Err() != nil {
			return reading
		}
		if i%8 == 0 {
			g.Move()
		}
	}
}

// probe is stored in results and compared between releases, so its work must not change.
func probe() float64 {
	start := time.Now()
	runtime.KeepAlive(churn(20_000, 1))
	return math.Max(1, float64(time.Since(start)))
}

// churn keeps the integer, adding and multiplying units all full. The core's
// dispatch is then the limit, and that is what two threads must share.
//
//go:noinline
func churn(n uint64, one float64) float64 {
	var a, b, c, d, e, f uint64
	p, q, r, s, t := one, one+1, one+2, one+3, one+4
	u, v, w, x, y := one+5, one+6, one+7, one+8, one+9
	for i := range n {
		a, b, c, d, e, f = a^i+1, b^i+3, c^i+5, d^i+7, e^i+9, f^i+11
		p, q, r, s, t = p+one, q+one, r+one, s+one, t+one
		u, v, w, x, y = u*one, v*one, w*one, x*one, y*one
	}
	return float64(a+b+c+d+e+f) + p + q + r + s + t + u + v + w + x + y
}
