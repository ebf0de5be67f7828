package merge_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/runexp/runexp/internal/clitest"
)

func shards(b *clitest.Box, n int, which ...int) {
	b.Helper()
	for k := 1; k <= n; k++ {
		if which == nil || slices.Contains(which, k) {
			b.Run(0, "run", "x.toml", "--out", "parts", "--shard", fmt.Sprintf("%d/%d", k, n))
		}
	}
}

func TestMergedShardsEqualOneRun(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	for _, c := range []struct{ count, shards int }{{9000, 3}, {1, 11}} {
		want := b.Study(1, fmt.Sprintf(`method = ["toy.list", "toy.ladder"]
where = "nodes != 2"
[params]
x = {from = 1, to = 2, count = %d}
nodes = [1, 2, 3, 4]
[[check]]
name = "only the whole can fail this"
assert = "point != 2"`, c.count))
		shards(b, c.shards) // the second time, beside the shards of the first
		b.Has(b.Run(1, "merge", "parts"), "only the whole can fail this")
		got := b.Table("parts/x.parquet")
		b.Same(got, want)
		if host, _ := os.Hostname(); got.Column("host").Text(got.Rows-1) != host {
			t.Errorf("the host is %q, want %q", got.Column("host").Text(0), host)
		}
	}
}

func TestMergeRefusesWhatDoesNotBelong(t *testing.T) {
	b := clitest.New(t, clitest.Toys()...)
	b.Has(b.Run(2, "merge", "."), "has no shards")
	b.Write("x.toml", "method = 'toy.exact'\n[params]\nx = [1, 2, 3, 4]")
	shards(b, 4, 1, 3)
	b.Has(b.Run(2, "merge", "parts"), "missing shard 2, 4 of 4")
	b.Write("x.toml", "method = 'toy.exact'\n[params]\nx = [1, 2, 3, 5]")
	shards(b, 4, 2, 4)
	b.Has(b.Run(2, "merge", "parts"), "different experiments")
	shards(b, 2)
	b.Has(b.Run(2, "merge", "parts"), "different runs")
}

func TestShardsAreBalancedWhenCostGrowsAlongAParameter(t *testing.T) {
	const x, nodes = "x = {from = 1, to = 48, step = 1}\n", "nodes = {from = 4, to = 512, factor = 2}\n"
	for _, params := range []string{x + nodes, nodes + x} {
		for _, n := range []int{2, 3, 4, 8} {
			b := clitest.New(t, clitest.Toys()...)
			b.Write("x.toml", "method = 'toy.ladder'\n[params]\n"+params)
			shards(b, n)
			costs, total := make([]float64, n), 0.0
			for k := range costs {
				for _, size := range b.Table(fmt.Sprintf("parts/x.shard-%d-of-%d.parquet", k+1, n)).Column("nodes").Ints {
					costs[k], total = costs[k]+float64(size*size), total+float64(size*size)
				}
			}
			if worst := slices.Max(costs) * float64(n) / total; worst > 1.2 {
				t.Errorf("%d shards of\n%sthe costliest has %.2f times its share", n, params, worst)
			}
		}
	}
}
