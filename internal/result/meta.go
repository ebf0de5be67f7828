// Package result is runexp's table format: what is stored in a Parquet file, under
// which name in the output folder, and how it is read back.
package result

import (
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/runexp/runexp/internal/study"
)

// Format is the version of the format that this build writes, and the newest it reads.
const Format = 1

// Meta is a file's metadata. Each field is stored under "runexp." and its JSON
// name: a string as it is, anything else as JSON.
type Meta struct {
	study.Study
	study.Origin

	// Table is "results", or "convergence" for the table derived from them.
	Table string `json:"table"`

	Version   string `json:"version"`
	Build     string `json:"build"` // identifies the executable
	GoVersion string `json:"go_version"`
	Platform  string `json:"platform"`
	CPU       string `json:"cpu"`
	Vector    string `json:"vector"`
	Host      string `json:"host"`
	GitCommit string `json:"git_commit"` // of Folder
	Jobs      int    `json:"jobs"`
	Timing    string `json:"timing"`     // sweep or careful
	Start     string `json:"start_time"` // RFC 3339, UTC

	Seconds float64 `json:"seconds"`
	Shard   Shard   `json:"shard"`
	Summary Summary `json:"summary"`
	// Merged describes each shard of a merged table.
	Merged []Merged `json:"merged"`
}

// Merged is where and when one shard ran.
type Merged struct {
	Host  string `json:"host"`
	CPU   string `json:"cpu"`
	Start string `json:"start_time"`
}

// Shard is part Index, from 1, of Count. The zero Shard is a whole run.
type Shard struct {
	Index int `json:"index"`
	Count int `json:"count"`
}

const keyPrefix = "runexp."

// fields visits each stored field of m.
func (m *Meta) fields(visit func(key string, v reflect.Value) error) error {
	all := reflect.ValueOf(m).Elem()
	for _, f := range reflect.VisibleFields(all.Type()) {
		if f.Anonymous {
			continue
		}
		if err := visit(keyPrefix+f.Tag.Get("json"), all.FieldByIndex(f.Index)); err != nil {
			return err
		}
	}
	return nil
}

func (m *Meta) encode() (map[string]string, error) {
	pairs := map[string]string{keyPrefix + "format": strconv.Itoa(Format)}
	return pairs, m.fields(func(key string, v reflect.Value) error {
		if v.Kind() == reflect.String {
			pairs[key] = strings.ToValidUTF8(v.String(), "\uFFFD")
			return nil
		}
		text, err := json.Marshal(v.Interface())
		pairs[key] = string(text)
		return err
	})
}

func decodeMeta(pairs map[string]string) (*Meta, error) {
	version, ok := pairs[keyPrefix+"format"]
	if !ok {
		return nil, fmt.Errorf("this Parquet file is not a runexp result: it has no %sformat in its metadata", keyPrefix)
	}
	if n, err := strconv.Atoi(version); err != nil || n < 1 || n > Format {
		return nil, fmt.Errorf("it has format version %q, but this runexp reads versions up to %d; a newer runexp is needed", version, Format)
	}
	m := &Meta{}
	return m, m.fields(func(key string, v reflect.Value) error {
		text, ok := pairs[key]
		switch {
		case !ok:
		case v.Kind() == reflect.String:
			v.SetString(text)
		default:
			if err := json.Unmarshal([]byte(text), v.Addr().Interface()); err != nil {
				return fmt.Errorf("its metadata %s is damaged: %w", key, err)
			}
		}
		return nil
	})
}
