package frame

import "slices"

// Frame is a set of named columns with Rows rows each.
type Frame struct {
	Rows    int
	Names   []string
	Columns []*Column
}

// Column returns the named column, or nil.
func (f *Frame) Column(name string) *Column {
	if i := slices.Index(f.Names, name); i >= 0 {
		return f.Columns[i]
	}
	return nil
}

// Put adds a column, or replaces the one of that name.
func (f *Frame) Put(name string, c *Column) {
	if i := slices.Index(f.Names, name); i >= 0 {
		f.Columns[i] = c
		return
	}
	// Frames cut from one another share Names, so never append in place.
	f.Names = append(slices.Clip(f.Names), name)
	f.Columns = append(f.Columns, c)
}

// Slice returns rows [from, to), sharing f's storage.
func (f *Frame) Slice(from, to int) *Frame {
	return f.mapped(to-from, func(c *Column) *Column { return c.Slice(from, to) })
}

// Take returns the given rows, in that order.
func (f *Frame) Take(rows []int) *Frame {
	return f.mapped(len(rows), func(c *Column) *Column { return c.Take(rows) })
}

func (f *Frame) mapped(rows int, change func(*Column) *Column) *Frame {
	out := &Frame{Rows: rows, Names: f.Names, Columns: make([]*Column, len(f.Columns))}
	for i, c := range f.Columns {
		out.Columns[i] = change(c)
	}
	return out
}

// Append copies src's rows to the end of f, which is empty or was filled by
// Append. The first src sets the columns; one that a later src lacks is null.
func (f *Frame) Append(src *Frame) {
	if f.Columns == nil {
		*f = *src.mapped(0, func(c *Column) *Column { return &Column{Kind: c.Kind} })
	}
	for i, c := range f.Columns {
		from := src.Column(f.Names[i])
		if from == nil {
			from = Constant(c.Kind, nil)
		}
		c.Append(from, src.Rows)
	}
	f.Rows += src.Rows
}
