package external

import (
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/runexp/runexp/methods"
)

const namePattern = `[\pL_][\pL\pN_]*`

var placeholder = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\{\{` + namePattern + `\}\}|\{` + namePattern + `\}`)
})

// template is an argument in which {name} stands for a parameter.
type template []piece

type piece struct {
	text    string
	value   func(methods.Point) string // nil for plain text
	unknown bool                       // looks like a placeholder, but names no parameter
}

func (c Config) parseTemplate(s string) template {
	var t template
	done := 0
	for _, m := range placeholder().FindAllStringIndex(s, -1) {
		p := piece{text: s[m[0]:m[1]]}
		if inner := p.text[1 : len(p.text)-1]; inner[0] == '{' {
			p.text = inner
		} else {
			p.value = c.argument(inner)
			p.unknown = p.value == nil && !strings.HasSuffix(s[:m[0]], "$")
		}
		t = append(t, piece{text: s[done:m[0]]}, p)
		done = m[1]
	}
	return append(t, piece{text: s[done:]})
}

func (t template) expand(p methods.Point) string {
	var out strings.Builder
	for _, piece := range t {
		if piece.value != nil {
			out.WriteString(piece.value(p))
		} else {
			out.WriteString(piece.text)
		}
	}
	return out.String()
}

// argument returns what prints the named parameter, or nil. Numbers lose no digit.
func (c Config) argument(name string) func(methods.Point) string {
	for _, f := range c.Params {
		switch {
		case f.Name == name:
			return func(p methods.Point) string { return formatParam(p, f) }
		case f.Type == methods.Complex && f.Name+"_re" == name:
			return func(p methods.Point) string { return formatFloat(real(p.Complex(f.Name))) }
		case f.Type == methods.Complex && f.Name+"_im" == name:
			return func(p methods.Point) string { return formatFloat(imag(p.Complex(f.Name))) }
		}
	}
	return nil
}

func formatParam(p methods.Point, f Field) string {
	switch f.Type {
	case methods.Int:
		return strconv.Itoa(p.Int(f.Name))
	case methods.Float:
		return formatFloat(p.Float(f.Name))
	case methods.Complex:
		return strings.Trim(strconv.FormatComplex(p.Complex(f.Name), 'g', -1, 128), "(i)") + "j"
	case methods.Bool:
		return strconv.FormatBool(p.Bool(f.Name))
	}
	return p.Text(f.Name)
}

func formatFloat(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }
