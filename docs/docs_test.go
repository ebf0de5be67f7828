// Package docs_test runs what the manual shows.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/runexp/runexp/cli"
	"github.com/runexp/runexp/internal/needs"
)

// TestMain lets the test binary stand in for runexp on PATH.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "runexp" {
		cli.Main()
	}
	os.Exit(m.Run())
}

var (
	fence = regexp.MustCompile("(?ms)^```(\\w*)\n(.*?)^```$")
	// A block that opens with a comment such as "# study.toml" is saved under that name.
	fileName = regexp.MustCompile(`^# ([\w-]+\.\w+)\n`)
	// These commands work on the repository, so CI's own scripts must be what runs them.
	ofRepository = regexp.MustCompile(`^(go (run|test|install)|scripts/|\.ci/run)`)
	link         = regexp.MustCompile(`\]\(([^)#]*)(?:#([^)]*))?\)`)
)

func read(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r\n", "\n")
}

func pages() []string {
	paths, _ := filepath.Glob("*.md")
	return append(paths, "../README.md", "../examples/README.md")
}

func TestEveryCommandAndExperimentRuns(t *testing.T) {
	bash, bin := needs.Program(t, "bash"), t.TempDir()
	self, err := os.Executable()
	if err == nil {
		err = os.Symlink(self, filepath.Join(bin, "runexp"))
	}
	if err != nil {
		needs.Missing(t, "symbolic links")
	}
	ci := read(t, "../.ci/run") + read(t, "../scripts/try-install") + read(t, "../.github/workflows/CI.yml")
	for _, page := range pages() {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			dir, blocks := t.TempDir(), fence.FindAllStringSubmatch(read(t, page), -1)
			save := func(name, text string) {
				if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
			}
			for _, block := range blocks {
				if name := fileName.FindStringSubmatch(block[2]); name != nil {
					save(name[1], block[2])
				}
			}
			for _, block := range blocks {
				script := ""
				switch language, text := block[1], block[2]; language {
				case "toml":
					requirements(t, text, blocks)
					save("block.toml", text)
					script = "runexp run block.toml --out blocks"
				case "sh":
					requirements(t, text, blocks)
					script = commands(t, text, ci)
				case "bash", "shell", "console":
					t.Errorf("mark this block as sh, so that it is run:\n%s", text)
				}
				if script == "" {
					continue
				}
				cmd := exec.Command(bash, "-euo", "pipefail", "-c", script)
				cmd.Dir, cmd.Env = dir, append(os.Environ(), "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
				if output, err := cmd.CombinedOutput(); err != nil {
					t.Fatalf("%v in\n%s\n%s", err, block[2], output)
				}
			}
		})
	}
}

// requirements skips the rest of a page if text needs what is not installed.
func requirements(t *testing.T, text string, blocks [][]string) {
	if strings.Contains(text, `"python3"`) {
		needs.Python(t)
		if slices.ContainsFunc(blocks, func(b []string) bool { return b[1] == "python" && strings.Contains(b[2], "scipy") }) {
			needs.Python(t, "scipy")
		}
	}
	if strings.Contains(text, `"awk"`) {
		needs.Program(t, "awk")
	}
}

// commands returns the lines of a block that run in an empty folder.
func commands(t *testing.T, text, ci string) string {
	var script strings.Builder
	for line := range strings.Lines(text) {
		command, _, _ := strings.Cut(line, "  #")
		if command = strings.TrimSpace(command); !ofRepository.MatchString(command) {
			script.WriteString(line)
		} else if !strings.Contains(ci, strings.TrimPrefix(command, "go ")) {
			t.Errorf("CI does not run %q", command)
		}
	}
	return script.String()
}

func TestLinksLeadSomewhere(t *testing.T) {
	heading, punctuation := regexp.MustCompile(`(?m)^#+ (.*)$`), regexp.MustCompile(`[^\w\- ]`)
	for _, page := range pages() {
		for _, l := range link.FindAllStringSubmatch(fence.ReplaceAllString(read(t, page), ""), -1) {
			target := page
			if l[1] != "" {
				target = filepath.Join(filepath.Dir(page), l[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", page, err)
			} else if l[2] != "" && !slices.ContainsFunc(heading.FindAllStringSubmatch(read(t, target), -1), func(h []string) bool {
				return strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(h[1]), ""), " ", "-") == l[2]
			}) {
				t.Errorf("%s: %s has no heading %s", page, target, l[2])
			}
		}
	}
}
