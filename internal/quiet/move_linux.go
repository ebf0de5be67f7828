package quiet

import (
	"math/rand/v2"
	"runtime"

	"golang.org/x/sys/unix"
)

// move takes this thread to one of its allowed processors, whose neighbour may be
// idle, and leaves it free again. Where that is refused the thread just stays.
func move() {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var allowed, one unix.CPUSet
	if unix.SchedGetaffinity(0, &allowed) != nil || allowed.Count() < 2 {
		return
	}
	for cpu, skip := 0, rand.IntN(allowed.Count()); one.Count() == 0; cpu++ {
		if !allowed.IsSet(cpu) {
			continue
		}
		if skip--; skip < 0 {
			one.Set(cpu)
		}
	}
	if unix.SchedSetaffinity(0, &one) == nil {
		_ = unix.SchedSetaffinity(0, &allowed)
	}
}
