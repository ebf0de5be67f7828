package chart

import (
	"bytes"
	"encoding/xml"
	"errors"
	"image/color"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/plot/vg"
)

// texts parses an SVG strictly, and returns the content of each text element.
func texts(t *testing.T, svg []byte) (all []string) {
	t.Helper()
	for d, inside := xml.NewDecoder(bytes.NewReader(svg)), false; ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return all
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "path", "text", "tspan", "image"}, token.Name.Local) {
				t.Fatalf("the figure has a %s element", token.Name.Local)
			}
			for _, a := range token.Attr {
				if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
					t.Fatalf("%s has %s=%.80s", token.Name.Local, a.Name.Local, a.Value)
				}
			}
			if token.Name.Local == "text" {
				all, inside = append(all, ""), true
			}
		case xml.EndElement:
			inside = inside && token.Name.Local != "text"
		case xml.CharData:
			if inside {
				all[len(all)-1] += string(token)
			}
		}
	}
}

func labelled(r ruler) []tick {
	return slices.DeleteFunc(r.ticks, func(t tick) bool { return t.text == "" })
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want string
	}{
		{Axis{Min: 0, Max: 0.3}, "0 0.05 0.10 0.15 0.20 0.25 0.30"},
		{Axis{Min: 1, Max: 3, Whole: true}, "1 2 3"},
		{Axis{Min: -2e-7, Max: 2e-7}, "−2×10⁻⁷ −1×10⁻⁷ 0 1×10⁻⁷ 2×10⁻⁷"},
		{Axis{Min: 8, Max: 512, Log: true}, "10 20 50 100 200 500"},
		{Axis{Min: 1e-16, Max: 1e-3, Log: true, Zero: true, Missing: "failed"}, "10⁻¹⁵ 10⁻¹⁰ 10⁻⁵ 0 failed"},
		{Axis{Names: []string{"a", "b"}}, "a b"},
	} {
		s := newScale(&c.axis, 0)
		s.lay(0, 240, 26)
		var got []string
		for _, tick := range labelled(s.ruler(true)) {
			got = append(got, tick.text)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%+v has ticks %v, want %s", c.axis, got, c.want)
		}
	}
}

// A reader who adds the offset in the label to a tick's text gets the value that is drawn there.
func TestAnyRangeHasTrueTicks(t *testing.T) {
	read := func(text string) float64 {
		if strings.HasPrefix(text, "10") && strings.ContainsAny(text, raisedDigits) {
			text = "1×" + text
		}
		v, err := strconv.ParseFloat(strings.NewReplacer("−", "-", "×10", "e", " ", "").Replace(translate(text, raisedDigits, plainDigits)), 64)
		if err != nil {
			t.Fatal(err)
		}
		return v
	}
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		a := Axis{Log: random.IntN(2) == 0, Min: math.Pow(10, 500*random.Float64()-280)}
		a.Max = a.Min * (1 + float64(min(random.IntN(20), 1))*math.Pow(10, 40*random.Float64()*random.Float64()-11))
		if !a.Log && random.IntN(2) == 0 {
			a.Min, a.Max = -a.Max, a.Min*float64(2*random.IntN(2)-1)
		}
		s := newScale(&a, 0.04)
		s.lay(0, 250, 26)
		r, offset := s.ruler(random.IntN(2) == 0), 0.0
		if r.label != "" {
			offset = -read(r.label)
		}
		ticks := labelled(r)
		if len(ticks) < 2 {
			t.Fatalf("%+v has the ticks %v", a, ticks)
		}
		for _, tick := range ticks {
			if at := s.place(read(tick.text) + offset); !(math.Abs(at-tick.at) < 0.5) {
				t.Fatalf("%+v: %q%s is drawn at %g, but belongs at %g", a, tick.text, r.label, tick.at, at)
			}
		}
	}
}

