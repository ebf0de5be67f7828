package result

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/runexp/runexp/sinks/parquet"
)

const (
	extension   = ".parquet"
	convergence = ".convergence" + extension
)

// Place is where one run writes: the experiment Name, or a shard of it, in Dir.
type Place struct {
	Dir, Name string
	Shard     Shard
}

func (p Place) stem() string {
	if p.Shard.Count == 0 {
		return p.Name
	}
	return fmt.Sprintf("%s.shard-%d-of-%d", p.Name, p.Shard.Index, p.Shard.Count)
}

// Path is the table's file.
func (p Place) Path() string { return filepath.Join(p.Dir, p.stem()+extension) }

// Work is a hidden file for work in progress, such as the "partial" table.
func (p Place) Work(kind string) string { return filepath.Join(p.Dir, "."+p.stem()+"."+kind) }

// ConvergencePath is the file of the convergence table that goes with a result.
func ConvergencePath(path string) string { return strings.TrimSuffix(path, extension) + convergence }

var shardName = regexp.MustCompile(`^(.+)\.shard-([1-9]\d{0,8})-of-([1-9]\d{0,8})$`)

// PlaceOf is the inverse of Place.Path.
func PlaceOf(path string) Place {
	p := Place{Dir: filepath.Dir(path), Name: strings.TrimSuffix(filepath.Base(path), extension)}
	if m := shardName.FindStringSubmatch(p.Name); m != nil {
		p.Name = m[1]
		p.Shard.Index, _ = strconv.Atoi(m[2])
		p.Shard.Count, _ = strconv.Atoi(m[3])
	}
	return p
}

// Reserved reports whether an experiment of this name could be taken for the
// shard or the convergence table of another.
func Reserved(name string) bool {
	return shardName.MatchString(name) || strings.HasSuffix(strings.ToLower(name)+extension, convergence)
}

// List returns the result tables in dir, shards included, in order of name.
func List(dir string) ([]Place, error) {
	entries, err := os.ReadDir(dir)
	var places []Place
	for _, e := range entries {
		if n := e.Name(); !e.IsDir() && strings.HasSuffix(n, extension) && !strings.HasSuffix(n, convergence) && n[0] != '.' {
			places = append(places, PlaceOf(filepath.Join(dir, n)))
		}
	}
	return places, err
}

// Whole returns the paths of the tables in dir that are not shards.
func Whole(dir string) ([]string, error) {
	places, err := List(dir)
	var paths []string
	for _, p := range places {
		if p.Shard.Count == 0 {
			paths = append(paths, p.Path())
		}
	}
	return paths, err
}

func (p Place) historyDir() string { return filepath.Join(p.Dir, "history", p.Name) }

// History returns the earlier tables of p's experiment, oldest first.
func (p Place) History() []string {
	paths, _ := Whole(p.historyDir()) // no folder, no history
	return paths
}

// archive names a free place in the history for the table now at p.
func (p Place) archive() string {
	written := time.Now()
	if info, err := os.Stat(p.Path()); err == nil {
		written = info.ModTime()
	}
	for ; ; written = written.Add(time.Microsecond) {
		path := Place{p.historyDir(), written.UTC().Format("20060102T150405.000000Z"), p.Shard}.Path()
		if _, err := os.Lstat(path); err != nil {
			return path
		}
	}
}

// Publish puts finished files in place, and the earlier ones in the history.
// convergenceFile is empty when there is no such table.
func (p Place) Publish(tableFile, convergenceFile string) error {
	archive, side := p.archive(), ConvergencePath(p.Path())
	// The old convergence table goes first, so that it never stands beside new rows.
	if _, err := os.Lstat(side); err == nil {
		if err := os.MkdirAll(p.historyDir(), 0o777); err != nil {
			return err
		}
		if err := os.Rename(side, ConvergencePath(archive)); err != nil {
			return err
		}
	}
	if err := parquet.Replace(tableFile, p.Path(), archive); err != nil || convergenceFile == "" {
		return err
	}
	return os.Rename(convergenceFile, side)
}

// Lock makes this process the only writer of p, calling waiting once if another
// must finish first. The system drops the lock of a process that dies.
func (p Place) Lock(ctx context.Context, waiting func()) (unlock func(), err error) {
	if err := os.MkdirAll(p.Dir, 0o777); err != nil {
		return nil, err
	}
	path := p.Work("lock")
	for told := false; ; {
		lock := flock.New(path, flock.SetPermissions(0o666))
		locked, err := lock.TryLock()
		if err == nil && !locked {
			if !told {
				waiting()
				told = true
			}
			_, err = lock.TryLockContext(ctx, 50*time.Millisecond)
		}
		if err != nil {
			return nil, err
		}
		// The last holder removes the file, so the one we hold may be gone.
		held, err := lock.Stat()
		current, statErr := os.Stat(path)
		if err == nil && statErr == nil && os.SameFile(held, current) {
			return func() {
				_ = os.Remove(path) // Windows refuses while it is open; an empty file is harmless
				_ = lock.Unlock()
			}, nil
		}
		if errors.Is(statErr, fs.ErrNotExist) {
			statErr = nil
		}
		if err := errors.Join(err, statErr, lock.Unlock()); err != nil {
			return nil, err
		}
	}
}
