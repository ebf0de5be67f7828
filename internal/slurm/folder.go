package slurm

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"

	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/userfile"
)

// folder is DIR/NAME.slurm, through which the submitter and the tasks talk. It holds
// copies of all that a task reads, so that an edit or a new build cannot reach
// the tasks that are still waiting.
type folder string

// The folder's contents. Only the logs outlast a finished run.
const (
	orderFile   = "order"
	ledgerFile  = "tasks"
	programFile = "runexp"
	scriptFile  = "task.sh"
	dataDir     = "data"
	notesDir    = "notes"
	logsDir     = "logs"
)

// order is what the tasks are to do.
type order struct {
	study.Origin // its Meaning includes the build
	Name         string
	Shards, Jobs int
	Reuse        bool
	FailFast     bool
	GitCommit    string
}

// note is a task's word on how far it has come. It never proves a shard done.
type note struct {
	Done    int64 // points
	Stopped bool  // the task ended without a shard
	Failed  bool  // and no signal was the cause
}

func (f folder) path(names ...string) string {
	return filepath.Join(string(f), filepath.Join(names...))
}

// place is where a shard of o is written, or with 0 the whole table.
func (f folder) place(o *order, shard int) result.Place {
	p := result.Place{Dir: filepath.Dir(string(f)), Name: o.Name}
	if shard > 0 {
		p.Shard = result.Shard{Index: shard, Count: o.Shards}
	}
	return p
}

// queue names the arrays after the experiment, and after the folder, which is what
// no other run shares.
func (f folder) queue() queue {
	name := regexp.MustCompile(`[^\w.-]+`).ReplaceAllString(strings.TrimSuffix(filepath.Base(string(f)), ".slurm"), "_")
	sum := sha256.Sum256([]byte(f))
	return queue{fmt.Sprintf("%.40s-%x+", name, sum[:6])}
}

// replace writes a file in one step.
func (f folder) replace(name string, content io.Reader, mode fs.FileMode) error {
	path := f.path(name)
	file, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	_, err = io.Copy(file, content)
	if err = errors.Join(err, file.Close()); err != nil {
		_ = os.Remove(file.Name())
		return err
	}
	return os.Rename(file.Name(), path)
}

// save uses gob because JSON would alter a path that is not UTF-8.
func (f folder) save(name string, value any) error {
	var buf bytes.Buffer
	if err := gob.NewEncoder(&buf).Encode(value); err != nil {
		return err
	}
	return f.replace(name, &buf, 0o666)
}

func (f folder) load(name string, value any) error {
	data, err := os.ReadFile(f.path(name))
	if err != nil {
		return err
	}
	return gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}

func noteFile(shard int) string { return filepath.Join(notesDir, fmt.Sprint(shard)) }

// note returns a shard's note, which is zero until its task starts.
func (f folder) note(shard int) (n note) {
	_ = f.load(noteFile(shard), &n)
	return n
}

// stage supplies what the tasks of o need. Files that are there already stay, since
// a task may be running from them.
func (f folder) stage(o *order) error {
	for _, dir := range []string{dataDir, notesDir, logsDir} {
		if err := os.MkdirAll(f.path(dir), 0o777); err != nil {
			return err
		}
	}
	for path, sum := range o.Hashes {
		name := filepath.Join(dataDir, sum)
		if _, small := o.Data[path]; small || o.Folder == "" || f.has(name) {
			continue
		}
		data, err := userfile.Data(o.Folder, path)
		if err == nil && fmt.Sprintf("%x", sha256.Sum256(data)) != sum {
			err = errors.New(path + " has changed since the experiment was read")
		}
		if err == nil {
			err = f.replace(name, bytes.NewReader(data), 0o666)
		}
		if err != nil {
			return err
		}
	}
	if !f.has(programFile) {
		if err := f.copyProgram(); err != nil {
			return err
		}
	}
	return cmp.Or(f.replace(scriptFile, strings.NewReader(script), 0o777), f.save(orderFile, o))
}

func (f folder) has(name string) bool {
	_, err := os.Stat(f.path(name))
	return err == nil
}

// copyProgram copies the running executable, which under go run is in a temporary
// folder of this machine alone.
func (f folder) copyProgram() error {
	path, err := "/proc/self/exe", error(nil) // still there after a new build is installed
	if runtime.GOOS != "linux" {
		if path, err = os.Executable(); err != nil {
			return err
		}
	}
	program, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = program.Close() }()
	return f.replace(programFile, program, 0o777)
}

// remove is for tidying, so a file that will not go is no error.
func (f folder) remove(names ...string) {
	for _, name := range names {
		_ = os.RemoveAll(f.path(name))
	}
}

// clear removes all that stage made, but the logs.
func (f folder) clear() { f.remove(orderFile, ledgerFile, programFile, scriptFile, dataDir, notesDir) }

// logTail returns the last lines of a task's log, indented.
func (f folder) logTail(name string) (path, tail string) {
	const lines, size = 20, 8 << 10
	path = f.logPath(name)
	file, err := os.Open(path)
	if err != nil {
		return path, ""
	}
	defer func() { _ = file.Close() }()
	_, _ = file.Seek(-size, io.SeekEnd) // fails on a shorter file, which is read whole
	data, _ := io.ReadAll(io.LimitReader(file, size))
	all := strings.FieldsFunc(string(data), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range all[max(0, len(all)-lines):] {
		tail += "\n  " + line
	}
	return path, tail
}

// logName is the file that logPattern gives a task.
func logName(job string, index int, array bool) string {
	if !array {
		return job + ".log"
	}
	return fmt.Sprintf("%s_%d.log", job, index)
}

// logPath is where a log is. Slurm expands no pattern in a path that has a backslash,
// so there all tasks append to one file.
func (f folder) logPath(name string) string {
	if strings.Contains(string(f), `\`) {
		name = "all.log"
	}
	return f.path(logsDir, name)
}

// logPattern is the value of sbatch's --output.
func (f folder) logPattern(array bool) string {
	if strings.Contains(string(f), `\`) {
		return strings.ReplaceAll(f.logPath(""), `\`, `\\`)
	}
	escaped := folder(strings.ReplaceAll(string(f), "%", "%%"))
	if !array {
		return escaped.logPath("%j.log")
	}
	return escaped.logPath("%A_%a.log")
}
