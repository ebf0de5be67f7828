package spectral

import (
	"context"
	"errors"
	"math"
	"math/cmplx"

	"github.com/runexp/runexp/internal/quick"
)

// maxSamples bounds the search, counted in layers evaluated, to a few seconds.
const maxSamples = 12_000_000

// finder boxes in the zeros of Kernel.Dispersion by the argument principle. It
// need not locate them, since a loop is integrated numerically.
type finder struct {
	*sheet
	ctx     context.Context
	found   []loop
	samples int
	err     error
}

// unknown is the count of a box that has a zero on its edge.
const unknown = -1

// search finds loops for the n zeros with shadows from lo to hi.
func (f *finder) search(lo, hi float64, n int) {
	if n == 0 || f.err != nil {
		return
	}
	mid := math.Floor((lo + hi) / 2)
	if hi-lo <= span*float64(max(n, 1)) || mid == lo || mid == hi {
		f.found = append(f.found, loop{lo - margin, hi + margin, f.shallowest(lo, hi, depth)})
		return
	}
	left := f.count(lo, mid, depth)
	right := n - left
	if n == unknown || left == unknown || right < 0 {
		right = f.count(mid, hi, depth)
	}
	f.search(lo, mid, left)
	f.search(mid, hi, right)
}

// shallowest returns a depth, at most limit, that clears the zeros from lo to hi.
func (f *finder) shallowest(lo, hi, limit float64) float64 {
	top := float64(surface)
	for t := 6.0; top < limit; t += 8 {
		if t = min(t, limit+1); t >= depth || f.count(lo, hi, t) != 0 {
			break
		}
		top = t - 1
	}
	return top
}

// sample is Dispersion at the shadow a and the depth t.
type sample struct {
	a, t   float64
	log    complex128
	phases []complex128
}

func (f *finder) sample(a, t float64) sample {
	f.place(&f.node, a, quick.Scale(t, slant))
	log, phases := f.Dispersion(nil, &f.node)
	f.evals++
	f.samples += 1 + len(phases)
	if f.samples > maxSamples {
		f.err = errors.New("the layers guide too many modes to follow")
	} else if f.evals%256 == 0 && f.err == nil {
		f.err = f.ctx.Err()
	}
	return sample{a, t, log, phases}
}

// count returns the number of zeros with shadows from lo to hi, above the depth bottom.
func (f *finder) count(lo, hi, bottom float64) int {
	corners := [4]sample{f.sample(lo, surface), f.sample(lo, bottom), f.sample(hi, bottom), f.sample(hi, surface)}
	turns := 0.0
	for i := range corners {
		turns += f.turn(&corners[i], &corners[(i+1)%4]) / (2 * math.Pi)
	}
	if n := math.Round(turns); n >= 0 && math.Abs(turns-n) < 0.1 {
		return int(n)
	}
	return unknown
}

// turn returns the change in the argument from p to q, or NaN. It bisects until
// the logarithm changes little over both halves; its real part gives away a pair
// of zeros, whose half turns would add up to nothing.
func (f *finder) turn(p, q *sample) float64 {
	a, t := (p.a+q.a)/2, (p.t+q.t)/2
	if f.err != nil || math.Abs(p.t-q.t) < 1e-3 && math.Abs(p.a-q.a) < max(1e-3, 8*eps*math.Abs(a)) {
		return math.NaN()
	}
	m := f.sample(a, t)
	first, ok1 := step(p, &m)
	second, ok2 := step(&m, q)
	if ok1 && ok2 {
		return first + second
	}
	if first = f.turn(p, &m); math.IsNaN(first) {
		return first
	}
	return first + f.turn(&m, q)
}

// step returns the change in the argument from p to q, if they are close enough
// to tell. The phase of an opaque layer is smooth and may change by any amount.
func step(p, q *sample) (turn float64, ok bool) {
	change := q.log - p.log
	for j, a := range p.phases {
		b := q.phases[j]
		switch {
		case min(real(a), real(b)) > 10 && quick.Abs2(b-a) < min(quick.Abs2(a), quick.Abs2(b))/4:
			turn += imag(b - a)
		case min(quick.Abs2(b-a), quick.Abs2(b+a)) < 2:
			change += b - a
		default:
			return 0, false
		}
	}
	change = complex(real(change), math.Remainder(imag(change), 2*math.Pi))
	return turn + imag(change), cmplx.Abs(change) < 0.8
}
