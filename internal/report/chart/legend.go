package chart

import "slices"

const (
	legendGap  = 10
	legendLine = 10.5
)

// A legend stands below the axes, where it can cover nothing.
type legend struct {
	entries []int // of the series
	columns int
	width   float64 // of a column
	swatch  float64 // the width of a sample of a series
}

func newLegend(series []Series) legend {
	const room = figureWidth - 2*edge + legendGap
	l := legend{swatch: 6}
	if slices.ContainsFunc(series, func(s Series) bool { return s.Line }) {
		l.swatch = 18
	}
	for i, s := range series {
		if s.Label != "" {
			l.entries = append(l.entries, i)
			l.width = min(max(l.width, l.swatch+4+textWidth(shorten(s.Label, tickSize, room), tickSize)+legendGap+0.1), room)
		}
	}
	if l.entries != nil {
		l.columns = min(int(room/l.width), len(l.entries))
		l.columns = (len(l.entries) + l.rows() - 1) / l.rows()
	}
	return l
}

func (l legend) rows() int { return (len(l.entries) + l.columns - 1) / max(l.columns, 1) }

func (l legend) height() float64 { return legendLine * float64(max(l.rows(), 0)) }

func (d *drawing) drawLegend() {
	l := d.legend
	whole := l.width*float64(l.columns) - legendGap
	left := max(edge, min((d.plot.left+d.plot.right-whole)/2, figureWidth-edge-whole))
	for k, i := range l.entries {
		s := &d.Series[i]
		look := d.look(s)
		x, y := left+l.width*float64(k/l.rows()), d.legendTop()+legendLine*(float64(k%l.rows())+0.7)
		if s.Line {
			d.stroke(polyline(x, y, x+l.swatch, y), look.line)
		}
		if look.dot = 4; look.marked {
			d.stroke(marker(nil, look.shape, x+l.swatch/2, y, markerRadius), look.markerPen(look.colour))
		}
		text := shorten(s.Label, tickSize, l.width-l.swatch-4-legendGap)
		d.text(label{text, x + l.swatch + 4, y + middle*tickSize, tickSize, 0, false})
	}
}
