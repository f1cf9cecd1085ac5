package notebook

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/goccy/go-yaml"
	"go.starlark.net/starlark"
	"go.starlark.net/starlarkstruct"

	"example.com/meritbook/internal/lazy"
	"example.com/meritbook/reports/internal/builtins"
	"example.com/meritbook/reports/internal/document"
)

type frontMatter struct {
	Title       string        `yaml:"title"`
	Author      string        `yaml:"author"`
	Date        string        `yaml:"date"`
	Description string        `yaml:"description"`
	Summary     string        `yaml:"summary"`
	Cover       string        `yaml:"cover"`
	Order       float64       `yaml:"order"` // not an int, into which YAML would read 1.5 as 1
	Logo        string        `yaml:"logo"`
	Accent      string        `yaml:"accent"`
	Templates   string        `yaml:"templates"`
	Params      yaml.MapSlice `yaml:"params"`

	end    int
	params []param
}

type param struct {
	name  string
	value starlark.Value
}

var (
	frontEnd   = lazy.Regexp(`(?m)^---[ \t]*$`)
	colour     = lazy.Regexp(`^#([0-9a-fA-F]{3}){1,2}$`)
	identifier = lazy.Regexp(`^[A-Za-z_]\w*$`)
)

// mostFrontMatter bounds it, since YAML's aliases can make little text into much.
const mostFrontMatter = 64 << 10

// readFrontMatter fills in a struct, and returns the offset of the body. fields lists the struct's for an error.
func (n *Notebook) readFrontMatter(s *source, into any, fields string) (int, error) {
	marks := frontEnd().FindAllIndex(s.content, 2)
	switch {
	case len(marks) == 0 || marks[0][0] != 0:
		return 0, nil
	case len(marks) == 1:
		return 0, n.errorAt(s.base, "the front matter is never closed by a line of ---")
	case marks[1][0] > mostFrontMatter:
		return 0, n.errorAt(s.base, "the front matter has more than 64 kB")
	}
	if err := unmarshal(s.content[marks[0][1]:marks[1][0]], into); err != nil {
		var located yaml.Error
		if errors.As(err, &located) && located.GetToken() != nil {
			p := located.GetToken().Position
			return 0, &Error{File: s.file, Line: p.Line, Column: p.Column, Cause: "front matter: " + yamlCause(located.GetMessage(), fields), Text: s.line(p.Line)}
		}
		return 0, n.errorAt(s.base, "front matter: %v", err)
	}
	return marks[1][1], nil
}

// parseFrontMatter returns the offset of the body.
func (n *Notebook) parseFrontMatter() (int, error) {
	f := &n.front
	end, err := n.readFrontMatter(n.source, f, "the fields are title, author, date, description, summary, cover, order, logo, accent, templates and params")
	if err != nil {
		return 0, err
	}
	f.end = end
	if accent := n.keyOffset("accent"); accent > 0 && !colour().MatchString(f.Accent) {
		return 0, n.errorAt(accent, `accent must be a colour in quotes, such as "#0b5394"`)
	}
	if f.Order != math.Trunc(f.Order) || math.Abs(f.Order) > 1e9 {
		return 0, n.errorAt(n.keyOffset("order"), "order must be a whole number")
	}
	budget := mostFrontMatter
	for _, item := range f.Params {
		name := fmt.Sprint(item.Key)
		value, err := fromYAML(item.Value, &budget)
		if err == nil && !identifier().MatchString(name) {
			err = errors.New("a name has letters, digits and _ only")
		}
		if err != nil {
			return 0, n.errorAt(n.keyOffset(name), "parameter %s: %v", name, err)
		}
		f.params = append(f.params, param{name, value})
	}
	return f.end, nil
}

func unmarshal(text []byte, into any) (err error) {
	defer func() {
		if recover() != nil { // the library panics on some malformed tags and anchors
			err = errors.New("this is not valid YAML")
		}
	}()
	return yaml.UnmarshalWithOptions(text, into, yaml.Strict(), yaml.UseOrderedMap())
}

func yamlCause(message, fields string) string {
	if strings.HasPrefix(message, "unknown field") {
		return message + "; " + fields
	}
	if strings.HasPrefix(message, "cannot unmarshal") || strings.Contains(message, "mapping value is not allowed") {
		return "this value is not of the kind that the field takes; put text that holds a colon or brackets in quotes"
	}
	return message
}

