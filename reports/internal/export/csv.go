// Package export writes a document's tables and figures as files of their own.
package export

import (
	"bytes"
	"encoding/csv"
	"strconv"
	"strings"

	"example.com/meritbook/reports/internal/document"
)

// CSV gives a table at full precision. What does not exist is empty.
func CSV(t *document.Table) []byte {
	if t.File != nil {
		return t.File
	}
	var b bytes.Buffer
	w := csv.NewWriter(&b)
	fields := make([]string, len(t.Headings))
	for j, heading := range t.Headings {
		fields[j] = inert(heading)
	}
	_ = w.Write(fields) // a Buffer cannot fail
	for _, row := range t.Rows {
		for j, cell := range row {
			switch fields[j] = ""; cell.Kind {
			case document.NumberCell:
				fields[j] = document.Exact(cell.Number)
			case document.TextCell:
				fields[j] = inert(cell.Text)
			}
		}
		_ = w.Write(fields)
	}
	w.Flush()
	return b.Bytes()
}

// inert puts an apostrophe before text that a spreadsheet would run as a formula.
func inert(text string) string {
	trimmed := strings.TrimLeft(text, " \t\r\n")
	if trimmed == "" || !strings.ContainsAny(trimmed[:1], "=+-@") {
		return text
	}
	if _, err := strconv.ParseFloat(trimmed, 64); err == nil && strings.Trim(trimmed, "+-.0123456789eE") == "" {
		return text
	}
	return "'" + text
}
