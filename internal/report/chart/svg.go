package chart

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/color"
	"math"
	"strconv"
	"strings"

	"gonum.org/v1/plot/vg"

	"github.com/runexp/runexp/internal/render"
)

// SVG returns f as one element, which is both a whole file and safe inside HTML:
// it has no ids, styles or links. Screen readers are given the description.
func (f *Figure) SVG(description string) []byte {
	d, s := layOut(f), &svg{}
	fmt.Fprintf(s, `<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%dpt" height="%gpt" viewBox="0 0 %[1]d %[2]g" role="img"`, figureWidth, d.height)
	s.WriteString(` font-family="'Liberation Sans', Arial, Helvetica, sans-serif" stroke-linecap="round" stroke-linejoin="round"><title>`)
	s.escape(render.Terminal(description))
	s.WriteString("</title>\n")
	d.draw(s)
	s.WriteString("</svg>\n")
	return s.Bytes()
}

type svg struct{ bytes.Buffer }

func (s *svg) escape(text string) { _ = xml.EscapeText(s, []byte(text)) } // into memory

func hex(c color.NRGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func hundredths(v vg.Length) float64 { return math.Round(float64(v) * 100) }

// path opens a path element. Relative steps between rounded places are short, and do not drift.
func (s *svg) path(p vg.Path) {
	s.WriteString(`<path d="`)
	var x, y, startX, startY float64
	step := func(command byte, to vg.Point) {
		b := strconv.AppendFloat(append(s.AvailableBuffer(), command), (hundredths(to.X)-x)/100, 'f', -1, 64)
		s.Write(strconv.AppendFloat(append(b, ' '), (hundredths(to.Y)-y)/100, 'f', -1, 64))
		x, y = hundredths(to.X), hundredths(to.Y)
	}
	for _, c := range p {
		switch c.Type {
		case vg.MoveComp:
			step('m', c.Pos)
			startX, startY = x, y
		case vg.LineComp:
			step('l', c.Pos)
		case vg.ArcComp:
			step('m', c.Pos.Sub(vg.Point{X: c.Radius}))
			fmt.Fprintf(s, "a%[1]g %[1]g 0 1 0 %[2]g 0a%[1]g %[1]g 0 1 0-%[2]g 0", c.Radius, 2*c.Radius)
		case vg.CloseComp:
			s.WriteByte('z')
			x, y = startX, startY
		}
	}
	s.WriteByte('"')
}

func (s *svg) stroke(p vg.Path, with pen) {
	if len(p) == 0 {
		return
	}
	s.path(p)
	fmt.Fprintf(s, ` fill="none" stroke="%s" stroke-width="%.3g"`, hex(with.colour), with.width)
	if with.dashes != nil {
		fmt.Fprintf(s, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(with.dashes), "[]"))
	}
	s.WriteString("/>\n")
}

func (s *svg) fill(p vg.Path, c color.NRGBA) {
	if len(p) == 0 {
		return
	}
	s.path(p)
	if c.A < 255 {
		fmt.Fprintf(s, ` fill-opacity="%.2f"`, float64(c.A)/255)
	}
	fmt.Fprintf(s, " fill=\"%s\"/>\n", hex(c))
}

func (s *svg) text(t label) {
	if t.text == "" {
		return
	}
	fmt.Fprintf(s, `<text x="%.2f" y="%.2f" font-size="%g" fill="%s" text-anchor="%s"`, t.x, t.y, t.size, hex(ink), []string{"start", "middle", "end"}[int(2*t.anchor)])
	if t.upwards {
		fmt.Fprintf(s, ` transform="rotate(-90 %.2f %.2f)"`, t.x, t.y)
	}
	// With its length given, a viewer that has a wider font keeps to the room that was left.
	fmt.Fprintf(s, ` textLength="%.2f" lengthAdjust="spacingAndGlyphs">`, textWidth(t.text, t.size))
	for i, r := range runs(t.text) {
		if i == 0 && !r.raised {
			s.escape(r.text)
			continue
		}
		fmt.Fprintf(s, `<tspan dy="%.2f" font-size="%g">`, rise*t.size*(1-2*count(r.raised)), r.size(t.size))
		s.escape(r.text)
		s.WriteString("</tspan>")
	}
	s.WriteString("</text>\n")
}

func (s *svg) image(png []byte, in box) {
	fmt.Fprintf(s, `<image x="%.2f" y="%.2f" width="%.2f" height="%.2f" preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`+"\n",
		in.left, in.top, in.width(), in.height(), base64.StdEncoding.EncodeToString(png))
}
