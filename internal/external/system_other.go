//go:build unix && !linux

package external

import "os"

const ioctlUnread = 0x4004667f // FIONREAD on macOS and the BSDs

func ownExecutable() (string, error) { return os.Executable() }

// These two need Linux's /proc.

func waitsForInput(int) bool { return false }

func killMarked(string) {}
