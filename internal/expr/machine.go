package expr

import (
	"math"
	"sync"
)

// A machine is the memory in which programs run.
type machine struct {
	reals     []float64
	complexes []complex128
}

var machines = sync.Pool{New: func() any { return new(machine) }}

func (m *machine) reserve(reals, complexes int) {
	if len(m.reals) < reals {
		m.reals = make([]float64, reals)
	}
	if len(m.complexes) < complexes {
		m.complexes = make([]complex128, complexes)
	}
}

// run fills out, which is at most a block long, with the values at the points
// that start at args[k][from]. If p gives up, it leaves out alone and returns false.
func (m *machine) run(p *program, out []complex128, args [][]complex128, from int) bool {
	m.reserve(p.reals, p.complexes)
	n := len(out)
	for i := range p.steps {
		s := &p.steps[i]
		a := int(s.args[0])
		switch s.action {
		case loadReal:
			if !loadReals(m.reals[s.dst:][:n], args[a], from) {
				return false
			}
		case loadComplex:
			if dst, arg := m.complexes[s.dst:][:n], args[a]; len(arg) == 1 {
				fill(dst, arg[0])
			} else {
				copy(dst, arg[from:from+n])
			}
		case fillReal:
			fill(m.reals[s.dst:][:n], real(s.literal))
		case fillComplex:
			fill(m.complexes[s.dst:][:n], s.literal)
		case storeReal:
			widen(out, m.reals[a:])
		case storeComplex:
			for i, z := range m.complexes[a:][:n] {
				out[i] = canonical(z)
			}
		case toComplex:
			widen(m.complexes[s.dst:][:n], m.reals[a:])
		case toReal:
			narrow(m.reals[s.dst:][:n], m.complexes[a:])
		case callReal:
			s.fn.overReals(m.reals[s.dst:][:n], m.reals[a:], m.reals[s.args[1]:], m.reals[s.args[2]:])
		case callComplex:
			s.fn.overComplexes(m.complexes[s.dst:][:n], m.complexes[a:], m.complexes[s.args[1]:], m.complexes[s.args[2]:])
		case requireNumbers:
			for _, x := range m.reals[a:][:n] {
				if math.IsNaN(x) {
					return false
				}
			}
		case rotateK:
			dst, re, im := m.complexes[s.dst:][:n], real(s.literal), imag(s.literal)
			for i, x := range m.reals[a:][:n] {
				dst[i] = complex(times(re, x), x*im)
			}
		case addComplexK, scaleK, raiseComplexK, negComplex:
			s.complexArithmetic(m.complexes[s.dst:][:n], m.complexes[a:])
		default:
			s.realArithmetic(m.reals[s.dst:][:n], m.reals[a:], m.reals[s.args[1]:])
		}
	}
	return true
}

func loadReals(dst []float64, arg []complex128, from int) bool {
	if len(arg) == 1 {
		fill(dst, real(arg[0]))
		return imag(arg[0]) == 0
	}
	for i, z := range arg[from:][:len(dst)] {
		if imag(z) != 0 {
			return false
		}
		dst[i] = real(z)
	}
	return true
}

func (s *step) realArithmetic(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	switch k := real(s.literal); s.action {
	case addReals:
		for i, x := range a {
			dst[i] = x + b[i]
		}
	case subReals:
		for i, x := range a {
			dst[i] = x - b[i]
		}
	case mulReals:
		for i, x := range a {
			dst[i] = x * b[i]
		}
	case divReals:
		for i, x := range a {
			dst[i] = x / b[i]
		}
	case addK:
		for i, x := range a {
			dst[i] = x + k
		}
	case mulK:
		for i, x := range a {
			dst[i] = x * k
		}
	case divK:
		for i, x := range a {
			dst[i] = x / k
		}
	case kSub:
		for i, x := range a {
			dst[i] = k - x
		}
	case kDiv:
		for i, x := range a {
			dst[i] = k / x
		}
	case raiseK:
		for i, x := range a {
			dst[i] = raise(x, int(k))
		}
	case sqrtReal:
		for i, x := range a {
			dst[i] = math.Sqrt(x)
		}
	case absReal:
		for i, x := range a {
			dst[i] = math.Abs(x)
		}
	}
}

func (s *step) complexArithmetic(dst, a []complex128) {
	a = a[:len(dst)]
	switch k := s.literal; s.action {
	case addComplexK:
		for i, z := range a {
			dst[i] = z + k
		}
	case scaleK:
		for i, z := range a {
			if imag(z) != 0 && real(z) != 0 {
				dst[i] = complex(real(z)*real(k), imag(z)*real(k))
			} else {
				dst[i] = multiply(z, k)
			}
		}
	case raiseComplexK:
		for i, z := range a {
			dst[i] = complexRaise(z, int(real(k)))
		}
	case negComplex:
		for i, z := range a {
			dst[i] = -z
		}
	}
}
