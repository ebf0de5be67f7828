package runner

import (
	"errors"
	"io/fs"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/eval"
	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/result"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/methods"
)

// memos hold the results that one part need not compute: those of its own method,
// and those of its reference. Either may be nil.
type memos struct{ own, reference *eval.Memo }

func (r *run) prepareMemos() error {
	r.memos = make([]memos, len(r.Parts))
	for i, part := range r.Parts {
		m, ref := &r.memos[i], part.Reference
		finest := ref != nil && ref.Finest
		if r.opts.Reuse || finest {
			m.own = eval.NewMemo(part.Inputs)
		}
		switch {
		case finest:
			m.reference = m.own
		case ref != nil && ref.Method != nil && i > 0:
			m.reference = r.memos[0].reference
		case ref != nil && ref.Method != nil:
			m.reference = eval.NewMemo(ref.Inputs)
		}
	}
	if !r.opts.Reuse {
		return nil
	}
	r.reusing = "nothing"
	old, err := result.Open(result.Place{Dir: r.place.Dir, Name: r.Name}.Path())
	if errors.Is(err, fs.ErrNotExist) {
		old, err = result.Open(r.place.Path())
	}
	if err != nil {
		r.notef("nothing is reused: %v", err)
		return nil
	}
	defer old.Close()
	r.reusing = old.Start
	return r.seed(old)
}

// seed puts the last result's rows into the memos, where the same code made them.
func (r *run) seed(old *result.Reader) error {
	same := func(key string) bool { return old.Meaning[key] == r.meta.Meaning[key] }
	switch {
	case !same(study.MeansBuild):
		r.notef("nothing is reused, because %s changed", study.MeansBuild)
		return nil
	case old.Timing != r.meta.Timing:
		r.notef("nothing is reused, because the timing mode changed")
		return nil
	}
	all, err := old.ReadAll(nil)
	if err != nil {
		return err
	}
	for i, part := range r.Parts {
		f := reusable(all, part.Method.Name)
		if key := study.MeansProgram + part.Method.Name; !same(key) {
			r.notef("no row of %s is reused, because %s changed", part.Method.Name, key)
		} else if rows := storedRows(f, part.Method, ""); rows != nil {
			r.memos[i].own.Seed(f, rows)
		}
		if ref := part.Reference; ref != nil && ref.Method != nil && !ref.Finest && same(study.MeansReference) && same(study.MeansProgram+ref.Method.Name) {
			seedReference(r.memos[i].reference, part, f)
		}
	}
	return nil
}

// reusable picks a method's rows that hold a value, and whose status and message
// owe nothing to the reference.
func reusable(all *frame.Frame, method string) *frame.Frame {
	methods, status, message := all.Column("method"), all.Column("status"), all.Column("message")
	var rows []int
	for i := range all.Rows {
		if methods.Text(i) == method && eval.HasValue(status.Text(i)) && !strings.Contains(message.Text(i), "the reference") {
			rows = append(rows, i)
		}
	}
	return all.Take(rows)
}

// storedRows turns rows of a table back into m's, whose outputs are in the columns
// that end in suffix. It returns nil if the table has none of them.
func storedRows(f *frame.Frame, m *methods.Method, suffix string) *eval.Rows {
	rows := &eval.Rows{Frame: frame.Frame{Rows: f.Rows}, Source: make([]int, f.Rows)}
	for _, o := range m.Outputs {
		if c := f.Column(o.Name + suffix); c != nil {
			rows.Put(o.Name, param.Narrow(&methods.Param{Type: o.Type}, c))
		}
	}
	if rows.Columns == nil {
		return nil
	}
	rows.Put("item", frame.Constant(frame.Int, nil))
	for _, name := range slices.Concat(eval.Columns(m)[len(m.Outputs):], sampleColumns) {
		if c := f.Column(name); c != nil {
			rows.Put(name, c)
		}
	}
	for i, point := range f.Column("point").Ints {
		rows.Source[i] = int(point)
	}
	return rows
}

func seedReference(memo *eval.Memo, part *plan.Part, f *frame.Frame) {
	rows := storedRows(f, part.Reference.Method, "_ref")
	if rows == nil {
		return
	}
	rows.Put("status", frame.Constant(frame.String, eval.OK))
	rows.Put("message", frame.Constant(frame.String, nil))
	// Points cannot fail here: only the finest kind of reference derives anything.
	seen, _ := part.Reference.Points(&part.Part, nil, f)
	memo.Seed(seen, rows)
}
