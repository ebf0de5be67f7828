package aperture_test

import (
	"context"
	"fmt"

	"github.com/runexp/runexp/methods/aperture"
)

// One Fresnel zone makes the centre four times as bright as with no screen at all.
func ExampleSetup_Auto() {
	s := aperture.Setup{Model: aperture.Huygens, Wavelength: 1e-6, Radius: 1e-3, Distance: 1}
	r, err := s.Auto(context.Background(), 1e-10)
	fmt.Printf("%.6f %v\n", r.Intensity(), err)
	// Output: 4.000000 <nil>
}
