package compare

import (
	"math"
	"slices"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// side is one table, in memory.
type side struct {
	*result.Meta
	rows *frame.Frame
}

// pair is two tables, and the columns that identify a row in both.
type pair struct {
	old, new side
	keys     []string
}

// couple is a row of the old table and its match in the new.
type couple struct{ old, new int }

func read(path string) (side, error) {
	r, err := result.Open(path)
	if err != nil {
		return side{}, err
	}
	defer r.Close()
	rows, err := r.ReadAll(nil)
	return side{r.Meta, rows}, err
}

func load(oldPath, newPath string) (p *pair, err error) {
	p = &pair{keys: []string{"method"}}
	if p.old, err = read(oldPath); err != nil {
		return nil, err
	}
	if p.new, err = read(newPath); err != nil {
		return nil, err
	}
	for _, sides := range [][2]side{{p.new, p.old}, {p.old, p.new}} {
		for _, c := range sides[0].Columns {
			// One that only one table has is a new default or a by-product, unless it is swept.
			counts := sides[1].Column(c.Name) != nil || c.Axis != 0
			if c.Role == study.Param && !c.Label && counts && !slices.Contains(p.keys, c.Name) {
				p.keys = append(p.keys, c.Name)
			}
		}
	}
	p.keys = append(p.keys, "item")
	return p, nil
}

// keyColumns returns the keys to 12 digits: another build may derive them an ulp apart.
func (s side) keyColumns(names []string) []*frame.Column {
	round := func(x float64) float64 { return math.Float64frombits((math.Float64bits(x) + 1<<11) &^ (1<<12 - 1)) }
	columns := s.rows.Select(names)
	for i, c := range columns {
		if c == nil || c.Kind != frame.Float && c.Kind != frame.Complex {
			continue
		}
		c = c.Clone()
		for j, x := range c.Floats {
			c.Floats[j] = round(x)
		}
		for j, z := range c.Complexes {
			c.Complexes[j] = complex(round(real(z)), round(imag(z)))
		}
		columns[i] = c
	}
	return columns
}

// match pairs the rows, and lists those of each table that are left over. Rows of
// equal keys pair in their order.
func (p *pair) match() (couples []couple, gone, added []int) {
	first, next := make(map[string]int, p.old.rows.Rows), make([]int, p.old.rows.Rows) // rows, plus one
	var key []byte
	columns := p.old.keyColumns(p.keys)
	for row := p.old.rows.Rows - 1; row >= 0; row-- {
		key = frame.AppendKey(key[:0], columns, row)
		next[row], first[string(key)] = first[string(key)], row+1
	}
	taken := make([]bool, p.old.rows.Rows)
	columns = p.new.keyColumns(p.keys)
	for row := range p.new.rows.Rows {
		key = frame.AppendKey(key[:0], columns, row)
		old := first[string(key)] - 1
		if old < 0 {
			added = append(added, row)
			continue
		}
		couples, taken[old], first[string(key)] = append(couples, couple{old, row}), true, next[old]
	}
	for row, ok := range taken {
		if !ok {
			gone = append(gone, row)
		}
	}
	return couples, gone, added
}

func (p *pair) join(r *Result) []couple {
	couples, gone, added := p.match()
	for _, row := range gone {
		r.add("rows gone", true, 0, func() Example { return p.example(p.old, row, "present", "absent") })
	}
	for range added {
		r.add("new rows", false, 0, nil)
	}
	return couples
}

func (p *pair) example(s side, row int, before, after string) Example {
	return Example{Where: s.rows.Column("method").Text(row) + ": " + s.rows.Describe(row, p.keys[1:]), Old: before, New: after}
}
