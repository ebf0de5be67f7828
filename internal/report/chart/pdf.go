package chart

import (
	"bytes"
	"fmt"
	"image/color"
	"strings"
	"time"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
	"gonum.org/v1/plot/vg"
)

// PDF returns f as a page of its own size, with the glyphs that it uses embedded.
// It bears the given date, so that the same data give the same file.
func (f *Figure) PDF(date time.Time) ([]byte, error) {
	d := layOut(f)
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: figureWidth, Ht: d.height}})
	doc.SetCatalogSort(true)
	doc.SetCreationDate(date)
	doc.SetModificationDate(date)
	// The subsetter pads tables in place, so each document needs its own copy.
	doc.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF))
	doc.SetFont("LiberationSans", "", labelSize)
	doc.SetTextColor(int(ink.R), int(ink.G), int(ink.B))
	doc.AddPage()
	doc.SetLineCapStyle("round")
	doc.SetLineJoinStyle("round")
	d.draw(pdf{doc})
	var b bytes.Buffer
	err := doc.Output(&b)
	return b.Bytes(), err
}

type pdf struct{ doc *fpdf.Fpdf }

func (p pdf) path(path vg.Path, style string) {
	const bulge = 0.5523 // of the cubic that is nearest to a quarter circle
	for _, c := range path {
		x, y := float64(c.Pos.X), float64(c.Pos.Y)
		switch c.Type {
		case vg.MoveComp:
			p.doc.MoveTo(x, y)
		case vg.LineComp:
			p.doc.LineTo(x, y)
		case vg.ArcComp:
			u, v := float64(c.Radius), 0.0
			p.doc.MoveTo(x+u, y)
			for range 4 {
				p.doc.CurveBezierCubicTo(x+u-bulge*v, y+v+bulge*u, x-v+bulge*u, y+u+bulge*v, x-v, y+u)
				u, v = -v, u
			}
		case vg.CloseComp:
			p.doc.ClosePath()
		}
	}
	if len(path) > 0 {
		p.doc.DrawPath(style)
	}
}

func (p pdf) stroke(path vg.Path, with pen) {
	if len(path) == 0 {
		return
	}
	p.doc.SetDrawColor(int(with.colour.R), int(with.colour.G), int(with.colour.B))
	p.doc.SetLineWidth(with.width)
	p.doc.SetDashPattern(with.dashes, 0)
	p.path(path, "D")
}

func (p pdf) fill(path vg.Path, c color.NRGBA) {
	p.doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	if c.A < 255 {
		p.doc.SetAlpha(float64(c.A)/255, "Normal")
		defer p.doc.SetAlpha(1, "Normal")
	}
	p.path(path, "F")
}

// printable replaces what the font has no glyph for.
func printable(r rune) rune {
	if glyph, err := typeface().GlyphIndex(nil, r); glyph != 0 && err == nil && r <= 0xffff || strings.ContainsRune(raisedDigits, r) {
		return r
	}
	return '?'
}

func (p pdf) text(t label) {
	if t.upwards {
		p.doc.TransformBegin()
		p.doc.TransformRotate(90, t.x, t.y)
		defer p.doc.TransformEnd()
	}
	text := strings.Map(printable, t.text)
	x := t.x - t.anchor*textWidth(text, t.size)
	for _, r := range runs(text) {
		p.doc.SetFontSize(r.size(t.size))
		p.doc.Text(x, t.y-rise*t.size*count(r.raised), r.text)
		x += p.doc.GetStringWidth(r.text)
	}
}

func (p pdf) image(png []byte, in box) {
	name, options := fmt.Sprint(in), fpdf.ImageOptions{ImageType: "png"}
	p.doc.RegisterImageOptionsReader(name, options, bytes.NewReader(png))
	p.doc.ImageOptions(name, in.left, in.top, in.width(), in.height(), false, options, 0, "")
}
