package expr

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
)

// A function declares an operator or a named function: how to compute it, what
// is known of its values, its derivative and where it is not smooth.
type function struct {
	name     string
	aliases  []string
	params   string // as in "n, z"
	variadic bool   // f(a, b, c) is f(c, f(a, b))
	hidden   bool   // only for derivatives
	op       opcode

	// The real forms serve real arguments. Where the value is not real they give
	// NaN, and the complex form takes over. Without one, the value there is NaN.
	real1    func(x float64) float64
	real2    func(x, y float64) float64
	real3    func(x, y, z float64) float64
	complex1 func(z complex128) complex128
	complex2 func(a, b complex128) complex128
	text     func(a, b string) bool

	image image
	sign  signRule
	whole wholeRule

	// These formulas call the arguments u, v and w, and the function's value f.
	//
	// rules has each argument's share of the derivative, with d for the
	// argument's own. "0" is no share, and "" one that cannot be given.
	rules []string
	// breaks vanish where the function may kink, jump or blow up.
	breaks      []string
	nonAnalytic bool

	count int // of arguments
}

// An opcode marks the functions that some part of the package treats specially.
type opcode uint8

const (
	opOther opcode = iota
	opAdd
	opSub
	opMul
	opDiv
	opPow
	opNeg
	opPlus
	opSqrt
	opAbs
	opExp
	opIf
	opCompare
	opLogic
	opIsNull
	opCylinder
)

// An image says when a function's value is real.
type image uint8

const (
	keepsReal      image = iota // for real arguments
	realIfUnsigned              // for arguments that are not negative, and maybe others
	sometimesReal
	neverReal // as far as can be told: there is no real form
	alwaysReal
	conditionOnly
)

// A signRule says when a real value is not negative.
type signRule uint8

const (
	keepsUnsigned signRule = iota + 1
	neverNegative
)

// A wholeRule says when a real value is a whole number.
type wholeRule uint8

const (
	keepsWhole wholeRule = iota + 1
	alwaysWhole
)

func (fn *function) arity() int { return fn.count }

func (fn *function) hasRealForm() bool { return fn.real1 != nil || fn.real2 != nil || fn.real3 != nil }

// leavesReals reports whether real arguments can give a value that is not real.
func (fn *function) leavesReals() bool {
	return fn.image == realIfUnsigned || fn.image == sometimesReal
}

func (fn *function) signature(name string) string {
	switch {
	case fn.variadic:
		return "2 or more arguments"
	case fn.arity() == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments, as in %s(%s)", fn.arity(), name, fn.params)
}

// at defines the function's value; faster loops must agree with it to the bit.
// Arguments beyond the arity are ignored.
func (fn *function) at(a, b, c complex128) complex128 {
	switch fn.count {
	case 1:
		if imag(a) == 0 && fn.real1 != nil {
			if y := fn.real1(real(a)); !math.IsNaN(y) || !fn.leavesReals() || isNaN(a) {
				return complex(y, 0)
			}
		}
		if fn.complex1 != nil {
			return fn.complex1(canonical(a))
		}
	case 2:
		if imag(a) == 0 && imag(b) == 0 && fn.real2 != nil {
			if y := fn.real2(real(a), real(b)); !math.IsNaN(y) || !fn.leavesReals() || isNaN(a) || isNaN(b) {
				return complex(y, 0)
			}
		}
		if fn.complex2 != nil {
			return fn.complex2(canonical(a), canonical(b))
		}
	default:
		if fn.op == opIf {
			return choose(real(a), b, c, complex(math.NaN(), 0))
		}
		if imag(a) == 0 && imag(b) == 0 && imag(c) == 0 {
			return complex(fn.real3(real(a), real(b), real(c)), 0)
		}
	}
	return complex(math.NaN(), 0)
}

var functions = sync.OnceValue(func() map[string]*function {
	byName := map[string]*function{}
	for _, table := range [][]function{operators(), piecewise(), elementary(), special(), cylinderFunctions(), errorFunctions()} {
		for i := range table {
			fn := &table[i]
			if fn.params == "" {
				fn.params = "z"
			}
			fn.count = strings.Count(fn.params, ",") + 1
			byName[fn.name] = fn
			for _, alias := range fn.aliases {
				byName[alias] = fn
			}
		}
	}
	return byName
})

func lookup(name string) *function { return functions()[name] }

// functionNames lists what a user can call, in alphabetical order.
func functionNames() []string {
	var names []string
	for name, fn := range functions() {
		if !fn.hidden && leadingWord(name) == name {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

func formulas(list ...string) []string { return list }
