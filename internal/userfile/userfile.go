// Package userfile reads the files that users name, within the limits on their size.
package userfile

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// MaxExperiment is the size of the largest experiment file.
const MaxExperiment = 4 << 20

// Experiment reads an experiment file.
func Experiment(path string) ([]byte, error) {
	return readLimited(path, MaxExperiment, "an experiment file", "4 MiB")
}

// Data reads a data file that an experiment in folder names, with either kind of slash.
func Data(folder, path string) ([]byte, error) {
	full := filepath.FromSlash(strings.ReplaceAll(path, `\`, "/"))
	if !filepath.IsAbs(full) {
		full = filepath.Join(folder, full)
	}
	data, err := readLimited(full, 2<<30, "a data file", "2 GiB")
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("there is no file %s (paths are relative to the experiment file, so this is %s)", path, full)
	}
	return data, err
}

func readLimited(path string, limit int64, what, limitText string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	info, err := f.Stat()
	if err != nil {
		return nil, err
	}
	var data []byte
	switch {
	case info.IsDir():
		return nil, errors.New(path + " is a folder, not a file")
	case info.Size() > limit:
	case info.Mode().IsRegular():
		data = make([]byte, info.Size())
		_, err = io.ReadFull(f, data)
	default: // a pipe has no size
		data, err = io.ReadAll(io.LimitReader(f, limit+1))
	}
	if max(info.Size(), int64(len(data))) > limit {
		return nil, fmt.Errorf("%s is too large: the limit for %s is %s", path, what, limitText)
	}
	return data, err
}
