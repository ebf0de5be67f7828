package result

import (
	"math"

	"github.com/runexp/runexp/internal/frame"
)

// Summary condenses a table, one entry a method, in order of first appearance.
type Summary []MethodSummary

// MethodSummary condenses one method's rows.
type MethodSummary struct {
	Method string `json:"method"`
	Rows   int64  `json:"rows"`
	Reused int64  `json:"reused,omitempty"`
	// NotOK has an entry for each other status that occurs.
	NotOK map[string]Trouble `json:"not_ok,omitempty"`
	// The worst errors are -1 where no row has one, and MaxFloat64 for infinity.
	WorstAbs float64 `json:"worst_abs_err"`
	WorstRel float64 `json:"worst_rel_err"`
	TimeNS   float64 `json:"time_ns"` // summed over the rows
}

// Trouble counts the rows of one status, and describes the first.
type Trouble struct {
	Rows    int64  `json:"rows"`
	Point   int64  `json:"point"`
	Where   string `json:"where"`
	Message string `json:"message"`
}

// Rows counts all rows.
func (s Summary) Rows() (n int64) {
	for _, m := range s {
		n += m.Rows
	}
	return n
}

// Failed counts the rows that ended in error or timeout.
func (s Summary) Failed() (n int64) {
	for _, m := range s {
		n += m.NotOK["error"].Rows + m.NotOK["timeout"].Rows
	}
	return n
}

func (s *Summary) entry(method string) *MethodSummary {
	for i := len(*s) - 1; i >= 0; i-- {
		if (*s)[i].Method == method {
			return &(*s)[i]
		}
	}
	*s = append(*s, MethodSummary{Method: method, WorstAbs: -1, WorstRel: -1})
	return &(*s)[len(*s)-1]
}

func (m *MethodSummary) note(status string, t Trouble) {
	if m.NotOK == nil {
		m.NotOK = map[string]Trouble{}
	}
	if first, ok := m.NotOK[status]; ok {
		first.Rows += t.Rows
		t = first
	}
	m.NotOK[status] = t
}

// add takes in the summary of later rows.
func (s *Summary) add(later Summary) {
	for _, l := range later {
		m := s.entry(l.Method)
		m.Rows, m.Reused, m.TimeNS = m.Rows+l.Rows, m.Reused+l.Reused, min(m.TimeNS+l.TimeNS, math.MaxFloat64)
		m.WorstAbs, m.WorstRel = max(m.WorstAbs, l.WorstAbs), max(m.WorstRel, l.WorstRel)
		for status, t := range l.NotOK {
			m.note(status, t)
		}
	}
}

// summarize condenses result rows; params are the columns that describe one.
func summarize(f *frame.Frame, params []string) Summary {
	var s Summary
	method := f.Column("method")
	if f.Column("status") == nil {
		return nil
	}
	for from, to := 0, 0; from < f.Rows; from = to {
		if to = from + 1; method.Const {
			to = f.Rows
		}
		for to < f.Rows && method.Text(to) == method.Text(from) {
			to++
		}
		s.add(Summary{summarizeMethod(f.Slice(from, to), params)})
	}
	return s
}

func summarizeMethod(f *frame.Frame, params []string) MethodSummary {
	m := MethodSummary{Method: f.Column("method").Text(0), Rows: int64(f.Rows), WorstAbs: worst(f.Column("abs_err")), WorstRel: worst(f.Column("rel_err"))}
	times, status, reused := f.Column("time_ns"), f.Column("status"), f.Column("reused")
	for i, t := range times.Floats {
		if !times.IsNull(i) && t >= 0 {
			m.TimeNS += t
		}
	}
	if times.Const {
		m.TimeNS *= float64(f.Rows)
	}
	for i := 0; i < f.Rows && reused != nil && (!reused.Const || reused.Bool(0)); i++ {
		if reused.Bool(i) {
			m.Reused++
		}
	}
	for i := 0; i < f.Rows && (!status.Const || status.Text(0) != "ok"); i++ {
		s, t := status.Text(i), Trouble{Rows: 1}
		if s == "ok" {
			continue
		}
		if _, seen := m.NotOK[s]; !seen {
			t = Trouble{1, f.Column("point").Int(i), f.Describe(i, params), f.Column("message").Text(i)}
		}
		m.note(s, t)
	}
	return m
}

func worst(c *frame.Column) float64 {
	w := -1.0
	for i := 0; c != nil && i < len(c.Floats); i++ {
		if x := c.Floats[i]; !(x <= w) && !c.IsNull(i) {
			if w = x; !(x < math.MaxFloat64) {
				return math.MaxFloat64
			}
		}
	}
	return w
}
