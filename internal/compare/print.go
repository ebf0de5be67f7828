package compare

import (
	"bytes"
	"fmt"
	"io"
	"slices"

	"github.com/runexp/runexp/internal/render"
)

// Formats lists the formats of Print.
var Formats = []string{"text", "markdown"}

// Print writes the results, those that regressed first.
func Print(w io.Writer, format string, results []*Result) error {
	s := style{text: render.Terminal, heading: "%s: %s\n", table: "table"}
	if format == "markdown" {
		s = style{text: render.Markdown, heading: "### %s: %s\n", table: "markdown"}
	}
	var out bytes.Buffer
	regressed := 0
	for _, bad := range []bool{true, false} {
		for _, r := range results {
			if r.Regressed() != bad {
				continue
			}
			if s.print(&out, r); bad {
				regressed++
			}
		}
	}
	if regressed == 0 {
		fmt.Fprintf(&out, "No regression in %s.\n", render.Count(len(results), "result"))
	} else {
		fmt.Fprintf(&out, "Regressions in %d of %s.\n", regressed, render.Count(len(results), "result"))
	}
	_, err := out.WriteTo(w)
	return err
}

type style struct {
	text           func(string) string
	heading, table string
}

func (s style) print(out *bytes.Buffer, r *Result) {
	fmt.Fprintf(out, s.heading+"\n", s.text(r.Name), render.Count(r.Matched, "row")+" matched")
	findings := slices.Clone(r.Findings)
	slices.SortStableFunc(findings, func(a, b *Finding) int { return len(label(b)) - len(label(a)) })
	for _, f := range findings {
		fmt.Fprintf(out, "%s%s: %d\n\n", label(f), f.What, f.Count)
		if f.Examples == nil {
			continue
		}
		t := render.NewTable(out, s.table, "row", "old", "new")
		for _, e := range f.Examples {
			t.Row(e.Where, e.Old, e.New)
		}
		if more := f.Count - len(f.Examples); more > 0 {
			t.Row(fmt.Sprintf("and %d more", more), "", "")
		}
		end(out, t)
	}
	if r.Times == nil {
		return
	}
	if r.Unjudged != "" {
		fmt.Fprintf(out, "Times are shown but not judged: %s.\n\n", s.text(r.Unjudged))
	}
	t := render.NewTable(out, s.table, "method", "rows", "old time", "new time", "change")
	for _, m := range r.Times {
		t.Row(m.Method, int64(m.Rows), render.Time(m.Old), render.Time(m.New), fmt.Sprintf("%+.1f%%", 100*(m.New/m.Old-1)))
	}
	end(out, t)
}

func label(f *Finding) string {
	if f.Regression {
		return "REGRESSION, "
	}
	return ""
}

func end(out *bytes.Buffer, t *render.Table) {
	_ = t.Close() // into a buffer
	out.WriteByte('\n')
}
