package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/result"
)

// seriesShown is the most rows of a convergence table that a summary prints.
const seriesShown = 40

// printConvergence prints the start of the convergence table at path, without
// the parameters that are the same throughout and the columns that are empty.
func printConvergence(w io.Writer, path string) {
	r, err := result.Open(path)
	if err != nil {
		return // a check that needs the table reports this
	}
	defer r.Close()
	for f, err := range r.Frames(nil, seriesShown) {
		if err == nil {
			fmt.Fprintln(w, render.Terminal("convergence over "+r.Convergence.Over+":"))
			printSeries(w, f)
			if rest := r.Rows() - int64(f.Rows); rest > 0 {
				fmt.Fprintln(w, render.Terminal(fmt.Sprintf("and %d more series in %s", rest, path)))
			}
		}
		break
	}
}

func printSeries(w io.Writer, f *frame.Frame) {
	var header []string
	rows := make([][]any, f.Rows)
	firstOwn := slices.Index(f.Names, "kind")
	for k, name := range f.Names {
		cells := make([]string, f.Rows)
		for i := range cells {
			cells[i] = seriesCell(name, f.Columns[k].Value(i), k >= firstOwn)
		}
		same := !slices.ContainsFunc(cells, func(cell string) bool { return cell != cells[0] })
		if name == "fit_from" || name == "fit_to" || same && name != "method" && (k < firstOwn || cells[0] == "-") {
			continue
		}
		header = append(header, name)
		for i, cell := range cells {
			rows[i] = append(rows[i], cell)
		}
	}
	t := render.NewTable(w, "table", header...)
	for _, row := range rows {
		t.Row(row...)
	}
	_ = t.Close() // into a buffer
}

func seriesCell(name string, v any, own bool) string {
	switch text, isText := v.(string); {
	case v == nil:
		return "-"
	case isText:
		return abridge(text)
	case !own:
		return frame.Format(v)
	case name == "floor" || name == "gci":
		return fmt.Sprintf("%.2g", v)
	case name == "order" || name == "order_lo" || name == "order_hi":
		return fmt.Sprintf("%#.4g", v)
	}
	return fmt.Sprintf("%.10g", v)
}
