package report

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/check"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/report/gather"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

type table struct {
	Caption string
	Head    []cell
	Rows    [][]cell
}

type cell struct {
	Text   string
	Number bool
}

// newTable aligns as numbers the columns at which kinds has an n.
func newTable(kinds string, head ...string) *table {
	t := &table{}
	for i, name := range head {
		t.Head = append(t.Head, cell{name, kinds[i] == 'n'})
	}
	return t
}

func (t *table) add(texts ...string) {
	row := make([]cell, len(texts))
	for i, text := range texts {
		row[i] = cell{text, t.Head[i].Number}
	}
	t.Rows = append(t.Rows, row)
}

type checkRow struct {
	check.Outcome
	Verdict string // passed, failed or "not run"
}

func (s *section) runChecks(src gather.Source) error {
	if count := s.Shard.Count; count > 0 {
		s.Notes = append(s.Notes, fmt.Sprintf("This covers %d of %s. Checks and observed orders wait for runexp merge.", len(src), render.Count(count, "shard")))
		for _, c := range s.Study.Checks {
			s.Checks = append(s.Checks, checkRow{check.Outcome{Check: c}, "not run"})
		}
		return nil
	}
	outcomes, err := check.Run(src[0])
	for _, o := range outcomes {
		row := checkRow{o, "passed"}
		if !o.Passed() {
			row.Verdict = "failed"
		}
		s.Checks = append(s.Checks, row)
	}
	return err
}

// Count counts the checks with that verdict.
func (s *section) Count(verdict string) (n int) {
	for _, c := range s.Checks {
		if c.Verdict == verdict {
			n++
		}
	}
	return n
}

// Verdict is failed if a check or a point did, as in the exit status of a run.
func (s *section) Verdict() string {
	switch {
	case s.Count("failed") > 0 || s.Summary.Failed() > 0:
		return "failed"
	case s.Shard.Count > 0:
		return "unmerged"
	case s.Checks == nil:
		return "no checks"
	}
	return "passed"
}

func worstText(x float64) string {
	switch {
	case x < 0:
		return ""
	case x == math.MaxFloat64:
		return "∞"
	}
	return gather.Format(x, 2)
}

func methodsTable(summary result.Summary) *table {
	t := newTable("tnnnnn", "method", "rows", "not ok", "worst abs_err", "worst rel_err", "mean time")
	for _, m := range summary {
		var bad int64
		for _, trouble := range m.NotOK {
			bad += trouble.Rows
		}
		t.add(m.Method, fmt.Sprint(m.Rows), fmt.Sprint(bad), worstText(m.WorstAbs), worstText(m.WorstRel), render.Time(m.TimeNS/float64(m.Rows)))
	}
	return t
}

func troubleTable(summary result.Summary) *table {
	t := newTable("ttntt", "status", "method", "rows", "first at", "message")
	for _, m := range summary {
		for _, status := range slices.Sorted(maps.Keys(m.NotOK)) {
			first := m.NotOK[status]
			t.add(status, m.Method, fmt.Sprint(first.Rows), first.Where, first.Message)
		}
	}
	return t
}

// frameTable shows those of the named columns that hold anything, with the digits that each deserves.
func frameTable(f *frame.Frame, names []string, digits func(name string) int) *table {
	t := &table{Rows: make([][]cell, f.Rows)}
	for _, name := range names {
		c := f.Column(name)
		if c == nil || c.Null != nil && !slices.Contains(c.Null, false) {
			continue
		}
		t.Head = append(t.Head, cell{name, c.Kind.Numeric()})
		for i := range t.Rows {
			t.Rows[i] = append(t.Rows[i], cell{gather.Format(c.Value(i), digits(name)), c.Kind.Numeric()})
		}
	}
	return t
}

// listing shows every row of a short result, and the worst of a long one.
func (s *section) listing(sample, worst *frame.Frame) *table {
	const short = 40
	rows, caption := worst, "Each method's rows of greatest error"
	if s.Rows <= short {
		rows, caption = sample, "All rows"
	}
	if rows.Rows == 0 {
		return nil
	}
	t := frameTable(rows, s.Names(""), func(name string) int {
		if s.Column(name).Role == study.Own {
			return 3
		}
		return 10
	})
	t.Caption = caption
	return t
}

// facts is the provenance.
func facts(src gather.Source) (all [][2]string) {
	fact := func(name string, of func(r *result.Reader) string) {
		var values []string
		for _, r := range src {
			if v := of(r); v != "" && !slices.Contains(values, v) {
				values = append(values, v)
			}
		}
		if values != nil {
			all = append(all, [2]string{name, strings.Join(values, "; ")})
		}
	}
	fact("file", func(r *result.Reader) string { return r.Path })
	fact("started", func(r *result.Reader) string { return r.Start })
	fact("took", func(r *result.Reader) string { return render.Time(r.Seconds * 1e9) })
	fact("experiment", func(r *result.Reader) string { return r.SpecFile })
	fact("overrides", func(r *result.Reader) string { return strings.Join(r.Overrides, " ") })
	fact("git commit", func(r *result.Reader) string { return r.GitCommit })
	fact("build", func(r *result.Reader) string {
		return fmt.Sprintf("runexp %s (%s), %s, %s", r.Version, r.Build, r.GoVersion, r.Platform)
	})
	fact("machine", func(r *result.Reader) string { return fmt.Sprintf("%s, %s, vector path %s", r.Host, r.CPU, r.Vector) })
	fact("timing", func(r *result.Reader) string { return r.Timing + ", " + render.Count(r.Jobs, "job") })
	first := src[0]
	if first.Reference != nil {
		all = append(all, [2]string{"reference", first.Reference.Kind + " " + first.Reference.Source})
	}
	if first.Merged != nil {
		all = append(all, [2]string{"merged from", render.Count(len(first.Merged), "shard")})
	}
	for _, path := range slices.Sorted(maps.Keys(first.Hashes)) {
		all = append(all, [2]string{"data file", path + ", SHA-256 " + first.Hashes[path]})
	}
	return all
}
