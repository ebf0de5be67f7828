package report

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"strings"

	"golang.org/x/sync/errgroup"
)

// CheckOutput refuses a place for the page at which it would destroy a result.
func (r *Report) CheckOutput(path string) error {
	target, err := os.Stat(path)
	clash := strings.EqualFold(filepath.Ext(path), ".parquet")
	for _, s := range r.sections {
		for _, input := range s.paths {
			info, statErr := os.Stat(input)
			clash = clash || err == nil && statErr == nil && os.SameFile(target, info)
		}
	}
	switch {
	case clash:
		return fmt.Errorf("%s is a result's name; -o names the HTML page to write", path)
	case path == "" || err == nil && target.IsDir() || os.IsPathSeparator(path[len(path)-1]):
		return fmt.Errorf("-o names the HTML page to write, and %q is a folder", path)
	}
	return nil
}

// WriteFigures writes each figure into dir as SVG and as PDF, and returns how many figures there are.
func (r *Report) WriteFigures(ctx context.Context, dir string) (n int, err error) {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(runtime.GOMAXPROCS(0))
	for _, s := range r.sections {
		for _, f := range s.Figures {
			if !f.Drawn() {
				continue
			}
			n++
			group.Go(func() error {
				if err := ctx.Err(); err != nil {
					return err
				}
				pdf, err := f.Figure.PDF(started(s.Meta))
				if err == nil {
					err = replace(filepath.Join(dir, f.File+".pdf"), pdf)
				}
				if err == nil {
					err = replace(filepath.Join(dir, f.File+".svg"), f.svg)
				}
				return err
			})
		}
	}
	return n, group.Wait()
}

// WritePage writes the page to path, or through it if that is a link or a device.
func (r *Report) WritePage(path string) error {
	page, err := r.Page()
	if err != nil {
		return err
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return os.WriteFile(path, page, 0o666)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	return replace(path, page)
}

// replace writes a file in one step, so that a failure leaves the earlier one whole.
func replace(path string, data []byte) error {
	dir := filepath.Dir(path)
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return fmt.Errorf("cannot write %s: %w", path, err)
	}
	// os.CreateTemp would make a file that only its owner can read.
	f, err := os.OpenFile(filepath.Join(dir, fmt.Sprintf(".runexp-%x.partial", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	if old, err := os.Stat(path); err == nil {
		_ = f.Chmod(old.Mode().Perm()) // not every file system has modes
	}
	_, err = f.Write(data)
	if err = errors.Join(err, f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, errors.Join(err, os.Remove(f.Name())))
	}
	return nil
}
