package external

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/methods"
)

// expectDoubled checks that every row but the bad ones has its own point's answer.
func expectDoubled(t *testing.T, rows *eval.Rows, bad ...int) {
	t.Helper()
	for row := range rows.Rows {
		if got := rows.Column("value").Float(row); !slices.Contains(bad, row) && got != float64(2*row) {
			t.Fatalf("row %d has %v (%s)", row, got, rows.Column("message").Text(row))
		}
	}
}

func TestAFaultCostsOnePoint(t *testing.T) {
	for do, want := range map[string]string{
		"crash":   "ended without answering (exit status 3); standard error: about to crash",
		"quit":    "ended without answering (exit status 0)",
		"chatter": "noise\nthe end",
		"stray":   "printed `iteration 1`, which is not an answer",
		"flood":   "over 16 MiB",
		`say {"id": ID, "outputs": {"value": NaN}}`:       "not finite; standard error: about to say",
		`say {"id": ID, "outputs": {"value": -Infinity}}`: "not finite",
		`say {"id": 999, "outputs": {"value": 1}}`:        "was due",
		`say {"id": ID, "outputs": {"valu": 1}}`:          `has no "value"`,
		`say {"id": ID, "outputs": {"value": [1, 2]}}`:    "not of type float",
	} {
		t.Run(do, func(t *testing.T) {
			t.Parallel()
			// The first point, two neighbours deep in the pipeline, and the last.
			bad := []int{0, 100, 101, 199}
			orders := make([]string, 200)
			for _, row := range bad {
				orders[row] = do
			}
			rows := mustEvaluate(t, playing(self(t, "worker")), 0, points(orders...))
			expectDoubled(t, rows, bad...)
			for _, row := range bad {
				expectRow(t, rows, row, "error", want)
			}
			if process := rows.Column("evals"); process.Int(1) != process.Int(99) || process.Int(99) == process.Int(102) {
				t.Error("the worker must be restarted after a fault, and only then")
			}
		})
	}
}

func TestReportedErrorKeepsTheWorker(t *testing.T) {
	rows := mustEvaluate(t, playing(self(t, "worker")), 0, points("",
		`say {"id": ID, "error": "singular"}`,
		`say {"id": ID, "outputs": {"value": 4}, "inaccurate": "too few nodes", "est_err": 0.5, "time_ns": 140}`, ""))
	expectDoubled(t, rows, 1)
	expectRow(t, rows, 1, "error", "singular")
	expectRow(t, rows, 2, "inaccurate", "too few nodes")
	if e, ns := rows.Column("est_err").Float(2), rows.Column("time_ns").Float(2); e != 0.5 || ns != 140 {
		t.Errorf("est_err %v, time_ns %v", e, ns)
	}
	if process := rows.Column("evals"); process.Int(0) != process.Int(3) {
		t.Error("the worker was restarted")
	}
}

func TestTimeoutIsForOnePoint(t *testing.T) {
	t.Parallel()
	// Neither start-up nor the wait behind other points counts.
	slow := "sleep 300ms"
	rows := mustEvaluate(t, playing(self(t, "slow-start")), time.Second, points("", slow, slow, slow, slow, "hang", ""))
	expectDoubled(t, rows, 5)
	expectRow(t, rows, 5, "timeout", "1s", "about to hang")
	if ns := rows.Column("time_ns").Floats; ns[0] > 1e9 || ns[0]+ns[1]+ns[2]+ns[3]+ns[4] < 1e9 {
		t.Errorf("times %v", ns)
	}
}

func TestLargeMessagesDoNotDeadlock(t *testing.T) {
	orders := slices.Repeat([]string{strings.Repeat("é", 40_000)}, 40)
	expectDoubled(t, mustEvaluate(t, playing(self(t, "worker")), 0, points(orders...)))
}

func TestHarmlessHabits(t *testing.T) {
	expectDoubled(t, mustEvaluate(t, playing(self(t, "worker")), 0, points("retire", "retire", "", "retire", "")))

	rows := mustEvaluate(t, playing(self(t, "banner")), 0, points("", "crash", "stray", ""))
	expectDoubled(t, rows, 1, 2)
	expectRow(t, rows, 1, "error", "exit status 3")
	expectRow(t, rows, 2, "error", "iteration 1")
}

func TestFatal(t *testing.T) {
	for want, command := range map[string][]string{
		"it is not on PATH": {"runexp-no-such-program"},
		"before reading a request (exit status 1) after printing `usage: broken FILE`; standard error: No module named 'scipy'": self(t, "broken"),
		"before reading a request (exit status 0)": self(t, "print"),
	} {
		_, err := evaluate(t.Context(), playing(command), time.Minute, points("", ""))
		if !errors.Is(err, methods.ErrFatal) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want a fatal %q", err, want)
		}
	}
}

func TestCancel(t *testing.T) {
	t.Parallel()
	for _, c := range []Config{playing(self(t, "worker")), onceConfig(self(t, "once", "{do}"))} {
		ctx, cancel := context.WithCancel(t.Context())
		time.AfterFunc(100*time.Millisecond, cancel)
		if _, err := evaluate(ctx, c, 0, points("hang")); !errors.Is(err, context.Canceled) {
			t.Errorf("mode %q: %v", c.Mode, err)
		}
	}
}
