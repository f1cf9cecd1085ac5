package schema

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/source"
)

// maxAcrossCells bounds a table laid out across, which is held in memory.
const maxAcrossCells = 1_000_000

// A ladder is the columns of a header that count 0, 1, 2… claims.
type ladder struct {
	from, to int
	titled   bool // the cell before it says "claims"
}

func findLadder(cells []string, claims []string) (ladder, bool) {
	count := func(cell string) int {
		if k, _, ok := notation.ClaimCount(cell); ok {
			return k
		}
		return -1
	}
	from := slices.IndexFunc(cells, func(cell string) bool { return count(cell) >= 0 })
	if from < 0 || count(cells[from]) != 0 {
		return ladder{}, false
	}
	l := ladder{from: from, to: from + 1}
	for ; l.to < len(cells); l.to++ {
		k, rung := count(cells[l.to]), l.to-from
		skipsInTail := rung > 2 && k > count(cells[l.to-1]) // the numbers of claims that nobody had
		if k != rung && !skipsInTail {
			break
		}
	}
	l.titled = from > 0 && (Claims.Names(cells[from-1]) || len(claims) == 1 && sameKey(claims[0], cells[from-1]))
	_, open, _ := notation.ClaimCount(cells[l.to-1])
	isLongEnough := l.to-from > 2 || l.to-from == 2 && (l.titled || open)
	return l, isLongEnough && !slices.ContainsFunc(cells[l.to:], notation.IsNumber)
}

// Across reports whether a header has a column for each number of claims.
func (o Options) Across(header []string) bool {
	_, ok := findLadder(header, o.Named[Claims])
	return ok
}

// turn rewrites a count table that has a column for each number of claims as one
// with a row for each.
func (p *planner) turn() error {
	t := p.table
	l, ok := findLadder(t.Header, p.Named[Claims])
	if !ok {
		return nil
	}
	if p.Totals {
		return &fault.Error{Line: t.HeaderLine, Option: "totals",
			Cause: "the table counts policies by their claims, so it holds no totals; " +
				"leave out " + fault.Option("totals", "True")}
	}
	tooLarge := "a count table laid out across may have at most " + fault.Number(maxAcrossCells) + " cells"
	rows, err := t.Rows(t.Uses(source.Needed), maxAcrossCells/len(t.Header), tooLarge)
	if err != nil {
		return err
	}
	rows = p.countingRows(rows, l)
	header, kept := p.turnedHeader(l, len(rows))
	sum := slices.IndexFunc(t.Header[l.to:], IsTotal)
	var counts []string
	for _, row := range rows {
		for column := l.from; column < len(t.Header) && (column < l.to || column == l.to+sum); column++ {
			counts = append(counts, row.Cell(column))
		}
	}
	format, _, err := notation.DetectNumbers(p.Decimal, notation.Evidence{
		Counts:         [][]string{counts},
		Typed:          t.Typed,
		CommaSeparated: t.Separator == ',',
	})
	if err != nil {
		return err
	}

	var turned []source.Row
	above := make([]float64, len(t.Header))
	for _, row := range rows {
		values, err := p.countsIn(row, l, format)
		if err != nil {
			return err
		}
		if stated := row.Cell(l.to + sum); sum >= 0 && stated != "" {
			if err := checkSum(row.Line, "the row's total", stated, values, format); err != nil {
				return err
			}
		}
		isTotal := len(rows) > 1 && slices.ContainsFunc(row.Cells, IsTotal)
		for i, n := range values {
			heading := t.Header[l.from+i]
			if isTotal {
				what, stated := "the total under "+fault.Quote(heading), cmp.Or(row.Cell(l.from+i), "0")
				if err := checkSum(row.Line, what, stated, above[i:i+1], format); err != nil {
					return err
				}
				continue
			}
			above[i] += n
			cells := []string{heading, strconv.FormatFloat(n, 'f', 0, 64)}
			for _, column := range kept {
				cells = append(cells, row.Cell(column))
			}
			turned = append(turned, source.Row{Line: row.Line, Cells: cells})
		}
	}
	t.Replace(header, turned)
	p.Turned = true
	p.Say("The table is laid out across, with a column for each number of claims, " +
		"and each of its counts was read as a row.")
	return nil
}

// countingRows leaves out notes under the table, and rows of shares or fitted
// counts beside the one row that is labelled as the policies.
func (p *planner) countingRows(rows []source.Row, l ladder) []source.Row {
	for len(rows) > 1 {
		last := rows[len(rows)-1]
		if source.Filled(last.Cells) > 1 || !isText(last.Cell(0)) {
			break
		}
		p.Warn("Line %d, %s, was taken for a note under the table.", last.Line, fault.Quote(last.Cell(0)))
		rows = rows[:len(rows)-1]
	}
	if l.from != 1 || len(rows) < 2 {
		return rows
	}
	labelled := slices.DeleteFunc(slices.Clone(rows), func(row source.Row) bool {
		if p.Named[Policies] != nil {
			return notation.Key(row.Cell(0)) != notation.Key(p.Named[Policies][0])
		}
		return !Policies.Names(row.Cell(0))
	})
	if len(labelled) != 1 {
		return rows
	}
	p.Warn("Only the row %s was read, and not the %s.",
		fault.Quote(labelled[0].Cell(0)), fault.Count(len(rows)-1, "other row", "other rows"))
	return labelled
}

// turnedHeader names the claims, the policies and the columns that are kept beside them.
func (p *planner) turnedHeader(l ladder, rows int) (header []string, kept []int) {
	header = []string{"claims", "policies"}
	for column, name := range p.table.Header {
		isLabel := column == l.from-1 && (l.titled || name == "")
		switch {
		case column >= l.from && column < l.to, IsTotal(name), isLabel && rows == 1, Policies.Names(name):
			continue
		case isLabel:
			name = "group"
		}
		header, kept = append(header, name), append(kept, column)
	}
	return header, kept
}

// countsIn reads a row's policies. An empty cell or a dash is none, as tables print it.
func (p *planner) countsIn(row source.Row, l ladder, format notation.Numbers) ([]float64, error) {
	header := p.table.Header
	if err := row.CheckWidth(len(header)); err != nil {
		return nil, err
	}
	values := make([]float64, l.to-l.from)
	for i := range values {
		cell := row.Cell(l.from + i)
		if cell == "" || cell == "-" || cell == "–" || cell == "—" {
			continue
		}
		n, err := format.ParseString(cell)
		if err != nil {
			return nil, format.Explain(row.Line, header[l.from+i], cell)
		}
		if n < 0 || n != math.Trunc(n) {
			return nil, fault.At(row.Line, "column %s has %s, but a number of policies is a whole number from 0 up",
				fault.Quote(header[l.from+i]), fault.Quote(cell))
		}
		values[i] = n
	}
	return values, nil
}

func checkSum(line int, what, stated string, values []float64, format notation.Numbers) error {
	sum := floats.Sum(values)
	if n, err := format.ParseString(stated); n != sum || err != nil && (sum != 0 || !notation.IsMissing(stated)) {
		return fault.At(line, "%s is %s, but the counts add up to %s", what, stated, fault.Number(sum))
	}
	return nil
}
