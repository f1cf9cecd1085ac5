// Package decode feeds the rows of a table to a reducer. It parses them on all
// cores, and deals in the file's order with those that are no data: totals,
// notes, a repeated header and invalid rows.
package decode

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// maxNotes is the most lines of notes under a table.
const maxNotes = 50

// reader is the state of one read. Parsers change it only as they commit.
type reader struct {
	plan      *schema.Plan
	header    []string
	separator byte
	bands     [][]string // each factor's labels and then "", or nil if it has no bands

	reducer                  *reduce.Reducer
	totals                   totals
	notes                    []oddRow // since the last row of data
	short, headers, comments lines
}

// lines counts rows of one kind.
type lines struct{ count, first int }

func (l *lines) add(line int) {
	if l.count++; l.count == 1 {
		l.first = line
	}
}

// Read reduces a table to a portfolio.
func Read(t *source.Table, plan *schema.Plan) (*reduce.Result, error) {
	reducer, err := reduce.New(plan.Spec)
	if err != nil {
		return nil, err
	}
	r := &reader{plan: plan, header: t.Header, separator: t.Separator, reducer: reducer, totals: totals{spec: &plan.Spec}}
	for _, f := range plan.Spec.Factors {
		bands := f.Bands()
		if bands != nil {
			bands = append(bands, "")
		}
		r.bands = append(r.bands, bands)
	}
	roles := plan.Roles
	wanted := slices.Concat([]int{roles.Claims, roles.Exposure, roles.Policies, roles.Policy, roles.Year}, roles.Factors, plan.Labels)
	if err := t.Scan(wanted, func() source.Visitor { return &parser{reader: r, cache: map[string]int32{}} }); err != nil {
		return nil, err
	}
	if err := r.totals.finish(); err != nil {
		return nil, err
	}
	result, err := reducer.Finish()
	if err != nil {
		return nil, err
	}
	var names []string
	for _, f := range result.Portfolio.Factors {
		names = append(append(names, f.Name), f.Levels...)
	}
	names = slices.DeleteFunc(names, func(name string) bool {
		return slices.ContainsFunc(r.bands, func(bands []string) bool { return slices.Contains(bands, name) })
	})
	result.Reading = slices.Concat(t.Reading(), plan.Reading, result.Reading, r.reading())
	result.Warnings = slices.Concat(t.Warnings(names), plan.Warnings, result.Warnings, r.warnings(t.Typed))
	return result, nil
}

func (r *reader) reading() (sentences []string) {
	if r.totals.agreed > 0 {
		sentences = append(sentences, fault.Count(r.totals.agreed, "row of totals agrees", "rows of totals agree")+" with the rest of the table.")
	}
	if r.headers.count > 0 {
		sentences = append(sentences, "The header is repeated on "+fault.Count(r.headers.count, "later line", "later lines")+".")
	}
	if r.comments.count > 0 {
		sentences = append(sentences, fault.Count(r.comments.count, "line that starts with # was", "lines that start with # were")+" passed over.")
	}
	return sentences
}

func (r *reader) warnings(typed bool) []string {
	warnings := r.totals.warnings
	// A workbook does not store the empty cells at the end of a row.
	if r.short.count > 0 && !typed {
		warnings = append(warnings, fmt.Sprintf("%s fewer cells than the header, first on line %d; the cells at the end were taken to be empty.",
			fault.Count(r.short.count, "row has", "rows have"), r.short.first))
	}
	if len(r.notes) > 0 {
		warnings = append(warnings, fmt.Sprintf("%s taken for a note under the table, from line %d: %s.",
			fault.Count(len(r.notes), "line was", "lines were"), r.notes[0].Line, fault.Quote(firstCell(r.notes[0].Cells))))
	}
	return warnings
}

func firstCell(cells []string) string {
	if i := slices.IndexFunc(cells, func(cell string) bool { return cell != "" }); i >= 0 {
		return cells[i]
	}
	return ""
}