// keyOffset finds a key of the front matter, or gives 0.
func (n *Notebook) keyOffset(key string) int {
	for _, indent := range []string{"", `[ \t]+`} {
		if at := regexp.MustCompile(`(?m)^` + indent + regexp.QuoteMeta(strings.ToValidUTF8(key, "")) + `\s*:`).FindIndex(n.content[:n.front.end]); at != nil {
			if indent == "" || !slices.Contains([]string{"accent", "order"}, key) {
				return at[0]
			}
		}
	}
	return 0
}

func fromYAML(v any, budget *int) (starlark.Value, error) {
	if *budget--; *budget < 0 {
		return nil, errors.New("there are too many values")
	}
	switch v := v.(type) {
	case nil:
		return starlark.None, nil
	case bool:
		return starlark.Bool(v), nil
	case string:
		// YAML takes 1e-3 for text, where its readers mean a number.
		if x, err := strconv.ParseFloat(v, 64); err == nil && exponent().MatchString(v) {
			return starlark.Float(x), nil
		}
		return starlark.String(v), nil
	case int:
		return starlark.MakeInt(v), nil
	case int64:
		return starlark.MakeInt64(v), nil
	case uint64:
		return starlark.MakeUint64(v), nil
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, errors.New("a number must be finite")
		}
		return starlark.Float(v), nil
	case []any:
		items := make([]starlark.Value, len(v))
		for i, item := range v {
			var err error
			if items[i], err = fromYAML(item, budget); err != nil {
				return nil, err
			}
		}
		return starlark.NewList(items), nil
	case yaml.MapSlice:
		d := starlark.NewDict(len(v))
		for _, item := range v {
			value, err := fromYAML(item.Value, budget)
			if err != nil {
				return nil, err
			}
			_ = d.SetKey(starlark.String(fmt.Sprint(item.Key)), value) // a new dict takes any string
		}
		return d, nil
	}
	return nil, errors.New("the value must be text, a number, true or false, a list or a mapping")
}

var exponent = lazy.Regexp(`^-?\d+[eE][-+]?\d+$`)

// Params names the declared parameters.
func (n *Notebook) Params() []string {
	names := make([]string, len(n.front.params))
	for i, p := range n.front.params {
		names[i] = p.name
	}
	return names
}

// Set replaces a declared parameter's value. The text is taken as it is where
// the default is text, and otherwise as YAML of the default's kind.
func (n *Notebook) Set(name, text string) error {
	p := &n.front.params[slices.Index(n.Params(), name)]
	if p.value.Type() == "string" {
		p.value = starlark.String(text)
		return nil
	}
	var parsed any
	var value starlark.Value
	budget := mostFrontMatter
	err := unmarshal(bytes.TrimSpace([]byte(text)), &parsed)
	if err == nil {
		value, err = fromYAML(parsed, &budget)
	}
	if err != nil || p.value != starlark.None && kindOf(value) != kindOf(p.value) {
		return n.errorAt(n.keyOffset(name), "parameter %s takes %s, not %q", name, kindOf(p.value), text)
	}
	p.value = value
	return nil
}

func kindOf(v starlark.Value) string {
	kinds := map[string]string{"int": "a number", "float": "a number", "bool": "true or false", "list": "a list such as [1, 2]", "dict": "a mapping such as {a: 1}"}
	if kind, ok := kinds[v.Type()]; ok {
		return kind
	}
	return "a YAML value"
}

func (n *Notebook) paramValues() (starlark.Value, []document.Setting, error) {
	fields := starlark.StringDict{}
	var settings []document.Setting
	for _, p := range n.front.params {
		encoded, err := builtins.JSON(p.value)
		if err != nil {
			return nil, nil, n.errorAt(n.keyOffset(p.name), "parameter %s: %v", p.name, err)
		}
		fields[p.name], settings = p.value, append(settings, document.Setting{Name: p.name, JSON: encoded})
	}
	params := starlarkstruct.FromStringDict(starlark.String("params"), fields)
	params.Freeze()
	return params, settings, nil
}
