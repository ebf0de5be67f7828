package chart

import (
	"image/color"

	"gonum.org/v1/plot/vg"
)

// A canvas is drawn on in points, from its top left corner.
type canvas interface {
	stroke(p vg.Path, with pen)
	fill(p vg.Path, c color.NRGBA)
	text(t label)
	image(png []byte, in box)
}

// A pen has round ends, so a very short stroke is a dot.
type pen struct {
	colour color.NRGBA
	width  float64
	dashes []float64
}

// A label is a line of text whose baseline passes through (x, y).
type label struct {
	text    string
	x, y    float64
	size    float64
	anchor  float64 // the share of it that lies before (x, y): 0, 0.5 or 1
	upwards bool
}

type box struct{ left, top, right, bottom float64 }

func (b box) width() float64  { return b.right - b.left }
func (b box) height() float64 { return b.bottom - b.top }

func (b box) path() vg.Path {
	p := polyline(b.left, b.top, b.right, b.top, b.right, b.bottom, b.left, b.bottom)
	p.Close()
	return p
}

func at(x, y float64) vg.Point { return vg.Point{X: vg.Length(x), Y: vg.Length(y)} }

// polyline joins points given as x, y, x, y, ...
func polyline(xy ...float64) (p vg.Path) {
	p.Move(at(xy[0], xy[1]))
	for i := 2; i < len(xy); i += 2 {
		p.Line(at(xy[i], xy[i+1]))
	}
	return p
}
