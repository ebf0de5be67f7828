package chart

import (
	"image"
	"math"

	"gonum.org/v1/plot/vg"
)

var axisPen = pen{colour: ink, width: 0.6}

func (t tick) length() float64 {
	if t.text == "" {
		return tickLength / 2.0
	}
	return tickLength
}

// drawGrid also shades the strips, to set them apart from the scale.
func (d *drawing) drawGrid() {
	p := d.plot
	var lines vg.Path
	for _, t := range d.xs.ticks {
		if t.text != "" {
			lines = append(lines, polyline(t.at, p.top, t.at, p.bottom)...)
		}
	}
	for _, t := range d.ys.ticks {
		if t.text != "" {
			lines = append(lines, polyline(p.left, t.at, p.right, t.at)...)
		}
	}
	d.stroke(lines, pen{colour: gridGrey, width: 0.5})
	for _, strip := range []box{
		{p.left, p.top, d.x.from, p.bottom}, {d.x.to, p.top, p.right, p.bottom},
		{p.left, p.top, p.right, d.y.to}, {p.left, d.y.from, p.right, p.bottom},
	} {
		if strip.width() > 1 && strip.height() > 1 {
			d.fill(strip.path(), stripGrey)
			d.stroke(strip.path(), pen{colour: zeroGrey, width: 0.5})
		}
	}
}

func (d *drawing) drawAxes() {
	p := d.plot
	frame := p.path()
	for _, t := range d.xs.ticks {
		frame = append(frame, polyline(t.at, p.bottom, t.at, p.bottom+t.length())...)
		d.text(label{t.text, t.at, p.bottom + tickLength + tickSize + 2, tickSize, 0.5, false})
	}
	d.stroke(frame, axisPen)
	centre := (p.left + p.right) / 2
	d.text(label{shorten(d.xs.label, labelSize, 2*min(centre, figureWidth-centre)-edge), centre, p.bottom + 26, labelSize, 0.5, false})
	d.drawUpright(d.ys, p.left, -1)
}

// drawUpright draws a vertical axis at x, with its writing on the given side.
func (d *drawing) drawUpright(r ruler, x, side float64) {
	var marks vg.Path
	for _, t := range r.ticks {
		marks = append(marks, polyline(x, t.at, x+side*t.length(), t.at)...)
		d.text(label{t.text, x + side*(tickLength+2), t.at + middle*tickSize, tickSize, (1 - side) / 2, false})
	}
	d.stroke(marks, axisPen)
	x += side*(labelGap+r.widest()+lineHeight/2) + middle*labelSize
	centre := (d.plot.top + d.plot.bottom) / 2
	d.text(label{shorten(r.label, labelSize, min(2*centre, d.plot.height()+60)), x, centre, labelSize, 0.5, true})
}

func (d *drawing) drawBar() {
	const rows = 512
	bar := box{d.plot.right + barGap, d.z.to, d.plot.right + barGap + barWidth, d.z.from}
	shade := d.shader()
	ramp := image.NewPaletted(image.Rect(0, 0, 1, rows), palette())
	for i := range ramp.Pix {
		ramp.Pix[i] = shade(d.z.Unwarp(d.z.hi - (float64(i)+0.5)/rows*(d.z.hi-d.z.lo)))
	}
	d.image(encode(ramp), bar)
	d.stroke(bar.path(), axisPen)
	for _, t := range d.z.strips() {
		half := math.Abs(d.z.strip) / 2
		swatch, colour := box{bar.left, t.at - half + 2, bar.right, t.at + half - 2}.path(), alarm
		if t.at > bar.bottom {
			colour = zeroGrey
		}
		d.fill(swatch, colour)
		d.stroke(swatch, axisPen)
	}
	d.drawUpright(d.zs, bar.right, 1)
}
