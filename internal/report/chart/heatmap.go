package chart

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"slices"
)

// pixelsPerPoint gives about 220 dots an inch. Viewers smooth a coarser image,
// which blurs the edges of the cells.
const pixelsPerPoint = 3

func encode(img image.Image) []byte {
	var b bytes.Buffer
	_ = png.Encode(&b, img) // into memory, and never empty
	return b.Bytes()
}

// shader returns the map from a value to its shade: stepped, between contours.
func (d *drawing) shader() func(v float64) uint8 {
	if d.Map == nil || !d.Map.Contour {
		return d.z.shade
	}
	levels := d.levels()
	return func(v float64) uint8 {
		if shade := d.z.shade(v); shade > shades {
			return shade
		}
		band, _ := slices.BinarySearch(levels, d.z.Warp(v))
		return uint8(shades * band / max(len(levels), 1))
	}
}

func (d *drawing) drawMap() {
	m := d.Map
	img := image.NewPaletted(image.Rect(0, 0, int(d.plot.width()*pixelsPerPoint), int(d.plot.height()*pixelsPerPoint)), palette())
	for i := range img.Pix {
		img.Pix[i] = noShade
	}
	// Several cells may fall on one pixel, and the worst must show.
	rank := func(shade uint8) int {
		if shade == noShade || shade == zeroShade {
			return -int(shade)
		}
		return int(shade)
	}
	columns, rows, shade := spans(m.X, d.x, img.Rect.Dx()), spans(m.Y, d.y, img.Rect.Dy()), d.shader()
	for k, z := range m.Z {
		s, column, row := shade(z), columns[k%len(columns)], rows[k/len(columns)]
		if m.Lost[k] {
			s = lostShade
		}
		for y := row[0]; y < row[1]; y++ {
			line := img.Pix[(img.Rect.Dy()-1-y)*img.Stride:]
			for x := column[0]; x < column[1]; x++ {
				if rank(s) > rank(line[x]) {
					line[x] = s
				}
			}
		}
	}
	if !m.Contour {
		d.image(encode(img), d.plot)
		return
	}
	f := d.field()
	if lines, ok := f.contours(d.levels()); ok {
		d.smooth(img, f, shade)
		defer d.stroke(lines, pen{colour: ink, width: 0.4})
	}
	d.image(encode(img), d.plot)
}

// spans returns the pixels that each cell covers: one at least.
func spans(edges []float64, s *scale, pixels int) [][2]int {
	all := make([][2]int, len(edges)-1)
	pixel := func(v float64) int { return int(math.Round(max(0, min(s.share(v), 1)) * float64(pixels))) }
	for i := range all {
		from := min(pixel(edges[i]), pixels-1)
		all[i] = [2]int{from, max(pixel(edges[i+1]), from+1)}
	}
	return all
}

// smooth shades the pixels by interpolation, so that the bands meet at the contours.
func (d *drawing) smooth(img *image.Paletted, f *field, shade func(float64) uint8) {
	w, h := img.Rect.Dx(), img.Rect.Dy()
	columns, across := make([]int, w), make([]float64, w)
	for x := range w {
		columns[x], across[x] = between(f.x, d.plot.left+(float64(x)+0.5)/float64(w)*d.plot.width())
	}
	for y := range h {
		j, t := between(f.y, d.plot.top+(float64(y)+0.5)/float64(h)*d.plot.height())
		for x, i := range columns {
			s := across[x]
			u := (1-t)*((1-s)*f.at(i, j)+s*f.at(i+1, j)) + t*((1-s)*f.at(i, j+1)+s*f.at(i+1, j+1))
			if pixel := &img.Pix[y*img.Stride+x]; !math.IsNaN(u) && *pixel <= shades {
				*pixel = shade(d.z.Unwarp(u))
			}
		}
	}
}

// between finds v among ascending nodes, as an interval and a share of it.
func between(nodes []float64, v float64) (int, float64) {
	i, _ := slices.BinarySearch(nodes, v)
	i = max(0, min(i-1, len(nodes)-2))
	return i, max(0, min((v-nodes[i])/(nodes[i+1]-nodes[i]), 1))
}
