// Package report makes one offline HTML page, and figures for a paper, from
// result files. Package choose picks the figures, gather reduces the rows to
// them, and chart draws them.
package report

import (
	"context"
	"fmt"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/runexp/runexp/internal/report/choose"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/result"
)

// Report is all that is to be written. It no longer needs the result files.
type Report struct {
	sections []*section
}

// A section is one experiment. The template reads the exported fields.
type section struct {
	*result.Meta
	ID      string // safe in a link and in a file name
	Rows    int64
	Summary result.Summary
	Notes   []string

	Checks           []checkRow
	Methods, Trouble *table
	Orders           *table
	Listing          *table
	Facts            [][2]string
	Figures          []*figure

	paths []string
}

// Read makes the report of the given results and folders of them. Any error is one of input.
func Read(ctx context.Context, args []string) (*Report, error) {
	inputs, err := find(args)
	if err != nil {
		return nil, err
	}
	r := &Report{make([]*section, len(inputs))}
	ids := names{}
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(min(runtime.GOMAXPROCS(0), 4)) // each holds a row group in memory
	for i, in := range inputs {
		s := &section{Meta: in.meta, ID: ids.take(in.meta.Name), paths: in.paths}
		r.sections[i] = s
		group.Go(func() error { return s.read(ctx, in) })
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	files := names{}
	for _, s := range r.sections {
		for _, f := range s.Figures {
			f.File = files.take(s.ID, f.Stem, f.Name)
		}
	}
	return r, nil
}

func (s *section) read(ctx context.Context, in *input) error {
	src, err := in.open()
	for _, r := range src {
		defer r.Close()
		s.Rows += r.Rows()
	}
	if err != nil {
		return err
	}
	s.Summary = result.Total(src)
	var summarised int64
	for _, m := range s.Summary {
		summarised += m.Rows
	}
	if summarised != s.Rows {
		s.Notes = append(s.Notes, "The table has been changed since runexp wrote it. The summary of each method is of the rows that it had then.")
	}
	s.Methods, s.Trouble, s.Facts = methodsTable(s.Summary), troubleTable(s.Summary), facts(src)
	if err := s.runChecks(src); err != nil {
		return err
	}
	orders := s.readOrders(src[0])
	sample, worst, err := gather.Sample(ctx, src, choose.Columns(&s.Study))
	if err != nil {
		return err
	}
	s.Listing = s.listing(sample, worst)
	panels, err := gather.Gather(ctx, src, choose.Figures(&s.Study, sample))
	if err != nil {
		return err
	}
	for _, p := range panels {
		addSlopes(p, &s.Study, orders)
	}
	for _, p := range append(panels, s.trends(src[0])...) {
		if p.Drawn() || len(s.Plots) > 0 { // only a figure that was asked for is missed
			s.Figures = append(s.Figures, newFigure(p))
		}
	}
	return nil
}

// names hands out names that are safe as file names on any system, each once.
type names map[string]bool

// take keeps only lower-case letters, digits and underscores, with hyphens between.
func (taken names) take(parts ...string) string {
	const longest = 60 // of a part
	var words []string
	for _, part := range parts {
		slug := strings.Join(strings.FieldsFunc(strings.ToLower(part), func(r rune) bool {
			return (r < 'a' || r > 'z') && (r < '0' || r > '9') && r != '_'
		}), "-")
		if slug != "" {
			words = append(words, slug[:min(len(slug), longest)])
		}
	}
	if words == nil {
		words = []string{"result"}
	}
	stem := strings.Join(words, "-")
	name := stem
	for n := 2; taken[name]; n++ {
		name = fmt.Sprint(stem, "-", n)
	}
	taken[name] = true
	return name
}
