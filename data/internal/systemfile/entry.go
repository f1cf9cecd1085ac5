package systemfile

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/source"
)

var (
	yes = []string{
		"yes", "y", "x", "true", "t", "1", "1.0", "1,0", "*", "✓", "✔", "entry", "start",
		"ja", "oui", "si", "sí", "sì", "wahr", "vrai",
	}
	no = []string{"no", "n", "false", "f", "0", "0.0", "0,0", "nein", "non", "falsch", "faux"}
)

func (r *reader) findEntry(given string) error {
	s := &r.system
	if given != "" {
		entry := s.FindClass(given)
		if entry < 0 {
			entry = s.FindClass(notation.Clean(given))
		}
		s.Entry = entry
		if s.Entry < 0 {
			return fault.At(0, "the entry class is said to be %s", r.unknown(given)).
				Settle("say which", "entry", fault.Any)
		}
		return nil
	}
	if r.entry >= 0 && slices.ContainsFunc(r.rows, r.hasShare) {
		return r.readShares()
	}
	s.Entry = -1
	for i, row := range r.rows {
		if r.entry < 0 {
			break
		}
		switch mark := strings.ToLower(row.Cell(r.entry)); {
		case notation.IsMissing(mark) || slices.Contains(no, mark):
		case !slices.Contains(yes, mark):
			return fault.At(row.Line, "column %s has %s, where only yes, a share or nothing may stand",
				fault.Quote(r.table.Header[r.entry]), fault.Quote(row.Cell(r.entry)))
		case s.Entry >= 0:
			return fault.At(row.Line, "class %s is a second entry class, after %s on line %d",
				fault.Quote(s.Classes[i]), fault.Quote(s.Classes[s.Entry]), r.rows[s.Entry].Line).
				Settle("mark only one, give each its percentage, or say which", "entry", fault.Any)
		default:
			s.Entry = i
		}
	}
	if s.Entry < 0 {
		return fault.At(r.table.HeaderLine, "there is no entry class").
			Settle(`write yes beside one in a column "entry", or say which`, "entry", fault.Any)
	}
	return nil
}

// share reads a number with either decimal mark, since no share needs grouped thousands.
func share(cell string) (float64, error) {
	return notation.Numbers{}.ParseString(strings.Replace(bare(cell), ",", ".", 1))
}

func (r *reader) hasShare(row source.Row) bool {
	cell := row.Cell(r.entry)
	_, err := share(cell)
	return err == nil && !slices.Contains(yes, cell) && !slices.Contains(no, cell)
}

// readShares takes percentages, or fractions if none has the sign and they do not pass 1.
func (r *reader) readShares() error {
	shares := make([]float64, len(r.rows))
	whole, line := 1.0, 0
	for i, row := range r.rows {
		cell := row.Cell(r.entry)
		if notation.IsMissing(cell) || slices.Contains(no, strings.ToLower(cell)) {
			continue
		}
		x, err := share(cell)
		if err != nil || x < 0 {
			return fault.At(row.Line, "column %s has %s among shares of newcomers; "+
				"give each entry class its percentage", fault.Quote(r.table.Header[r.entry]), fault.Quote(cell))
		}
		if x > 1 || strings.Contains(cell, "%") {
			whole = 100
		}
		shares[i], line = x, row.Line
	}
	for i := range shares {
		shares[i] /= whole
	}
	if sum := floats.Sum(shares); math.Abs(sum-1) > 1e-6 {
		return fault.At(line, "the entry shares sum to %.7g%%, and must sum to 100%%", 100*sum)
	}
	entered, err := r.system.EnteredAt(shares)
	if err == nil {
		r.system = *entered
	}
	return err
}
