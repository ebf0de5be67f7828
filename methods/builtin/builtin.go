// Package builtin lists the methods that ship with runexp.
package builtin

import (
	"slices"

	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/aperture"
	"github.com/runexp/runexp/methods/dipole"
	"github.com/runexp/runexp/methods/faddeeva"
	"github.com/runexp/runexp/methods/fresnel"
	"github.com/runexp/runexp/methods/huygens"
	"github.com/runexp/runexp/methods/oscillatory"
	"github.com/runexp/runexp/methods/roots"
	"github.com/runexp/runexp/methods/sommerfeld"
	"github.com/runexp/runexp/methods/wire"
)

// Methods returns the declarations of every built-in method.
func Methods() []*methods.Method {
	return slices.Concat(
		faddeeva.Methods(),
		fresnel.Methods(),
		oscillatory.Methods(),
		aperture.Methods(),
		huygens.Methods(),
		sommerfeld.Methods(),
		dipole.Methods(),
		wire.Methods(),
		roots.Methods(),
	)
}
