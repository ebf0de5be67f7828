package external

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"time"
)

// maxLine bounds a worker's line, and all that a program prints in once mode.
const maxLine = 16 << 20

// launcher starts the processes of one job.
type launcher struct {
	Config
	path    string
	environ []string
	keeper  *keeper
}

func newLauncher(c Config) (*launcher, error) {
	path, err := c.program()
	if err != nil {
		return nil, err
	}
	k, err := newKeeper()
	if err != nil {
		return nil, fmt.Errorf("%s cannot be started safely: %w", c.Name, err)
	}
	return &launcher{Config: c, path: path, environ: append(os.Environ(), "PWD="+c.resolve(".")), keeper: k}, nil
}

// process is a running program and all that it starts.
type process struct {
	cmd    *exec.Cmd
	family *family
	pipes  []*os.File
	stderr tail

	exited   chan struct{}
	exitedAt time.Time
	readers  sync.WaitGroup
}

// start runs the program with further environment variables, and passes its
// standard output to read in a new goroutine. The caller must call finish.
func (l *launcher) start(args, env []string, stdin *os.File, read func(io.Reader)) (*process, error) {
	cmd := &exec.Cmd{Path: l.path, Args: append([]string{l.path}, args...), Dir: l.Dir, Env: slices.Concat(l.environ, env)}
	if stdin != nil {
		cmd.Stdin = stdin
	}
	p := &process{cmd: cmd, exited: make(chan struct{})}
	// Pipes of our own, so that Wait does not wait for grandchildren that hold them.
	for _, stream := range []*io.Writer{&cmd.Stdout, &cmd.Stderr} {
		r, w, err := os.Pipe()
		if err != nil {
			closeAll(p.pipes...)
			return nil, err
		}
		defer closeAll(w)
		*stream, p.pipes = w, append(p.pipes, r)
	}
	var err error
	if p.family, err = l.keeper.start(cmd); err != nil {
		closeAll(p.pipes...)
		return nil, l.startError(err)
	}
	p.readers.Go(func() { read(p.pipes[0]) })
	p.readers.Go(func() { p.stderr.readFrom(p.pipes[1]) })
	go func() {
		_ = cmd.Wait() // ProcessState has the outcome
		p.exitedAt = time.Now()
		p.family.kill()
		close(p.exited)
	}()
	return p, nil
}

func (l *launcher) startError(err error) error {
	hint := ""
	if _, statErr := os.Stat(l.path); statErr == nil && errors.Is(err, fs.ErrNotExist) {
		hint = "; check the interpreter on its #! line, and that the line does not end in CRLF"
	} else if strings.Contains(err.Error(), "exec format") {
		hint = "; a script needs a #! line, or its interpreter first in the command"
	}
	return fmt.Errorf("%s cannot start %s: %w%s", l.Name, l.commandLine(), err, hint)
}

// closeAll closes pipes, where a failure loses nothing.
func closeAll(files ...*os.File) {
	for _, f := range files {
		_ = f.Close()
	}
}

// ended waits up to d for the program to end by itself.
func (p *process) ended(d time.Duration) bool {
	select {
	case <-p.exited:
		return true
	default:
	}
	select {
	case <-p.exited:
		return true
	case <-time.After(d):
		return false
	}
}

// finish kills whatever still runs, and waits for the last of the output.
func (p *process) finish() {
	if !p.ended(0) {
		p.family.kill()
		<-p.exited
	}
	if !p.cmd.ProcessState.Success() {
		p.family.killStrays()
	}
	// A descendant that left the process group may hold the pipes open.
	strays := time.AfterFunc(50*time.Millisecond, p.family.killStrays)
	giveUp := time.AfterFunc(2*time.Second, func() { closeAll(p.pipes...) })
	p.readers.Wait()
	strays.Stop()
	giveUp.Stop()
	closeAll(p.pipes...)
	p.family.release()
}

// explain adds the end of standard error to err. It is for use after finish.
func (p *process) explain(err error) error {
	if s := p.stderr.String(); s != "" {
		return fmt.Errorf("%w; standard error: %s", err, s)
	}
	return err
}

// tail keeps the end of a stream.
type tail struct {
	kept []byte
	cut  bool
}

const tailBytes = 2000

func (t *tail) readFrom(r io.Reader) {
	buffer := make([]byte, 4096)
	for {
		n, err := r.Read(buffer)
		t.kept = append(t.kept, buffer[:n]...)
		if over := len(t.kept) - tailBytes; over > 0 {
			t.kept, t.cut = t.kept[:copy(t.kept, t.kept[over:])], true
		}
		if err != nil {
			return
		}
	}
}

// String drops the control characters, which would act on the user's terminal.
func (t *tail) String() string {
	s := strings.TrimSpace(strings.Map(func(r rune) rune {
		if r < ' ' && r != '\n' && r != '\t' {
			return -1
		}
		return r
	}, string(t.kept)))
	if t.cut {
		return "..." + s
	}
	return s
}

// excerpt quotes the start of a program's text for a message.
func excerpt(s string) string {
	const most = 200
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "..."
	}
	return fmt.Sprintf("%#q", s)
}
