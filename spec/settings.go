package spec

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/tomldoc"
)

func (l *loader) readTiming() {
	t := l.root.Get("timing")
	t.Only("[timing]", "mode", "samples", "sample_time", "patience", "timeout")
	l.Timing = plan.Timing{
		Careful:    t.Get("mode").Choice("sweep", "careful") == "careful",
		Samples:    int(t.Get("samples").Int(1, 10000, 20)),
		SampleTime: duration(t.Get("sample_time"), 5*time.Millisecond),
		Timeout:    duration(t.Get("timeout"), 0),
	}
	if n := t.Get("patience"); n == nil || !slices.Contains([]string{"0", "0s"}, fmt.Sprint(n.Value)) {
		l.Timing.Patience = duration(n, 10*time.Second)
	}
}

// duration reads "30s" and the like, or a number of seconds.
func duration(n *tomldoc.Node, fallback time.Duration) time.Duration {
	if n == nil {
		return fallback
	}
	var d time.Duration
	switch v := n.Value.(type) {
	case string:
		d, _ = time.ParseDuration(strings.ReplaceAll(v, " ", ""))
	case int64:
		d = time.Duration(min(max(v, 0), 1e9)) * time.Second
	case float64:
		if v > 0 {
			d = time.Duration(min(v, 1e9) * 1e9)
		}
	}
	if d <= 0 {
		n.Errorf(`%s must be a positive time, such as "500ms", "30s" or "2h"`, n.Key)
		return fallback
	}
	return d
}

func (l *loader) readSlurm() {
	s := l.root.Get("slurm")
	s.Only("[slurm]", "partition", "account", "time", "memory", "throttle", "shards", "cpus")
	text := func(key string) string {
		if n := s.Get(key); n != nil {
			switch v := n.Value.(type) {
			case int64: // Slurm takes bare minutes and megabytes too
				return strconv.FormatInt(v, 10)
			case time.Time: // time = 01:30:00 is valid TOML; a date has a year
				if key == "time" && v.Year() == 0 {
					return v.Format(time.TimeOnly)
				}
			}
		}
		return s.Get(key).Text()
	}
	count := func(key string) int { return int(s.Get(key).Int(1, 1e6, 0)) }
	l.Slurm = plan.Slurm{
		Partition: text("partition"), Account: text("account"), Time: text("time"), Memory: text("memory"),
		Throttle: count("throttle"), Shards: count("shards"), CPUs: count("cpus"),
	}
}
