package roots

import (
	"math"
	"math/cmplx"
	"slices"
)

// maxOrder bounds a multiplicity, whose test costs its square.
const maxOrder = 2000

// A probe closes in on a point of known order with circles. Rounding errors drown
// f near a multiple zero, so iteration cannot locate it, but circles at a distance can.
type probe struct {
	*solver
	best   point
	radius float64 // of the circle that gave best; 0 before the first
	last   ring    // the smallest usable circle
	extent float64 // of the cluster, once it shows itself to be one
}

// examine decides whether a guess is one point or a cluster, and returns its members.
func (s *solver) examine(c *cell, guess point, room float64) []point {
	if max(guess.order, -guess.order) > maxOrder {
		return nil
	}
	p := probe{solver: s, best: point{z: guess.z, order: guess.order, err: math.Inf(1), spread: math.Inf(1)}}
	p.shrink(max(room/3, s.grain(guess.z)))
	for radius := room * 2 / 3; p.radius == 0 && radius < 3*room; radius *= 2 {
		if g, mean, ok := p.look(radius); ok {
			p.take(g, mean)
			p.last = g
			p.shrink(radius / 4)
		}
	}
	if p.radius == 0 {
		return nil
	}
	p.widen()
	if p.extent > s.grain(p.best.z) {
		return s.separate(c, p.best, p.extent)
	}
	p.best.err += eps * cmplx.Abs(p.best.z)
	p.best.spread = max(p.best.spread, 2*p.extent)
	if p.size() == 1 {
		p.best.spread = 0
	}
	return []point{p.best}
}

func (p *probe) size() float64 { return math.Abs(float64(p.best.order)) }

// look samples a circle, and reports whether it clearly holds the point.
func (p *probe) look(radius float64) (g ring, mean complex128, ok bool) {
	mean = p.best.z
	for range 2 {
		g = p.ring(mean, radius, p.best.order, max(48, 4*int(p.size())+16))
		if g.winding != p.best.order || !(g.noise < maxNoise) {
			return g, 0, false
		}
		// Moments about a point far from the mean would amplify the noise.
		if mean += scale(radius, g.offset()); abs(g.offset())*p.size() < 0.1 {
			break
		}
	}
	return g, mean, true
}

func (p *probe) agrees(g ring, mean complex128) bool {
	return cmplx.Abs(mean-p.best.z) <= 2*(p.best.err+g.err()+eps*cmplx.Abs(mean))
}

func (p *probe) take(g ring, mean complex128) {
	p.extent = g.extent()
	if g.err() < p.best.err || p.extent > 0 || !p.agrees(g, mean) {
		p.best.z, p.best.err, p.radius = mean, g.err(), g.radius
	}
	p.best.spread = min(p.best.spread, 2*g.radius*math.Pow(significant*g.noise, 1/p.size()))
}

// shrink takes ever smaller circles, until they show structure or only noise.
func (p *probe) shrink(radius float64) {
	last := &p.last
	var bad float64 // the largest unusable radius below it
	for misses := 0; p.extent == 0 && misses < 3; {
		g, mean, ok := p.look(radius)
		switch {
		case ok:
			p.take(g, mean)
			*last = g
		case last.radius == 0:
			misses++
		default:
			bad = radius
		}
		least := p.grain(p.best.z)
		switch {
		case last.radius == 0 || p.size() == 1 && p.radius == radius:
			radius /= 4
		case p.size() == 1 || last.radius <= 1.01*least || p.isDrowning():
			return
		case bad == 0:
			radius /= max(8, min(math.Pow(1e-4/last.noise, 1/p.size()), 1e3))
		case last.radius > 1.05*bad: // a cluster could hide between the two
			radius = math.Sqrt(last.radius * bad)
		default:
			p.extent = last.radius
		}
		if radius < least {
			if g.radius <= 1.01*least {
				return
			}
			radius = least
		}
	}
}

// isDrowning reports whether the last circle is close to where rounding errors
// hide f. Zeros near a circle make it rough too, but not a tiny one on its rim.
func (p *probe) isDrowning() bool {
	const rough = 1e-6
	return p.last.noise > rough && p.ring(p.best.z+scale(p.last.radius, 0.6+0.8i), p.last.radius/256, 0, 32).noise > rough/4
}

// widen takes larger circles while they are more accurate, as they are where the
// noise comes from cancellation.
func (p *probe) widen() {
	const maxSteps = 40
	radius := p.radius
	for range maxSteps {
		if p.extent > 0 || p.best.err < 4*eps*cmplx.Abs(p.best.z) || radius > 6*p.radius {
			return
		}
		radius *= 2
		g, mean, ok := p.look(radius)
		if !ok || !p.agrees(g, mean) {
			return
		}
		p.take(g, mean)
	}
}

// separate searches a small box round a cluster, which saves halving down to it.
func (s *solver) separate(c *cell, cluster point, extent float64) []point {
	// Each smaller cell meets the cluster again, and failing is costly.
	sameCluster := func(p point) bool {
		return p.order == cluster.order && cmplx.Abs(p.z-cluster.z) < min(p.spread, extent)
	}
	if 6*extent > c.radius() || slices.ContainsFunc(s.inseparable, sameCluster) {
		return nil
	}
	before := len(s.doubts)
	var found []point
	for _, half := range [...]float64{1.9 * extent, 4.3 * extent} {
		if found != nil || 3*half > c.radius() {
			break
		}
		if inner, _ := s.outline(square(cluster.z, half)); inner != nil && inner.count == cluster.order {
			found = s.solve(inner, 0)
		}
	}
	if found == nil || len(s.doubts) > before || s.excess(found) > 1 {
		s.inseparable = append(s.inseparable, point{z: cluster.z, order: cluster.order, spread: extent})
	}
	return found
}
