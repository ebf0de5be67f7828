//go:build unix

package external

import (
	"bufio"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"strconv"
	"sync"
	"syscall"
)

// After kill -9, runexp cannot end its children, so a watchdog does. It is a
// second copy of this executable, which is told of each process group through a
// pipe and kills those still listed when the pipe closes.

const (
	watchdogName = "worker-watchdog"
	// markVariable is inherited by all that a program starts. It identifies the
	// descendants that leave their process group.
	markVariable = "RUNEXP_WORKER"
)

func init() {
	if len(os.Args) == 2 && os.Args[0] == watchdogName {
		watch(os.Args[1])
		syscall.Exit(0)
	}
}

func watch(mark string) {
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP)
	groups := map[int]bool{}
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		if id, _ := strconv.Atoi(lines.Text()); id > 1 {
			groups[id] = true
		} else {
			delete(groups, -id)
		}
	}
	for id := range groups {
		killGroup(id)
	}
	killMarked(mark)
}

func killGroup(id int) {
	_ = syscall.Kill(-id, syscall.SIGKILL) // fails if all have ended
}

// keeper sees to it that no process outlives runexp. All open jobs share one.
type keeper struct {
	watchdog *exec.Cmd
	pipe     *os.File
	mark     string
	users    int
}

var current struct {
	sync.Mutex
	*keeper
}

func newKeeper() (*keeper, error) {
	current.Lock()
	defer current.Unlock()
	if current.keeper == nil {
		path, err := ownExecutable()
		if err != nil {
			return nil, err
		}
		r, w, err := os.Pipe()
		if err != nil {
			return nil, err
		}
		defer closeAll(r)
		k := &keeper{pipe: w, mark: rand.Text()}
		k.watchdog = &exec.Cmd{Path: path, Args: []string{watchdogName, k.mark}, Stdin: r, SysProcAttr: &syscall.SysProcAttr{Setpgid: true}}
		if err := k.watchdog.Start(); err != nil {
			closeAll(w)
			return nil, err
		}
		current.keeper = k
	}
	current.users++
	return current.keeper, nil
}

func (k *keeper) close() {
	current.Lock()
	defer current.Unlock()
	if k.users--; k.users == 0 {
		current.keeper = nil
		closeAll(k.pipe)
		_ = k.watchdog.Wait() // it fails only if someone killed it
	}
}

// family is a process and its descendants.
type family struct {
	keeper *keeper
	group  int
	mark   string
}

func (k *keeper) start(cmd *exec.Cmd) (*family, error) {
	mark := k.mark + rand.Text()
	cmd.Env = append(cmd.Env, markVariable+"="+mark)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	fmt.Fprintln(k.pipe, cmd.Process.Pid)
	return &family{k, cmd.Process.Pid, mark}, nil
}

func (f *family) kill() { killGroup(f.group) }

// killStrays is too slow to call for every point; the watchdog calls it last.
func (f *family) killStrays() { killMarked(f.mark) }

func (f *family) release() { fmt.Fprintln(f.keeper.pipe, -f.group) }
