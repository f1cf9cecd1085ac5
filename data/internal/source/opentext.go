package source

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
)

var separatorNames = map[byte]string{
	',': "commas", ';': "semicolons", '\t': "tabs", '|': "vertical bars", ' ': "spaces",
}

func (t *Table) openText(r *bufio.Reader, packing string, opt Options) error {
	text, err := decodeText(r, opt.Encoding)
	if err != nil {
		return err
	}
	head, err := io.ReadAll(io.LimitReader(text, maxLine))
	if err != nil {
		return err
	}
	if bytes.IndexByte(head[:min(len(head), 4096)], 0) >= 0 {
		return errors.New("the file holds NUL bytes, so it is not text, and it is neither an xlsx workbook nor Parquet")
	}
	short := len(head) < maxLine
	dialect := findDialect(head, opt.Score)
	whole := head
	if !short {
		whole = head[:dialect.Whole(head)]
	}
	rows, err := firstRows(whole, dialect, sampleRows)
	header := findHeader(rows, opt.Score)
	switch {
	case err != nil && header.score == 0: // further down, the scan reports it in its turn
		return err
	case len(whole) == 0 && !short:
		return tooLong(1)
	}
	if err := t.setHeader(rows, header.index); err != nil {
		return err
	}
	if t.hasRowNames(bytes.Contains(whole, []byte{dialect.Newline, '"'}), dialect.Separator) {
		t.Header = slices.Insert(t.Header, 0, "")
		t.notes.Say("The first column has no heading, and was taken for R's row names.")
	}

	scanner := &Scanner{Dialect: dialect, Text: text, After: t.HeaderLine,
		ChunkSize: maxLine, Workers: workerCount()}
	scanner.Text.Reader = io.MultiReader(bytes.NewReader(head), text.Reader)
	if short {
		// A terminal would wait for more if it were read again after its end.
		scanner.Text.Reader, scanner.ChunkSize, scanner.Workers = bytes.NewReader(head), len(head)+1, 1
	}
	t.Separator = dialect.Separator
	t.scan = func(_ []Use, newVisitor func() Visitor) error {
		err := scanner.Scan(newVisitor)
		t.mended = scanner.Mended
		return err
	}
	columns := len(t.Header)
	t.format = func() string {
		format := text.Encoding + " text"
		if t.mended > 0 {
			format = "text, taken to be " + fallbackCodePage + ","
		}
		if columns == 1 {
			return format + " in one column" + packing
		}
		return format + " separated by " + separatorNames[dialect.Separator] + packing
	}
	return nil
}

func firstRows(text []byte, dialect Dialect, limit int) ([]Row, error) {
	text, _ = mend(text, dialect.Newline)
	s := sampler{limit: limit}
	err := dialect.Split(text, 1, s.add)
	return s.rows, err
}

// findDialect picks the separator that gives the best header. Spaces come into
// it only if no other gives one, because titles and headings hold them too.
func findDialect(head []byte, score func([]string) int) Dialect {
	newline := findNewline(head)
	chosen, best := byte(','), candidate{}
	unsplit := false // a separator that occurs nowhere has been tried, and any other such would give the same
	for _, separator := range []byte(",;\t| ") {
		if separator == ' ' && best.score > 0 && best.filled > 1 {
			break
		}
		absent := separator != ' ' && bytes.IndexByte(head, separator) < 0
		if absent && unsplit {
			continue
		}
		unsplit = unsplit || absent
		// A fault ends the rows early, and shows again if this separator wins.
		rows, _ := firstRows(head, Dialect{Separator: separator, Newline: newline}, headerRows)
		c := findHeader(rows, score)
		settled := best.score > 0 && best.score >= c.score
		if separator == ' ' && (settled || c.score == 0 || !c.fitsNext(rows)) {
			break
		}
		if c.beats(best) {
			chosen, best = separator, c
		}
	}
	return Dialect{Separator: chosen, Newline: newline}
}
