package source

import (
	"bytes"
	"unicode/utf8"

	"example.com/meritbook/data/internal/notation"
)

// Record is a view of one row. It is valid only during the call that receives it.
type Record struct {
	Line int
	// Cell i ends at Data[Ends[i]], and the next starts one byte later.
	Data []byte
	Ends []int
	// Repeats is how many more rows are the same, where a server has grouped them.
	Repeats int
}

// Visitor receives a table's rows in batches. Several visitors work at once, each
// on its own batch, but their commits run one at a time and in the file's
// order. Whatever a commit does is therefore the same on any number of cores.
type Visitor interface {
	Visit(*Record)
	Commit() error
}

// Len is the number of cells.
func (r *Record) Len() int { return len(r.Ends) }

// Cell is cell i without the space around it. A cell past the end is empty.
func (r *Record) Cell(i int) []byte {
	if i >= len(r.Ends) {
		return nil
	}
	start := 0
	if i > 0 {
		start = r.Ends[i-1] + 1
	}
	cell := r.Data[start:r.Ends[i]]
	if n := len(cell); n > 0 && solid[cell[0]] && solid[cell[n-1]] {
		return cell
	}
	return trim(cell)
}

// solid marks the bytes that trim never removes.
var solid = func() (solid [256]bool) {
	for c := '!'; c < utf8.RuneSelf; c++ {
		solid[c] = c != '"'
	}
	return solid
}()

func trim(cell []byte) []byte {
	cell = bytes.TrimFunc(cell, notation.IsSpace)
	// Exports write ="007" so that a spreadsheet keeps the zeros.
	if n := len(cell); n >= 3 && cell[0] == '=' && cell[1] == '"' && cell[n-1] == '"' {
		return cell[2 : n-1]
	}
	return cell
}

// Strings copies the cells.
func (r *Record) Strings() []string {
	cells := make([]string, r.Len())
	for i := range cells {
		cells[i] = string(r.Cell(i))
	}
	return cells
}

// Blank reports whether the row is empty, or only a rule such as ---+--- or ```.
func (r *Record) Blank() bool {
	if len(r.Data) > 0 && (r.Data[0]-'0' <= 9 || r.Data[0]|0x20-'a' < 26) {
		return false
	}
	for i := range r.Ends {
		if cell := r.Cell(i); len(cell) > 0 && (len(cell) < 3 || len(bytes.Trim(cell, "-=+:`")) > 0) {
			return false
		}
	}
	return true
}

// Reset empties a record that owns its Data, to be filled by Append or End.
func (r *Record) Reset(line int) { r.Line, r.Data, r.Ends = line, r.Data[:0], r.Ends[:0] }

// End closes the cell whose text has been appended to Data.
func (r *Record) End() {
	r.Ends = append(r.Ends, len(r.Data))
	r.Data = append(r.Data, 0)
}

// Append adds cells.
func (r *Record) Append(cells ...string) {
	for _, cell := range cells {
		r.Data = append(r.Data, cell...)
		r.End()
	}
}
