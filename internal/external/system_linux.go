package external

import (
	"bytes"
	"fmt"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"

	"golang.org/x/sys/unix"
)

const ioctlUnread = unix.TIOCINQ

// ownExecutable works even if the file has been replaced since the start.
func ownExecutable() (string, error) { return "/proc/self/exe", nil }

// waitsForInput reports whether a process is blocked reading its standard input.
func waitsForInput(pid int) bool {
	call, err := os.ReadFile(fmt.Sprintf("/proc/%d/syscall", pid))
	return err == nil && bytes.HasPrefix(call, fmt.Appendf(nil, "%d 0x0 ", unix.SYS_READ))
}

// killMarked kills the processes whose markVariable starts with mark.
func killMarked(mark string) {
	want := []byte(markVariable + "=" + mark)
	killed := map[int]bool{}
	// One may start another meanwhile, so repeat until none is new.
	for again := true; again; {
		again = false
		entries, _ := os.ReadDir("/proc") // without it, only process groups are known
		for _, e := range entries {
			pid, err := strconv.Atoi(e.Name())
			if err != nil || killed[pid] || startTick(pid) < ownStartTick() {
				continue
			}
			if environ, _ := os.ReadFile("/proc/" + e.Name() + "/environ"); bytes.Contains(environ, want) {
				killed[pid], again = true, true
				_ = syscall.Kill(pid, syscall.SIGKILL) // fails if it has just ended
			}
		}
	}
}

// ownStartTick rules out most processes: all programs start after the watchdog,
// and so after runexp.
var ownStartTick = sync.OnceValue(func() int64 { return startTick(os.Getpid()) })

// startTick is when a process started, or 0 if it is gone.
func startTick(pid int) int64 {
	stat, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
	afterName := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
	if len(afterName) < 20 {
		return 0
	}
	tick, _ := strconv.ParseInt(afterName[19], 10, 64)
	return tick
}
