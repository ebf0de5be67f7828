package cli

import (
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/runexp/runexp/internal/render"
	"github.com/runexp/runexp/internal/slurm"
)

// shardProgress adds the state of the tasks to the progress of a run. That leaves
// no room for a bar on a terminal, so there it rewrites one line.
type shardProgress struct {
	*progress
	experiment string
	drawn      bool
}

func (s *shardProgress) show(p slurm.Progress) {
	text := fmt.Sprintf("%s: %d of %s done, %d running, %d waiting", s.experiment, p.Done, render.Count(p.Shards, "shard"), p.Running, p.Waiting)
	if p.Reason != "" {
		text += " (" + p.Reason + ")"
	}
	if s.name = render.Terminal(text); !s.terminal {
		s.update(p.Points, p.Total)
		return
	}
	line := []rune(fmt.Sprintf("%2d%% %s", int(100*float64(p.Points)/float64(max(1, p.Total))), s.name))
	if width, _, err := term.GetSize(int(s.w.(*os.File).Fd())); err == nil && width > 1 {
		line = line[:min(len(line), width-1)] // a line that wraps cannot be rewritten
	}
	fmt.Fprint(s.w, "\r", string(line), "\x1b[K")
	s.drawn = true
}

func (s *shardProgress) erase() {
	if s.drawn {
		fmt.Fprint(s.w, "\r\x1b[K")
	}
	s.drawn = false
}
