package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
)

const (
	markerRadius = 2
	// A curve of more points than this has no markers, and a figure of more has dots.
	mostMarked  = 48
	mostMarkers = 1500
)

// look is how a series is drawn.
type look struct {
	colour  color.NRGBA
	line    pen // of no width if there is none
	marked  bool
	shape   int
	outline float64
	dot     float64 // the diameter, if shape is dot
}

func (d *drawing) look(s *Series) look {
	l := look{colour: hues[s.Hue%Hues], shape: s.Shape, outline: 0.8, marked: !s.Line || len(s.Points) <= mostMarked}
	if s.Shaded && s.Line && len(s.Points) > 0 {
		l.colour, l.shape, l.dot = shadeColour(d.z.shade(s.Points[0].Z)), dot, 2.4
	} else if s.Shaded {
		l.colour, l.outline = ink, 1.3
	}
	total := 0
	for _, other := range d.Series {
		total += len(other.Points)
	}
	switch {
	case s.Line:
		if l.line = (pen{colour: l.colour, width: 1.1}); s.Dashed {
			l.line.dashes = dashes[s.Shape%len(dashes)]
		}
		if len(s.Points) > 600 {
			l.line.width = 0.7
		}
	case total > mostMarkers && !s.Shaded && len(d.Series) <= Hues || s.Shaded && len(d.Series) == 1:
		l.shape, l.dot = dot, max(1.8, min(120/math.Sqrt(float64(total)), 5))
	}
	return l
}

func (l look) markerPen(c color.NRGBA) pen {
	if l.shape == dot {
		return pen{colour: c, width: l.dot}
	}
	return pen{colour: c, width: l.outline}
}

func (d *drawing) curve(points []Point) (p vg.Path) {
	for i, q := range points {
		place := at(d.x.place(q.X), d.y.place(q.Y))
		if i == 0 || q.Apart {
			p.Move(place.Sub(at(0.01, 0))) // so that a lone point is a dot
		}
		p.Line(place)
	}
	return p
}

func (d *drawing) drawSeries() {
	for i := range d.Series {
		if s := &d.Series[i]; s.Band {
			d.drawBand(s)
		}
	}
	for i := range d.Series {
		s := &d.Series[i]
		l := d.look(s)
		if s.Line {
			d.stroke(d.curve(s.Points), l.line)
		}
		if l.marked {
			d.drawMarkers(s, l)
		}
		var crosses vg.Path
		for _, q := range s.Lost {
			crosses = marker(crosses, cross, d.x.place(q.X), d.y.place(q.Y), markerRadius)
		}
		if s.Shaded {
			l.colour = alarm
		}
		d.stroke(crosses, pen{colour: l.colour, width: 1})
	}
	for _, guide := range d.Guides {
		d.stroke(d.curve(guide), pen{ink, 0.6, []float64{2.5, 2}})
	}
	if d.Ring != nil {
		ring := marker(nil, 0, d.x.place(d.Ring.X), d.y.place(d.Ring.Y), 4.5)
		d.stroke(ring, pen{colour: white, width: 2})
		d.stroke(ring, pen{colour: ink, width: 0.9})
	}
}

func (d *drawing) drawBand(s *Series) {
	outline := make([]Point, 2*len(s.Points))
	for i, q := range s.Points {
		outline[i], outline[len(outline)-1-i] = Point{X: q.X, Y: q.Hi}, Point{X: q.X, Y: q.Lo}
	}
	c := d.look(s).colour
	c.A = 36
	d.fill(d.curve(outline), c)
}

// drawMarkers makes one path of each colour, and draws the highest values last.
func (d *drawing) drawMarkers(s *Series, l look) {
	var paths [noShade + 1]vg.Path
	for _, q := range s.Points {
		var shade uint8 = noShade
		if s.Shaded && !s.Line {
			shade = d.z.shade(q.Z)
		}
		paths[shade] = marker(paths[shade], l.shape, d.x.place(q.X), d.y.place(q.Y), markerRadius)
	}
	d.stroke(paths[noShade], l.markerPen(l.colour))
	d.stroke(paths[zeroShade], l.markerPen(zeroGrey))
	for shade, path := range paths[:shades+1] {
		d.stroke(path, l.markerPen(shadeColour(uint8(shade))))
	}
	d.stroke(paths[lostShade], l.markerPen(alarm))
}
