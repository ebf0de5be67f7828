package spec

import (
	"cmp"
	"slices"

	"github.com/runexp/runexp/internal/convergence"
	"github.com/runexp/runexp/internal/scope"
	"github.com/runexp/runexp/internal/study"
	"github.com/runexp/runexp/internal/suggest"
	"github.com/runexp/runexp/internal/tomldoc"
)

// readAnalysis reads what is asked of the finished table.
func (l *loader) readAnalysis() {
	l.Checks, l.Plots = []study.Check{}, []study.Plot{}
	if node := l.root.Get("convergence"); node != nil {
		if spelt := node.Only("[convergence]", "over", "finer"); node.Get("over") != nil {
			if p, finer := l.refinement(node.Get("over"), node.Get("finer")); p != nil {
				l.Convergence = &study.Convergence{Over: p.name, Refine: finer, Outputs: l.studiedOutputs()}
			}
		} else if spelt {
			node.Errorf(`[convergence] needs over, the parameter that is refined, as in over = "nodes"`)
		}
	}
	for _, node := range l.root.Get("check").Items() {
		l.readCheck(node)
	}
	for _, node := range l.root.Get("plot").Items() {
		l.readPlot(node)
	}
}

// studiedOutputs lists the outputs whose convergence is studied.
func (l *loader) studiedOutputs() []string {
	if l.Reference != nil {
		return l.Reference.Outputs
	}
	var names []string
	for _, m := range l.methods {
		_, primary := numericOutputs(m)
		names = append(names, primary...)
	}
	slices.Sort(names)
	return slices.Compact(names)
}

func (l *loader) readCheck(node *tomldoc.Node) {
	spelt := node.Only("[[check]]", "name", "where", "assert", "on")
	check := study.Check{OnConvergence: node.Get("on").Choice("rows", "convergence") == "convergence"}
	columns := l.Columns
	if check.OnConvergence {
		if l.Convergence == nil {
			if l.root.Get("convergence") == nil {
				node.Get("on").Errorf("this check needs a [convergence] table")
			}
			return
		}
		columns = convergence.Columns(&l.Study)
	}
	if node.Get("assert") == nil && spelt {
		node.Errorf(`[[check]] needs assert, as in assert = "rel_err < 1e-12"`)
	}
	if where := l.condition(node.Get("where"), columns); where != nil {
		check.Where = where.String()
	}
	if assert := l.condition(node.Get("assert"), columns); assert != nil {
		check.Assert = assert.String()
	}
	check.Name = cmp.Or(node.Get("name").Text(), check.Assert)
	l.Checks = append(l.Checks, check)
}

func (l *loader) readPlot(node *tomldoc.Node) {
	node.Only("[[plot]]", "kind", "title", "x", "y", "z", "by", "where", "x_scale", "y_scale", "z_scale", "x_label", "y_label", "z_label")
	plot := study.Plot{Kind: node.Get("kind").Choice("line", "scatter", "heatmap", "contour"), Title: node.Get("title").Text()}
	axis := func(key string) (formula, scale, label string) {
		e := l.formula(node.Get(key))
		if kind := l.typeOf(node.Get(key), e, l.Columns); kind != 0 && !kind.Numeric() {
			node.Get(key).Errorf("%s must be a number, not %s", key, kind)
		} else if e != nil {
			formula = e.String()
			if l.root.Get("reference") == nil && (slices.Contains(e.Names(), "abs_err") || slices.Contains(e.Names(), "rel_err")) {
				node.Get(key).Errorf("%s: there is no error to plot without a [reference]", key)
			}
		}
		return formula, node.Get(key+"_scale").Choice("linear", "log"), node.Get(key + "_label").Text()
	}
	plot.X, plot.XScale, plot.XLabel = axis("x")
	plot.Y, plot.YScale, plot.YLabel = axis("y")
	plot.Z, plot.ZScale, plot.ZLabel = axis("z")
	if node.Get("x") == nil || node.Get("y") == nil {
		node.Errorf("[[plot]] needs x and y")
	} else if (plot.Kind == "heatmap" || plot.Kind == "contour") && node.Get("z") == nil {
		node.Errorf("a %s needs z", plot.Kind)
	} else if plot.Kind == "line" && node.Get("z") != nil {
		node.Get("z").Errorf(`a line has no z; use by for several curves, or kind = "scatter" for coloured points`)
	} else if stray := cmp.Or(node.Get("z_scale"), node.Get("z_label")); stray != nil && node.Get("z") == nil {
		stray.Errorf("%s needs z", stray.Key)
	}
	if where := l.condition(node.Get("where"), l.Columns); where != nil {
		plot.Where = where.String()
	}
	for _, name := range node.Get("by").Texts() {
		if column, _ := scope.Resolve(l.Names(""), name); column == "" && !l.blind {
			node.Get("by").Errorf("by names %q, which is not a column%s", name, suggest.Hint(name, l.Names("")))
		}
		plot.By = append(plot.By, name)
	}
	l.Plots = append(l.Plots, plot)
}
