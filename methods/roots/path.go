package roots

import (
	"fmt"
	"math"
	"math/cmplx"
	"sync"
)

const (
	nodes = 20 // of a panel
	// maxNoise is the largest error in log f at which its phase is still followed.
	maxNoise = 0.02
	// The error in log f to aim for: enough to see a pole beside a zero, or just to count.
	fineGoal, roughGoal = 1e-10, 1e-6
)

// A panel is a piece of a line on which a polynomial follows log f.
type panel struct {
	a, b  complex128
	log   [nodes]complex128 // log f, continued from a, less its value there
	noise float64           // the error of that polynomial
}

// An obstacle is a place where log f cannot be followed along a line.
type obstacle struct {
	z    complex128
	kind obstacleKind
}

type obstacleKind int

const (
	singular  obstacleKind = iota // a zero or a pole, or rounding errors round one
	vanishing                     // f is exactly zero
	notFinite
	jump
)

// lobatto is the Gauss-Lobatto rule. It has nodes at both ends, so panels share
// their end values and no jump can hide between two of them.
type lobatto struct {
	x, w [nodes]float64
	last [3][nodes]float64 // takes values to the last Legendre coefficients
}

var rule = sync.OnceValue(func() *lobatto {
	const n = nodes - 1
	var r lobatto
	for j := range nodes {
		var p [nodes]float64
		x := -math.Cos(math.Pi * float64(j) / n)
		for range 8 { // Newton's method on (1-x²) P'(x)
			p[0], p[1] = 1, x
			for k := 2; k <= n; k++ {
				p[k] = (float64(2*k-1)*x*p[k-1] - float64(k-1)*p[k-2]) / float64(k)
			}
			x -= (x*p[n] - p[n-1]) / (nodes * p[n])
		}
		r.x[j], r.w[j] = x, 2/(n*nodes*p[n]*p[n])
		for k := range r.last {
			r.last[k][j] = r.w[j] * p[n-k] * n / 2
		}
	}
	return &r
})

// wrap returns the step d of a logarithm, on the branch nearest to the phase step near.
func wrap(d complex128, near float64) complex128 {
	return complex(real(d), imag(d)-2*math.Pi*math.RoundToEven((imag(d)-near)/(2*math.Pi)))
}

// A tracer follows log f along lines.
type tracer struct {
	*solver
	z, value [nodes]complex128
	shortest float64
	lastEval int
	panels   []*panel
}

// trace covers the line from a to b with panels.
func (s *solver) trace(a, b complex128) ([]*panel, *obstacle) {
	t := tracer{solver: s, shortest: s.shortestPanel(a, b)}
	// Even a short line can use up any budget next to an essential singularity.
	share := min(1, 10*cmplx.Abs(b-a)/s.box.radius())
	t.lastEval = s.evals + max(30_000, int(share*float64(s.opt.MaxEvals)/10))
	blocked := t.cover(a, b, math.Inf(1))
	return t.panels, blocked
}

// shortestPanel is the length at which the line from a to b counts as blocked.
func (s *solver) shortestPanel(a, b complex128) float64 {
	return max(1e-9*cmplx.Abs(b-a), s.grain(a)/4, s.grain(b)/4)
}

func (t *tracer) cover(a, b complex128, parentNoise float64) *obstacle {
	if t.evals > t.lastEval && t.stop == nil {
		t.stop = fmt.Errorf("the function oscillates too fast to follow near %s: the box is too large, or holds an essential singularity", place(a))
	}
	p := panel{a: a, b: b}
	floor, blocked := t.sample(&p)
	if blocked != nil {
		return blocked
	}
	switch noise := p.noise; {
	case noise < maxNoise && (noise < t.goal+floor || noise > parentNoise/8 && t.isRounding(&p)):
		p.noise = max(noise, floor/4)
	case cmplx.Abs(b-a) > t.shortest:
		mid := (a + b) / 2
		if blocked := t.cover(a, mid, noise); blocked != nil {
			return blocked
		}
		return t.cover(mid, b, noise)
	default:
		if blocked := p.diagnose(); blocked != nil {
			return blocked
		}
	}
	kept := p
	t.panels = append(t.panels, &kept)
	return nil
}

// sample fills p, and returns the noise that rounding of z and log f must cause.
func (t *tracer) sample(p *panel) (floor float64, blocked *obstacle) {
	r := rule()
	mid, half := (p.a+p.b)/2, (p.b-p.a)/2
	for j, x := range r.x {
		t.z[j] = mid + scale(x, half)
	}
	t.z[0], t.z[nodes-1] = p.a, p.b
	t.eval(t.value[:], t.z[:])
	var rate, size, travel float64
	for j, v := range t.value {
		if math.IsInf(real(v), -1) {
			return 0, &obstacle{t.z[j], vanishing}
		} else if !finite(v) {
			return 0, &obstacle{t.z[j], notFinite}
		}
		size = max(size, math.Abs(real(v)))
		if j > 0 {
			// Extrapolating the phase lets it turn many times between two nodes.
			dx := r.x[j] - r.x[j-1]
			step := wrap(v-t.value[j-1], rate*dx)
			p.log[j], rate = p.log[j-1]+step, imag(step)/dx
			travel += math.Abs(real(step)) + math.Abs(imag(step))
		}
	}
	for k := range r.last {
		var c complex128
		for j, w := range &r.last[k] {
			c += scale(w, p.log[j])
		}
		p.noise += abs(c)
	}
	return 4 * eps * (4 + size + travel*(1+cmplx.Abs(mid)/cmplx.Abs(half))), nil
}

// isRounding reports whether far shorter panels are as rough as p, so that
// halving it is of no use.
func (t *tracer) isRounding(p *panel) bool {
	for _, at := range [...]float64{0.29, 0.73} {
		probe := panel{a: p.a + scale(at, p.b-p.a), b: p.a + scale(at+1.0/128, p.b-p.a)}
		if _, blocked := t.sample(&probe); blocked != nil || probe.noise < p.noise/8 {
			return false
		}
	}
	return true
}

// steps returns the sum and the largest of the changes in log f between nodes.
func (p *panel) steps() (travel, largest float64) {
	for j := 1; j < nodes; j++ {
		step := abs(wrap(p.log[j]-p.log[j-1], 0))
		travel, largest = travel+step, max(largest, step)
	}
	return travel, largest
}

// diagnose says what keeps a panel of the least length from being smooth. It
// returns nil where f is continuous all the same, as at some branch points.
func (p *panel) diagnose() *obstacle {
	travel, largest := p.steps()
	switch {
	case largest > 0.99*travel && travel > 1e-6:
		return &obstacle{(p.a + p.b) / 2, jump}
	case travel > maxNoise/4:
		return &obstacle{(p.a + p.b) / 2, singular}
	}
	p.noise = travel
	return nil
}
