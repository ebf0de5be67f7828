// Package finish is the last step of a run or a merge: it derives what needs the
// whole table, and puts the files in place.
package finish

import (
	"github.com/runexp/runexp/internal/convergence"
	"github.com/runexp/runexp/internal/result"
)

// Publish moves the finished table at partial to place, with its convergence
// table if it asks for one. The caller holds place's lock.
func Publish(place result.Place, partial string) error {
	r, err := result.Open(partial)
	if err != nil {
		return err
	}
	side := ""
	if r.Convergence != nil && r.Shard.Count == 0 {
		side, err = writeConvergence(r, place.Work("convergence"))
	}
	if r.Close(); err != nil {
		return err
	}
	return place.Publish(partial, side)
}

// writeConvergence writes r's convergence table to path, and returns path.
func writeConvergence(r *result.Reader, path string) (string, error) {
	table, err := convergence.Table(r)
	if err != nil {
		return "", err
	}
	meta := *r.Meta
	meta.Table, meta.Columns = "convergence", convergence.Columns(&r.Study)
	return path, result.WriteFile(path, meta, table)
}
