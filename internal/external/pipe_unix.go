//go:build unix

package external

import (
	"os"

	"golang.org/x/sys/unix"
)

// unreadBytes is the number of bytes waiting in a pipe, or 0 if that is unknown.
func unreadBytes(pipe *os.File) int {
	n, err := unix.IoctlGetInt(int(pipe.Fd()), ioctlUnread)
	if err != nil {
		return 0
	}
	return n
}
