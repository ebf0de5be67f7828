package runner_test

import (
	"context"
	"fmt"
	"math"
	"math/cmplx"
	"os"
	"path/filepath"
	"strconv"
	"testing"
	"time"

	"github.com/apache/arrow/go/v17/arrow"
	"github.com/apache/arrow/go/v17/arrow/array"
	"github.com/apache/arrow/go/v17/arrow/memory"
	"github.com/apache/arrow/go/v17/parquet"
	"github.com/apache/arrow/go/v17/parquet/compress"
	"github.com/apache/arrow/go/v17/parquet/pqarrow"

	"github.com/runexp/runexp/internal/clitest"
	"github.com/runexp/runexp/methods"
	"github.com/runexp/runexp/methods/faddeeva"
	"github.com/runexp/runexp/runner"
)

const side = 1000

func grid(rows int) string {
	return fmt.Sprintf("method = 'faddeeva.auto'\n[params]\nz = {re = {from=-6, to=6, count=%d}, im = {from=0, to=6, count=%d}}", rows, side)
}

func perPoint(b *testing.B) {
	b.ReportMetric(float64(b.Elapsed())/float64(b.N*side*side), "ns/point")
}

// BenchmarkSweep sets a sweep on one job beside its two unavoidable parts.
func BenchmarkSweep(b *testing.B) {
	z := make([]complex128, side*side)
	for i := range z {
		z[i] = complex(-6+12*float64(i/side)/(side-1), 6*float64(i%side)/(side-1))
	}
	w := faddeeva.WBatch(nil, z)
	b.Run("whole", func(b *testing.B) {
		box := clitest.New(b)
		box.Write("x.toml", grid(side))
		for b.Loop() {
			box.Run(0, "run", "x.toml", "--jobs", "1")
			_ = os.RemoveAll("results")
		}
		perPoint(b)
	})
	b.Run("kernel", func(b *testing.B) {
		for b.Loop() {
			faddeeva.WBatch(w, z)
		}
		perPoint(b)
	})
	b.Run("arrow", func(b *testing.B) { // only the four float columns that vary
		var fields []arrow.Field
		for i := range 4 {
			fields = append(fields, arrow.Field{Name: strconv.Itoa(i), Type: arrow.PrimitiveTypes.Float64})
		}
		builder := array.NewRecordBuilder(memory.DefaultAllocator, arrow.NewSchema(fields, nil))
		for i := range z {
			for j, x := range []float64{real(z[i]), imag(z[i]), real(w[i]), imag(w[i])} {
				builder.Field(j).(*array.Float64Builder).Append(x)
			}
		}
		table := array.NewTableFromRecords(builder.Schema(), []arrow.Record{builder.NewRecord()})
		properties := parquet.NewWriterProperties(parquet.WithDictionaryDefault(false), parquet.WithCompression(compress.Codecs.Snappy))
		path := filepath.Join(b.TempDir(), "t.parquet")
		for b.Loop() {
			f, err := os.Create(path)
			if err == nil {
				err = pqarrow.WriteTable(table, f, 1<<17, properties, pqarrow.DefaultWriterProps())
			}
			if err != nil {
				b.Fatal(err)
			}
		}
		perPoint(b)
	})
}

// BenchmarkCheckpoints reports the time of a 10-million-point sweep over that of
// the same sweep with no journal. The two take turns, and the fastest of each counts.
func BenchmarkCheckpoints(b *testing.B) {
	box := clitest.New(b)
	box.Write("x.toml", grid(10*side))
	best := map[bool]time.Duration{false: time.Hour, true: time.Hour}
	for b.Loop() {
		for _, *runner.Checkpointing = range []bool{false, true} {
			start := time.Now()
			box.Run(0, "run", "x.toml")
			best[*runner.Checkpointing] = min(best[*runner.Checkpointing], time.Since(start))
			_ = os.RemoveAll("results")
		}
	}
	b.ReportMetric(float64(best[true])/float64(best[false]), "x-without")
}

var sink float64

// spin costs a few nanoseconds a step, and cannot be optimised away.
func spin(x float64, steps int) float64 {
	for range steps {
		x = math.Sqrt(x + 2)
	}
	return x + cmplx.Abs(complex(x, 1))
}

// BenchmarkCarefulTiming reports careful-ns, which should equal ns/op.
func BenchmarkCarefulTiming(b *testing.B) {
	for name, steps := range map[string]int{"50ns": 12, "1ms": 140000} {
		b.Run(name, func(b *testing.B) {
			box := clitest.New(b, clitest.Method("m", func(_ context.Context, p methods.Point) (float64, error) {
				return spin(p.Float("x"), steps), nil
			}, clitest.X))
			careful := box.Study(0, "method = 'm'\n[params]\nx = 1\n[timing]\nmode = 'careful'").Column("time_ns").Float(0)
			for b.Loop() {
				sink = spin(1, steps)
			}
			b.ReportMetric(careful, "careful-ns")
		})
	}
}
