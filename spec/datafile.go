package spec

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/registry"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/internal/table"
	"github.com/runexp/runexp/internal/tomldoc"
	"github.com/runexp/runexp/internal/userfile"
	"github.com/runexp/runexp/methods"
)

// embeddedData is the largest data file that is stored in the result, so that
// the result alone is enough to run the experiment again.
const embeddedData = 256 << 10

// dataFile is a table that an experiment names.
type dataFile struct {
	*table.Table
	path    string
	node    *tomldoc.Node
	renamed map[string]string // our name -> the file's
}

// readDataFile reads the file and columns keys of a table. It returns nil after a problem.
func (l *loader) readDataFile(in *tomldoc.Node) *dataFile {
	f := &dataFile{node: in.Get("file"), renamed: map[string]string{}}
	f.path = f.node.Text()
	data, err := l.readData(f.path)
	if err == nil {
		f.Table, err = table.Read(f.path, data)
	}
	if err == nil && f.Rows == 0 {
		err = errors.New(f.path + " has no rows")
	}
	if err != nil {
		f.node.Errorf("%v", err)
		l.blind = true
		return nil
	}
	if l.Hashes[f.path] = fmt.Sprintf("%x", sha256.Sum256(data)); len(data) <= embeddedData {
		l.Data[f.path] = data
	}
	for _, rename := range in.Get("columns").Table() {
		actual, ok := f.Find(rename.Text())
		if !ok {
			rename.Errorf("%s has no column %q%s", f.path, rename.Text(), f.hint(rename.Text()))
			l.blind = true
			return nil
		}
		f.renamed[rename.Key] = actual
	}
	return f
}

func (l *loader) readData(path string) ([]byte, error) {
	switch {
	case path == "":
		return nil, errors.New("file is empty: it must name a table")
	case strings.ContainsAny(path, "\t\n\r\b\f\x1b"):
		return nil, fmt.Errorf(`in the path %q a backslash has turned into an escape: write it with / or within single quotes`, path)
	case l.opts.ReadFile != nil:
		return l.opts.ReadFile(path)
	}
	return userfile.Data(l.Folder, path)
}

func (f *dataFile) hint(name string) string {
	if hint := suggest.Hint(name, f.Names()); hint != "" {
		return hint
	}
	return "; its columns are " + strings.Join(f.Names(), ", ")
}

// column returns the file's name for our name.
func (f *dataFile) column(name string) (string, bool) {
	for ours, theirs := range f.renamed {
		if strings.EqualFold(ours, name) {
			return theirs, true
		}
	}
	actual, ok := f.Find(name)
	return actual, ok && f.ourName(actual) == actual
}

func (f *dataFile) ourName(actual string) string {
	for ours, theirs := range f.renamed {
		if theirs == actual {
			return ours
		}
	}
	return actual
}

// read returns a column as the parameter decl takes it, or as it seems to be.
func (f *dataFile) read(actual string, decl *methods.Param, kind frame.Kind) *frame.Column {
	if kind == 0 {
		kind = f.Guess(actual)
	}
	c, err := f.Column(actual, kind)
	if err != nil {
		f.node.Errorf("%v", err)
		return frame.Constant(kind, nil).Dense(f.Rows)
	}
	if decl != nil && decl.Choices != nil {
		c = c.Clone()
		for i, text := range c.Strings {
			c.Strings[i] = choice(decl, text)
		}
	}
	return c
}

// isResultColumn reports whether name is an output or another column that a run writes.
func (l *loader) isResultColumn(name string) bool {
	for _, m := range l.takers() {
		for _, o := range m.Outputs {
			if strings.EqualFold(name, o.Name) || strings.EqualFold(name, o.Name+"_ref") {
				return true
			}
		}
	}
	return registry.Reserved(name)
}

// addColumns makes parameters of f's columns, on one axis before all others.
// rows, unless nil, picks the rows.
func (l *loader) addColumns(f *dataFile, from source, rows []int) {
	var added []*parameter
	for _, actual := range f.Names() {
		p := &parameter{name: f.ourName(actual), source: from, node: f.node, axis: -1}
		decl := l.declared(p.name)
		if decl != nil {
			p.name, p.kind = decl.Name, param.Kind(decl.Type)
		}
		if other := l.lookup(p.name); other != nil || decl == nil && l.isResultColumn(p.name) {
			if other != nil && from == fromPoints && !other.node.Overridden() {
				other.node.Errorf("%s is also a column of %s; give it in one place", other.name, f.path)
			}
			continue
		}
		c := f.read(actual, decl, p.kind)
		if rows != nil {
			c = c.Take(rows)
		}
		p.kind, p.values = c.Kind, sweep.Listed(c)
		added = append(added, p)
		l.add(p)
	}
	l.params = slices.Concat(added, slices.DeleteFunc(l.params, func(p *parameter) bool { return p.axis == -1 }))
}

func (l *loader) readPoints() {
	node := l.root.Get("points")
	if node == nil {
		return
	}
	if node.Only("[points]", "file", "columns"); node.Get("file") == nil {
		node.Errorf("[points] needs file")
		l.blind = true
	} else if f := l.readDataFile(node); f != nil {
		l.addColumns(f, fromPoints, nil)
	}
}
