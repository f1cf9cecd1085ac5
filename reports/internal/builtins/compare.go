package builtins

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"go.starlark.net/starlark"

	"example.com/meritbook/reports/internal/document"
	"example.com/meritbook/reports/internal/ledger"
)

// paper stands for the printed values in the session's ledger.
type paper struct{ name string }

// assumption recomputes a table from printed values.
type assumption struct {
	inputs  []ledger.Key
	compute starlark.Callable
	name    string
}

// cause explains cells that differ.
type cause struct {
	reason string
	cells  list[keyParts]
	gives  starlark.Value
	holds  bool
}

// keyParts is a name, or a tuple of names.
type keyParts []string

func (k *keyParts) Unpack(v starlark.Value) error {
	if _, several := v.(starlark.Iterable); !several {
		v = starlark.Tuple{v}
	}
	parts, err := unpackTo[list[label]](v)
	*k = each(parts, func(l label) string { return string(l) })
	return err
}

func (c *call) printed(parts keyParts) (*ledger.Entry, error) {
	if len(parts) != 3 {
		return nil, fmt.Errorf("a printed value is named by (table, row, column), not %q", []string(parts))
	}
	key := ledger.Key{Table: parts[0], Row: parts[1], Column: parts[2]}
	if e := c.Ledger.Find(key); e != nil {
		return e, nil
	}
	return nil, fmt.Errorf("the paper prints nothing at %s", key)
}

func init() {
	functions["read_printed"] = func(c *call) (any, error) {
		var source string
		if err := c.unpack("source", &source); err != nil {
			return nil, err
		}
		c.opening(source)
		values, input, err := c.Env.ReadPrinted(source)
		if err != nil {
			return nil, err
		}
		c.read(input)
		return paper{source}, c.Ledger.Load(values)
	}
	define[paper]("paper", members{
		"value": method(func(c *call, _ paper) (any, error) {
			var table, row, column label
			if err := c.unpack("table", &table, "row", &row, "column", &column); err != nil {
				return nil, err
			}
			e, err := c.printed(keyParts{string(table), string(row), string(column)})
			if err != nil {
				return nil, err
			}
			value, _ := e.Value()
			return value, nil
		}),
	})
	functions["assuming"] = func(c *call) (any, error) {
		var inputs list[keyParts]
		var a assumption
		err := c.unpack("inputs", &inputs, "function", &a.compute, "name??", &a.name)
		for _, parts := range inputs {
			if len(parts) != 3 {
				return nil, errors.New("each input is (table, row, column)")
			}
			a.inputs = append(a.inputs, ledger.Key{Table: parts[0], Row: parts[1], Column: parts[2]})
		}
		return a, err
	}
	functions["because"] = func(c *call) (any, error) {
		var why cause
		var holds starlark.Value
		if err := c.unpack("reason", &why.reason, "cells??", &why.cells, "gives??", &why.gives, "holds?", &holds); err != nil {
			return nil, err
		}
		if holds == nil && why.gives == nil {
			return nil, errors.New("a reason needs evidence: gives, which reproduces the printed values, or holds, a condition that shows it")
		}
		why.holds = holds == nil || bool(holds.Truth())
		return why, nil
	}
	functions["compare"] = compare
	define[assumption]("assumption")
	define[cause]("cause")
}

// recomputed gives a table's cell as another computation has it.
type recomputed func(row, column int) *ledger.Recomputation

func numberAt(t *document.Table, row, column int) float64 {
	if cell := t.Rows[row][column]; cell.Kind == document.NumberCell {
		return cell.Number
	}
	return math.NaN()
}

func sameShape(v starlark.Value, like *document.Table) (*document.Table, error) {
	t, err := unpackTo[result[*document.Table]](v)
	if err == nil && (len(t.it.Rows) != len(like.Rows) || len(t.it.Headings) != len(like.Headings)) {
		err = errors.New("the recomputed table has another shape than the compared one")
	}
	return t.it, err
}

// recompute evaluates a table, or an assumption at its printed inputs and at
// each end of their rounding. The allowance is the sum of each input's largest effect.
func (c *call) recompute(v starlark.Value, like *document.Table) (recomputed, error) {
	if v == nil {
		return func(int, int) *ledger.Recomputation { return nil }, nil
	}
	var tables []*document.Table
	assumed, err := unpackTo[result[assumption]](v)
	if err == nil {
		_, err = c.aside(func() (err error) {
			tables, err = c.assume(assumed.it, like)
			return err
		})
	} else {
		tables = make([]*document.Table, 1)
		tables[0], err = sameShape(v, like)
	}
	return func(row, column int) *ledger.Recomputation {
		r := &ledger.Recomputation{Value: numberAt(tables[0], row, column), Inputs: assumed.it.inputs, Source: assumed.it.name}
		for i := 1; i < len(tables); i += 2 {
			r.Allowance += max(math.Abs(numberAt(tables[i], row, column)-r.Value), math.Abs(numberAt(tables[i+1], row, column)-r.Value))
		}
		return r
	}, err
}