func TestExtremeRangesCanBeDrawn(t *testing.T) {
	extremes := []float64{-math.MaxFloat64, -1, 0, math.SmallestNonzeroFloat64, 1e-310, 1, math.Nextafter(1, 2), 1 << 62, math.MaxFloat64}
	for i, lo := range extremes {
		for _, hi := range extremes[i:] {
			for _, log := range []bool{false, lo > 0} {
				a := Axis{Log: log, Min: lo, Max: hi}
				f := Figure{X: a, Y: a, Z: &a, Equal: true, Series: []Series{{Shaded: true, Points: []Point{{X: lo, Y: lo, Z: lo}, {X: hi, Y: hi, Z: hi}}}}}
				if len(texts(t, f.SVG(""))) < 3 {
					t.Errorf("%+v has no ticks", a)
				}
			}
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const text = `</text><a href="x">&amp;`
	f := Figure{Title: text, X: Axis{Label: text}, Y: Axis{Label: "\x00\xff\uffff 波 😀 πc/L"}, Series: []Series{{Label: text}, {Label: strings.Repeat("W", 1e5)}}}
	got := texts(t, f.SVG(text))
	if n := len(slices.DeleteFunc(slices.Clone(got), func(s string) bool { return s != text })); n != 3 {
		t.Errorf("the text appears %d times in %q", n, got)
	}
	if long := got[len(got)-1]; textWidth(long, tickSize) > figureWidth {
		t.Errorf("a label of %d bytes overflows", len(long))
	}
	first, err := f.PDF(time.Unix(0, 0))
	second, _ := f.PDF(time.Unix(0, 0))
	if err != nil || !bytes.Equal(first, second) || !bytes.Contains(first, []byte("/FontFile2")) {
		t.Errorf("the PDF must embed its font and be the same each time; error %v", err)
	}
}

func TestContoursOfAConeAreCircles(t *testing.T) {
	f := &field{}
	for i := -20.0; i <= 20; i++ {
		f.x, f.y = append(f.x, i), append(f.y, i)
	}
	for _, y := range f.y {
		for _, x := range f.x {
			f.u = append(f.u, math.Hypot(x, y))
		}
	}
	for level, want := range map[float64]int{10.5: 1, 24.5: 4} { // whole, and cut by the edges
		pieces := 0
		for _, c := range f.trace(nil, level) {
			if c.Type == vg.MoveComp {
				pieces++
			}
			if r := math.Hypot(float64(c.Pos.X), float64(c.Pos.Y)); math.Abs(r-level) > 0.02 {
				t.Fatalf("contour %g passes at radius %g", level, r)
			}
		}
		if pieces != want {
			t.Errorf("contour %g has %d pieces, want %d", level, pieces, want)
		}
	}
}

func TestShadesRiseInLightness(t *testing.T) {
	grey := func(shade int) uint8 { return color.GrayModel.Convert(palette()[shade]).(color.Gray).Y }
	for shade := 12; shade <= shades; shade += 12 {
		if grey(shade) <= grey(shade-12) {
			t.Errorf("shade %d is no lighter than shade %d", shade, shade-12)
		}
	}
}

// pictures is a canvas that keeps only the images.
type pictures struct {
	svg
	all [][]byte
}

func (p *pictures) image(png []byte, _ box) { p.all = append(p.all, png) }

func TestACellThinnerThanAPixelShowsIfItIsWorst(t *testing.T) {
	unit := Axis{Max: 1}
	f := &Figure{X: unit, Y: unit, Z: &unit, Map: &Map{
		X: []float64{0, 0.25, 0.25 + 1e-9, 1}, Y: []float64{0, 0.5, 1}, Z: []float64{0, 0, 0, 0, 1, 0}, Lost: make([]bool, 6),
	}}
	var p pictures
	layOut(f).draw(&p)
	img, err := png.Decode(bytes.NewReader(p.all[0]))
	if err != nil {
		t.Fatal(err)
	}
	size := img.Bounds().Size()
	x := int(math.Round(float64(size.X) / 4))
	if top, bottom := color.NRGBAModel.Convert(img.At(x, 0)), color.NRGBAModel.Convert(img.At(x, size.Y-1)); top != shadeColour(shades) || bottom != shadeColour(0) {
		t.Errorf("the thin column is %v above and %v below", top, bottom)
	}
}
