// Package systemfile reads and writes bonus-malus systems as they are printed: a
// row for each class, with its premium and the class after 0, 1, 2… claims.
package systemfile

import (
	"fmt"
	"slices"
	"strings"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/source"
)

// maxNotes is the most lines of notes under a table.
const maxNotes = 50

var tooManyClasses = fmt.Sprintf("the system passes the limit of %d classes", bms.MaxClasses)

type reader struct {
	layout
	table    *source.Table
	rows     []source.Row
	system   bms.System
	warnings []string
}

// Read reads a system. Entry, unless it is empty, names the entry class, whatever the table says.
func Read(t *source.Table, entry, decimal string) (*bms.System, []string, error) {
	r := &reader{table: t}
	var err error
	if r.layout, r.warnings, err = findLayout(t.Header, t.HeaderLine); err != nil {
		return nil, nil, err
	}
	if r.rows, err = t.Rows(r.uses(), bms.MaxClasses+maxNotes, tooManyClasses); err != nil {
		return nil, nil, err
	}
	r.dropNotes()
	if err := r.readClasses(); err != nil {
		return nil, nil, err
	}
	if err := r.readRows(decimal); err != nil {
		return nil, nil, err
	}
	if err := r.findEntry(entry); err != nil {
		return nil, nil, err
	}
	return &r.system, append(r.warnings, t.Notes("The file", r.system.Classes).Warnings...), r.system.Validate()
}

func (r *reader) uses() []source.Use {
	uses := r.table.Uses(source.Wanted)
	for _, column := range append([]int{r.class, r.premium, r.entry}, r.rules...) {
		if column >= 0 {
			uses[column] = source.Needed
		}
	}
	return uses
}

// className undoes the apostrophe with which a spreadsheet keeps a cell as text.
func className(cell string) string {
	if name, marked := strings.CutPrefix(cell, "'"); marked {
		return name
	}
	return notation.Clean(cell)
}

// dropNotes leaves out a repeated header, comments and the lines under the table
// that hold no rules.
func (r *reader) dropNotes() {
	isNote := func(row source.Row) bool {
		return row.Cell(0) != "" && (source.Filled(row.Cells) == 1 && strings.Contains(row.Cell(0), " ") ||
			len(row.Cells) < len(r.table.Header)-1 && strings.Contains(row.Cell(0), ":"))
	}
	r.rows = slices.DeleteFunc(r.rows, func(row source.Row) bool {
		return row.Cell(r.class) == r.table.Header[r.class] && row.Cell(r.premium) == r.table.Header[r.premium] ||
			strings.HasPrefix(row.Cell(0), "# ") && !notation.IsNumber(row.Cell(r.premium))
	})
	n := len(r.rows)
	for n > 0 && isNote(r.rows[n-1]) {
		n--
	}
	if n < len(r.rows) {
		r.warnings = append(r.warnings, fmt.Sprintf("%s taken for a note under the system's table, from line %d: %s.",
			fault.Count(len(r.rows)-n, "line was", "lines were"), r.rows[n].Line, fault.Quote(r.rows[n].Cell(0))))
	}
	r.rows = r.rows[:n]
}

func (r *reader) readClasses() error {
	if len(r.rows) == 0 {
		return fault.At(r.table.HeaderLine, "the table has a header and no classes")
	}
	for i, row := range r.rows {
		name, tooWide := className(row.Cell(r.class)), row.CheckWidth(len(r.table.Header))
		switch first := slices.Index(r.system.Classes, name); {
		case i == bms.MaxClasses:
			return fault.At(row.Line, "%s", tooManyClasses)
		case tooWide != nil:
			return tooWide
		case name == "":
			return fault.At(row.Line, "column %s is empty: the row needs the name of its class", fault.Quote(r.table.Header[r.class]))
		case first >= 0:
			return fault.At(row.Line, "class %s is repeated: it is on line %d too", fault.Quote(name), r.rows[first].Line)
		}
		r.system.Classes = append(r.system.Classes, name)
	}
	return nil
}