// settle decides what a row that is no plain data is.
func (r *reader) settle(row oddRow) error {
	roles, first := r.plan.Roles, firstCell(row.Cells)
	stated := r.numbers(row)
	// Only in these columns can "All" be no level.
	labelsSum := func(cell string) bool { return schema.IsTotal(cell) || strings.EqualFold(cell, "all") || cell == "Σ" }
	noNumbers := !slices.ContainsFunc(stated[:], func(x float64) bool { return !math.IsNaN(x) })
	switch {
	case r.repeatsHeader(row):
		r.headers.add(row.Line)
		return nil
	case row.fault == nil || labelsSum(row.Cell(roles.Claims)) || roles.Exposure >= 0 && labelsSum(row.Cell(roles.Exposure)):
		return r.checkTotal(row, stated)
	case noNumbers && strings.HasPrefix(first, "#") && (len(first) == 1 || first[1] == ' ' || len(row.Cells) < len(r.header)):
		r.comments.add(row.Line)
		return nil
	case (noNumbers || math.IsNaN(stated[claimsSum]) && strings.Contains(first, ": ")) && r.mayBeNote(row, first) && len(r.notes) < maxNotes:
		r.notes = append(r.notes, row)
		return nil
	}
	if err := r.rejectNotes(); err != nil {
		return err
	}
	return r.reject(row, stated)
}

// checkTotal makes sure that a total which cannot be read is not passed over.
func (r *reader) checkTotal(row oddRow, stated sums) error {
	for i, column := range []int{r.plan.Roles.Claims, r.plan.Roles.Exposure, r.plan.Roles.Policies} {
		if column >= 0 && math.IsNaN(stated[i]) && strings.ContainsAny(row.Cell(column), "0123456789") && r.totals.checks(i) {
			return r.reducer.Reject(r.plan.Spec.Numbers.Explain(row.Line, r.header[column], row.Cell(column)), 1, 0)
		}
	}
	if row.CheckWidth(len(r.header)) != nil {
		return r.reducer.Reject(fault.At(row.Line, "the row of totals has more cells than the header"), 1, 0)
	}
	return r.totals.check(row.Line, stated)
}

func (r *reader) numbers(row oddRow) sums {
	roles := r.plan.Roles
	return sums{r.value(row, roles.Claims), r.value(row, roles.Exposure), r.value(row, roles.Policies)}
}

// value is the number in a column, or NaN.
func (r *reader) value(row oddRow, column int) float64 {
	if column >= 0 {
		if x, err := r.plan.Spec.Numbers.ParseString(row.Cell(column)); err == nil {
			return x
		}
	}
	return math.NaN()
}

func (r *reader) repeatsHeader(row oddRow) bool {
	for i, name := range r.header {
		if !strings.EqualFold(strings.Trim(notation.Clean(row.Cell(i)), `"`), name) {
			return false
		}
	}
	return true
}

// mayBeNote reports whether a row is a line of prose, which separators may have cut up.
func (r *reader) mayBeNote(row oddRow, first string) bool {
	if notation.IsMissing(first) || !strings.ContainsFunc(first, unicode.IsLetter) {
		return false
	}
	if len(r.header) > 1 && source.Filled(row.Cells) == 1 && first == row.Cell(0) {
		return true
	}
	return strings.Contains(first, ":") || strings.Count(first, " ") > 1 && len(row.Cells) != len(r.header)
}

// rejectNotes is called when data follows what looked like notes under the table.
func (r *reader) rejectNotes() error {
	for _, note := range r.notes {
		if err := r.reject(note, r.numbers(note)); err != nil {
			return err
		}
	}
	r.notes = nil
	return nil
}

func (r *reader) reject(row oddRow, stated sums) error {
	r.totals.add(row.Line, stated[claimsSum], stated[exposureSum], stated[policiesSum])
	roles := r.plan.Roles
	if row.fault != errNoClaims {
		lost := stated[claimsSum]
		if roles.Policies >= 0 {
			lost *= stated[policiesSum]
		}
		return r.reducer.Reject(row.fault, 1, lost)
	}
	// The reducer drops the row if it has no exposure either, so it needs no cell.
	if roles.Exposure >= 0 && !(stated[policiesSum] > 0) && (stated[exposureSum] == 0 ||
		notation.IsMissing(row.Cell(roles.Exposure)) && (len(row.Cells) >= len(r.header) || r.separator == 0)) {
		return r.reducer.Add(&reduce.Row{Line: row.Line, Claims: math.NaN(), Exposure: stated[exposureSum], Times: 1})
	}
	f := r.plan.Spec.Numbers.Explain(row.Line, r.header[roles.Claims], row.Cell(roles.Claims))
	if source.Filled(row.Cells) == 1 && row.Cell(roles.Claims) == "" {
		f.Cause += ": the row holds only " + fault.Quote(firstCell(row.Cells))
	}
	return r.reducer.Reject(f, 1, 0)
}
