package chart

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font/opentype"
	"gonum.org/v1/plot/font"

	"github.com/runexp/runexp/internal/render"
)

// Sizes of type, in points.
const (
	titleSize = 9.5
	labelSize = 9
	tickSize  = 8

	// An exponent's size and rise, as shares of the size of its line.
	raisedSize = 0.75
	rise       = 0.4
	// middle is how far a digit's centre lies above the baseline.
	middle = 0.35
)

// typeface has the metrics of Arial and Helvetica, one of which any viewer has.
var typeface = sync.OnceValue(func() *opentype.Font {
	f, err := opentype.Parse(liberationsansregular.TTF)
	if err != nil {
		panic(err) // it is compiled in
	}
	return f
})

const (
	plainDigits  = "0123456789−"
	raisedDigits = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻"
)

// translate replaces each rune of from by its counterpart in to.
func translate(s, from, to string) string {
	a, b := []rune(from), []rune(to)
	return strings.Map(func(r rune) rune {
		if i := slices.Index(a, r); i >= 0 {
			return b[i]
		}
		return r
	}, s)
}

func power(exponent int) string {
	return "10" + translate(minus(strconv.Itoa(exponent)), plainDigits, raisedDigits)
}

func minus(s string) string { return strings.ReplaceAll(s, "-", "−") }

// A run is a stretch of text on one baseline.
type run struct {
	text   string
	raised bool
}

// runs turns superscript digits, which few fonts have in full, into raised ones.
func runs(s string) (all []run) {
	for s = render.Terminal(s); s != ""; {
		raised := strings.IndexAny(s, raisedDigits) == 0
		end := strings.IndexFunc(s, func(r rune) bool { return strings.ContainsRune(raisedDigits, r) != raised })
		if end < 0 {
			end = len(s)
		}
		all, s = append(all, run{translate(s[:end], raisedDigits, plainDigits), raised}), s[end:]
	}
	return all
}

func (r run) size(of float64) float64 {
	if r.raised {
		return raisedSize * of
	}
	return of
}

func textWidth(s string, size float64) (width float64) {
	const firstWide = 0x2E80 // from here on a viewer's own glyphs are about square
	for _, r := range runs(s) {
		face := font.Face{Font: font.Font{Size: font.Length(r.size(size))}, Face: typeface()}
		width += float64(face.Width(r.text))
		for _, c := range r.text {
			if c >= firstWide {
				width += 0.3 * size
			}
		}
	}
	return width
}

// shorten makes s fit by cutting out its middle: labels tend to differ at their ends.
func shorten(s string, size, room float64) string {
	all := []rune(render.Terminal(s))
	s = string(all)
	for keep := min(len(all), 200); keep > 0; keep -= 1 + keep/40 {
		if keep < len(all) {
			s = string(all[:keep-keep/2]) + "…" + string(all[len(all)-keep/2:])
		}
		if textWidth(s, size) <= room {
			break
		}
	}
	return s
}

// wrap breaks s between words into at most two lines.
func wrap(s string, size, room float64) []string {
	words := strings.Fields(s)
	if len(words) == 0 {
		return nil
	}
	n := 1
	for n < len(words) && textWidth(strings.Join(words[:n+1], " "), size) <= room {
		n++
	}
	lines := []string{shorten(strings.Join(words[:n], " "), size, room)}
	if n < len(words) {
		lines = append(lines, shorten(strings.Join(words[n:], " "), size, room))
	}
	return lines
}
