// Package builtin lists the methods that ship with runexp.
package builtin

import (
	"slices"

	"github.com/runexp/runexp/methods"
)

// Methods returns the declarations of every built-in method.
func Methods() []*methods.Method {
	return slices.Concat[[]*methods.Method]()
}
