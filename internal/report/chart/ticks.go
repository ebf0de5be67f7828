package chart

import (
	"math"
	"strconv"
	"strings"
)

// A tick with no text is a minor one.
type tick struct {
	at   float64
	text string
}

// A ruler is what is written along an axis.
type ruler struct {
	ticks []tick
	label string
}

const (
	mostTicks = 10
	nameRoom  = 150 // for a category's name
)

// ruler chooses the closest ticks whose texts stay apart.
func (s *scale) ruler(horizontal bool) ruler {
	room := func(t tick) float64 {
		switch {
		case horizontal:
			return textWidth(t.text, tickSize) + 10
		case s.Names != nil:
			return tickSize + 1
		}
		return tickSize + 9
	}
	var r ruler
	for most := mostTicks; most > 0; most-- {
		next := s.marks(most)
		kept, erased := thin(next.ticks, room)
		if kept < 2 && r.ticks != nil && s.Names == nil { // one number gives no scale
			break
		}
		if r = next; erased == 0 {
			break
		}
	}
	for _, strip := range s.strips() {
		for i, t := range r.ticks {
			if math.Abs(t.at-strip.at) < (room(t)+room(strip))/2-6 {
				r.ticks[i].text = ""
			}
		}
	}
	r.ticks = append(r.ticks, s.strips()...)
	return r
}

// thin erases each text that would crowd the one before it.
func thin(ticks []tick, room func(tick) float64) (kept, erased int) {
	var last tick
	for i, t := range ticks {
		switch {
		case t.text == "":
		case kept > 0 && math.Abs(t.at-last.at) < (room(t)+room(last))/2:
			ticks[i].text = ""
			erased++
		default:
			last = t
			kept++
		}
	}
	return kept, erased
}

// marks gives the axis about that many labelled ticks, or fewer.
func (s *scale) marks(most int) ruler {
	switch {
	case s.Names != nil:
		return ruler{s.categories(most), s.Label}
	case s.Log && s.hi-s.lo > 0.9:
		return ruler{s.decades(most), s.Label}
	}
	lo, hi := s.Unwarp(s.lo), s.Unwarp(s.hi)
	r, offset := ruler{label: s.Label}, 0.0
	if span := hi - lo; span < 1e-5*math.Abs(hi) || span < 1e-2*math.Abs(hi) && !isPlain(math.Abs(hi)) { // the ticks would be all digits
		offset, _ = strconv.ParseFloat(strconv.FormatFloat(lo/2+hi/2, 'e', max(0, int(math.Log10(math.Abs(hi)/span))-1), 64), 64)
		offset = max(-math.MaxFloat64, min(offset, math.MaxFloat64))
		sign := " − "
		if offset < 0 {
			sign = " + "
		}
		r.label += sign + strconv.FormatFloat(math.Abs(offset), 'g', -1, 64)
	}
	values, exponent := roundValues(lo-offset, hi-offset, most, s.Whole)
	for _, v := range values {
		place := s.place(v + offset)
		if !s.Log { // v + offset may round
			place = s.from + (s.Warp(v)+(s.Warp(offset)-s.lo))/(s.hi-s.lo)*(s.to-s.from)
		}
		r.ticks = append(r.ticks, tick{place, number(v, exponent, max(math.Abs(lo-offset), math.Abs(hi-offset)))})
	}
	return r
}

// roundValues returns the multiples in [lo, hi] of a step of 1, 2 or 5 times 10^exponent.
func roundValues(lo, hi float64, most int, whole bool) (values []float64, exponent int) {
	least := max((hi/2-lo/2)/float64(max(most, 2))*2, 1e-305)
	if whole {
		least = max(least, 1)
	}
	exponent = int(math.Floor(math.Log10(least)))
	step := math.Pow10(exponent)
	switch {
	case least > 5*step:
		step, exponent = 10*step, exponent+1
	case least > 2*step:
		step *= 5
	case least > step:
		step *= 2
	}
	first := math.Ceil(lo/step - 1e-9)
	for k := 0.0; k <= float64(most+2) && first+k <= hi/step+1e-9; k++ {
		values = append(values, (first+k)*step)
	}
	return values, exponent
}

// isPlain reports whether numbers of that size read well without an exponent.
func isPlain(size float64) bool { return size >= 1e-3 && size < 1e6 }

// number writes a multiple of 10^exponent, on an axis whose values reach size.
func number(v float64, exponent int, size float64) string {
	if v == 0 {
		return "0"
	}
	if isPlain(size) {
		return minus(strconv.FormatFloat(v, 'f', max(0, -exponent), 64))
	}
	mantissa, tail, _ := strings.Cut(strconv.FormatFloat(v, 'e', 9, 64), "e")
	own, _ := strconv.Atoi(tail)
	return minus(strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".")) + "×" + power(own)
}

func (s *scale) decades(most int) (ticks []tick) {
	span := s.hi - s.lo
	stride := 1
	for _, stride = range []int{1, 2, 5, 10, 20, 50, 100, 200} {
		if span <= float64(stride*most) {
			break
		}
	}
	plain := s.lo > -3.5 && s.hi < 4.5
	decade := math.Abs(s.to-s.from) / span
	for e := int(math.Floor(s.lo)); e <= int(s.hi)+1; e++ {
		for m := 1; m <= 9; m++ {
			u := float64(e) + math.Log10(float64(m))
			t := tick{at: s.from + (u-s.lo)/span*(s.to-s.from)}
			switch labelled := m == 1 && e%stride == 0 || (m == 2 || m == 5) && span*3 <= float64(most) && (plain || span < 2); {
			case u < s.lo-1e-9 || u > s.hi+1e-9:
				continue
			case labelled && plain:
				t.text = number(float64(m)*math.Pow10(e), e, 1)
			case labelled && m == 1:
				t.text = power(e)
			case labelled:
				t.text = strconv.Itoa(m) + "×" + power(e)
			case decade < 4 || m > 1 && (decade < 22 || stride > 1):
				continue
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

// categories names them all at the first try, and always the last.
func (s *scale) categories(most int) (ticks []tick) {
	stride := 1
	if most < mostTicks {
		stride = (len(s.Names) + most - 1) / most
	}
	for i := (len(s.Names) - 1) % stride; i < len(s.Names); i += stride {
		ticks = append(ticks, tick{s.place(float64(i)), shorten(s.Names[i], tickSize, nameRoom)})
	}
	return ticks
}

func (r ruler) widest() (width float64) {
	for _, t := range r.ticks {
		width = max(width, textWidth(t.text, tickSize))
	}
	return width
}
