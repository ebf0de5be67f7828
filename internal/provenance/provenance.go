// Package provenance finds out which build, machine and commit made a result.
package provenance

import (
	"bufio"
	"bytes"
	"cmp"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"runtime/debug"
	"strings"
	"sync"
)

// release is set by the linker in a release build.
var release string

// Version is the release, or else what the Go tool knows of the source.
func Version() string {
	version := "devel"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		version = info.Main.Version
	}
	return cmp.Or(release, version)
}

// Build identifies the running executable: it changes whenever its code does.
var Build = sync.OnceValue(func() string {
	path, err := os.Executable()
	if runtime.GOOS == "linux" {
		path = "/proc/self/exe" // still the running file after a new one is installed
	}
	f, openErr := os.Open(path)
	if err != nil || openErr != nil {
		return Version()
	}
	defer func() { _ = f.Close() }()
	// The linker has hashed the file already, into the last part of its build ID.
	head := make([]byte, 32<<10)
	n, _ := io.ReadFull(f, head)
	if id := regexp.MustCompile(`Go(?:\x00\x00| build ID: ")(?:[\w-]{20}/){3}([\w-]{20})`).FindSubmatch(head[:n]); id != nil {
		return string(id[1])
	}
	h := sha256.New()
	if _, err := io.Copy(h, io.MultiReader(bytes.NewReader(head[:n]), f)); err != nil {
		return Version()
	}
	return fmt.Sprintf("%x", h.Sum(nil)[:15])
})

// CPU names the processor as well as the system tells it.
var CPU = sync.OnceValue(func() string {
	name := os.Getenv("PROCESSOR_IDENTIFIER")
	if runtime.GOOS == "darwin" {
		name = output("", "sysctl", "-n", "machdep.cpu.brand_string")
	} else if f, err := os.Open("/proc/cpuinfo"); err == nil {
		name = describeCPU(f)
		_ = f.Close()
	}
	return cmp.Or(name, runtime.GOARCH)
})

// describeCPU adds the model's numbers: virtual machines give generations one name.
func describeCPU(cpuinfo io.Reader) string {
	info := map[string]string{}
	for lines := bufio.NewScanner(cpuinfo); lines.Scan() && lines.Text() != ""; {
		key, value, _ := strings.Cut(lines.Text(), ":")
		info[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	var numbers []string
	for _, key := range []string{"cpu family", "model", "CPU implementer", "CPU part"} {
		if info[key] != "" {
			numbers = append(numbers, key[strings.LastIndex(key, " ")+1:]+" "+info[key])
		}
	}
	if numbers == nil {
		return info["model name"]
	}
	return fmt.Sprintf("%s (%s)", cmp.Or(info["model name"], runtime.GOARCH), strings.Join(numbers, ", "))
}

// Host is the machine's name, or empty.
func Host() string {
	name, _ := os.Hostname()
	return name
}

// GitCommit is the commit checked out in folder, or empty.
func GitCommit(folder string) string {
	if folder == "" {
		return ""
	}
	return output(folder, "git", "rev-parse", "--verify", "--quiet", "HEAD")
}

func output(dir, program string, args ...string) string {
	cmd := exec.Command(program, args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	if err != nil {
		return ""
	}
	return strings.TrimSpace(string(out))
}
