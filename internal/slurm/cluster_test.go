//go:build unix

package slurm_test

import (
	"crypto/rand"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/runexp/runexp/internal/needs"
)

// cluster is a bench beside the real Slurm that scripts/slurm-cluster starts.
type cluster struct {
	bench
	account string // marks this test's jobs
}

// newCluster reads the configuration itself, so that no other cluster is even asked its name.
func newCluster(t *testing.T) cluster {
	config, _ := os.ReadFile(os.Getenv("SLURM_CONF"))
	if !regexp.MustCompile(`(?m)^ClusterName=runexp-test$`).Match(config) {
		needs.Missing(t, "the cluster of scripts/slurm-cluster, in SLURM_CONF")
	}
	needs.Program(t, "sbatch")
	for _, entry := range os.Environ() {
		if name, _, _ := strings.Cut(entry, "="); regexp.MustCompile(`^(SBATCH|SQUEUE|SCANCEL)_|^SLURM_CLUSTERS$`).MatchString(name) {
			t.Setenv(name, "") // to be restored
			_ = os.Unsetenv(name)
		}
	}
	c := cluster{newBench(t), strings.ToLower(rand.Text())}
	t.Setenv("SBATCH_ACCOUNT", c.account)
	t.Cleanup(func() { c.ask("scancel") })
	return c
}

// ask runs squeue or scancel on this test's jobs, and returns the words that it prints.
func (c cluster) ask(program string, args ...string) []string {
	c.Helper()
	out, err := exec.Command(program, append(args, "--account="+c.account)...).CombinedOutput()
	if err != nil {
		c.Fatalf("%s: %v\n%s", program, err, out)
	}
	return strings.Fields(string(out))
}

func (c cluster) tasks(states string) []string {
	return c.ask("squeue", "--noheader", "--array", "--format=%i", "--states="+states)
}

// spawn starts a submitter as a process, from an executable that is gone at once, as under go run.
func (c cluster) spawn(args ...string) (*exec.Cmd, *strings.Builder) {
	self, err := os.Executable()
	if err != nil {
		c.Fatal(err)
	}
	program, err := os.ReadFile(self)
	path := filepath.Join(c.TempDir(), "runexp")
	if err == nil {
		err = os.WriteFile(path, program, 0o777)
	}
	// Under nohup the child would inherit a deafness to SIGHUP, unless it is handled here.
	hangups := make(chan os.Signal, 1)
	signal.Notify(hangups, syscall.SIGHUP)
	defer signal.Stop(hangups)
	cmd, output := exec.CommandContext(c.Context(), path, args...), &strings.Builder{}
	if cmd.Stdout, cmd.Stderr = output, output; err == nil {
		err = cmd.Start()
	}
	if err != nil {
		c.Fatal(err)
	}
	c.remove(path)
	return cmd, output
}

// end sends a signal to a submitter, and returns its exit status.
func (c cluster) end(cmd *exec.Cmd, sig syscall.Signal) int {
	if err := cmd.Process.Signal(sig); err != nil {
		c.Fatal(err)
	}
	_ = cmd.Wait() // the status tells
	return cmd.ProcessState.ExitCode()
}

func TestClusterWithMoreShardsThanAnArrayAndATaskCancelled(t *testing.T) {
	c := newCluster(t)
	c.hold()
	wait := c.start(c.Context(), onSlurm("--shards=8", "--throttle=2", "--partition=main", "--time=10m", "--memory=100M")...)
	c.held(2)
	c.await("all three arrays", func() bool { return len(c.tasks("PD,R")) == 8 })
	c.ask("scancel", c.tasks("R")[0])
	c.held(3)
	if running := c.tasks("R"); len(running) != 2 {
		t.Errorf("running with a throttle of 2, on 4 processors: %v", running)
	}
	c.release()
	c.Has(wait(0), "submitted 8 shards", "ended unfinished", "submitted 1 shard", "1 of 1 check passed")
	c.computedOnce()
	c.sameAsLocal("results")
}

