package external

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/runexp/runexp/internal/needs"
)

const doubler = `import json, sys
for line in sys.stdin:
    r = json.loads(line)
    print(json.dumps({"id": r["id"], "outputs": {"value": 2 * r["params"]["x"]}}), flush=True)
`

// compare times b.N points both ways. It reports runexp's time for one, and that
// time over the bare program's.
func compare(b *testing.B, c Config, bare func() error) {
	in := points(make([]string, b.N)...)
	start := time.Now()
	if err := bare(); err != nil {
		b.Fatal(err)
	}
	floor := time.Since(start)
	b.ResetTimer()
	rows := mustEvaluate(b, c, 0, in)
	b.ReportMetric(float64(b.Elapsed())/float64(floor), "x-bare")
	if got := rows.Column("value").Float(b.N - 1); !(got >= float64(b.N-1)) {
		b.Fatalf("the last value is %v", got)
	}
}

// BenchmarkPythonWorker compares with the same worker reading from a file.
func BenchmarkPythonWorker(b *testing.B) {
	c := playing([]string{needs.Python(b), "-c", doubler})
	var requests bytes.Buffer
	for i := range b.N {
		fmt.Fprintf(&requests, `{"id": %d, "params": {"x": %[1]d.0, "do": ""}}`+"\n", i)
	}
	path := filepath.Join(b.TempDir(), "requests")
	if err := os.WriteFile(path, requests.Bytes(), 0o600); err != nil {
		b.Fatal(err)
	}
	compare(b, c, func() error {
		f, err := os.Open(path)
		if err != nil {
			return err
		}
		defer closeAll(f)
		cmd := exec.Command(c.Command[0], c.Command[1:]...)
		cmd.Stdin = f
		return cmd.Run()
	})
}

// BenchmarkOnce compares with starting the same program and ignoring its output.
func BenchmarkOnce(b *testing.B) {
	echo := needs.Program(b, "echo")
	compare(b, onceConfig([]string{echo, "value = {x}"}), func() error {
		for range b.N {
			if err := exec.Command(echo, "value = 1").Run(); err != nil {
				return err
			}
		}
		return nil
	})
}
