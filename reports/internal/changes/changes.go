package changes

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/output"
)

// Changes is what differs between two builds of a report.
type Changes struct {
	name, title string
	// Inputs and Figures are phrases such as "claims.csv changed".
	Inputs, Figures []string
	// Moves has the numbers first, from the largest relative change, and then what has no size.
	Moves []Move
}

// Move is a value that changed, came or went.
type Move struct {
	Where, From, To string
	// Change is To/From − 1, or NaN where that has no meaning.
	Change float64
	size   float64
}

// Between compares a new report with the published one. It gives nil if there is none, or if nothing moved.
func Between(folder *output.Folder, r output.Report) (*Changes, error) {
	now := r.Manifest
	old, err := folder.Manifest(now.Name)
	if old == nil {
		return nil, err
	}
	c := &Changes{
		name:    now.Name,
		title:   now.Title,
		Inputs:  phrases(inputsOf(old), inputsOf(now)),
		Figures: phrases(figuresOf(old), figuresOf(now)),
	}
	var before, after Values
	published, current := folder.Read(ValuesPath(now.Name)), r.Files[ValuesPath(now.Name)]
	if !bytes.Equal(published, current) && json.Unmarshal(published, &before) == nil {
		if err := json.Unmarshal(current, &after); err != nil {
			return nil, err
		}
		c.Moves = moves(before, after)
	}
	if len(c.Inputs)+len(c.Figures)+len(c.Moves) == 0 {
		return nil, nil
	}
	return c, nil
}

func inputsOf(m *output.Manifest) map[string]string {
	all := map[string]string{}
	for _, in := range m.Inputs {
		all[in.Name] += in.SHA256
	}
	for name, value := range m.Parameters {
		all["parameter "+name] = strings.Join(strings.Fields(string(value)), "")
	}
	return all
}

func figuresOf(m *output.Manifest) map[string]string {
	all := map[string]string{}
	for path, sum := range m.Outputs {
		if file, ok := strings.CutPrefix(path, m.Name+"/figures/"); ok && strings.HasSuffix(file, ".svg") {
			id := strings.TrimSuffix(file, ".svg")
			all[id] = sum + m.Outputs[m.Name+"/tables/"+id+".csv"]
		}
	}
	return all
}

func phrases(before, after map[string]string) []string {
	both := maps.Clone(before)
	maps.Copy(both, after)
	var said []string
	for _, name := range slices.Sorted(maps.Keys(both)) {
		switch {
		case before[name] == after[name]:
		case before[name] == "":
			said = append(said, name+" is new")
		case after[name] == "":
			said = append(said, name+" is gone")
		default:
			said = append(said, name+" changed")
		}
	}
	return said
}

func moves(before, after Values) []Move {
	type place struct{ id, at string }
	old := map[place]Value{}
	for _, g := range before.Groups {
		for _, v := range g.Values {
			old[place{g.ID, v.At}] = v
		}
	}
	var all []Move
	for _, g := range after.Groups {
		for _, v := range g.Values {
			was, existed := old[place{g.ID, v.At}]
			delete(old, place{g.ID, v.At})
			if !existed {
				all = append(all, Move{g.Name + ", " + v.At, "(none)", v.Text, math.NaN(), -2})
			} else if m, moved := move(g.Name, was, v); moved {
				all = append(all, m)
			}
		}
	}
	for _, g := range before.Groups {
		for _, v := range g.Values {
			if _, gone := old[place{g.ID, v.At}]; gone {
				all = append(all, Move{g.Name + ", " + v.At, v.Text, "(none)", math.NaN(), -3})
			}
		}
	}
	slices.SortStableFunc(all, func(a, b Move) int { return cmp.Compare(b.size, a.size) })
	return all
}

func move(group string, was, is Value) (m Move, moved bool) {
	m = Move{group + ", " + is.At, was.Text, is.Text, math.NaN(), -1}
	if was.Number == nil || is.Number == nil {
		return m, was.Text != is.Text
	}
	from, to := *was.Number, *is.Number
	m.size = math.Abs((to - from) / from)
	if from != 0 {
		m.Change = (to - from) / math.Abs(from)
	}
	for digits := 5; m.From == m.To && digits <= 17; digits++ { // the report rounds the change away
		m.From, m.To = strconv.FormatFloat(from, 'g', digits, 64), strconv.FormatFloat(to, 'g', digits, 64)
	}
	return m, m.size > 1e-9 // less is rounding
}

func (m Move) percent() string {
	switch {
	case math.IsNaN(m.Change):
		return ""
	case m.Change >= 0.0005:
		return "+" + document.Percent(m.Change, 1)
	}
	return document.Percent(m.Change, 1)
}

// Summary gives the changes for a terminal, with only the largest moves.
func (c *Changes) Summary() string {
	const shown = 10
	lines := []string{fmt.Sprintf("%s: changed since the last build", c.name)}
	for _, part := range []struct {
		name    string
		phrases []string
	}{{"inputs", c.Inputs}, {"figures", c.Figures}} {
		if part.phrases != nil {
			lines = append(lines, "  "+part.name+": "+strings.Join(part.phrases, "; "))
		}
	}
	lines = append(lines, fmt.Sprintf("  values moved: %d", len(c.Moves)))
	for _, m := range c.Moves[:min(shown, len(c.Moves))] {
		line := fmt.Sprintf("    %s: %s → %s (%s)", m.Where, m.From, m.To, m.percent())
		lines = append(lines, strings.TrimSuffix(line, " ()"))
	}
	if len(c.Moves) > shown {
		lines = append(lines, fmt.Sprintf("    and %d more", len(c.Moves)-shown))
	}
	return strings.Join(lines, "\n")
}

// Document gives all the changes as a page.
func (c *Changes) Document() *document.Document {
	d := &document.Document{Name: c.name, Title: "What changed", Description: c.title}
	report := document.Address("../" + c.name + ".html")
	d.Blocks = append(d.Blocks, &document.Paragraph{Text: []*document.Inline{
		{Text: "The last build that changed "},
		{Style: document.Link, Target: report, Children: document.Words("the report")},
		{Text: ", against the build before it."},
	}})
	section := func(title string, empty bool, body document.Block) {
		if empty {
			body = &document.Paragraph{Text: document.Words("None changed.")}
		}
		heading := &document.Heading{Level: 2, ID: strings.ToLower(title), Text: document.Words(title)}
		d.Blocks = append(d.Blocks, heading, body)
	}
	list := func(phrases []string) *document.List {
		l := &document.List{}
		for _, phrase := range phrases {
			l.Items = append(l.Items, []document.Block{&document.Paragraph{Text: document.Words(phrase)}})
		}
		return l
	}
	t := &document.Table{Headings: []string{"Where", "From", "To", "Change"}}
	t.ID, t.Caption = "changes", document.Words("Table cells and values in the text, from the largest relative change.")
	for _, m := range c.Moves {
		change := document.Missing()
		if !math.IsNaN(m.Change) {
			change = document.Number(m.Change, m.percent())
		}
		t.Rows = append(t.Rows, []document.Cell{{Text: m.Where}, {Text: m.From}, {Text: m.To}, change})
	}
	section("Inputs", c.Inputs == nil, list(c.Inputs))
	section("Figures", c.Figures == nil, list(c.Figures))
	section("Values", c.Moves == nil, t)
	return d
}
