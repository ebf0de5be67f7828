package cli

import (
	"bytes"
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/check"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/result"
)

// verdict is how one experiment fared, as told by its stored table.
type verdict struct {
	name, path string
	err        error // why there is no table
	meta       *result.Meta
	rows       int64
	checks     []check.Outcome
}

// judge reads the table at path and tests its checks, unless making it ended in err.
func judge(name, path string, err error) *verdict {
	v := &verdict{name: name, path: path, err: err}
	if err != nil {
		return v
	}
	r, err := result.Open(path)
	if v.err = err; err != nil {
		return v
	}
	defer r.Close()
	v.name, v.meta, v.rows = r.Name, r.Meta, r.Rows()
	v.checks, v.err = check.Run(r)
	return v
}

func (v *verdict) checksPassed() (n int) {
	for _, c := range v.checks {
		if c.Passed() {
			n++
		}
	}
	return n
}

func (v *verdict) passed() bool {
	return v.err == nil && v.meta.Summary.Failed() == 0 && v.checksPassed() == len(v.checks)
}

func (v *verdict) print(w io.Writer) {
	head := fmt.Sprintf("%s: %s in %s", v.name, render.Count(v.rows, "row"), render.Time(v.meta.Seconds*1e9))
	reused := int64(0)
	for _, m := range v.meta.Summary {
		reused += m.Reused
	}
	if reused > 0 {
		head += fmt.Sprintf(" (%d reused)", reused)
	}
	if len(v.checks) > 0 {
		head += fmt.Sprintf(", %d of %s passed", v.checksPassed(), render.Count(len(v.checks), "check"))
	}
	fmt.Fprintln(w, render.Terminal(head+" -> "+v.path))

	var body bytes.Buffer
	v.printMethods(&body)
	if v.meta.Convergence != nil && v.meta.Shard.Count == 0 {
		printConvergence(&body, result.ConvergencePath(v.path))
	}
	for _, line := range v.troubles() {
		fmt.Fprintln(&body, render.Terminal(line))
	}
	for _, c := range v.checks {
		if !c.Passed() {
			fmt.Fprintln(&body, render.Terminal(fmt.Sprintf("FAILED check %q: %s", c.Name, c.Problem)))
		}
	}
	for line := range strings.Lines(body.String()) {
		fmt.Fprintln(w, "  "+strings.TrimRight(line, " \n"))
	}
}

func (v *verdict) printMethods(w io.Writer) {
	if len(v.meta.Summary) == 0 {
		return
	}
	worst := func(x float64) string {
		switch {
		case x < 0:
			return "-"
		case x == math.MaxFloat64:
			return "inf"
		}
		return fmt.Sprintf("%.2g", x)
	}
	t := render.NewTable(w, "table", "method", "rows", "worst abs_err", "worst rel_err", "mean time")
	for _, m := range v.meta.Summary {
		t.Row(m.Method, m.Rows, worst(m.WorstAbs), worst(m.WorstRel), render.Time(m.TimeNS/float64(m.Rows)))
	}
	_ = t.Close() // into a buffer
}

// troubles describes the rows that are not ok, by the first of each method and status.
func (v *verdict) troubles() (lines []string) {
	for _, m := range v.meta.Summary {
		for _, status := range slices.Sorted(maps.Keys(m.NotOK)) {
			t := m.NotOK[status]
			lines = append(lines, fmt.Sprintf("%s: %s of %s; first at point %d (%s): %s", status, render.Count(t.Rows, "row"), m.Method, t.Point, abridge(t.Where), t.Message))
		}
	}
	return lines
}

func abridge(s string) string {
	if runes := []rune(s); len(runes) > 240 {
		return string(runes[:240]) + "..."
	}
	return s
}
