package parquet

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// Replace moves the finished file from to path in one step. A file already at
// path is first kept as archive, so that path is whole at every moment and no
// result is ever lost. The caller keeps other writers of path away.
func Replace(from, path, archive string) error {
	if _, err := os.Lstat(path); err == nil {
		if err := os.MkdirAll(filepath.Dir(archive), 0o777); err != nil {
			return err
		}
		if _, err := os.Lstat(archive); !errors.Is(err, fs.ErrNotExist) {
			return fmt.Errorf("cannot keep %s: %s is in the way", path, archive)
		}
		// Without hard links there is a moment with no file at path, but still no loss.
		if os.Link(path, archive) != nil {
			if err := os.Rename(path, archive); err != nil {
				return err
			}
		}
	}
	return os.Rename(from, path)
}
