package aperture

import (
	"math"

	"github.com/runexp/runexp/internal/dd"
)

// The phase is constant along straight lines in Fraunhofer's model, and in the
// others along circles round the foot (X, Y) of the screen point. Integrating along
// those curves first leaves an oscillatory integral in one variable, across them.

// A band is a part of the aperture swept by such curves, whose ends move smoothly
// as t goes from 0 to 1. The level is base + span t²: the square makes the length
// of a curve smooth in t even if the first one only touches the rim.
type band struct {
	base, span dd.Float
	curve      func(t float64) curve
}

// A curve is a segment or an arc, whose points are given by a share from 0 to 1.
type curve struct {
	x, y   float64 // a point of it
	dx, dy float64 // the whole segment, or the arc's radius to that point
	// An arc turns from that point through from + share turn.
	from, turn float64
	isArc      bool
	area       float64 // swept per unit of t
}

// at works from a point of the curve, since an arc's centre may be very far away.
func (c *curve) at(share float64) (x, y float64) {
	if !c.isArc {
		return c.x + share*c.dx, c.y + share*c.dy
	}
	sin, cos := math.Sincos((c.from + share*c.turn) / 2)
	inward, along := 2*sin*sin, 2*sin*cos
	return c.x - inward*c.dx - along*c.dy, c.y - inward*c.dy + along*c.dx
}

func (c *curve) length() float64 {
	if c.isArc {
		return math.Hypot(c.dx, c.dy) * math.Abs(c.turn)
	}
	return math.Hypot(c.dx, c.dy)
}

// bands covers the aperture.
func (s *Setup) bands() []band {
	switch {
	case s.isCircle() && s.Model == Fraunhofer:
		return s.circleChords()
	case s.isCircle():
		return s.circleArcs()
	case s.Model == Fraunhofer:
		return s.rectangleChords()
	}
	var bands []band
	for _, u := range sides(s.HalfWidth, s.X) {
		for _, v := range sides(s.HalfHeight, s.Y) {
			bands = append(bands, boxArcs(u, v)...)
		}
	}
	return bands
}

// gradient is that of the level in Fraunhofer's model. On the axis, where any
// lines will do, it is one too small to have a phase.
func (s *Setup) gradient() (x, y float64) {
	const tiny = 1e-230
	if max(math.Abs(s.X), math.Abs(s.Y)) < tiny {
		return tiny, 0
	}
	return s.X, s.Y
}

// levelAt returns the level of a point of the aperture.
func (s *Setup) levelAt(x, y float64) dd.Float {
	if s.Model == Fraunhofer {
		gx, gy := s.gradient()
		return dd.Product(gx, x).Add(dd.Product(gy, y))
	}
	dx, dy := dd.Sum(x, -s.X), dd.Sum(y, -s.Y)
	return dx.Mul(dx).Add(dy.Mul(dy))
}

// circleChords sweeps each half of the circle from the rim to the centre.
func (s *Setup) circleChords() (bands []band) {
	gx, gy := s.gradient()
	length, radius := dd.Hypot(dd.Of(gx), dd.Of(gy)), s.Radius
	for _, side := range [2]float64{-1, 1} {
		rim, cos, sin := length.Times(side*radius), side*gx/length.Hi, side*gy/length.Hi
		bands = append(bands, band{rim, rim.Neg(), func(t float64) curve {
			offset, half := radius*(1-t*t), radius*t*math.Sqrt(2-t*t)
			return curve{x: offset*cos + half*sin, y: offset*sin - half*cos, dx: -2 * half * sin, dy: 2 * half * cos, area: 4 * half * radius * t}
		}})
	}
	return bands
}

// rectangleChords has a triangle at the lowest corner, a parallelogram, and a
// triangle at the highest corner.
func (s *Setup) rectangleChords() []band {
	gx, gy := s.gradient()
	a, b := math.Copysign(s.HalfWidth, gx), math.Copysign(s.HalfHeight, gy)
	// The level rises by long along the side u, and by short along v.
	u, v, long, short := complex(2*a, 0), complex(0, 2*b), dd.Product(gx, 2*a), dd.Product(gy, 2*b)
	if long.Sub(short).Hi < 0 {
		u, v, long, short = v, u, short, long
	}
	low, top := -complex(a, b), s.levelAt(a, b)
	share, rest, whole := short.Div(long).Hi, long.Sub(short).Div(long).Hi, math.Abs(4*a*b)
	slant := v - complex(share, 0)*u
	segment := func(from, step complex128, area float64) curve {
		return curve{x: real(from), y: imag(from), dx: real(step), dy: imag(step), area: area}
	}
	triangle := func(side float64) band {
		return band{top.Times(-side), short.Times(side), func(t float64) curve {
			return segment(complex(side, 0)*(low+complex(share*t*t, 0)*u), complex(side*t*t, 0)*slant, 2*t*t*t*share*whole)
		}}
	}
	return []band{triangle(1), triangle(-1), {short.Sub(top), long.Sub(short), func(t float64) curve {
		return segment(low+complex(share+rest*t*t, 0)*u, slant, 2*t*rest*whole)
	}}}
}

