package warehouse

import (
	"fmt"
	"strconv"
	"strings"

	"example.com/meritbook/data/internal/notation"
)

// dialect writes the SQL that differs between servers. Users' text enters a query only through quote and literal.
type dialect interface {
	quote(identifier string) string
	literal(text string) string

	// These read a column. None gives NULL.
	text(c Column) string // "" for NULL
	keyText(c Column) string
	number(c Column) string // NaN for NULL
	isBlank(c Column) string
	banded(c Column, cuts []float64) string
	day(c Column) string // a notation.Day, and 0 for NULL

	// calendar gives the "year", "month" or "day" of the date so many days after that in a column, unless it is NULL.
	calendar(part string, c Column, later int) string

	whole(number string) string  // as 64 bits
	digits(number string) string // as text
	varying(value string) string // as a column, even if it is a constant
	hex(text string) string
	hash(text string) string // a number from 0 up
	likeness(text string) string

	// periods takes a query of events, and gives a row for each of each driver's: see histories.go.
	periods(events string, sums int) string
}

const always, never = "1 = 1", "1 = 0"

func choose(condition, then, otherwise string) string {
	if condition == always {
		return then
	}
	return "CASE WHEN " + condition + " THEN " + then + " ELSE " + otherwise + " END"
}

// allOf joins conditions.
func allOf(conditions ...string) string { return connect(conditions, " AND ", always) }

func anyOf(conditions ...string) string { return connect(conditions, " OR ", never) }

func connect(conditions []string, word, neutral string) string {
	var needed []string
	for _, condition := range conditions {
		if condition != neutral {
			needed = append(needed, "("+condition+")")
		}
	}
	if needed == nil {
		return neutral
	}
	return "(" + strings.Join(needed, word) + ")"
}

func not(condition string) string { return "NOT (" + condition + ")" }

// withCommas makes one text of several.
func withCommas(texts ...string) string {
	return "concat(" + strings.Join(texts, ", ',', ") + ", '')"
}

// numbered writes a pattern for each number below n, with commas between.
func numbered(pattern string, n int) string {
	items := make([]string, n)
	for i := range items {
		items[i] = strings.ReplaceAll(pattern, "#", strconv.Itoa(i))
	}
	return strings.Join(items, ", ")
}

// escaped writes every byte but a letter or digit as a code, which both servers understand.
func escaped(text string) string {
	var b strings.Builder
	for _, c := range []byte(text) {
		if c-'0' < 10 || c|0x20-'a' < 26 {
			b.WriteByte(c)
		} else {
			fmt.Fprintf(&b, `\x%02x`, c)
		}
	}
	return b.String()
}

// keySeparator stands between the parts of a key.
const keySeparator = "\x1f"

// key makes one text of the columns of a key. It is "" if one of them has no value.
func (t *Table) key(places []int) string {
	d := t.driver
	var marks, parts, missing []string
	for _, mark := range notation.MissingMarks {
		marks = append(marks, d.literal(mark))
	}
	for _, place := range places {
		c := t.Columns[place]
		parts = append(parts, d.keyText(c))
		if c.Kind == Text {
			missing = append(missing, "lower("+d.keyText(c)+") IN ("+strings.Join(marks, ", ")+")")
		} else {
			missing = append(missing, d.isBlank(c))
		}
	}
	return choose(anyOf(missing...), "''", "concat("+strings.Join(parts, ", "+d.literal(keySeparator)+", ")+", '')")
}
