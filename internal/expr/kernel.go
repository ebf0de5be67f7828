package expr

// The loops that apply one function to slices. The result may overwrite an
// operand, and operands beyond the function's arity are ignored.

// overReals sets dst to the function's real form.
func (fn *function) overReals(dst, a, b, c []float64) {
	a = a[:len(dst)]
	if fn.count == 1 {
		for i, x := range a {
			dst[i] = fn.real1(x)
		}
		return
	}
	b = b[:len(dst)]
	switch {
	case fn.op == opAdd:
		for i, x := range a {
			dst[i] = x + b[i]
		}
	case fn.op == opSub:
		for i, x := range a {
			dst[i] = x - b[i]
		}
	case fn.op == opMul:
		for i, x := range a {
			dst[i] = x * b[i]
		}
	case fn.op == opDiv:
		for i, x := range a {
			dst[i] = x / b[i]
		}
	case fn.count == 2:
		for i, x := range a {
			dst[i] = fn.real2(x, b[i])
		}
	default:
		for i, x := range a {
			dst[i] = fn.real3(x, b[i], c[i])
		}
	}
}

// overComplexes sets dst to the function's values.
func (fn *function) overComplexes(dst, a, b, c []complex128) {
	a = a[:len(dst)]
	if fn.count == 1 {
		for i, z := range a {
			if imag(z) != 0 && fn.complex1 != nil {
				dst[i] = fn.complex1(z)
			} else {
				dst[i] = fn.at(z, 0, 0)
			}
		}
		return
	}
	b = b[:len(dst)]
	switch {
	case fn.op == opAdd:
		for i, z := range a {
			dst[i] = z + b[i]
		}
	case fn.op == opSub:
		for i, z := range a {
			dst[i] = z - b[i]
		}
	case fn.op == opMul:
		for i, z := range a {
			if w := b[i]; imag(z) != 0 && imag(w) != 0 {
				dst[i] = product(z, w)
			} else {
				dst[i] = multiply(z, w)
			}
		}
	case fn.op == opDiv:
		for i, z := range a {
			dst[i] = divide(z, b[i])
		}
	case fn.count == 2:
		for i, z := range a {
			dst[i] = fn.at(z, b[i], 0)
		}
	default:
		for i, z := range a {
			dst[i] = fn.at(z, b[i], c[i])
		}
	}
}

func fill[T any](dst []T, v T) {
	for i := range dst {
		dst[i] = v
	}
}

func widen(dst []complex128, src []float64) {
	for i, x := range src[:len(dst)] {
		dst[i] = complex(x, 0)
	}
}

func narrow(dst []float64, src []complex128) {
	for i, z := range src[:len(dst)] {
		dst[i] = real(z)
	}
}

// rotate multiplies real values by k, which is not real.
func rotate(dst []complex128, src []float64, k complex128) {
	for i, x := range src[:len(dst)] {
		dst[i] = complex(times(real(k), x), x*imag(k))
	}
}

func shift(dst, src []complex128, k complex128) {
	for i, z := range src[:len(dst)] {
		dst[i] = z + k
	}
}

// scale multiplies by k, which is finite.
func scale(dst, src []complex128, k float64) {
	for i, z := range src[:len(dst)] {
		dst[i] = complex(real(z)*k, imag(z)*k)
	}
}
