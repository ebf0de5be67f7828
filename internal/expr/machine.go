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

// takeMachine returns a machine with at least that much memory, and some of each type.
func takeMachine(reals, complexes int) *machine {
	m := machines.Get().(*machine)
	if len(m.reals) <= reals {
		m.reals = make([]float64, reals+1)
	}
	if len(m.complexes) <= complexes {
		m.complexes = make([]complex128, complexes+1)
	}
	return m
}

// run sets dst[from:] to the values at the same positions of args. It returns
// len(dst), or the start of a block that it gave up on and left alone.
func (p *program) run(dst []complex128, args [][]complex128, from int) int {
	var m *machine
	if !p.vectorOnly {
		m = takeMachine(p.reals, p.complexes)
	}
	for from < len(dst) {
		n := min(p.block, len(dst)-from)
		if m == nil && vectorSteps(p.vector, nil, nil, &dst[from], args, from, n) < len(p.vector) ||
			m != nil && !m.runBlock(p, dst[from:from+n], args, from) {
			break
		}
		from += n
	}
	if m != nil {
		machines.Put(m)
	}
	return from
}

func (m *machine) runBlock(p *program, out []complex128, args [][]complex128, from int) bool {
	n := len(out)
	for i := 0; i < len(p.steps); i++ {
		if p.vector != nil && p.vector[i].op != vectorNone {
			if i += vectorSteps(p.vector[i:], &m.reals[0], &m.complexes[0], &out[0], args, from, n); i == len(p.steps) {
				break
			}
		}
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
			rotate(m.complexes[s.dst:][:n], m.reals[a:], s.literal)
		case addComplexK:
			shift(m.complexes[s.dst:][:n], m.complexes[a:], s.literal)
		case scaleK:
			scale(m.complexes[s.dst:][:n], m.complexes[a:], real(s.literal))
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
