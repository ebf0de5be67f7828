package runner_test

import (
	"context"
	"fmt"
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

var sink complex128

// BenchmarkCarefulTiming reports careful-ns, which should equal ns/op. The kernel
// is scalar w(z), called once or many times, through either kind of method.
func BenchmarkCarefulTiming(b *testing.B) {
	for _, c := range []struct {
		name  string
		calls int
		batch bool
	}{{"50ns/batch", 1, true}, {"50ns/point", 1, false}, {"1ms/point", 24000, false}} {
		kernel := func(z complex128) (w complex128) {
			for range c.calls {
				w = faddeeva.W(z)
			}
			return w
		}
		m := &methods.Method{
			Name: "m", Params: []methods.Param{{Name: "z", Type: methods.Complex}}, Outputs: []methods.Output{{Name: "value", Type: methods.Complex}},
			Point: func(_ context.Context, p methods.Point) error {
				p.SetComplex("value", kernel(p.Complex("z")))
				return nil
			},
		}
		if c.batch {
			m.Point, m.Batch = nil, func(_ context.Context, b methods.Batch) error {
				out := b.OutComplexes("value")
				for i, z := range b.Complexes("z") {
					out[i] = kernel(z)
				}
				return nil
			}
		}
		b.Run(c.name, func(b *testing.B) {
			careful := clitest.New(b, m).Study(0, "method = 'm'\n[params]\nz = '1+1i'\n[timing]\nmode = 'careful'").Column("time_ns").Float(0)
			for b.Loop() {
				sink = kernel(1 + 1i)
			}
			b.ReportMetric(careful, "careful-ns")
		})
	}
}
