package quiet

import (
	"runtime"
	"testing"

	"golang.org/x/sys/unix"
)

// A program that is started later inherits the thread's processors.
func TestMoveLeavesTheThreadFree(t *testing.T) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var before, after unix.CPUSet
	if err := unix.SchedGetaffinity(0, &before); err != nil {
		t.Fatal(err)
	}
	for range 20 {
		move()
	}
	if err := unix.SchedGetaffinity(0, &after); err != nil || after != before {
		t.Errorf("the thread may use %d processors of %d; %v", after.Count(), before.Count(), err)
	}
}
