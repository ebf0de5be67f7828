package runner_test

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/clitest"
)

// BenchmarkPeakMemory reports the peak resident memory of a whole process.
func BenchmarkPeakMemory(b *testing.B) {
	highWater := regexp.MustCompile(`VmHWM:\s*(\d+) kB`)
	for _, millions := range []int{1, 10} {
		b.Run(fmt.Sprintf("%dM", millions), func(b *testing.B) {
			clitest.New(b).Write("x.toml", grid(millions*side))
			peak := 0
			for b.Loop() {
				cmd, output := command(b)
				if err := cmd.Start(); err != nil {
					b.Fatal(err)
				}
				// The child's rusage would include this process's own peak.
				for ; ; time.Sleep(2 * time.Millisecond) {
					status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid))
					found := highWater.FindSubmatch(status)
					if found == nil {
						break
					}
					peak, _ = strconv.Atoi(string(found[1]))
				}
				if err := cmd.Wait(); err != nil {
					b.Fatal(err, output)
				}
				_ = os.RemoveAll("results")
			}
			b.ReportMetric(float64(peak)/1024, "peak-MB")
		})
	}
}
