package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"strings"
	"time"

	"github.com/runexp/runexp/internal/provenance"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/report/gather"
)

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
)

type figure struct {
	*gather.Panel
	File string // without the extension
	svg  []byte
}

func newFigure(p *gather.Panel) *figure {
	f := &figure{Panel: p}
	if p.Drawn() {
		f.svg = p.Figure.SVG(f.Heading())
	}
	return f
}

// Heading says in words what the figure shows.
func (f *figure) Heading() string {
	text := f.Caption
	if f.Name != "" {
		text += ", for " + f.Name
	}
	if f.Where != "" {
		text += ", where " + f.Where
	}
	return text
}

// Inline is the figure as markup. Package chart has escaped the text in it.
func (f *figure) Inline() template.HTML { return template.HTML(f.svg) }

// abridge keeps a page small whatever a user wrote, and shows control characters as escapes.
func abridge(most int, s string) string {
	s = strings.ToValidUTF8(render.Lines(strings.ReplaceAll(s, "\r\n", "\n")), "\uFFFD")
	if runes := []rune(s); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return s
}

// Started is when the run began.
func (s *section) Started() string { return started(s.Meta).Format(time.DateTime) }

// Page returns the HTML page.
func (r *Report) Page() ([]byte, error) {
	t, err := template.New("page").Funcs(template.FuncMap{
		"line":  func(s string) string { return abridge(600, s) },
		"text":  func(s string) string { return abridge(50_000, s) },
		"count": func(n int64, noun string) string { return render.Count(n, noun) },
	}).Parse(pageSource)
	if err != nil {
		return nil, err
	}
	data := struct {
		Sections, Failed []*section
		Style            template.CSS
		Version          string
	}{Sections: r.sections, Style: template.CSS(pageStyle), Version: provenance.Version()}
	for _, s := range r.sections {
		if s.Verdict() == "failed" {
			data.Failed = append(data.Failed, s)
		}
	}
	var page bytes.Buffer
	err = t.Execute(&page, data)
	return page.Bytes(), err
}
