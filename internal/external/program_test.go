package external

import (
	"bufio"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/methods"
)

// TestMain lets the test binary play the user's program, so that no interpreter is needed.
func TestMain(m *testing.M) {
	if len(os.Args) > 2 && os.Args[1] == "play" {
		play(os.Args[2], os.Args[3:])
		os.Exit(0)
	}
	os.Exit(m.Run())
}

// roles holds the parts that only some systems can play.
var roles = map[string]func(args []string){}

func play(role string, args []string) {
	switch role {
	case "print":
		fmt.Print(strings.Join(args, " "))
	case "once":
		misbehave(args[0], 0, os.Stdout)
		fmt.Println("value = 1")
	case "sleep":
		time.Sleep(time.Minute)
	case "broken":
		fmt.Println("usage: broken FILE")
		fmt.Fprintln(os.Stderr, "No module named 'scipy'")
		os.Exit(1)
	default:
		if special := roles[role]; special != nil {
			special(args)
			return
		}
		serve(role)
	}
}

// serve answers with twice x, unless the point's "do" asks for a fault.
func serve(role string) {
	out := bufio.NewWriter(os.Stdout)
	switch role {
	case "slow-start":
		time.Sleep(1500 * time.Millisecond)
	case "banner":
		fmt.Fprintln(out, "Solver 2.1, process", os.Getpid())
	}
	lines := bufio.NewScanner(os.Stdin)
	lines.Buffer(nil, maxLine)
	for lines.Scan() {
		var r struct {
			ID     int
			Params struct {
				X  float64
				Do string
			}
		}
		if err := json.Unmarshal(lines.Bytes(), &r); err != nil {
			panic(err)
		}
		if !misbehave(r.Params.Do, r.ID, out) {
			fmt.Fprintf(out, `{"id": %d, "outputs": {"value": %v}, "evals": %d, "pad": %q}`+"\n", r.ID, 2*r.Params.X, os.Getpid(), r.Params.Do)
		}
		if role != "no-flush" && out.Flush() != nil || r.Params.Do == "retire" {
			break
		}
	}
	if out.Flush() != nil {
		os.Exit(1)
	}
}

func misbehave(do string, id int, out io.Writer) (answered bool) {
	if do != "" {
		fmt.Fprintf(os.Stderr, "about to %.20s\n", do)
	}
	switch verb, rest, _ := strings.Cut(do, " "); verb {
	case "crash":
		os.Exit(3)
	case "quit":
		os.Exit(0)
	case "hang":
		time.Sleep(time.Minute)
	case "sleep":
		d, _ := time.ParseDuration(rest)
		time.Sleep(d)
	case "chatter":
		fmt.Fprint(os.Stderr, strings.Repeat("noise\n", 100_000), "the end")
		os.Exit(3)
	case "flood":
		for block := strings.Repeat("x", 1<<16); ; {
			fmt.Fprint(out, block)
		}
	case "stray":
		fmt.Fprintln(out, "iteration 1")
	case "skip":
		return true
	case "say":
		fmt.Fprintln(out, strings.ReplaceAll(rest, "ID", strconv.Itoa(id)))
		return true
	case "spawn":
		child := exec.Command(os.Args[0], "play", rest)
		child.Stdout, child.Stderr = os.Stdout, os.Stderr
		if err := child.Start(); err != nil {
			panic(err)
		}
	}
	return false
}

func self(t testing.TB, args ...string) []string {
	t.Helper()
	path, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	return append([]string{path, "play"}, args...)
}

func playing(command []string) Config {
	return Config{
		Name: "mine", Command: command,
		Params:  []Field{{"x", methods.Float}, {"do", methods.String}},
		Outputs: []Field{{"value", methods.Float}},
	}
}

// points has x = 0, 1, ... and the given orders.
func points(do ...string) *frame.Frame {
	x := frame.New(frame.Float, len(do))
	for i := range do {
		x.Floats[i] = float64(i)
	}
	return &frame.Frame{Rows: len(do), Names: []string{"x", "do"}, Columns: []*frame.Column{x, {Kind: frame.String, Strings: do}}}
}

func evaluate(ctx context.Context, c Config, timeout time.Duration, in *frame.Frame) (*eval.Rows, error) {
	e := eval.New(c.Method(), timeout, nil)
	defer func() { _ = e.Close() }()
	return e.Run(ctx, in, 0)
}

func mustEvaluate(t testing.TB, c Config, timeout time.Duration, in *frame.Frame) *eval.Rows {
	t.Helper()
	if problems := c.Validate(); problems != nil {
		t.Fatal(problems)
	}
	rows, err := evaluate(t.Context(), c, timeout, in)
	if err != nil {
		t.Fatal(err)
	}
	return rows
}

// expectRow checks a row's status, and that its message holds each of the texts.
func expectRow(t *testing.T, rows *eval.Rows, row int, status string, texts ...string) {
	t.Helper()
	got, message := rows.Column("status").Text(row), rows.Column("message").Text(row)
	if got != status {
		t.Errorf("row %d is %s (%.300s), want %s", row, got, message, status)
	}
	for _, text := range texts {
		if !strings.Contains(message, text) {
			t.Errorf("row %d: message %.300q lacks %q", row, message, text)
		}
	}
}