// circleArcs has whole circles as far as they fit, and then arcs that end on the
// rim, swept from the nearest point of the rim and from the farthest.
func (s *Setup) circleArcs() (bands []band) {
	radius, d := s.Radius, dd.Hypot(dd.Of(s.X), dd.Of(s.Y))
	cos, sin := s.direction()
	gap, far := d.Plus(-radius), d.Plus(radius)
	near := math.Abs(gap.Hi)
	if gap.Hi < 0 {
		bands = append(bands, band{dd.Float{}, gap.Mul(gap), func(t float64) curve {
			dx, dy := near*t*cos, near*t*sin
			return curve{x: s.X + dx, y: s.Y + dy, dx: dx, dy: dy, turn: 2 * math.Pi, isArc: true, area: 2 * math.Pi * near * near * t}
		}})
	}
	span := d.Times(2 * radius)
	// low and high are the level's distances from its least and its greatest, in spans.
	arc := func(t, low, high float64) curve {
		r := math.Sqrt(near*near + low*span.Hi)
		below, above := quotient(low*span.Hi, r+near), high*span.Hi/(r+far.Hi)
		// The half angle, from the sides r, d and R of a triangle, free of cancellation.
		depth := below + 2*max(0, -gap.Hi) // R + r - d
		half := 2 * math.Atan2(math.Sqrt(above*depth), math.Sqrt((below+2*max(0, gap.Hi))*(r+far.Hi)))
		return curve{
			x: (radius - depth) * cos, y: (radius - depth) * sin, dx: -r * cos, dy: -r * sin,
			from: -half, turn: 2 * half, isArc: true, area: 2 * half * span.Hi * t,
		}
	}
	return append(bands,
		band{gap.Mul(gap), span, func(t float64) curve { return arc(t, t*t, 2-t*t) }},
		band{far.Mul(far), span.Neg(), func(t float64) curve { return arc(t, 2-t*t, t*t) }})
}

// A side is an interval of one coordinate that lies to one side of the foot.
type side struct {
	start, sign float64  // its end nearer the foot, and the direction to the other
	gap, rise   dd.Float // from the foot to start, and the level's rise along it
}

// sides cuts the interval from -half to half at the foot.
func sides(half, foot float64) (list []side) {
	start := min(max(foot, -half), half)
	gap := dd.Sum(foot, -start).Abs()
	for _, sign := range [2]float64{-1, 1} {
		if width := dd.Sum(half, -sign*start); width.Hi > 0 {
			list = append(list, side{start, sign, gap, width.Mul(width.Add(gap.Times(2)))})
		}
	}
	return list
}

// reach returns the distance from the foot at which the level has risen by rise.
func (u *side) reach(rise float64) float64 { return math.Sqrt(u.gap.Hi*u.gap.Hi + rise) }

// boxArcs covers a box that lies in one quadrant about the foot. A new band starts
// at each corner that the arcs pass.
func boxArcs(u, v side) []band {
	// An arc runs from the rises (riseU, riseV) to (otherU, otherV); step is their common difference.
	arc := func(riseU, riseV, otherU, otherV, step, sweep float64) curve {
		p, q, otherP, otherQ := u.reach(riseU), v.reach(riseV), u.reach(otherU), v.reach(otherV)
		angle := math.Atan2(quotient(p*step, q+otherQ)+quotient(q*step, p+otherP), p*otherP+q*otherQ)
		return curve{
			x: u.start + u.sign*quotient(riseU, p+u.gap.Hi), y: v.start + v.sign*quotient(riseV, q+v.gap.Hi),
			dx: u.sign * p, dy: v.sign * q, turn: u.sign * v.sign * angle, isArc: true, area: angle * sweep,
		}
	}
	short, long := u.rise, v.rise
	if long.Sub(short).Hi < 0 {
		short, long = long, short
	}
	base, between := u.gap.Mul(u.gap).Add(v.gap.Mul(v.gap)), long.Sub(short)
	// Each is how far the arcs have already passed the corner at the end of the other side.
	pastU, pastV := max(0, u.rise.Sub(v.rise).Hi), max(0, v.rise.Sub(u.rise).Hi)
	return []band{
		{base, short, func(t float64) curve {
			m := short.Hi * t * t
			return arc(m, 0, 0, m, m, short.Hi*t)
		}},
		{base.Add(short), between, func(t float64) curve {
			m := between.Hi * t * t
			if pastU > 0 {
				return arc(short.Hi+m, 0, m, short.Hi, short.Hi, between.Hi*t)
			}
			return arc(short.Hi, m, 0, short.Hi+m, short.Hi, between.Hi*t)
		}},
		{base.Add(long), short, func(t float64) curve {
			m := short.Hi * t * t
			return arc(u.rise.Hi, pastV+m, pastU+m, v.rise.Hi, short.Hi*(1-t)*(1+t), short.Hi*t)
		}},
	}
}

// quotient is a/b for an a that vanishes faster than b.
func quotient(a, b float64) float64 {
	if a == 0 {
		return 0
	}
	return a / b
}
