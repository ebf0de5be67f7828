package external

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/runexp/runexp/methods"
)

// pattern finds the outputs in what a program prints.
type pattern struct{ *regexp.Regexp }

func compilePattern(source string) (*pattern, error) {
	// Alone first, so that an error quotes only the user's text.
	if _, err := regexp.Compile(source); err != nil {
		return nil, err
	}
	re, err := regexp.Compile("(?m)" + source)
	return &pattern{re}, err
}

func (p *pattern) has(group string) bool { return p.SubexpIndex(group) >= 0 }

// groups returns the names of the groups that give an output: its own, or for a
// complex one those of its parts.
func (p *pattern) groups(f Field) []string {
	if f.Type == methods.Complex && !p.has(f.Name) {
		return []string{f.Name + "_re", f.Name + "_im"}
	}
	return []string{f.Name}
}

func (c Config) checkPattern(found *problems) {
	if c.Pattern == "" {
		found.add("pattern", `mode "once" needs a pattern with a named group for each output, such as 'value = (?P<value>\S+)'`)
		return
	}
	p, err := compilePattern(c.Pattern)
	if err != nil {
		found.add("pattern", "%v (the syntax is RE2's, which has no look-around and no back-references)", err)
		return
	}
	used := slices.Concat([]string{""}, figureNames[:])
	for _, f := range c.Outputs {
		groups := p.groups(f)
		used = append(used, groups...)
		if !p.has(groups[0]) || !p.has(groups[len(groups)-1]) {
			if f.Type == methods.Complex {
				found.add("pattern", "the pattern needs a group (?P<%s>...), or both (?P<%[1]s_re>...) and (?P<%[1]s_im>...)", f.Name)
			} else {
				found.add("pattern", "the pattern needs a group (?P<%s>...) for that output", f.Name)
			}
		}
	}
	for _, group := range p.SubexpNames() {
		if !slices.Contains(used, group) {
			found.add("pattern", "the group %q gives none of the outputs (%s); declare it, or leave the group unnamed", group, fieldNames(c.Outputs))
		}
	}
}

// read takes the result from the first match.
func (p *pattern) read(output string, outputs []Field) (result, error) {
	output = strings.ReplaceAll(output, "\r\n", "\n")
	match := p.FindStringSubmatchIndex(output)
	if match == nil {
		if strings.TrimSpace(output) == "" {
			return result{}, errors.New("printed nothing on standard output for the pattern to match")
		}
		return result{}, fmt.Errorf("ended%s, which the pattern does not match", lastWords(output))
	}
	// Alternatives may use a name each.
	group := func(name string) (text string, ok bool) {
		for i, n := range p.SubexpNames() {
			if n == name && match[2*i] >= 0 {
				return strings.ToValidUTF8(strings.Clone(output[match[2*i]:match[2*i+1]]), "\ufffd"), true
			}
		}
		return "", false
	}
	res := newResult(len(outputs))
	for i, f := range outputs {
		names, t := p.groups(f), f.Type
		if len(names) == 2 {
			t = methods.Float
		}
		for part, name := range names {
			text, ok := group(name)
			if !ok {
				return result{}, fmt.Errorf("ended%s, in which the group %q matches nothing", lastWords(output), name)
			}
			v, err := parseValue(text, t)
			if err != nil {
				return result{}, badOutput(name, text, err)
			}
			if part == 1 {
				v.number = complex(real(res.values[i].number), real(v.number))
			}
			res.values[i] = v
		}
	}
	for i, name := range figureNames {
		if text, ok := group(name); ok {
			if err := res.setFigure(i, text); err != nil {
				return result{}, err
			}
		}
	}
	return res, nil
}
