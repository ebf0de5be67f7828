// Package merge joins the shards of an experiment into its one table.
package merge

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
)

// Set is all the shards of one experiment.
type Set struct {
	Place  result.Place // of the merged table
	shards []*result.Meta
}

// Find returns the sets of shards in dir, or says all that is missing or mixed.
func Find(dir string) ([]*Set, error) {
	places, err := result.List(dir)
	if err != nil {
		return nil, err
	}
	counts := map[string][]int{}
	for _, p := range places {
		if p.Shard.Count > 0 && !slices.Contains(counts[p.Name], p.Shard.Count) {
			counts[p.Name] = append(counts[p.Name], p.Shard.Count)
		}
	}
	if len(counts) == 0 {
		return nil, fmt.Errorf("%s has no shards; runexp run --shard K/N writes them", dir)
	}
	var sets []*Set
	var errs []error
	for _, name := range slices.Sorted(maps.Keys(counts)) {
		place := result.Place{Dir: dir, Name: name}
		fresh := counts[name]
		if len(fresh) > 1 {
			fresh = slices.DeleteFunc(slices.Clone(fresh), func(n int) bool { return mergedAlready(place, n) })
		}
		if len(fresh) != 1 {
			errs = append(errs, fmt.Errorf("%s has shards of different runs of %s, which was split into %v parts; move the stale ones away", dir, name, counts[name]))
			continue
		}
		set, err := Open(place, fresh[0])
		sets, errs = append(sets, set), append(errs, err)
	}
	return sets, errors.Join(errs...)
}

// mergedAlready reports whether the shards of that count are left over from the
// merge that made the table at place, or one in its history.
func mergedAlready(place result.Place, count int) bool {
	set, err := Open(place, count)
	return err == nil && slices.ContainsFunc(append(place.History(), place.Path()), func(path string) bool {
		whole, err := readMeta(path)
		return err == nil && slices.Equal(whole.Merged, set.meta().Merged)
	})
}

func readMeta(path string) (*result.Meta, error) {
	r, err := result.Open(path)
	if err != nil {
		return nil, err
	}
	r.Close()
	return r.Meta, nil
}

func (s *Set) path(index int) string {
	return result.Place{Dir: s.Place.Dir, Name: s.Place.Name, Shard: result.Shard{Index: index, Count: len(s.shards)}}.Path()
}

// Open checks that all count shards of place are there and belong together.
func Open(place result.Place, count int) (*Set, error) {
	s := &Set{Place: place, shards: make([]*result.Meta, count)}
	var missing []int
	var errs []error
	first := 0
	for k := 1; k <= count && len(errs) < 10; k++ {
		m, err := readMeta(s.path(k))
		switch {
		case errors.Is(err, fs.ErrNotExist):
			missing = append(missing, k)
		case err != nil:
			errs = append(errs, err)
		case m.Shard != result.Shard{Index: k, Count: count}:
			errs = append(errs, fmt.Errorf("%s is not what its name says: it holds shard %d of %d", s.path(k), m.Shard.Index, m.Shard.Count))
		case first == 0:
			first, s.shards[k-1] = k, m
		default:
			if changed := differences(s.shards[first-1], m); changed != nil {
				errs = append(errs, fmt.Errorf("%s and %s are shards of different experiments: they differ in %s", s.path(first), s.path(k), strings.Join(changed, " and ")))
			}
			m.Data, s.shards[k-1] = s.shards[first-1].Data, m // one copy is enough
		}
	}
	if missing != nil {
		errs = append(errs, fmt.Errorf("%s is missing shard %s of %d", place.Name, ranges(missing), count))
	}
	return s, errors.Join(errs...)
}

func differences(a, b *result.Meta) []string {
	changed := study.Changed(a.Meaning, b.Meaning)
	if changed == nil && !slices.Equal(a.Names(""), b.Names("")) {
		return []string{"the use of --reuse"}
	}
	return changed
}

// ranges writes ascending numbers as in "2, 5-9".
func ranges(numbers []int) string {
	var parts []string
	for i := 0; i < len(numbers); i++ {
		from := i
		for i+1 < len(numbers) && numbers[i+1] == numbers[i]+1 {
			i++
		}
		if i-from < 4 {
			i, parts = from, append(parts, strconv.Itoa(numbers[from]))
		} else {
			parts = append(parts, fmt.Sprintf("%d-%d", numbers[from], numbers[i]))
		}
	}
	return strings.Join(parts, ", ")
}

// meta is that of the merged table. The newest shard supplies the checks and plots.
func (s *Set) meta() result.Meta {
	byStart := func(a, b *result.Meta) int { return strings.Compare(a.Start, b.Start) }
	m := *slices.MaxFunc(s.shards, byStart)
	m.Shard, m.Start, m.Seconds, m.Merged = result.Shard{}, slices.MinFunc(s.shards, byStart).Start, 0, nil
	hosts, cpus, vectors := map[string]bool{}, map[string]bool{}, map[string]bool{}
	for _, shard := range s.shards {
		m.Seconds, m.Merged = m.Seconds+shard.Seconds, append(m.Merged, result.Merged{Host: shard.Host, CPU: shard.CPU, Start: shard.Start})
		hosts[shard.Host], cpus[shard.CPU], vectors[shard.Vector] = true, true, true
	}
	all := func(set map[string]bool) string { return strings.Join(slices.Sorted(maps.Keys(set)), " + ") }
	m.Host, m.CPU, m.Vector = all(hosts), all(cpus), all(vectors)
	return m
}
