package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFindsWhatAPlatformLacks(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"go.mod":        "module sample\n\ngo 1.26\n",
		"all.go":        "package sample\n\nimport \"syscall\"\n\nfunc Stop() error { return syscall.Kill(fast(), 0) }\n",
		"fast_amd64.go": "package sample\n\nfunc fast() int { return 1 }\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if err := check(dir, "darwin/amd64", "."); err != nil {
		t.Errorf("darwin/amd64 has all that is needed, but: %v", err)
	}
	for platform, want := range map[string]string{"windows/amd64": "undefined: syscall.Kill", "linux/arm64": "undefined: fast"} {
		if err := check(dir, platform, "."); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", platform, err, want)
		}
	}
}
