package frame

// Slice returns rows [from, to), sharing c's storage.
func (c *Column) Slice(from, to int) *Column {
	if c.Const {
		return c
	}
	return &Column{
		Kind: c.Kind, Null: cut(c.Null, from, to),
		Ints: cut(c.Ints, from, to), Floats: cut(c.Floats, from, to), Complexes: cut(c.Complexes, from, to),
		Bools: cut(c.Bools, from, to), Strings: cut(c.Strings, from, to), Lists: cut(c.Lists, from, to),
	}
}

func cut[T any](s []T, from, to int) []T {
	if s == nil {
		return nil
	}
	return s[from:to:to]
}

// Take returns the given rows, in that order.
func (c *Column) Take(rows []int) *Column {
	if c.Const {
		return c
	}
	return &Column{
		Kind: c.Kind, Null: take(c.Null, rows),
		Ints: take(c.Ints, rows), Floats: take(c.Floats, rows), Complexes: take(c.Complexes, rows),
		Bools: take(c.Bools, rows), Strings: take(c.Strings, rows), Lists: take(c.Lists, rows),
	}
}

func take[T any](s []T, rows []int) []T {
	if s == nil {
		return nil
	}
	out := make([]T, len(rows))
	for i, r := range rows {
		out[i] = s[r]
	}
	return out
}

// Dense returns c with each of its n rows stored.
func (c *Column) Dense(n int) *Column {
	if !c.Const {
		return c
	}
	out := &Column{Kind: c.Kind}
	out.Append(c, n)
	return out
}

// Append adds the first n rows of src to c, which has its kind and is not constant.
func (c *Column) Append(src *Column, n int) {
	if c.Null == nil && src.Null != nil {
		c.Null = make([]bool, c.Stored(), c.Stored()+n)
	}
	if src.Null != nil {
		c.Null = extend(c.Null, src.Null, n, src.Const)
	} else if c.Null != nil {
		c.Null = append(c.Null, make([]bool, n)...)
	}
	c.Ints = extend(c.Ints, src.Ints, n, src.Const)
	c.Floats = extend(c.Floats, src.Floats, n, src.Const)
	c.Complexes = extend(c.Complexes, src.Complexes, n, src.Const)
	c.Bools = extend(c.Bools, src.Bools, n, src.Const)
	c.Strings = extend(c.Strings, src.Strings, n, src.Const)
	c.Lists = extend(c.Lists, src.Lists, n, src.Const)
}

func extend[T any](dst, src []T, n int, constant bool) []T {
	if len(src) == 0 {
		return dst
	}
	if !constant {
		return append(dst, src[:n]...)
	}
	dst = append(dst, make([]T, n)...)
	for i := len(dst) - n; i < len(dst); i++ {
		dst[i] = src[0]
	}
	return dst
}

// Widen returns c as a numeric kind that is at least as wide as its own.
func (c *Column) Widen(kind Kind) *Column {
	if c.Kind == kind {
		return c
	}
	out := New(kind, c.Stored())
	out.Const, out.Null = c.Const, c.Null
	for i := range out.Floats {
		out.Floats[i] = c.Float(i)
	}
	for i := range out.Complexes {
		out.Complexes[i] = c.Complex(i)
	}
	return out
}

// Clone returns a copy of c that may be changed.
func (c *Column) Clone() *Column {
	out := &Column{Kind: c.Kind}
	out.Append(c, c.Stored())
	out.Const = c.Const
	return out
}

// Scatter sets the given rows of c, in order, to those of src, which has its kind.
func (c *Column) Scatter(rows []int, src *Column) {
	src = src.Dense(len(rows))
	if c.Null == nil && src.Null != nil {
		c.Null = make([]bool, c.Stored())
	}
	if c.Null != nil {
		for i, r := range rows {
			c.Null[r] = src.IsNull(i)
		}
	}
	scatter(c.Ints, src.Ints, rows)
	scatter(c.Floats, src.Floats, rows)
	scatter(c.Complexes, src.Complexes, rows)
	scatter(c.Bools, src.Bools, rows)
	scatter(c.Strings, src.Strings, rows)
	scatter(c.Lists, src.Lists, rows)
}

func scatter[T any](dst, src []T, rows []int) {
	for i := range min(len(src), len(rows)) {
		dst[rows[i]] = src[i]
	}
}

// Parts returns the real and imaginary parts of a Complex column.
func (c *Column) Parts() (re, im *Column) { return c.PartsIn(make([]float64, 2*len(c.Complexes))) }

// PartsIn is Parts, stored in space, which holds two floats for each value.
func (c *Column) PartsIn(space []float64) (re, im *Column) {
	x, y := space[:len(c.Complexes)], space[len(c.Complexes):][:len(c.Complexes)]
	for i, z := range c.Complexes {
		x[i], y[i] = real(z), imag(z)
	}
	return &Column{Kind: Float, Const: c.Const, Null: c.Null, Floats: x}, &Column{Kind: Float, Const: c.Const, Null: c.Null, Floats: y}
}

// Join is the inverse of Parts, for n rows. A row is null where re is.
func Join(re, im *Column, n int) *Column {
	if re.Const && im.Const {
		n = 1
	} else {
		re, im = re.Dense(n), im.Dense(n)
	}
	out := &Column{Kind: Complex, Const: re.Const, Null: re.Null, Complexes: make([]complex128, n)}
	for i, y := range im.Floats[:n] {
		out.Complexes[i] = complex(re.Floats[i], y)
	}
	return out
}
