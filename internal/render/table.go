package render

import (
	"bufio"
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strings"
	"text/tabwriter"

	"github.com/runexp/runexp/internal/frame"
)

// Formats lists the formats of a Table.
var Formats = []string{"table", "csv", "json", "markdown", "latex"}

// Table streams rows in one format.
type Table struct {
	format string
	out    *bufio.Writer
	align  *tabwriter.Writer
	csv    *csv.Writer
	header []string
	rows   int
}

// alignedRows is how many rows are aligned together, and so held in memory.
const alignedRows = 10000

// NewTable writes the header. format is one of Formats.
func NewTable(w io.Writer, format string, header ...string) *Table {
	t := &Table{format: format, out: bufio.NewWriter(w), header: header}
	names := make([]any, len(header))
	for i, name := range header {
		names[i] = name
	}
	switch format {
	case "json":
		fmt.Fprint(t.out, "[")
		return t
	case "csv":
		t.csv = csv.NewWriter(t.out)
	case "latex":
		fmt.Fprintf(t.out, "\\begin{tabular}{%s}\n\\hline\n", strings.Repeat("l", len(header)))
	case "table":
		t.align = tabwriter.NewWriter(t.out, 0, 0, 2, ' ', 0)
	}
	t.Row(names...)
	switch format {
	case "markdown":
		fmt.Fprintln(t.out, "|"+strings.Repeat("---|", len(header)))
	case "latex":
		fmt.Fprintln(t.out, `\hline`)
	}
	return t
}

// Row writes one row of the values that frame.Column.Value gives. Close reports any error.
func (t *Table) Row(values ...any) {
	cells := func(escape func(string) string) []string {
		texts := make([]string, len(values))
		for i, v := range values {
			if texts[i] = frame.Format(v); isText(v) {
				texts[i] = escape(texts[i])
			}
		}
		return texts
	}
	switch t.rows++; t.format {
	case "json":
		t.object(values)
	case "csv":
		_ = t.csv.Write(cells(spreadsheet))
	case "markdown":
		fmt.Fprintln(t.out, "| "+strings.Join(cells(Markdown), " | ")+" |")
	case "latex":
		fmt.Fprintln(t.out, strings.Join(cells(LaTeX), " & ")+` \\`)
	default:
		if fmt.Fprintln(t.align, strings.Join(cells(Terminal), "\t")); t.rows%alignedRows == 0 {
			_ = t.align.Flush()
		}
	}
}

func isText(v any) bool {
	switch v.(type) {
	case string, []float64:
		return true
	}
	return false
}

func (t *Table) object(values []any) {
	if t.rows > 1 {
		fmt.Fprint(t.out, ",")
	}
	fields := make([]string, len(values))
	for i, v := range values {
		if x, ok := v.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) { // JSON has no such numbers
			v = strings.Replace(frame.Format(x), "Inf", "Infinity", 1)
		}
		name, _ := json.Marshal(t.header[i])
		value, err := json.Marshal(v)
		if err != nil {
			value, _ = json.Marshal(frame.Format(v))
		}
		fields[i] = string(name) + ": " + string(value)
	}
	fmt.Fprint(t.out, "\n{"+strings.Join(fields, ", ")+"}")
}

// Close ends the table, and returns the first error in writing it.
func (t *Table) Close() error {
	switch t.format {
	case "json":
		fmt.Fprintln(t.out, "\n]")
	case "csv":
		t.csv.Flush()
	case "latex":
		fmt.Fprintln(t.out, "\\hline\n\\end{tabular}")
	case "table":
		_ = t.align.Flush()
	}
	return t.out.Flush() // its error is sticky
}

// Rows writes the given rows of some columns.
func (t *Table) Rows(columns []*frame.Column, rows []int) {
	values := make([]any, len(columns))
	for _, row := range rows {
		for i, c := range columns {
			values[i] = c.Value(row)
		}
		t.Row(values...)
	}
}
