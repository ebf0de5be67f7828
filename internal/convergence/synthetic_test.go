package convergence

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/runexp/runexp/methods"
)

var trialCount = flag.Int("series", 150, "synthetic series of each recipe")

// A recipe makes random series whose true order is known.
type recipe struct {
	name      string
	ladder    func(r *rand.Rand) []float64
	noise     float64 // the most relative scatter
	floor     bool
	start     bool // a pre-asymptotic start
	steps     bool // step sizes in place of node counts
	geometric bool
	values    bool // no reference
	// A cramped series has as little as a factor of 100 between its start and its
	// floor, in place of 10⁴. Often too few points remain for 0.1 to be reached.
	cramped bool
}

func between(r *rand.Rand, lo, hi float64) float64 { return lo + (hi-lo)*r.Float64() }

func climb(first float64, count int, next func(n float64) float64) []float64 {
	ns := []float64{first}
	for len(ns) < count {
		ns = append(ns, next(ns[len(ns)-1]))
	}
	return ns
}

func doubling(r *rand.Rand) []float64 {
	return climb(4, 10+r.IntN(5), func(n float64) float64 { return 2 * n })
}

func short(r *rand.Rand) []float64 {
	return climb(8, 5+r.IntN(3), func(n float64) float64 { return 2 * n })
}

func uneven(r *rand.Rand) []float64 {
	return climb(5, 12+r.IntN(6), func(n float64) float64 { return math.Ceil(n * between(r, 1.15, 2.6)) })
}

func arithmetic(r *rand.Rand) []float64 {
	return climb(4, 20+r.IntN(180), func(n float64) float64 { return n + 4 })
}

func (c recipe) draw(r *rand.Rand) (s Series, order float64) {
	ns := c.ladder(r)
	first, last := ns[0], ns[len(ns)-1]
	order = []float64{0.5, 1, 1.5, 2, 2, 3, 4, between(r, 0.5, 4)}[r.IntN(8)]
	law := func(n float64) float64 { return math.Pow(n/first, -order) }
	if c.geometric {
		order = between(r, 12, 25) / last
		law = func(n float64) float64 { return math.Exp(-order * (n - first)) }
	}
	size, noise := math.Pow(10, between(r, -2, 0)), c.noise*r.Float64()
	startShape, startSize, startEnd := r.IntN(4), between(r, -0.7, 2), first*math.Pow(last/first, between(r, 0.05, 0.25))
	floor, floorShape := 0.0, r.IntN(4)
	floorFrom := first * math.Pow(last/first, between(r, 0.7, 0.95))
	if c.floor {
		room := 1e4
		if c.cramped || !c.start {
			room = 100
		}
		floor = size * min(law(floorFrom), law(startEnd)/room)
	}
	s = Series{Refine: methods.Up, Scale: 1}
	for _, n := range ns {
		e := size * law(n)
		switch {
		case !c.start:
		case startShape == 0: // the next term of the expansion
			e *= 1 + startSize*first/n
		case startShape == 1 && n < startEnd: // not yet resolved
			e = size * law(startEnd) * math.Exp(0.3*r.NormFloat64())
		case startShape == 2: // a transient
			e *= 1 + 30*math.Exp(-4*n/startEnd)
		case startShape == 3: // a smooth shoulder
			e /= 1 + startEnd*startEnd/(n*n)
		}
		e *= math.Exp(noise * r.NormFloat64())
		switch floorShape {
		case 0:
			e += floor * r.NormFloat64()
		case 1:
			e += floor * between(r, 0.5, 1.5)
		case 2:
			e = max(e, floor*math.Exp(0.5*r.NormFloat64()))
		case 3:
			e += floor * r.NormFloat64() * math.Sqrt(n/floorFrom)
		}
		if c.steps {
			n, s.Refine = 1/n, methods.Down
		}
		s.Over, s.Values = append(s.Over, n), append(s.Values, complex(1+e, 0))
		if !c.values {
			s.Errors = append(s.Errors, math.Abs(1+e-1))
		}
	}
	return s, order
}

// An answer is right if it has the right kind and an order within 0.1, or a
// rate within 10 %. With -v -series 1000 it prints the table of docs/convergence.md.
func TestSyntheticSeries(t *testing.T) {
	trials := float64(*trialCount)
	for seed, c := range []recipe{
		{name: "doubling, clean, start", ladder: doubling, start: true},
		{name: "doubling, noise", ladder: doubling, noise: 0.2},
		{name: "doubling, noise, floor", ladder: doubling, noise: 0.1, floor: true},
		{name: "doubling, noise, floor, start", ladder: doubling, noise: 0.05, floor: true, start: true},
		{name: "5 to 7 sizes, noise", ladder: short, noise: 0.1},
		{name: "uneven steps, noise, floor, start", ladder: uneven, noise: 0.05, floor: true, start: true, steps: true},
		{name: "arithmetic, noise, floor", ladder: arithmetic, noise: 0.05, floor: true},
		{name: "arithmetic, noise, start", ladder: arithmetic, noise: 0.05, start: true},
		{name: "geometric, arithmetic, noise, floor", ladder: arithmetic, noise: 0.2, floor: true, geometric: true},
		{name: "geometric, doubling, noise", ladder: short, noise: 0.2, geometric: true},
		{name: "no reference, doubling, noise, floor", ladder: doubling, noise: 0.03, floor: true, values: true},
		{name: "no reference, uneven, floor, start", ladder: uneven, floor: true, start: true, values: true},
		{name: "no reference, arithmetic, noise", ladder: arithmetic, noise: 0.01, values: true},
		{name: "cramped, doubling, noise", ladder: doubling, noise: 0.05, floor: true, start: true, cramped: true},
		{name: "cramped, uneven, no reference", ladder: uneven, floor: true, start: true, values: true, cramped: true},
	} {
		r := rand.New(rand.NewPCG(uint64(seed), 2026))
		var right, answered, covered, wrongKind int
		for range *trialCount {
			s, order := c.draw(r)
			got := s.Analyse()
			kind, tol := Algebraic, 0.1
			if c.geometric {
				kind, tol = Geometric, 0.1*order
			}
			ok := got.Kind == kind && math.Abs(got.Order-order) <= tol
			if got.Kind != kind {
				wrongKind += count(got.Kind != Undetermined)
				continue
			}
			answered++
			right += count(ok)
			covered += count(got.Lo <= order && order <= got.Hi)
		}
		coverage := 100 * float64(covered) / float64(answered)
		t.Logf("| %s | %.1f | %.1f | %.1f | %.1f |", c.name, 100.0*float64(right)/trials, coverage, 100.0*float64(*trialCount-answered-wrongKind)/trials, 100.0*float64(wrongKind)/trials)
		target := 0.95
		if c.cramped {
			target = 0.85
		}
		// The shares are random, so allow them two standard errors.
		slack := 2 * math.Sqrt(0.05*0.95/trials)
		if float64(right) < (target-slack)*trials || coverage < 100*(min(target+0.05, 0.95)-slack) || float64(wrongKind) > 0.01*trials {
			t.Errorf("%s: %d right and %d of the wrong kind in %d; %.1f %% of intervals cover", c.name, right, wrongKind, *trialCount, coverage)
		}
	}
}

func count(b bool) int {
	if b {
		return 1
	}
	return 0
}
