package external

import (
	"math"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/methodtest"
	"github.com/runexp/runexp/methods"
)

func onceConfig(command []string) Config {
	c := playing(command)
	c.Mode, c.Pattern = "once", `^value = (?P<value>\S+)$`
	return c
}

func TestOnceFaults(t *testing.T) {
	t.Parallel()
	rows := mustEvaluate(t, onceConfig(self(t, "once", "{do}")), 2*time.Second,
		points("crash", "hang", "quit", "flood", "say value = NaN", "say value = *****", "a\x00", "stray"))
	expectRow(t, rows, 0, "error", "exit status 3", "about to crash")
	expectRow(t, rows, 1, "timeout", "about to hang")
	expectRow(t, rows, 2, "error", "printed nothing")
	expectRow(t, rows, 3, "error", "16 MiB")
	expectRow(t, rows, 4, "error", "not finite")
	expectRow(t, rows, 5, "error", "`*****`, which is not of type float")
	expectRow(t, rows, 6, "error", "NUL")
	expectRow(t, rows, 7, "ok")
}

func TestOnceRoundTrip(t *testing.T) {
	const text = `a "b" $(c) {n}; *`
	z := complex(math.Pi, -1e-300)
	c := Config{
		Name: "echo", Mode: "once",
		Command: self(t, "print", "n={n}", "{z}", "{z_re}", "{z_im}", "{b}", "0.5D-03", "{{n}}", "{s}"),
		Pattern: `n=(?P<m>\S+) (?P<w>\S+) (?P<v_re>\S+) (?P<v_im>\S+) (?P<c>\S+) (?P<est_err>\S+) \{n\} (?P<t>.*)`,
		Params:  []Field{{"n", methods.Int}, {"z", methods.Complex}, {"b", methods.Bool}, {"s", methods.String}},
		Outputs: []Field{{"m", methods.Int}, {"w", methods.Complex}, {"v", methods.Complex}, {"c", methods.Bool}, {"t", methods.String}},
	}
	if problems := c.Validate(); problems != nil {
		t.Fatal(problems)
	}
	r := methodtest.Call(t, []*methods.Method{c.Method()}, "echo", methodtest.Args{"n": 1<<53 + 1, "z": z, "b": true, "s": text})
	for name, want := range map[string]any{"m": int64(1<<53 + 1), "w": z, "v": z, "c": true, "t": text, "est_err": 0.0005} {
		if got := r.Value(name); got != want {
			t.Errorf("%s = %v, want %v (%s)", name, got, want, r.Message)
		}
	}
}
