package warehouse

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Name is the parts of a table's name, such as its schema and its own.
type Name []string

var namePart = regexp.MustCompile(`^(?:"((?:[^"]|"")+)"|([^.]+))(\.|$)`)

// ParseName splits a name at its dots. A part that holds a dot stands in double quotes.
func ParseName(text string) (Name, error) {
	var name Name
	for len(name) < 2 && !strings.ContainsFunc(text, unicode.IsControl) {
		m := namePart.FindStringSubmatch(text)
		if m == nil {
			break
		}
		name, text = append(name, strings.ReplaceAll(m[1], `""`, `"`)+m[2]), text[len(m[0]):]
		if m[3] == "" {
			return name, nil
		}
	}
	return nil, errors.New("a table is named as table or schema.table, with double quotes around a part that holds a dot")
}

// Table is a table or view.
type Table struct {
	Columns []Column
	driver  driver
	// stored has every row that is stored, and from only those that are current.
	stored, from string
}

// Table looks up a table's columns.
func (c *Conn) Table(name Name) (*Table, error) {
	parts := make([]string, len(name))
	for i, part := range name {
		parts[i] = c.driver.quote(part)
	}
	t := &Table{driver: c.driver, stored: strings.Join(parts, ".")}
	var err error
	if t.Columns, err = c.driver.columns(t.stored); err != nil {
		return nil, err
	}
	if len(t.Columns) == 0 {
		return nil, errors.New("the table has no columns")
	}
	t.from, err = c.driver.current(name, t.stored)
	return t, err
}

// Exceeds reports whether the table stores more rows than that, without counting them all.
func (t *Table) Exceeds(rows int) (more bool, err error) {
	sql := fmt.Sprintf("SELECT count(*) FROM (SELECT 1 FROM %s LIMIT %d) AS head", t.stored, rows+1)
	err = t.driver.query(sql, func(cells []string) error {
		more = cells[0] == strconv.Itoa(rows+1)
		return nil
	})
	return more, err
}

// Repeats reports whether two rows have the same values in some columns.
func (t *Table) Repeats(columns []Column) (repeats bool, err error) {
	var expressions []string
	for _, column := range columns {
		expressions = append(expressions, t.driver.plain(column))
	}
	sql := fmt.Sprintf("SELECT count(*) FROM %s GROUP BY %s HAVING count(*) > 1 LIMIT 1", t.from, strings.Join(expressions, ", "))
	err = t.driver.query(sql, func([]string) error {
		repeats = true
		return nil
	})
	return repeats, err
}

// Group has the server count the rows with each combination of the keys. A value
// has one spelling on every server, and NULL and NaN are "". The order is the
// server's, and a combination comes twice if its values differ only in spelling.
func (t *Table) Group(keys []Key, yield func(values []string, rows int) error) error {
	expressions := make([]string, len(keys))
	for i, key := range keys {
		if key.Cuts == nil {
			expressions[i] = t.driver.plain(key.Column)
		} else {
			expressions[i] = t.driver.banded(key.Column, thresholds(key))
		}
	}
	list := strings.Join(expressions, ", ")
	return t.driver.query("SELECT count(*), "+list+" FROM "+t.from+" GROUP BY "+list, func(cells []string) error {
		rows, err := strconv.Atoi(cells[0])
		if err != nil || rows < 1 || len(cells) != len(keys)+1 {
			return errBroken
		}
		values := make([]string, len(keys))
		for i, key := range keys {
			if values[i], err = t.value(key, cells[i+1]); err != nil {
				return errBroken
			}
		}
		return yield(values, rows)
	})
}

func (t *Table) value(key Key, cell string) (string, error) {
	switch {
	case cell == "":
		return "", nil
	case key.Cuts != nil:
		return inBand(key.Cuts, cell)
	case key.Kind == Text:
		text, err := t.driver.decode(cell)
		return strings.TrimSpace(text), err
	case key.Kind == Exact && strings.Contains(cell, "."):
		return strings.TrimSuffix(strings.TrimRight(cell, "0"), "."), nil
	case strings.HasSuffix(strings.ToLower(cell), "nan"):
		return "", nil
	case key.Kind == Exact:
		return cell, nil
	}
	// A float comes with the fewest digits that identify it, as it would stand in a file.
	x, err := strconv.ParseFloat(cell, 64)
	return spell(x), err
}

func spell(x float64) string { return strconv.FormatFloat(x+0, 'f', -1, 64) } // adding 0 turns −0 into 0

// A banded expression is NULL, the number of cuts at or below the value, or one of these.
const (
	notANumber    = "-1"
	minusInfinity = "-2"
	plusInfinity  = "-3"
)

// inBand turns the result of a banded expression into a value that would give it.
func inBand(cuts []float64, cell string) (string, error) {
	switch cell {
	case notANumber:
		return "", nil
	case minusInfinity:
		return spell(math.Inf(-1)), nil
	case plusInfinity:
		return spell(math.Inf(1)), nil
	case "0":
		return spell(min(cuts[0]-1, math.Nextafter(cuts[0], math.Inf(-1)))), nil
	}
	band, err := strconv.Atoi(cell)
	if err != nil || band < 1 || band > len(cuts) {
		return "", errBroken
	}
	return spell(cuts[band-1]), nil
}

// thresholds gives the cuts as the server must compare with them. A 32-bit 0.7 is
// a little less than 0.7, yet it belongs to the band that starts there.
func thresholds(key Key) []float64 {
	if key.Kind != Float32 {
		return key.Cuts
	}
	cuts := make([]float64, len(key.Cuts))
	for i, cut := range key.Cuts {
		if cuts[i] = cut; math.Abs(cut) >= math.MaxFloat32 {
			continue
		}
		nearest := float32(cut)
		if shown, _ := strconv.ParseFloat(strconv.FormatFloat(float64(nearest), 'g', -1, 32), 64); shown < cut {
			nearest = math.Nextafter32(nearest, math.MaxFloat32)
		}
		cuts[i] = float64(nearest)
	}
	return cuts
}

// literal has an exponent, so that no server takes it for an integer.
func literal(x float64) string { return strconv.FormatFloat(x, 'e', -1, 64) }
