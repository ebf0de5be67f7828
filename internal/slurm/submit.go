package slurm

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/runexp/runexp/internal/render"
)

// script is the same for every run. The folder and the offset are its arguments, so
// no text of the user's meets a shell. exec lets Slurm's SIGTERM reach runexp.
const script = `#!/bin/sh
exec "$1/` + programFile + `" run --` + TaskFlag + `="$(($2 + ${SLURM_ARRAY_TASK_ID:-0}))" -- "$1"
`

// TaskFlag is the flag of runexp run by which the script asks for [Task].
const TaskFlag = "slurm-task"

// ErrRefused means that sbatch took none of a run's jobs, and would not on another try.
var ErrRefused = errors.New("sbatch refused the job")

// What sbatch says when the array is too large, when the user has too many jobs, when
// the controller cannot take the job for now, and when it may have taken it after all.
var (
	tooLarge = regexp.MustCompile(`(?i)invalid job array`)
	tooMany  = regexp.MustCompile(`(?i)MaxSubmit`)
	passing  = regexp.MustCompile(`(?i)temporarily|unable to contact|timed out|zero bytes`)
	unsure   = regexp.MustCompile(`(?i)timed out|zero bytes`)
	jobID    = regexp.MustCompile(`(?m)^(\d+)(?:;.*)?$`)
)

// lane is a share of the throttle. Slurm throttles each array alone, so the arrays
// of a lane each wait for those before. That holds with no submitter running.
type lane struct {
	width int // 0 for no throttle
	jobs  []string
}

// lanes parts a throttle evenly into as few lanes as arrays of that size can fill.
func lanes(throttle, size int) []lane {
	list := make([]lane, (throttle+size-1)/size)
	for i := range list {
		list[i].width = (throttle + i) / len(list)
	}
	return list
}

// submit hands Slurm the shards, which ascend. If some tasks are alive, it only fills
// the room that they leave under the throttle.
func (r *run) submit(ctx context.Context, shards []int) error {
	before, throttle, ways := len(r.live), r.settings.Throttle, []lane{{}}
	switch {
	case throttle == 0 || before+len(shards) <= throttle:
	case before > 0:
		shards = shards[:max(0, throttle-before)]
	default:
		ways = lanes(throttle, max(1, r.arraySize))
	}
	defer func() {
		if added := r.live[before:]; jobs(added) != "" {
			r.notef("submitted %s as job %s", render.Count(len(added), "shard"), jobs(added))
		}
	}()
	for turn := 0; len(shards) > 0; {
		n, err := r.submitArray(ctx, shards, &ways[turn%len(ways)])
		if err == nil {
			shards, turn, r.submitted = shards[n:], turn+1, true
			continue
		}
		switch said := err.Error(); {
		case ctx.Err() != nil:
			return ctx.Err()
		case tooLarge.MatchString(said) && r.arraySize > 0:
			r.arraySize /= 2
		case tooMany.MatchString(said) && n > 1 && len(r.live) == 0:
			r.arraySize = n / 2
		case r.submitted && (len(r.live) > 0 || tooMany.MatchString(said) || passing.MatchString(said)):
			r.once("submit", "some shards will be submitted later: %v", err)
			return nil
		case r.submitted || passing.MatchString(said):
			return fmt.Errorf("cannot submit:\n%w", err)
		default:
			return fmt.Errorf("%w:\n%w", ErrRefused, err)
		}
	}
	return nil
}

// submitArray submits the first n shards, which are those that fit in one array.
func (r *run) submitArray(ctx context.Context, shards []int, way *lane) (n int, err error) {
	// MaxArraySize bounds the index, not the count. Below it, the index is the shard's number.
	size := max(1, r.arraySize)
	offset := shards[0] / size * size
	n, _ = slices.BinarySearch(shards, offset+size)

	// The ledger comes first, since Slurm may take the job though we never hear of it.
	before := len(r.live)
	for _, k := range shards[:n] {
		r.folder.remove(noteFile(k))
		r.live = append(r.live, task{Shard: k, Offset: offset})
	}
	r.record()
	out, err := command(ctx, "sbatch", r.arguments(offset, shards[:n], way)...)
	if err != nil {
		if ctx.Err() == nil && !unsure.MatchString(err.Error()) {
			r.live = r.live[:before]
			r.record()
		}
		return n, err
	}
	id := jobID.FindStringSubmatch(out)
	if id == nil {
		return n, fmt.Errorf("sbatch printed no job id, but %q", out)
	}
	for i := range r.live[before:] {
		t := &r.live[before+i]
		t.Job, t.Log = id[1], logName(id[1], t.Shard-offset, r.arraySize > 0)
		r.shard(t.Shard).last = new(*t)
	}
	way.jobs = append(way.jobs, id[1])
	r.record()
	return n, nil
}

// arguments are sbatch's for one array. Each option is one argument, whatever its value holds.
func (r *run) arguments(offset int, shards []int, way *lane) []string {
	s := r.settings
	args := []string{
		"--parsable", "--job-name=" + r.queue.name(offset), "--nodes=1", "--ntasks=1",
		"--cpus-per-task=" + strconv.Itoa(cmp.Or(s.CPUs, r.Jobs, 1)),
		"--chdir=" + string(r.folder), "--output=" + r.folder.logPattern(r.arraySize > 0), "--open-mode=append",
	}
	add := func(option, value string) {
		if value != "" {
			args = append(args, "--"+option+"="+value)
		}
	}
	add("partition", s.Partition)
	add("account", s.Account)
	add("time", timeLimit(s.Time))
	add("mem", s.Memory)
	array := indices(shards, offset)
	if way.width > 0 {
		array += "%" + strconv.Itoa(way.width)
	}
	if r.arraySize > 0 {
		add("array", array)
	}
	// All of them, not just the last: that one may be cancelled while the others run.
	if way.width > 0 && way.jobs != nil {
		add("dependency", "afterany:"+strings.Join(way.jobs, ":"))
	}
	return append(args, r.folder.path(scriptFile), string(r.folder), strconv.Itoa(offset))
}

// indices writes ascending shards as in "0-2,5".
func indices(shards []int, offset int) string {
	var list strings.Builder
	for i, k := range shards {
		follows, followed := i > 0 && shards[i-1] == k-1, i+1 < len(shards) && shards[i+1] == k+1
		if !follows {
			fmt.Fprintf(&list, ",%d", k-offset)
		} else if !followed {
			fmt.Fprintf(&list, "-%d", k-offset)
		}
	}
	return list.String()[1:]
}

// timeLimit turns "90m" or "2h", as [timing] has them, into Slurm's minutes. Slurm
// itself judges any other form.
func timeLimit(text string) string {
	if d, err := time.ParseDuration(text); err == nil && d > 0 {
		return strconv.FormatInt(int64((d-1)/time.Minute+1), 10)
	}
	return text
}