func (c *call) assume(a assumption, like *document.Table) ([]*document.Table, error) {
	var tables []*document.Table
	for run := range 1 + 2*len(a.inputs) {
		var args []any
		for i, key := range a.inputs {
			e, err := c.printed(keyParts{key.Table, key.Row, key.Column})
			if err != nil {
				return nil, err
			}
			value, unit := e.Value()
			if run > 0 && i == (run-1)/2 {
				value += unit * (float64(run%2) - 0.5)
			}
			args = append(args, value)
		}
		v, err := c.invoke(a.compute, args...)
		if err != nil {
			return nil, err
		}
		t, err := sameShape(v, like)
		if err != nil {
			return nil, err
		}
		tables = append(tables, t)
	}
	return tables, nil
}

func (why cause) covers(key ledger.Key) bool {
	return why.cells == nil || slices.ContainsFunc(why.cells, func(parts keyParts) bool {
		return slices.Equal(parts, keyParts{key.Row}) || slices.Equal(parts, keyParts{key.Row, key.Column}) ||
			slices.Equal(parts, keyParts{key.Table, key.Row, key.Column})
	})
}

// keysOf gives each cell of a table its key.
func keysOf(name label, t *document.Table, rows list[keyParts], columns list[anything]) (func(row, column int) ledger.Key, error) {
	if rows != nil && len(rows) != len(t.Rows) || columns != nil && len(columns) != len(t.Headings)-1 {
		return nil, fmt.Errorf("rows needs a key for each of the %d rows, and columns one for each of the %d columns after the first", len(t.Rows), len(t.Headings)-1)
	}
	if slices.ContainsFunc(rows, func(parts keyParts) bool { return len(parts) != 1 && len(parts) != 2 }) {
		return nil, errors.New("a row's key is a name, or (table, name)")
	}
	return func(row, column int) ledger.Key {
		key := ledger.Key{Table: string(name), Row: t.Rows[row][0].Text, Column: t.Headings[column]}
		if rows != nil {
			if key.Row = rows[row][len(rows[row])-1]; len(rows[row]) == 2 {
				key.Table = rows[row][0]
			}
		}
		if columns != nil {
			key.Column = string(labelOf(columns[column-1].Value))
		}
		return key
	}, nil
}

func compare(c *call) (any, error) {
	var source, follows starlark.Value
	var name label
	var showFollows bool
	var given result[*document.Table]
	var rows list[keyParts]
	var columns list[anything]
	var causes list[result[cause]]
	if err := c.unpack("paper", &source, "key", &name, "table", &given, "rows??", &rows, "columns??", &columns, "follows??", &follows, "differs??", &causes, "show_follows?", &showFollows); err != nil {
		return nil, err
	}
	if source == starlark.None {
		return given.object, nil
	}
	if _, err := unpackTo[result[paper]](source); err != nil {
		return nil, fmt.Errorf("for parameter paper: %w", err)
	}
	if follows != nil && follows.Type() != "assumption" {
		return nil, errors.New("follows takes what assuming gives, so that the printed inputs are named")
	}
	t := given.it.Clone()
	keyAt, err := keysOf(name, t, rows, columns)
	if err != nil {
		return nil, err
	}
	others := make([]recomputed, 1+len(causes))
	for i, v := range append([]starlark.Value{follows}, each(causes, func(r result[cause]) starlark.Value { return r.it.gives })...) {
		if others[i], err = c.recompute(v, t); err != nil {
			return nil, err
		}
	}
	var entries []*ledger.Entry
	for row := range t.Rows {
		for column := 1; column < len(t.Headings); column++ {
			e := c.Ledger.Find(keyAt(row, column))
			if e == nil {
				continue
			}
			var why *ledger.Explanation
			if i := slices.IndexFunc(causes, func(r result[cause]) bool { return r.it.covers(e.Key) }); i >= 0 {
				why = &ledger.Explanation{Reason: causes[i].it.reason, Holds: causes[i].it.holds, Gives: others[1+i](row, column)}
			}
			if err := e.Judge(numberAt(t, row, column), others[0](row, column), why); err != nil {
				return nil, err
			}
			shown := t.Rows[row][column]
			if showFollows && follows != nil {
				shown.Number = others[0](row, column).Value
			}
			t.Rows[row][column] = e.Beside(shown)
			entries = append(entries, e)
		}
	}
	if entries == nil {
		return nil, fmt.Errorf("no cell of the table has the key of a value printed in table %s", name)
	}
	t.Notes = append(t.Notes, ledger.Legend(entries)...)
	return c.exhibit(t), nil
}