func (r *reader) readRows(decimal string) error {
	premiums := make([]string, len(r.rows))
	for i, row := range r.rows {
		premiums[i] = strings.Trim(row.Cell(r.premium), "%€$£ \u00a0\u202f")
	}
	format, doubt, err := notation.DetectNumbers(decimal, notation.Evidence{Measures: [][]string{premiums}, Typed: r.table.Typed, CommaSeparated: r.table.Separator == ','})
	if err != nil {
		return err
	}
	if doubt != "" {
		r.warnings = append(r.warnings, format.Doubt(doubt, "decimal"))
	}
	heading, inPercent := r.table.Header[r.premium], strings.Contains(r.rows[0].Cell(r.premium), "%")
	for i, row := range r.rows {
		class := fault.Quote(r.system.Classes[i])
		premium, err := format.ParseString(premiums[i])
		switch cell := row.Cell(r.premium); {
		case source.Filled(row.Cells) == 1:
			return fault.At(row.Line, "class %s has no premium and no rules", class)
		case err != nil:
			return format.Explain(row.Line, heading, premiums[i])
		case premium <= 0:
			return fault.At(row.Line, "the premium of class %s must be above 0, not %s", class, cell)
		case strings.Contains(cell, "%") != inPercent:
			return fault.At(row.Line, "column %s has %s after %s: write all premiums in per cent, or none", fault.Quote(heading), fault.Quote(cell), fault.Quote(r.rows[0].Cell(r.premium)))
		}
		next := make([]int, len(r.rules))
		for k, column := range r.rules {
			target := className(row.Cell(column))
			if next[k] = slices.Index(r.system.Classes, target); target == "" {
				return fault.At(row.Line, "class %s has no rule in column %s", class, fault.Quote(r.table.Header[column]))
			} else if next[k] < 0 {
				return fault.At(row.Line, "in column %s, class %s leads to %s", fault.Quote(r.table.Header[column]), class, r.unknown(target))
			}
		}
		r.system.Premiums, r.system.Next = append(r.system.Premiums, premium), append(r.system.Next, next)
	}
	return nil
}

// unknown words a name that is no class, with the class that it may stand for.
func (r *reader) unknown(name string) string {
	words := fault.Quote(name) + ", which is not a class"
	x, err := notation.Numbers{}.ParseString(name)
	for _, class := range r.system.Classes {
		if y, errY := (notation.Numbers{}).ParseString(class); strings.EqualFold(class, name) || err == nil && errY == nil && x == y {
			return words + " (names are text, so it is not " + fault.Quote(class) + ")"
		}
	}
	return words + ": the classes are " + fault.QuoteList(r.system.Classes, "and")
}

var (
	yes = []string{"yes", "y", "x", "true", "t", "1", "1.0", "1,0", "*", "✓", "✔", "entry", "start", "ja", "oui", "si", "sí", "sì", "wahr", "vrai"}
	no  = []string{"no", "n", "false", "f", "0", "0.0", "0,0", "nein", "non", "falsch", "faux"}
)

func (r *reader) findEntry(given string) error {
	s := &r.system
	if given != "" {
		if s.Entry = slices.Index(s.Classes, given); s.Entry < 0 {
			s.Entry = slices.Index(s.Classes, notation.Clean(given))
		}
		if s.Entry < 0 {
			return fault.At(0, "the entry class is said to be %s", r.unknown(given)).Settle("say which", "entry", fault.Any)
		}
		return nil
	}
	s.Entry = -1
	for i, row := range r.rows {
		if r.entry < 0 {
			break
		}
		switch mark := strings.ToLower(row.Cell(r.entry)); {
		case notation.IsMissing(mark) || slices.Contains(no, mark):
		case !slices.Contains(yes, mark):
			return fault.At(row.Line, "column %s has %s, where only yes or nothing may stand", fault.Quote(r.table.Header[r.entry]), fault.Quote(row.Cell(r.entry)))
		case s.Entry >= 0:
			return fault.At(row.Line, "class %s is a second entry class, after %s on line %d", fault.Quote(s.Classes[i]), fault.Quote(s.Classes[s.Entry]), r.rows[s.Entry].Line).
				Settle("mark only one, or say which", "entry", fault.Any)
		default:
			s.Entry = i
		}
	}
	if s.Entry < 0 {
		return fault.At(r.table.HeaderLine, "there is no entry class").Settle(`write yes beside one in a column "entry", or say which`, "entry", fault.Any)
	}
	return nil
}
