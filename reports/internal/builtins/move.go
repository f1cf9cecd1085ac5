package builtins

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"example.com/meritbook/analysis/inforce"
	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/export"
)

// move is a book in force that is put into another system.
type move struct {
	*inforce.Move
	from review
}

func (m move) mapping() []string {
	names := m.System.Ladder().Names
	return each(m.Mapping, func(level int) string { return names[level] })
}

func init() {
	define[move]("move", members{
		"mapping":     get(move.mapping),
		"premiums":    get(func(m move) []float64 { return m.Premiums }),
		"off_balance": get(func(m move) float64 { return m.OffBalance }),
		"change":      get(func(m move) []float64 { return m.Change }),
		"project":     method(project[move]),
		"share_above": method(func(c *call, m move) (any, error) {
			var x number
			err := c.unpack("x", &x)
			return m.ShareAbove(float64(x)), err
		}),
		"by": method(func(c *call, m move) (any, error) {
			var factor string
			if err := c.unpack("factor", &factor); err != nil {
				return nil, err
			}
			levels, changes, err := m.By(factor)
			return byName(levels, changes), err
		}),
		"steps": method(func(c *call, m move) (any, error) {
			var limit number
			if err := c.unpack("cap", &limit); err != nil {
				return nil, err
			}
			return m.Steps(float64(limit))
		}),
	})
	define[inforce.Step]("step", members{
		"change": get(func(s inforce.Step) []float64 { return s.Change }),
		"capped": get(func(s inforce.Step) float64 { return s.Capped }),
		"passed": get(func(s inforce.Step) float64 { return s.Passed }),
	})
}

func byName(names []string, values []float64) (r record) {
	for i, name := range names {
		r = append(r, field{name, values[i]})
	}
	return r
}

func moveTo(c *call, r review) (any, error) {
	var to result[system]
	var rule starlark.Value = starlark.String(inforce.Nearest)
	if err := c.unpack("system", &to, "rule??", &rule); err != nil {
		return nil, err
	}
	if name, ok := starlark.AsString(rule); ok {
		m, err := r.MoveTo(to.it.System, inforce.Rule(name))
		return refusable(move{m, r}, err)
	}
	pairs, ok := rule.(*starlark.Dict)
	if !ok {
		return nil, fmt.Errorf("got %s, want the name of a rule or a dict of levels", rule.Type())
	}
	names := map[string]string{}
	for old, next := range pairs.Entries() {
		names[string(labelOf(old))] = string(labelOf(next))
	}
	m, err := r.MoveAs(to.it.System, names)
	return refusable(move{m, r}, err)
}

// table shows the mapping. Of many levels it shows the commonest, and its CSV file has them all.
func (m move) table() *document.Table {
	numeric := func(x float64, text string) document.Cell {
		return document.Cell{Kind: document.NumberCell, Number: x, Text: text}
	}
	old := m.from
	all := &document.Table{Headings: []string{"Old level", "New level", "Share", "Old premium", "New premium", "Change"}}
	writeOld, writeNew := document.Writer(old.Premiums), document.Writer(m.Premiums)
	for level, name := range m.mapping() {
		all.Rows = append(all.Rows, []document.Cell{
			{Text: old.Names[level]}, {Text: name}, numeric(old.Shares[level], document.Percent(old.Shares[level], 1)),
			numeric(old.Premiums[level], writeOld(old.Premiums[level])), numeric(m.Premiums[level], writeNew(m.Premiums[level])),
			numeric(m.Change[level], document.Percent(m.Change[level], 1)),
		})
	}
	all.Notes = []string{"The change includes the off-balance."}
	if len(all.Rows) <= mostBands {
		return all
	}
	const commonest = 20
	least := slices.Sorted(slices.Values(old.Shares))[len(old.Shares)-commonest]
	shown := all.Clone()
	shown.Rows = slices.DeleteFunc(slices.Clone(all.Rows), func(row []document.Cell) bool { return row[2].Number < least || row[2].Number == 0 })
	shown.Notes = append(shown.Notes, "These are the commonest levels. The CSV file has them all.")
	shown.File = export.CSV(all)
	return shown
}
