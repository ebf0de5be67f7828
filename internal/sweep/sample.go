package sweep

import (
	"hash/fnv"
	"math"
	"math/big"
	"math/bits"

	"github.com/runexp/runexp/internal/frame"
)

// SampleKinds are the ways to draw.
var SampleKinds = []string{"random", "halton", "latin"}

// Sampler draws Count points, one coordinate for each call of Draw. A draw is a
// function of its position, so shards and resumed runs need not replay a stream.
// Stored experiments rely on these very numbers: they must never change.
type Sampler struct {
	Kind  string
	Count int64
	Seed  int64
	prime int64 // the last Halton base
}

// Draw returns the coordinate of that name, spread over [from, to].
func (s *Sampler) Draw(name string, from, to float64, logarithmic bool, kind frame.Kind) (Values, error) {
	if logarithmic && !sameSign(from, to) {
		return Values{}, errThroughZero
	}
	low, high := min(from, to), max(from, to)
	if kind == frame.Int { // each integer owns the interval that rounds to it
		from, to = low-0.5, high+0.5
	}
	along := func(t float64) float64 { return float64(from*(1-t)) + float64(to*t) }
	if logarithmic {
		along = geometric(from, to)
	}
	unit := s.unit(name)
	return computed(s.Count, kind, kind != frame.Int && low != high, func(i int64) float64 {
		return min(max(along(unit(uint64(i))), low), high)
	}), nil
}

func (s *Sampler) unit(name string) func(i uint64) float64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(name)) // a hash cannot fail
	key, count := mix(h.Sum64()^mix(uint64(s.Seed))), uint64(s.Count)
	uniform := func(i uint64) float64 { return float64(mix(key+i*golden)>>11) / (1 << 53) }
	switch s.Kind {
	case "halton":
		s.prime = nextPrime(s.prime)
		base, shift := uint64(s.prime), 0.0
		if s.Seed != 0 {
			shift = uniform(0)
		}
		return func(i uint64) float64 { return math.Mod(radicalInverse(i+1, base)+shift, 1) }
	case "latin":
		return func(i uint64) float64 { return (float64(permute(i, count, key)) + uniform(i)) / float64(count) }
	}
	return uniform
}

const golden = 0x9e3779b97f4a7c15

// mix is the output function of the SplitMix64 generator.
func mix(x uint64) uint64 {
	x += golden
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func nextPrime(p int64) int64 {
	for p++; !big.NewInt(p).ProbablyPrime(0); {
		p++
	}
	return p
}

func radicalInverse(i, base uint64) float64 {
	reversed, scale := 0.0, 1.0
	for ; i > 0; i /= base {
		reversed, scale = float64(reversed*float64(base))+float64(i%base), scale*float64(base)
	}
	return reversed / scale
}

// permute shuffles 0..n-1 with a Feistel network on the next power of four,
// applied again until the result is in range.
func permute(i, n, key uint64) uint64 {
	half := (bits.Len64(n-1) + 1) / 2
	mask := uint64(1)<<half - 1
	for {
		left, right := i>>half, i&mask
		for round := range uint64(6) {
			left, right = right, left^mix(mix(key+round)^right)&mask
		}
		if i = left<<half | right; i < n {
			return i
		}
	}
}
