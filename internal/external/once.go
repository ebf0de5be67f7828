package external

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/runexp/runexp/methods"
)

// once starts the program anew for each point.
type once struct {
	*launcher
	timeout   time.Duration
	pattern   *pattern
	args, env []template
	pending   []invocation
	closed    bool
}

type invocation struct{ args, env []string }

func newOnce(l *launcher, timeout time.Duration) (methods.Worker, error) {
	o := &once{launcher: l, timeout: timeout}
	var err error
	if o.pattern, err = compilePattern(l.Pattern); err != nil {
		l.keeper.close()
		return nil, methods.Fatal(err)
	}
	for _, arg := range l.Command[1:] {
		o.args = append(o.args, l.parseTemplate(arg))
	}
	for _, name := range l.envNames() {
		o.env = append(o.env, append(template{{text: name + "="}}, l.parseTemplate(l.Env[name])...))
	}
	return o, nil
}

func (o *once) Send(p methods.Point) {
	expand := func(templates []template) []string {
		out := make([]string, len(templates))
		for i, t := range templates {
			out[i] = t.expand(p)
		}
		return out
	}
	o.pending = append(o.pending, invocation{expand(o.args), expand(o.env)})
}

func (o *once) Receive(ctx context.Context, p methods.Point) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	call := o.pending[0]
	o.pending = o.pending[1:]
	if slices.ContainsFunc(slices.Concat(call.args, call.env), func(s string) bool { return strings.Contains(s, "\x00") }) {
		return errors.New("a parameter holds a NUL character, which no argument can")
	}

	var output []byte
	tooLong := make(chan struct{})
	begun := time.Now()
	proc, err := o.start(call.args, call.env, nil, func(r io.Reader) {
		if output, _ = io.ReadAll(io.LimitReader(r, maxLine+1)); len(output) > maxLine {
			close(tooLong)
		}
	})
	if errors.Is(err, syscall.E2BIG) {
		return err // this point's arguments are to blame
	} else if err != nil {
		return methods.Fatal(err)
	}
	var deadline <-chan time.Time
	if o.timeout > 0 {
		deadline = time.After(o.timeout)
	}
	var fault error
	select {
	case <-proc.exited:
	case <-tooLong:
	case <-ctx.Done():
	case <-deadline:
		fault = timedOut(o.timeout)
	}
	proc.finish()
	spent := proc.exitedAt.Sub(begun)

	switch state := proc.cmd.ProcessState; {
	case ctx.Err() != nil:
		return ctx.Err()
	case fault != nil:
	case len(output) > maxLine:
		fault = errors.New("printed over 16 MiB, the limit")
	case !state.Success():
		fault = fmt.Errorf("failed (%v)%s", state, lastWords(string(output)))
	default:
		var res result
		if res, fault = o.pattern.read(string(output), o.Outputs); fault == nil {
			return res.apply(p, o.Outputs, spent)
		}
	}
	p.SetTime(float64(spent))
	return proc.explain(fmt.Errorf("the program %w", fault))
}

// lastWords shows the end of a program's output in a message.
func lastWords(output string) string {
	const most = 190
	if output = strings.TrimSpace(output); output == "" {
		return ""
	} else if len(output) > most {
		output = "..." + strings.ToValidUTF8(output[len(output)-most:], "")
	}
	return " after printing " + excerpt(output)
}

func (o *once) Close() error {
	if !o.closed {
		o.closed = true
		o.keeper.close()
	}
	return nil
}
