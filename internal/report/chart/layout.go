package chart

import "math"

// Dimensions in points. At 4.5 inches, a figure can shrink to one column of a journal.
const (
	figureWidth = 324
	plotHeight  = 184
	edge        = 6
	tickLength  = 3
	labelGap    = 9 // about the ticks' texts
	barGap      = 8
	barWidth    = 9
	lineHeight  = 12
)

// A drawing is a figure with everything given its place.
type drawing struct {
	*Figure
	canvas
	height     float64
	title      []string
	plot       box
	x, y, z    *scale
	xs, ys, zs ruler
	legend     legend
}

func layOut(f *Figure) *drawing {
	d := &drawing{Figure: f, title: wrap(f.Title, titleSize, figureWidth-2*edge)}
	margin := 0.04
	if f.Map != nil {
		margin = 0
	}
	d.x, d.y = newScale(&f.X, margin), newScale(&f.Y, 1.25*margin)
	if f.Z != nil {
		d.z = newScale(f.Z, 0)
	}
	top := edge + 2 + lineHeight*float64(len(d.title))
	height := plotHeight + 0.0
	if n := len(f.Y.Names); n > 0 {
		height = max(44, 15*float64(n))
	}
	d.plot = box{50, top, figureWidth - 12, top + height}
	// The margins depend on the ticks, and the ticks on the room between the margins.
	for range 3 {
		d.rule()
		d.plot.left, d.plot.right = d.margins()
		d.plot.bottom = top + height
		d.equalize()
	}
	d.rule()
	d.legend = newLegend(f.Series)
	d.height = math.Ceil(d.legendTop() + d.legend.height() + edge)
	return d
}

func (d *drawing) legendTop() float64 { return d.plot.bottom + 31 }

func (d *drawing) rule() {
	d.x.lay(d.plot.left, d.plot.right, 26)
	d.y.lay(d.plot.bottom, d.plot.top, 12)
	d.xs, d.ys = d.x.ruler(true), d.y.ruler(false)
	if d.z != nil {
		d.z.lay(d.plot.bottom, d.plot.top, 12)
		d.zs = d.z.ruler(false)
	}
}

func (d *drawing) margins() (left, right float64) {
	left = edge + lineHeight*count(d.ys.label != "") + d.ys.widest() + labelGap
	right = max(edge, d.xs.widest()/2+1)
	if d.z != nil {
		right = barGap + barWidth + labelGap + d.zs.widest() + lineHeight + edge
	}
	return left, figureWidth - right
}

// equalize reshapes the plot so that a circle stays one.
func (d *drawing) equalize() {
	const flattest, tallest = 0.3, 240
	aspect := (d.y.hi - d.y.lo) / (d.x.hi - d.x.lo)
	if !d.Equal || d.X.Log || d.Y.Log || aspect < flattest || aspect > 0.5/flattest || len(d.x.strips())+len(d.y.strips()) > 0 {
		return
	}
	height := min(aspect*d.plot.width(), tallest)
	spare := d.plot.width() - height/aspect
	d.plot = box{d.plot.left + spare/2, d.plot.top, d.plot.right - spare/2, d.plot.top + height}
}

func (d *drawing) draw(c canvas) {
	d.canvas = c
	d.fill(box{0, 0, figureWidth, d.height}.path(), white)
	for i, line := range d.title {
		half := textWidth(line, titleSize) / 2
		centre := max(edge+half, min((d.plot.left+d.plot.right)/2, figureWidth-edge-half))
		d.text(label{line, centre, edge + titleSize - 2 + lineHeight*float64(i), titleSize, 0.5, false})
	}
	if d.Map != nil {
		d.drawMap()
	} else {
		d.drawGrid()
	}
	d.drawSeries()
	d.drawAxes()
	if d.z != nil {
		d.drawBar()
	}
	d.drawLegend()
}
