package huygens

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
)

// Options says how the beams are summed. The zero value sums every beam exactly.
type Options struct {
	Model Model
	// Span keeps the beams that point within this angle of the point's direction. Zero keeps all.
	Span float64
	// Cutoff leaves out the beams whose amplitude at the point is below this fraction of the strongest.
	// Most of those are never evaluated.
	Cutoff float64
	// Printed gives Ray and Paraxial the paper's weight with its two misprinted signs.
	Printed bool
}

// At sums the beams at a point further than |Radius + i Beam| from the centre.
// Hankel beams have their exact weights; Ray and Paraxial have the paper's asymptotic one.
func (e *Expansion) At(ctx context.Context, rho, phi float64, o Options) (Result, error) {
	s := e.spectrum
	if err := errors.Join(o.check(s.circle), s.circle.checkPoint(rho, phi)); err != nil {
		return Result{}, err
	}
	if err := s.source.known(rho); err != nil {
		return Result{}, err
	}
	r, err := e.sum(ctx, rho, phi, o, 0)
	if err == nil && !finite(r.Value) {
		return Result{}, errors.New("the sum is not finite: the point is on a singularity of a beam, or the field is out of range")
	}
	return r, err
}

func (o Options) check(c Circle) error {
	switch {
	case !(o.Span >= 0 && 0 <= o.Cutoff && o.Cutoff <= 1):
		return fmt.Errorf("span must be at least 0 and cutoff from 0 to 1, not %g and %g", o.Span, o.Cutoff)
	case o.Model != Hankel && c == Circle{}:
		return errors.New("the paper's weight is zero when radius and beam are both 0; only Hankel beams work there")
	}
	return o.Model.check()
}

// sum walks away from the point's direction on either side. It stops where no further beam can pass
// the cut-off, or where all further beams together are below slack × |H₀(kρ)|.
func (e *Expansion) sum(ctx context.Context, rho, phi float64, o Options, slack float64) (Result, error) {
	s, n := e.spectrum, float64(e.sources)
	v := newView(o.Model, s.circle, rho)
	step := 2 * math.Pi / n
	first, offset := nextBeam(phi, n)
	ahead := int(min(n, math.Floor(n/2-offset)+1))
	span := math.Inf(1)
	if o.Span > 0 {
		span = o.Span + 32*eps // keeps a beam that is on the edge but for rounding
	}

	var total accumulator
	var stack [64]term
	held := stack[:0] // the terms that pass the cut-off so far; it rises with the strongest
	var strongest, gain float64
	var evals int
	limit := v.limit(slack / n / e.largest)
	for _, side := range [2]struct{ start, direction, count int }{{0, 1, ahead}, {-1, -1, e.sources - ahead}} {
		for i := range side.count {
			if i&1023 == 1023 && ctx.Err() != nil {
				return Result{}, ctx.Err()
			}
			j := side.start + side.direction*i
			psi := math.Abs(float64(j)+offset) * step
			if psi > span {
				break
			}
			t, ok := v.beam(psi, limit)
			if !ok {
				break
			}
			evals++
			gain += abs2(t.value)
			t.value *= e.weight(first + j)
			if o.Cutoff == 0 {
				total.add(t)
				continue
			}
			size := abs2(t.value)
			if size > strongest {
				strongest = size
				limit = v.limit(o.Cutoff * math.Sqrt(size) / e.largest)
			}
			if !(size < o.Cutoff*o.Cutoff*strongest) {
				held = append(held, t)
			}
		}
	}
	for _, t := range held {
		if !(abs2(t.value) < o.Cutoff*o.Cutoff*strongest) {
			total.add(t)
		}
	}

	factor := scale(v.size, turns(rho)*cis(-k*s.circle.Radius))
	size := v.size * s.unit
	r := Result{Sources: e.sources, Beams: total.count, evals: evals, typical: size * s.typical}
	if o.Model != Hankel {
		paper := s.paperWeight(rho, o.Printed)
		factor, size = factor*paper, size*cmplx.Abs(paper)
	}
	r.Value = scale(s.unit, factor*total.sum)
	// The transform leaves in every weight an error in proportion to their root mean square.
	weightError := 2 * math.Log2(float64(len(e.weights))) * e.rms
	rounding := eps * (3*math.Sqrt(total.variance+weightError*weightError*gain) + 2*total.bulk)
	r.blame(size*(rounding+s.sensitivity), s.roundingCause)
	r.blame(size*s.doubt, s.doubtCause)
	return r, nil
}

// nextBeam returns the first of n beams at or after the angle phi, and by how many steps it is after.
// A narrow beam is sensitive to that offset, so it is found with 2π to twice the working precision.
func nextBeam(phi, n float64) (index int, offset float64) {
	const twoPi = 0x1.921fb54442d18p2 // rounded to float64
	if math.Abs(phi) > 1e6 {
		phi = reduce(phi)
	}
	step := twoPi / n
	stepLow := (math.FMA(-step, n, twoPi) + (2*math.Pi - twoPi)) / n
	first := math.Ceil(phi / step)
	return int(math.Mod(first, n)), (math.FMA(first, step, -phi) + first*stepLow) / step
}

// term is one beam's share of the field, with its relative rounding error in units of eps.
type term struct {
	value complex128
	error float64
}

// accumulator is Kahan's compensated sum.
type accumulator struct {
	sum, carry     complex128
	variance, bulk float64 // for the errors that differ from term to term, and for those that do not
	count          int
}

func (a *accumulator) add(t term) {
	y := t.value - a.carry
	sum := a.sum + y
	a.sum, a.carry = sum, (sum-a.sum)-y
	size := abs2(t.value)
	a.variance += size * t.error * t.error
	a.bulk += math.Sqrt(size)
	a.count++
}
