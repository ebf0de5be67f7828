package external

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// Find reports whether the program, and each entry of Files, exists.
func (c Config) Find() error {
	if _, err := c.program(); err != nil {
		return err
	}
	for _, entry := range c.Files {
		if len(c.matches(entry)) == 0 {
			return fmt.Errorf("%s depends on %q, but there is no %s", c.Name, entry, c.resolve(entry))
		}
	}
	return nil
}

func (c Config) resolve(path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	path = filepath.Join(c.Dir, path)
	if abs, err := filepath.Abs(path); err == nil {
		return abs
	}
	return path
}

// program returns the absolute path of the program.
func (c Config) program() (string, error) {
	if len(c.Command) == 0 {
		return "", fmt.Errorf("%s has no command", c.Name)
	}
	name := c.Command[0]
	path, err := c.lookPath(name)
	if ext := strings.ToLower(filepath.Ext(path)); runtime.GOOS == "windows" && (ext == ".bat" || ext == ".cmd") {
		return "", fmt.Errorf("%s: %q is a batch file, whose arguments a shell would interpret; name the program that it starts", c.Name, name)
	}
	if err == nil {
		return path, nil
	}
	var why string
	info, statErr := os.Stat(c.resolve(name))
	switch bare := filepath.Base(name) == name; {
	case statErr == nil && info.IsDir():
		why = "it is a folder"
	case statErr == nil && bare:
		why = fmt.Sprintf("it is not on PATH; for the file beside the experiment write %q, or put its interpreter first", "./"+name)
	case statErr == nil:
		why = "it is not executable; use chmod +x, or put its interpreter first"
	case len(c.Command) == 1 && strings.Contains(name, " "):
		why = fmt.Sprintf(`no shell splits the command; write ["%s"]`, strings.Join(strings.Fields(name), `", "`))
	case bare:
		why = "it is not on PATH"
	default:
		why = "there is no " + c.resolve(name)
	}
	return "", fmt.Errorf("%s cannot start the program %q: %s", c.Name, name, why)
}

func (c Config) lookPath(name string) (string, error) {
	if filepath.Base(name) != name {
		return exec.LookPath(c.resolve(name))
	}
	dirs, ok := c.Env["PATH"]
	if !ok {
		return exec.LookPath(name)
	}
	for _, dir := range filepath.SplitList(dirs) {
		if path, err := exec.LookPath(c.resolve(filepath.Join(dir, name))); err == nil {
			return path, nil
		}
	}
	return "", exec.ErrNotFound
}

// matches returns the paths that an entry of Files stands for.
func (c Config) matches(entry string) []string {
	if _, err := os.Stat(c.resolve(entry)); err == nil {
		return []string{c.resolve(entry)}
	}
	// The folder's own name must not be read as a pattern.
	literal := strings.NewReplacer("[", "[[]", "*", "[*]", "?", "[?]").Replace(c.resolve("."))
	paths, _ := filepath.Glob(Config{Dir: literal}.resolve(entry)) // a bad pattern matches nothing
	return paths
}

func (c Config) envNames() []string { return slices.Sorted(maps.Keys(c.Env)) }

// Digest is a hash of all that is known to decide the results: the Config
// without Dir, and the contents of the program, of each argument that names a
// file, and of Files. Moving the folder, or touching a file, does not change it.
func (c Config) Digest() string {
	h := sha256.New()
	fmt.Fprintf(h, "%q %q %t %q %q %q %q %q\n", c.Name, c.Command, c.once(), c.Pattern, c.Params, c.Outputs, c.Env, c.Files)
	if path, err := c.program(); err == nil {
		hashFile(h, "program", path)
	}
	for i := 1; i < len(c.Command); i++ {
		names := []string{c.Command[i]}
		if _, value, ok := strings.Cut(c.Command[i], "="); ok {
			names = append(names, value) // --input=mesh.dat
		}
		if c.Command[i-1] == "-m" {
			names = append(names, strings.ReplaceAll(c.Command[i], ".", "/")+".py")
		}
		for _, name := range names {
			// A log grows as the program runs, and would forbid every resume.
			if filepath.Ext(name) != ".log" {
				hashFile(h, name, c.resolve(name))
			}
		}
	}
	for _, entry := range c.Files {
		for _, root := range c.matches(entry) {
			hashTree(h, root)
		}
	}
	return fmt.Sprintf("%x", h.Sum(nil))
}

// hashTree hashes a file or a folder, leaving out hidden entries and Python's caches.
func hashTree(h hash.Hash, root string) {
	base := filepath.Base(root)
	hashFile(h, base, root)
	_ = fs.WalkDir(os.DirFS(root), ".", func(path string, d fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
		case !strings.HasPrefix(d.Name(), ".") && d.Name() != "__pycache__":
			hashFile(h, path, filepath.Join(root, path))
		case d.IsDir():
			return fs.SkipDir
		}
		return nil
	})
}

// hashFile adds a regular file to h. Anything else, such as a pipe, is never opened.
func hashFile(h hash.Hash, label, path string) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return
	}
	content := sha256.New()
	f, err := os.Open(path)
	if err == nil {
		_, err = io.Copy(content, f)
		err = errors.Join(err, f.Close())
	}
	fmt.Fprintf(h, "%q %x %t\n", label, content.Sum(nil), err == nil)
}
