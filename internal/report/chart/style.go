package chart

import (
	"image/color"
	"math"
	"sync"

	"gonum.org/v1/plot/palette/moreland"
	"gonum.org/v1/plot/vg"
)

func rgb(v uint32) color.NRGBA { return color.NRGBA{uint8(v >> 16), uint8(v >> 8), uint8(v), 255} }

var (
	ink       = rgb(0x1a1a1a)
	white     = rgb(0xffffff)
	gridGrey  = rgb(0xe6e6e6)
	stripGrey = rgb(0xf0f0f0)
	zeroGrey  = rgb(0xd0d0d0)
	alarm     = rgb(0xd7301f)

	// hues are Okabe and Ito's, which colour-blind readers can tell apart, without the yellow.
	hues = [Hues]color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9), rgb(0x333333)}

	dashes = [][]float64{nil, {4, 2.5}, {0.5, 2.2}, {5, 2.2, 0.5, 2.2}}
)

// Hues is the number of colours that series take in turn.
const Hues = 7

// The palette of an image: the shades, and then what is not a shade.
const (
	shades = 252 + iota
	zeroShade
	lostShade
	noShade
)

// palette rises evenly in lightness from violet to yellow, so it reads in grey too.
var palette = sync.OnceValue(func() color.Palette {
	ramp, err := moreland.NewLuminance([]color.Color{rgb(0x440154), rgb(0x3b528b), rgb(0x21918c), rgb(0x5ec962), rgb(0xfde725)})
	if err != nil {
		panic(err) // the controls rise in lightness
	}
	ramp.SetMax(shades)
	p := make(color.Palette, noShade+1)
	for i := range shades + 1 {
		c, _ := ramp.At(float64(i)) // within the range
		p[i] = color.NRGBAModel.Convert(c)
	}
	p[zeroShade], p[lostShade], p[noShade] = zeroGrey, alarm, white
	return p
})

// shade returns the place in the palette of v on a colour bar.
func (s *scale) shade(v float64) uint8 {
	switch {
	case math.IsNaN(v):
		return noShade
	case math.IsInf(v, 1):
		return lostShade
	case s.Log && v <= 0 || s.Tiny && v < s.Min:
		return zeroShade
	}
	return uint8(math.Round(shades * max(0, min(s.share(v), 1))))
}

func shadeColour(shade uint8) color.NRGBA { return palette()[shade].(color.NRGBA) }

// The markers that are not a series' own.
const (
	dot   = -1
	cross = -2
)

// marker appends the outline of a marker of radius r.
func marker(p vg.Path, shape int, x, y, r float64) vg.Path {
	polygon := func(corners int, turn, r float64) vg.Path {
		var xy []float64
		for k := range corners {
			sin, cos := math.Sincos(2 * math.Pi * (float64(k) + turn) / float64(corners))
			xy = append(xy, x+r*sin, y-r*cos)
		}
		return append(append(p, polyline(xy...)...), vg.PathComp{Type: vg.CloseComp})
	}
	switch shape % 6 {
	case dot:
		return append(p, polyline(x, y, x+0.01, y)...)
	case cross:
		return append(append(p, polyline(x-r, y-r, x+r, y+r)...), polyline(x-r, y+r, x+r, y-r)...)
	case 1:
		return polygon(4, 0.5, 1.25*r)
	case 2:
		return polygon(3, 0, 1.3*r)
	case 3:
		return polygon(4, 0, 1.25*r)
	case 4:
		return polygon(3, 0.5, 1.3*r)
	case 5:
		return append(append(p, polyline(x-1.3*r, y, x+1.3*r, y)...), polyline(x, y-1.3*r, x, y+1.3*r)...)
	}
	p.Arc(at(x, y), vg.Length(r), 0, 2*math.Pi) // the writers know only whole circles
	return p
}
