// Package source is the first stage of a read. It opens separated text, xlsx
// workbooks and Parquet files, gzipped or not, as a header and rows of cells.
package source

import (
	"fmt"
	"slices"

	"example.com/meritbook/data/internal/fault"
)

// The sample ends at whichever of these limits it meets first.
const (
	sampleRows  = 5000
	sampleCells = 200_000
)

// MaxColumns is the most columns in a table, as in a spreadsheet.
const MaxColumns = 16384

// Row is a row held in memory.
type Row struct {
	Line  int
	Cells []string
}

// Cell is cell i, or "" past the end.
func (r Row) Cell(i int) string {
	if i < len(r.Cells) {
		return r.Cells[i]
	}
	return ""
}

// CheckWidth is a fault if the row has anything beyond a header of that width.
func (r Row) CheckWidth(width int) error {
	if Filled(r.Cells[min(width, len(r.Cells)):]) > 0 {
		return fault.At(r.Line, "the row has %d cells where the header has %d", len(r.Cells), width)
	}
	return nil
}

// Table is an open table. Its rows can be read once, by Scan or Rows.
type Table struct {
	Header     []string
	HeaderLine int   // 0 if the format keeps the header apart from the rows
	Sample     []Row // the first rows, less blank ones
	Typed      bool  // the format stores numbers as such
	Separator  byte  // of a text; 0 for other formats

	format  func() string // completes "The file is …"
	above   []Row         // the rows above the header
	mended  int           // the first line that was read in a guessed code page
	scan    func(wanted []int, newVisitor func() Visitor) error
	closers []func() error
}

// Scan hands the rows under the header to visitors. Cells outside the wanted
// columns may come empty.
func (t *Table) Scan(wanted []int, newVisitor func() Visitor) error {
	return t.scan(wanted, newVisitor)
}

// Close releases what the table holds. Nothing was written, so no error matters.
func (t *Table) Close() {
	for _, release := range slices.Backward(t.closers) {
		_ = release()
	}
}

// Column is the sample of one column.
func (t *Table) Column(i int) []string {
	column := make([]string, len(t.Sample))
	for n, row := range t.Sample {
		column[n] = row.Cell(i)
	}
	return column
}

// All lists the indices of all columns.
func (t *Table) All() []int {
	all := make([]int, len(t.Header))
	for i := range all {
		all[i] = i
	}
	return all
}

// Rows reads the whole table into memory. Past the limit it fails with tooMany as the cause.
func (t *Table) Rows(limit int, tooMany string) ([]Row, error) {
	var rows []Row
	err := t.Scan(t.All(), func() Visitor { return &collector{all: &rows, limit: limit, tooMany: tooMany} })
	return rows, err
}

type collector struct {
	batch   []Row
	all     *[]Row
	limit   int
	tooMany string
}

func (c *collector) Visit(r *Record) {
	if len(c.batch) <= c.limit {
		c.batch = append(c.batch, Row{r.Line, r.Strings()})
	}
}

func (c *collector) Commit() error {
	*c.all, c.batch = append(*c.all, c.batch...), nil
	if len(*c.all) > c.limit {
		return fault.At((*c.all)[c.limit].Line, "%s", c.tooMany)
	}
	return nil
}

// Replace gives the table another header and other rows, which are all in its sample.
func (t *Table) Replace(header []string, rows []Row) {
	t.Header, t.Sample = header, rows
	t.scan = inOrder(func(_ []int, yield func(*Record) bool) error {
		var r Record
		for _, row := range rows {
			r.Reset(row.Line)
			r.Append(row.Cells...)
			if !yield(&r) {
				break
			}
		}
		return nil
	})
}

// A walk yields a table's rows one after another.
type walk func(wanted []int, yield func(*Record) bool) error

// inOrder makes a scan of a walk, with one visitor.
func inOrder(rows walk) func([]int, func() Visitor) error {
	const batch = 4096
	return func(wanted []int, newVisitor func() Visitor) error {
		visitor, n := newVisitor(), 0
		var refused error
		err := rows(wanted, func(r *Record) bool {
			visitor.Visit(r)
			if n++; n%batch == 0 {
				refused = visitor.Commit()
			}
			return refused == nil
		})
		if refused == nil {
			refused = visitor.Commit()
		}
		if refused != nil {
			return refused
		}
		return err
	}
}

// sampler gathers rows up to a limit.
type sampler struct {
	rows         []Row
	cells, limit int
}

func (s *sampler) add(r *Record) bool {
	s.rows = append(s.rows, Row{r.Line, r.Strings()})
	s.cells += r.Len()
	return len(s.rows) < s.limit && s.cells < sampleCells
}

// Reading says how the file was read, once its rows have been.
func (t *Table) Reading() []string {
	sentences := []string{"The file is " + t.format() + "."}
	if len(t.above) > 0 {
		sentences = append(sentences, fault.Count(len(t.above), "line above the header was", "lines above the header were")+" passed over.")
	}
	return sentences
}

// Warnings says, once the rows have been read, if what stands above the header
// looks like data, and if any of the names taken from the rows rests on a guess
// at the file's code page.
func (t *Table) Warnings(names []string) (warnings []string) {
	wide := slices.DeleteFunc(slices.Clone(t.above), func(r Row) bool { return !hasNumber(r) || Filled(r.Cells) < 2 })
	if len(wide) > 1 {
		warnings = append(warnings, fmt.Sprintf("%d lines above the header on line %d hold numbers, and were not read.", len(wide), t.HeaderLine))
	}
	i := slices.IndexFunc(names, func(name string) bool { return len(name) != len([]rune(name)) })
	if t.mended == 0 || i < 0 {
		return warnings
	}
	return append(warnings, "The file is not UTF-8, so its code page was guessed; if a name such as "+fault.Quote(names[i])+
		" looks wrong, give the right one with "+fault.Option("encoding", fault.Any)+".")
}