func TestClusterInterruptedAndResumed(t *testing.T) {
	c := newCluster(t)
	c.hold()
	cmd, output := c.spawn(onSlurm("--shards=5", "--throttle=2")...)
	c.held(2)
	if status := c.end(cmd, syscall.SIGINT); status != 130 {
		t.Fatalf("exit status %d\n%s", status, output)
	}
	if left := c.tasks("PD,R"); len(left) > 0 {
		t.Errorf("not cancelled: %v\n%s", left, output)
	}
	c.release()
	c.Run(0, onSlurm()...)
	c.computedOnce()
	c.sameAsLocal("results")
}

func TestClusterReattaches(t *testing.T) {
	c := newCluster(t)
	c.hold()
	args := onSlurm("--shards=6")
	cmd, _ := c.spawn(args...)
	c.held(4)
	c.end(cmd, syscall.SIGKILL)
	for _, name := range []string{"tasks", "task.sh"} { // squeue alone must do
		c.remove("results/x.slurm/" + name)
	}
	cmd, output := c.spawn(args...)
	c.await("the second submitter", func() bool { return exists("results/x.slurm/task.sh") })
	c.end(cmd, syscall.SIGHUP)
	c.Has(output.String(), "goes on")

	t.Setenv("SQUEUE_STATES", "FAILED") // a user's own habit must not hide the tasks
	c.remove("results/x.slurm/task.sh")
	wait := c.start(c.Context(), append(args, "--out", "./results/../results")...)
	c.await("the third submitter", func() bool { return exists("results/x.slurm/task.sh") })
	c.release()
	said := wait(0)
	c.Has(said, "reattaching to job")
	if c.lacks(said, "submitted"); len(c.tasks("all")) != 6 {
		t.Errorf("6 shards took the tasks %v", c.tasks("all"))
	}
	c.computedOnce()
	c.sameAsLocal("results")
}

func TestClusterKeepsTextAsText(t *testing.T) {
	c := newCluster(t)
	const awkward = "a b'c\"d $HOME %j%% `touch owned` $(touch owned);\r\n#SBATCH --partition=none\né"
	set := []string{"--set=x=[1, 2]", "--set=label=" + awkward}
	for _, out := range []string{awkward, `-back\slash %a`} {
		c.Run(0, onSlurm(append(set, "--out="+out)...)...)
		c.sameAsLocal(out, set...)
		c.Column(c.Table(filepath.Join(out, "x.parquet")), "label", awkward+" "+awkward)
	}
	c.Write(awkward+"/y.toml", "name = \"it's $x %a `y`|z\"\n"+squares)
	c.Write(control("fatal"), "")
	c.Has(c.Run(1, "run", awkward, "--executor=slurm", "--set=x=5", "--out="+awkward), "failed 3 times", "the licence has run out")
	if count("owned")+count("*/*/owned") > 0 {
		t.Error("a shell read the text")
	}
}

func TestClusterRefuses(t *testing.T) {
	c := newCluster(t)
	c.Has(c.Run(2, onSlurm("--partition=none")...), "sbatch refused", "invalid partition")
	c.Has(c.Run(2, onSlurm("--time=soon")...), "Invalid --time")
}

// Slurm signals every process of a task, so the worker dies too. That is no fault of its point.
func TestClusterCancelsAnExternalWorker(t *testing.T) {
	c := newCluster(t)
	c.Write("x.toml", strings.Replace(squares, "toy.gated", "mine", 1)+`[external.mine]
command = ["sh", "mine.sh", "{x}"]
mode = "once"
pattern = '(?P<value>\d+)'
params = { x = "int" }
outputs = { value = "float" }
`)
	c.Write("mine.sh", `cd "$`+controlVariable+`" && : >"began-$1-$$"
while [ "$1" -ge 13 ] && [ -e hold ]; do
  if mv term termed; then kill $$; fi
  sleep 0.1
done
echo $(($1 * $1))
`)
	c.hold()
	wait := c.start(c.Context(), onSlurm("--shards=3")...)
	c.held(3)
	c.Write(control("term"), "")
	c.await("a worker to get its signal first", func() bool { return exists(control("termed")) })
	c.ask("scancel")
	c.await("the tasks to be submitted again", func() bool { return len(c.tasks("all")) > 3 })
	c.release()
	wait(0)
	c.sameAsLocal("results")
}
