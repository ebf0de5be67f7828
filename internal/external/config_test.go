package external

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/runexp/runexp/methods"
)

func TestValidate(t *testing.T) {
	for want, change := range map[string]func(*Config){
		"{command command must name a program":    func(c *Config) { c.Command = nil },
		"{command {y} is not one of the params":   func(c *Config) { c.Command[1] = "--n={y}" },
		"{env.N {y} is not one of the params":     func(c *Config) { c.Env = map[string]string{"N": "{y}"} },
		"{command {x} is only replaced":           func(c *Config) { c.Mode = "" },
		"{command no shell reads":                 func(c *Config) { c.Command[1] = ">" },
		"{command the program's name cannot":      func(c *Config) { c.Command[0] = "./{do}" },
		`{mode mode is "twice"`:                   func(c *Config) { c.Mode = "twice" },
		"{pattern a worker answers in JSON":       func(c *Config) { c.Mode = "worker" },
		`{pattern mode "once" needs a pattern`:    func(c *Config) { c.Pattern = "" },
		"{pattern error parsing regexp":           func(c *Config) { c.Pattern = "(?P<value>" },
		"needs a group (?P<value>...) for":        func(c *Config) { c.Pattern = `(\S+)` },
		`the group "other" gives none`:            func(c *Config) { c.Pattern += `(?P<other>.)` },
		"or both (?P<value_re>...) and":           func(c *Config) { c.Outputs[0].Type, c.Pattern = methods.Complex, `(?P<value_re>.)` },
		"{outputs outputs must name":              func(c *Config) { c.Outputs = nil },
		"{params.a b \"a b\" cannot be a name":    func(c *Config) { c.Params[1].Name = "a b" },
		"{params.X X clashes with params.x":       func(c *Config) { c.Params[1].Name = "X" },
		"{params.status status clashes with the":  func(c *Config) { c.Params[1].Name = "status" },
		"{params.do the type of do must be int, ": func(c *Config) { c.Params[1].Type = methods.List },
	} {
		c := onceConfig([]string{"solver", "{x}", "BEGIN { print {y} }", "${HOME}", "{{y}}"})
		if problems := c.Validate(); problems != nil {
			t.Fatal(problems)
		}
		change(&c)
		if got := fmt.Sprint(c.Validate()); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func write(t *testing.T, dir, name, content string) {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(content), 0o700); err != nil {
		t.Fatal(err)
	}
}

func TestFind(t *testing.T) {
	dir := t.TempDir()
	write(t, dir, "solver.exe", "")
	for program, want := range map[string]string{
		"./solver.exe":    "<nil>",
		"solver.exe":      `write "./solver.exe"`,
		"./absent":        "there is no",
		"python3 mine.py": `write ["python3", "mine.py"]`,
	} {
		if got := fmt.Sprint(Config{Dir: dir, Command: []string{program}}.Find()); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, want %s", program, got, want)
		}
	}
	c := Config{Dir: dir, Command: []string{"solver.exe"}, Env: map[string]string{"PATH": "."}}
	if err := c.Find(); err != nil {
		t.Errorf("with its own PATH: %v", err)
	}
	if c.Files = []string{"mesh.dat"}; c.Find() == nil {
		t.Error("a missing entry of Files passed")
	}
}

func TestDigest(t *testing.T) {
	matter := []string{"solver.exe", "mine.py", "mesh.dat", "pkg/main.py", "lib/deep/a.py", "a.inc"}
	setUp := func() Config {
		c := playing([]string{"./solver.exe", "mine.py", "--mesh=mesh.dat", "-m", "pkg.main", "run.log"})
		c.Dir, c.Files = filepath.Join(t.TempDir(), "copy [2]"), []string{"lib", "*.inc"}
		for _, name := range matter {
			write(t, c.Dir, name, "old")
		}
		return c
	}
	original := setUp().Digest()
	for _, name := range matter {
		c := setUp()
		if write(t, c.Dir, name, "new"); c.Digest() == original {
			t.Errorf("a change to %s went unnoticed", name)
		}
	}
	c := setUp()
	for _, name := range []string{"run.log", "notes.txt", "lib/__pycache__/a.pyc", "lib/.a.swp"} {
		write(t, c.Dir, name, "new")
	}
	if c.Digest() != original {
		t.Error("the digest depends on the folder or on files that do not matter")
	}
	if c.Env = map[string]string{"A": "1"}; c.Digest() == original {
		t.Error("a change to Env went unnoticed")
	}
}
