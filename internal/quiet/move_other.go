//go:build !linux

package quiet

// move leaves the choice of processor to the system.
func move() {}
