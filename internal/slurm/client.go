package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// commandLimit is longer than the two minutes for which sbatch retries on its own.
const commandLimit = 3 * time.Minute

// Available reports whether jobs can be submitted from this machine.
func Available() error {
	if _, err := exec.LookPath("sbatch"); err != nil {
		return errors.New("--executor slurm needs sbatch, which is not on PATH; run this on a login node of the cluster")
	}
	return nil
}

// command runs one of Slurm's client programs. Its error is what the program said.
// Tests replace it.
var command = func(ctx context.Context, name string, args ...string) (string, error) {
	ctx, cancel := context.WithTimeout(ctx, commandLimit)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, name, args...)
	cmd.Env, cmd.Stderr, cmd.WaitDelay = environment(), &stderr, time.Second
	out, err := cmd.Output()
	switch said := strings.TrimSpace(stderr.String()); {
	case err == nil:
		return string(out), nil
	case ctx.Err() != nil:
		return "", fmt.Errorf("%s timed out", name)
	default:
		return "", errors.New(cmp.Or(said, name+": "+err.Error()))
	}
}

// harmful matches the variables that would hide our tasks from squeue or scancel,
// make sbatch block, move the logs, or pass for a task's own.
var harmful = regexp.MustCompile(`^(SQUEUE_|SCANCEL_|SLURM_ARRAY_|SLURM_CPUS_PER_TASK=|SBATCH_(WAIT|ARRAY_INX|ERROR)=)`)

// environment keeps the other SBATCH_ variables: they give the options that have no flag here.
func environment() []string {
	env := slices.DeleteFunc(os.Environ(), harmful.MatchString)
	if clusters := os.Getenv("SBATCH_CLUSTERS"); clusters != "" {
		env = append(env, "SLURM_CLUSTERS="+clusters)
	}
	return env
}

// defaultArraySize is Slurm's. If it is too large, sbatch says so and submit halves it.
const defaultArraySize = 1001

// maxArraySize is one more than the largest index that an array may have, or 0
// where there are no arrays.
func maxArraySize(ctx context.Context) int {
	config, _ := command(ctx, "scontrol", "show", "config")
	m := regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`).FindStringSubmatch(config)
	if m == nil {
		return defaultArraySize
	}
	size, _ := strconv.Atoi(m[1])
	return min(size, 10000) // the list of indices must fit in one argument
}

// task is one shard in Slurm's hands.
type task struct {
	Shard  int
	Offset int    // the shard's number less its index in the array
	Job    string // the array's id; empty until sbatch has answered
	Log    string // the file's name
	// These are as squeue last gave them.
	State, Reason string
}

func (t task) waiting() bool { return t.State == "" || t.State == "PENDING" }

// queue is the tasks of one table. An array's name is the prefix and then its
// offset, so squeue alone tells which shards are alive, whoever submitted them.
type queue struct{ prefix string }

func (q queue) name(offset int) string { return q.prefix + strconv.Itoa(offset) }

func mine() string { return "--user=" + strconv.Itoa(os.Getuid()) }

// list returns the tasks that have not ended.
func (q queue) list(ctx context.Context) ([]task, error) {
	out, err := command(ctx, "squeue", "--noheader", "--array", "--all", mine(), "--format=%j|%F|%K|%T|%r")
	var tasks []task
	for line := range strings.Lines(out) {
		rest, ours := strings.CutPrefix(strings.TrimSpace(line), q.prefix)
		f := strings.SplitN(rest, "|", 5)
		offset, bad := strconv.Atoi(f[0])
		if !ours || len(f) < 5 || bad != nil {
			continue
		}
		index, plain := strconv.Atoi(f[2]) // N/A outside an array
		tasks = append(tasks, task{offset + index, offset, f[1], logName(f[1], index, plain == nil), f[3], f[4]})
	}
	return tasks, err
}

// cancel ends the arrays that hold the tasks. It goes by name, because an id may
// be unknown yet, or another job's by now.
func (q queue) cancel(ctx context.Context, tasks []task) error {
	var offsets []int
	for _, t := range tasks {
		offsets = append(offsets, t.Offset)
	}
	slices.Sort(offsets)
	// The last goes first, or it would start when the one that it waits for ends.
	for _, offset := range slices.Backward(slices.Compact(offsets)) {
		if _, err := command(ctx, "scancel", mine(), "--name="+q.name(offset)); err != nil {
			return err
		}
	}
	return nil
}

// jobs lists the tasks' arrays, as in "12, 13".
func jobs(tasks []task) string {
	var ids []string
	for _, t := range tasks {
		if t.Job != "" && !slices.Contains(ids, t.Job) {
			ids = append(ids, t.Job)
		}
	}
	return strings.Join(ids, ", ")
}
