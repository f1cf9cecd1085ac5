package systemfile

import (
	"encoding/csv"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/source"
	"example.com/meritbook/internal/lazy"
)

var negative = lazy.Regexp(`^-[0-9]+$`)

// Write writes a system as CSV that Read opens to the same system.
func Write(w io.Writer, s *bms.System) error {
	if err := s.Validate(); err != nil {
		return err
	}
	names := make([]string, len(s.Classes))
	for i, class := range s.Classes {
		var err error
		if names[i], err = escape(class); err != nil {
			return err
		}
	}
	header := []string{"class", "premium"}
	if s.Levels != nil {
		header = []string{"class", "level", "premium"}
	}
	for k := range s.Next[0] {
		header = append(header, strconv.Itoa(k))
	}
	header[len(header)-1] += "+"
	rows := [][]string{append(header, "entry")}
	for i, name := range names {
		row := []string{name}
		if s.Levels != nil {
			level, err := escape(s.Levels[i])
			if err != nil {
				return err
			}
			row = append(row, level)
		}
		row = append(row, strconv.FormatFloat(s.Premiums[i], 'g', -1, 64))
		for _, next := range s.Next[i] {
			row = append(row, names[next])
		}
		rows = append(rows, append(row, entryCell(s, i)))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

func entryCell(s *bms.System, class int) string {
	switch {
	case s.Entries != nil && s.Entries[class] > 0:
		return strconv.FormatFloat(s.Entries[class], 'f', -1, 64)
	case class == s.Entry:
		return "yes"
	}
	return ""
}

// escape puts an apostrophe before a name that a spreadsheet would run as a
// formula, or that Read would tidy.
func escape(class string) (string, error) {
	cell := class
	if notation.Clean(class) != class || strings.IndexAny(class, "=+-@'") == 0 && !negative().MatchString(class) {
		cell = "'" + class
	}
	var r source.Record
	r.Append(cell)
	if class == "" || string(r.Cell(0)) != cell || !utf8.ValidString(class) || strings.ContainsAny(class, "\x00\r") {
		return "", fmt.Errorf("class %q cannot be written: "+
			"a name must be text that is not empty and does not end in a space", class)
	}
	return cell, nil
}
