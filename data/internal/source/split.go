package source

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"example.com/meritbook/data/internal/fault"
)

// Dialect is how a text marks its cells and lines.
//
// Splitting is as lenient as a spreadsheet, which encoding/csv is not, and several
// times as fast. A quote is special only at the start of a cell, after any
// spaces, so 17" wheels needs no escape.
type Dialect struct {
	Separator byte // a space stands for any run of spaces and tabs
	Newline   byte // '\n', which covers "\r\n", or '\r'
}

// findNewline tells from the start of a text which byte ends its lines.
func findNewline(text []byte) byte {
	feeds := bytes.Count(text, []byte("\n"))
	lone := bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n")) - bytes.Count(text, []byte("\r\r\n"))
	if lone > feeds {
		return '\r'
	}
	return '\n'
}

// Split yields each record that is not blank, until yield returns false. The
// text starts at the given line and ends with a whole record.
func (d Dialect) Split(text []byte, line int, yield func(*Record) bool) error {
	var view, copied Record
	quote := -1 // where the next quote is, so that most lines need no search for one
	for at := 0; at < len(text); {
		end := at + indexOrEnd(text[at:], d.Newline)
		if quote < at {
			quote = at + indexOrEnd(text[at:], '"')
		}
		r := &view
		if quote >= end && d.Separator != ' ' {
			view.Line, view.Data = line, text[at:end]
			view.Ends = cellEnds(view.Ends[:0], view.Data, d.Separator)
		} else {
			r = &copied
			r.Reset(line)
			n, err := d.unquote(r, text[at:])
			if err != nil {
				return err
			}
			if at+n > end {
				line += bytes.Count(text[end:at+n], []byte{d.Newline})
				end = at + n
			}
		}
		if !r.Blank() && !yield(r) {
			return nil
		}
		at, line = end+1, line+1
	}
	return nil
}

func indexOrEnd(text []byte, c byte) int {
	if i := bytes.IndexByte(text, c); i >= 0 {
		return i
	}
	return len(text)
}

// cellEnds finds the separators eight bytes at a time: cells are too short for
// a call to IndexByte to pay, and a branch on each byte is mispredicted.
func cellEnds(ends []int, line []byte, separator byte) []int {
	const ones, low = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	pattern := ones * uint64(separator)
	i := 0
	for ; i+8 <= len(line); i += 8 {
		x := binary.LittleEndian.Uint64(line[i:]) ^ pattern
		for found := ^((x&low + low) | x | low); found != 0; found &= found - 1 {
			ends = append(ends, i+bits.TrailingZeros64(found)/8)
		}
	}
	for ; i < len(line); i++ {
		if line[i] == separator {
			ends = append(ends, i)
		}
	}
	if n := len(line); n > 0 && line[n-1] == '\r' {
		return append(ends, n-1)
	}
	return append(ends, len(line))
}

func (d Dialect) separates(c byte) bool { return c == d.Separator || d.Separator == ' ' && c == '\t' }

func (d Dialect) pads(c byte) bool { return c == ' ' || c == '\t' && d.Separator != '\t' }

// unquote copies the record at the start of text into r, and returns its length
// up to the line break that ends it.
func (d Dialect) unquote(r *Record, text []byte) (int, error) {
	for at := 0; ; at++ {
		for at < len(text) && d.pads(text[at]) {
			at++
		}
		var quoted []byte
		opened := at
		if at < len(text) && text[at] == '"' {
			end := closingQuote(text, at)
			if end < 0 {
				return 0, d.strayQuote(r.Line, text, opened)
			}
			quoted, at = text[at+1:end], end+1
			for i := 0; i < len(quoted); i++ {
				r.Data = append(r.Data, quoted[i])
				if quoted[i] == '"' {
					i++
				}
			}
		}
		start := at
		for at < len(text) && text[at] != d.Newline && !d.separates(text[at]) {
			at++
		}
		if at > start {
			// Text after the closing quote of several lines shows that two stray
			// quotes have swallowed the rows between them.
			if quoted != nil && len(bytes.TrimSpace(text[start:at])) > 0 && bytes.IndexByte(quoted, d.Newline) >= 0 {
				return 0, d.strayQuote(r.Line, text, opened)
			}
			r.Data = append(r.Data, text[start:at]...)
		}
		r.End()
		if at == len(text) || text[at] == d.Newline {
			return at, nil
		}
	}
}

func (d Dialect) strayQuote(line int, text []byte, at int) error {
	cell := text[at+1:]
	return fault.At(line+bytes.Count(text[:at], []byte{d.Newline}), "the quote before %s is never closed",
		fault.Quote(bytes.TrimSpace(cell[:indexOrEnd(cell, d.Newline)])))
}

// closingQuote finds the quote that closes the one at open, or -1.
func closingQuote(text []byte, open int) int {
	for at := open + 1; at < len(text); at++ {
		if text[at] == '"' {
			if at+1 == len(text) || text[at+1] != '"' {
				return at
			}
			at++
		}
	}
	return -1
}

// Whole is the length of the whole records at the start of text.
func (d Dialect) Whole(text []byte) int {
	from, to := 0, 0 // the last stretch outside quotes that holds a line break
	for at := 0; at < len(text); {
		quote := at + indexOrEnd(text[at:], '"')
		if quote-at > 1 && bytes.IndexByte(text[at:quote], d.Newline) >= 0 || text[at] == d.Newline {
			from, to = at, quote
		}
		if quote < len(text) && d.opens(text, quote) {
			quote = closingQuote(text, quote)
			if quote < 0 {
				break
			}
		}
		at = quote + 1
	}
	return from + bytes.LastIndexByte(text[from:to], d.Newline) + 1
}

// opens reports whether a quote outside quotes stands at the start of a cell.
func (d Dialect) opens(text []byte, quote int) bool {
	for at := quote - 1; at >= 0; at-- {
		if c := text[at]; c == d.Newline || d.separates(c) {
			return true
		} else if !d.pads(c) {
			return false
		}
	}
	return true
}
