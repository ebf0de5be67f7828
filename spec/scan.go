package spec

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/runexp/runexp/internal/frame"
	"github.com/runexp/runexp/internal/param"
	"github.com/runexp/runexp/internal/plan"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/sweep"
	"github.com/runexp/runexp/methods"
)

// scanPoints is how many points of each method are looked at before a run. A fault
// in a later one becomes that row's status.
const scanPoints = 1 << 21

// checkValue is param.Check, with lists and tables parsed too.
func checkValue(decl *methods.Param, c *frame.Column, i int) (err error) {
	switch err = param.Check(decl, c, i); {
	case err != nil || c.IsNull(i) || decl.Type < methods.List:
	case decl.Type == methods.Table:
		_, err = param.ParseTable(decl, c.Text(i))
	case param.IsList(decl.Type, c.Text(i)):
		_, err = param.ParseList(decl, c.Text(i))
	}
	return err
}

// verdict gathers what is wrong with the values that one method gets for one
// parameter. A number outside its domain costs only its own row, so it stops the
// run only if no value is good; a size over the limit or a bad word always does.
type verdict struct {
	method *methods.Method
	decl   *methods.Param
	of     *parameter
	first  error
	fatal  bool
	good   bool
}

func (v *verdict) see(c *frame.Column) {
	for i := 0; i < c.Stored() && !v.fatal; i++ {
		err := checkValue(v.decl, c, i)
		if v.fatal = err != nil && !c.IsNull(i) && (c.Kind == frame.String || errors.As(err, new(*param.LimitError))); v.fatal || v.first == nil {
			v.first = err
		}
		if v.good = v.good || err == nil; v.good && c.Kind.Numeric() && v.decl.Limit == 0 {
			return
		}
	}
}

func (v *verdict) report() {
	if v.fatal || v.first != nil && !v.good && v.of.source == fromParams {
		v.of.node.Errorf("%s: %v", v.method.Name, v.first)
	}
}

// verdicts starts one for each parameter of m whose values are known without a
// scan, or for each of the others.
func (l *loader) verdicts(m *methods.Method, scanned bool) (list []*verdict) {
	for i := range m.Params {
		decl := &m.Params[i]
		p := l.byName[decl.Name]
		if p == nil || p.broken || p.source == fromDefault {
			continue
		}
		// where may keep a method from the sizes that are meant for another.
		if scanned == (p.source == fromDerived || l.root.Get("where") != nil && decl.Type == methods.Int && p.values.Len > 1) {
			list = append(list, &verdict{method: m, decl: decl, of: p})
		}
	}
	return list
}

func (l *loader) checkValues() {
	for _, m := range l.methods {
		for _, v := range l.verdicts(m, false) {
			values := v.of.values
			n := min(values.Len, sweep.Block)
			v.see(values.Range(values.Len-n, int(n))) // a range is largest at one of its ends
			if !v.good || v.decl.Limit > 0 || values.Kind == frame.String {
				v.see(values.Range(0, int(min(values.Len-n, scanPoints))))
			}
			v.good = v.good || values.Len > scanPoints
			v.report()
		}
	}
}

// scan counts the points, and finds what only the points themselves can show.
func (l *loader) scan() {
	empty := true
	for _, part := range l.Parts {
		if err := l.scanPart(part); err != nil {
			l.root.Errorf("%v", err)
		}
		empty = empty && part.Points == 0
	}
	doubt := l.undecided()
	if where := l.root.Get("where"); empty && where != nil {
		where.Errorf("%s", strings.TrimSuffix("where selects no point: "+doubt, ": "))
	} else if doubt != "" {
		l.notef("where leaves points out: %s", doubt)
	}
}

// undecided names a point at which where is neither true nor false, if it finds one.
func (l *loader) undecided() string {
	for _, part := range l.Parts {
		if at, _ := part.Undecided(); at != nil { // scanPart has reported any error
			f, _ := part.Fill(at, nil)
			return fmt.Sprintf("at %s it compares NaN, or orders a complex number (use abs, re or im)", f.Describe(0, scope.Uses(f.Names, part.Where)))
		}
	}
	return ""
}

func (l *loader) scanPart(part *plan.Part) (err error) {
	verdicts := l.verdicts(part.Method, true)
	joined := part.Reference != nil && part.Reference.Table != nil
	limit := int64(scanPoints)
	if part.Where == nil {
		part.Points = part.Len()
		if !joined && part.Len() > scanPoints {
			limit = sweep.Block // a large run should not wait for this
		}
	}
	count, unmatched := int64(0), 0
	scanErr := part.Scan(limit, func(at sweep.Spans) bool {
		if count += int64(at.Len()); verdicts == nil && !joined {
			return true
		}
		var f *frame.Frame
		if f, err = part.Fill(at, nil); err != nil {
			return false
		}
		for _, v := range verdicts {
			v.see(f.Column(v.decl.Name))
		}
		if joined {
			table := part.Reference.Table
			keys := f.Select(table.Index.Names)
			for i := 0; i < f.Rows && unmatched < 5; i++ {
				if _, err := table.Find(f, keys, i); err != nil {
					l.ref.file.node.Errorf("%v", err)
					unmatched++
				}
			}
		}
		return unmatched < 5
	})
	if part.Len() <= limit {
		part.Points = count
	}
	for _, v := range verdicts {
		v.good = v.good || part.Len() > limit
		v.report()
	}
	return cmp.Or(err, scanErr)
}
