package external

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/runexp/runexp/internal/table"
	"github.com/runexp/runexp/methods"
)

// appendRequest appends the line that asks for one point.
func appendRequest(b []byte, id int64, params []Field, p methods.Point) []byte {
	b = strconv.AppendInt(append(b, `{"id": `...), id, 10)
	b = append(b, `, "params": {`...)
	for i, f := range params {
		if i > 0 {
			b = append(b, ", "...)
		}
		b = append(appendString(b, f.Name), ": "...)
		switch f.Type {
		case methods.Float:
			b = appendFloat(b, p.Float(f.Name))
		case methods.Complex:
			z := p.Complex(f.Name)
			b = appendFloat(append(b, '['), real(z))
			b = append(appendFloat(append(b, ", "...), imag(z)), ']')
		case methods.String:
			b = appendString(b, p.Text(f.Name))
		default:
			b = append(b, formatParam(p, f)...)
		}
	}
	return append(b, "}}\n"...)
}

// appendFloat writes 1 as 1.0, so that Python sees a float.
func appendFloat(b []byte, v float64) []byte {
	start := len(b)
	if b = strconv.AppendFloat(b, v, 'g', -1, 64); !bytes.ContainsAny(b[start:], ".e") {
		b = append(b, ".0"...)
	}
	return b
}

// appendString writes only ASCII, which a worker reads alike in any locale.
func appendString(b []byte, s string) []byte {
	b = append(b, '"')
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b = append(b, '\\', byte(r))
		case r >= ' ' && r <= '~':
			b = append(b, byte(r))
		case r > 0xffff:
			b = fmt.Appendf(b, `\u%04x\u%04x`, 0xd7c0+r>>10, 0xdc00+r&0x3ff)
		default:
			b = fmt.Appendf(b, `\u%04x`, r)
		}
	}
	return append(b, '"')
}

// strayLine is a line of output that is no answer at all.
type strayLine string

func (s strayLine) Error() string {
	return fmt.Sprintf("printed %s, which is not an answer in JSON (print anything else to standard error)", excerpt(string(s)))
}

type reply struct {
	ID         json.RawMessage
	Outputs    map[string]json.RawMessage
	Error      json.RawMessage
	Inaccurate json.RawMessage
	Estimate   json.RawMessage `json:"est_err"`
	Evals      json.RawMessage
	TimeNs     json.RawMessage `json:"time_ns"`
}

// bareWord finds the NaN and Infinity that Python and C print although JSON has
// none. It matches strings too, in order to pass over them.
var bareWord = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`"(?:[^"\\]|\\.)*"|[-+]?(?i:nan|infinity|inf)`)
})

// notFinite stands in for such a word. It is JSON, but no value of any type.
const notFinite = `{"NaN or infinity":0}`

func decodeReply(line []byte) (r reply, err error) {
	var syntax *json.SyntaxError
	if err = json.Unmarshal(line, &r); errors.As(err, &syntax) && line[0] == '{' {
		err = json.Unmarshal(bareWord().ReplaceAllFunc(line, func(word []byte) []byte {
			if word[0] == '"' {
				return word
			}
			return []byte(notFinite)
		}), &r)
	}
	if errors.As(err, &syntax) || r.ID == nil && r.Outputs == nil && r.Error == nil {
		return r, strayLine(line)
	}
	return r, nil // outputs of the wrong shape are simply missing
}

// parseReply reads the answer to request id from a line that is not empty. An
// error is a breach of the protocol; the worker's own is in the result.
func parseReply(line []byte, id int64, outputs []Field) (result, error) {
	r, err := decodeReply(line)
	if err != nil {
		return result{}, err
	}
	if got, ok := table.ParseInt(string(r.ID)); !ok || got != id {
		return result{}, fmt.Errorf(`answered %s where "id": %d was due (answer each request once, in order)`, excerpt(string(line)), id)
	}
	res := newResult(len(outputs))
	for i, raw := range [...]json.RawMessage{r.Estimate, r.Evals, r.TimeNs} {
		if given(raw) {
			if err := res.setFigure(i, shown(raw)); err != nil {
				return result{}, err
			}
		}
	}
	if raised(r.Error) || given(r.Error) && r.Outputs == nil {
		res.values, res.err = nil, errors.New(reason(r.Error, "the worker reported an error"))
		return res, nil
	}
	for i, f := range outputs {
		raw, ok := r.Outputs[f.Name]
		if !ok {
			return result{}, fmt.Errorf(`answered %s, which has no %q in "outputs"`, excerpt(string(line)), f.Name)
		}
		if res.values[i], err = parseOutput(raw, f.Type); err != nil {
			return result{}, badOutput(f.Name, shown(raw), err)
		}
	}
	if raised(r.Inaccurate) {
		res.err = methods.Inaccurate("%s", reason(r.Inaccurate, "the worker missed its tolerance"))
	}
	return res, nil
}

func shown(raw json.RawMessage) string {
	return strings.ReplaceAll(string(raw), notFinite, "NaN or Inf")
}

func given(raw json.RawMessage) bool { return raw != nil && string(raw) != "null" }

// raised allows for workers that always write the key.
func raised(raw json.RawMessage) bool {
	return given(raw) && !slices.Contains([]string{`""`, "false"}, string(raw))
}

// reason is the worker's own text, at a length fit for a table's cell.
func reason(raw json.RawMessage, otherwise string) string {
	var s string
	if json.Unmarshal(raw, &s) != nil && string(raw) != "true" {
		s = string(raw)
	}
	if len(s) > tailBytes {
		s = s[:tailBytes/2] + " ... " + s[len(s)-tailBytes/2:]
	}
	if s == "" {
		return otherwise
	}
	return strings.ToValidUTF8(s, "")
}

func parseOutput(raw json.RawMessage, t methods.Type) (value, error) {
	var v value
	switch first := raw[0]; {
	case t == methods.String && first == '"':
		err := json.Unmarshal(raw, &v.text)
		return v, err
	case t == methods.Bool && (first == 't' || first == 'f'):
		return value{truth: first == 't'}, nil
	case t == methods.String || t == methods.Bool:
	case first == '-' || first >= '0' && first <= '9':
		return parseValue(string(raw), t)
	case string(raw) == notFinite:
		return v, errNotFinite
	case first == '[' && t == methods.Complex:
		re, im, _ := bytes.Cut(raw[1:len(raw)-1], []byte(","))
		if re, im = bytes.TrimSpace(re), bytes.TrimSpace(im); len(re) == 0 || len(im) == 0 || bytes.ContainsRune(im, ',') {
			return v, errors.New("not a pair [re, im]")
		}
		x, err := parseOutput(re, methods.Float)
		if err != nil {
			return v, err
		}
		y, err := parseOutput(im, methods.Float)
		return value{number: complex(real(x.number), real(y.number))}, err
	}
	return v, fmt.Errorf("not of type %s", t)
}
