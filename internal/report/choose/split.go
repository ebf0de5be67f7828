package choose

import (
	"slices"

	"github.com/runexp/runexp/internal/report/gather"
)

// What a reader can take in.
const (
	clearSeries = 8
	clearShades = 32 // curves that differ in one number
	clearPanels = 4
	clearMaps   = 6
	clearStrips = 24
)

// A split gives each variable besides the axes a way to be seen. The rows that
// differ only in the hidden ones are pooled.
type split struct{ series, panels, hidden []*variable }

func fits(most int, chosen []*variable, v *variable) bool {
	return combinations(append([]*variable{v}, chosen...)...) <= most
}

// lines splits curves. The methods share a figure, unless that hides more.
func (s *shape) lines(others []*variable, mostPanels int) split {
	together := split{series: []*variable{s.method}}.place(others, mostPanels)
	if together.hidden != nil && s.method.count <= mostPanels {
		if apart := (split{panels: []*variable{s.method}}).place(others, mostPanels); apart.hidden == nil {
			return apart
		}
	}
	return together
}

func (p split) place(others []*variable, mostPanels int) split {
	for _, v := range others {
		most := clearSeries
		if combinations(p.series...) == 1 && (v.Part != "" || slices.Contains(v.parts, v)) {
			most = clearShades
		}
		switch {
		case fits(most, p.series, v):
			p.series = append(p.series, v)
		case fits(mostPanels, p.panels, v):
			p.panels = append(p.panels, v)
		default:
			p.hidden = append(p.hidden, v)
		}
	}
	return p
}

// within takes, after the first, as many variables as make at most that many groups.
func within(most int, first, others []*variable) []gather.Term {
	for _, v := range others {
		if fits(most, first, v) {
			first = append(first, v)
		}
	}
	return terms(first)
}

func terms(variables []*variable) []gather.Term {
	all := []gather.Term{}
	for _, v := range variables {
		all = append(all, v.Term)
	}
	return all
}

func (p split) apply(r *gather.Request) *gather.Request {
	r.Series, r.Panels = terms(p.series), terms(p.panels)
	return r
}
