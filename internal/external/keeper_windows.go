package external

import (
	"os"
	"os/exec"
	"sync"
	"unsafe"

	"golang.org/x/sys/windows"
)

// keeper has no state: Windows ends a job object's processes when its owner dies.
type keeper struct{}

func newKeeper() (*keeper, error) { return &keeper{}, nil }

func (*keeper) close() {}

// family is a process and its descendants.
type family struct {
	job    windows.Handle
	closed sync.Once
}

func (*keeper) start(cmd *exec.Cmd) (*family, error) {
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return nil, err
	}
	f := &family{job: job}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		// In a group of its own, the program does not see the console's Ctrl-C.
		cmd.SysProcAttr = &windows.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
		err = cmd.Start()
	}
	if err != nil {
		f.release()
		return nil, err
	}
	_ = cmd.Process.WithHandle(func(handle uintptr) {
		if windows.AssignProcessToJobObject(job, windows.Handle(handle)) != nil {
			// It has ended already, or else it could not be stopped later.
			_ = windows.TerminateProcess(windows.Handle(handle), 1)
		}
	})
	return f, nil
}

func (f *family) kill() { _ = windows.TerminateJobObject(f.job, 1) }

func (*family) killStrays() {}

func (f *family) release() { f.closed.Do(func() { _ = windows.CloseHandle(f.job) }) }

// unreadBytes is the number of bytes waiting in a pipe. Asking Windows would block
// while the worker waits on the same pipe, so start-up cannot be told apart.
func unreadBytes(*os.File) int { return 0 }

func waitsForInput(int) bool { return false }
