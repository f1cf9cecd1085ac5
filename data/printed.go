package data

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/source"
	"example.com/meritbook/internal/lazy"
)

const maxPrinted = 1_000_000

// PrintedValue is a number as a paper prints it. Table, Row and Column are its key.
type PrintedValue struct {
	Table, Row, Column string
	Text               string
	Value              float64
	Unit               float64 // one unit of the last printed digit
}

var (
	printedHeader = []string{"table", "row", "column", "printed"}
	printedDigits = lazy.Regexp(`^[^.eE]*(?:\.([0-9]*))?(?:[eE]([-+]?[0-9]{1,3}))?$`)
)

// ReadPrinted reads a table with the columns table, row, column and printed, in
// the file's order. Numbers have a decimal point. A repeated key is an error.
func (e Env) ReadPrinted(name string) ([]PrintedValue, Input, error) {
	score := func(cells []string) int {
		return len(slices.DeleteFunc(printedColumns(cells), func(column int) bool { return column < 0 }))
	}
	var values []PrintedValue
	in, err := e.read(name, printed(), source.Options{Score: score}, func(t *source.Table) (err error) {
		values, err = readPrinted(t)
		return err
	})
	if err != nil {
		return nil, in, err
	}
	return values, in, nil
}

func printedColumns(header []string) []int {
	at := make([]int, len(printedHeader))
	for i, name := range printedHeader {
		at[i] = slices.IndexFunc(header, func(heading string) bool { return strings.EqualFold(heading, name) })
	}
	return at
}

func readPrinted(t *source.Table) ([]PrintedValue, error) {
	at := printedColumns(t.Header)
	if i := slices.Index(at, -1); i >= 0 {
		return nil, fault.At(t.HeaderLine, "there is no column %q: the header must have %s",
			printedHeader[i], fault.List(printedHeader, "and"))
	}
	uses := t.Uses(source.Wanted)
	for _, column := range at {
		uses[column] = source.Needed
	}
	uses[at[len(at)-1]] = source.Printed
	rows, err := t.Rows(uses, maxPrinted, "the table passes the limit of "+fault.Number(maxPrinted)+" printed values")
	if err != nil {
		return nil, err
	}
	if len(rows) == 0 {
		return nil, fault.At(t.HeaderLine, "the table has a header and no rows")
	}
	values := make([]PrintedValue, len(rows))
	lines := make(map[[3]string]int, len(rows))
	for i, row := range rows {
		if err := row.CheckWidth(len(t.Header)); err != nil {
			return nil, err
		}
		if empty := slices.IndexFunc(at, func(column int) bool { return row.Cell(column) == "" }); empty >= 0 {
			return nil, fault.At(row.Line, "column %q is empty", printedHeader[empty])
		}
		v := PrintedValue{Table: row.Cell(at[0]), Row: row.Cell(at[1]), Column: row.Cell(at[2]), Text: row.Cell(at[3])}
		if !v.parse() {
			return nil, fault.At(row.Line, `column "printed" has %s, which is not a number with a decimal point`,
				fault.Quote(v.Text))
		}
		key := [3]string{v.Table, v.Row, v.Column}
		if first, ok := lines[key]; ok {
			return nil, fault.At(row.Line, "table %s, row %s, column %s is repeated: it is on line %d too",
				v.Table, v.Row, v.Column, first)
		}
		values[i], lines[key] = v, row.Line
	}
	return values, nil
}

// parse sets Value and Unit from Text.
func (v *PrintedValue) parse() bool {
	value, err := notation.Numbers{Mark: '.'}.ParseString(v.Text)
	digits := printedDigits().FindStringSubmatch(v.Text)
	if err != nil || digits == nil {
		return false
	}
	exponent, _ := strconv.Atoi(digits[2]) // 0 if there is none
	v.Value, v.Unit = value, math.Pow10(exponent-len(digits[1]))
	return v.Unit > 0 && !math.IsInf(v.Unit, 0)
}
