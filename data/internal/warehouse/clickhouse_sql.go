package warehouse

import (
	"fmt"
	"strings"

	"example.com/meritbook/data/internal/notation"
)

var backticked = strings.NewReplacer(`\`, `\\`, "`", "\\`")

func (clickHouse) quote(identifier string) string { return "`" + backticked.Replace(identifier) + "`" }

func (clickHouse) literal(text string) string { return "'" + escaped(text) + "'" }

func (c clickHouse) text(column Column) string {
	text := "ifNull(toString(" + c.quote(column.Name) + "), '')"
	if column.dated {
		return choose(c.day(column)+" = 0", "''", text)
	}
	return text
}

func (c clickHouse) keyText(column Column) string {
	if column.Kind == Text {
		return "replaceRegexpAll(" + c.text(column) + ", " + c.literal(`^\s+|\s+$`) + ", '')"
	}
	if column.uncut { // a decimal
		return "replaceRegexpOne(" + c.text(column) + ", " + c.literal(`\.0+$`) + ", '')"
	}
	return c.text(column)
}

func (c clickHouse) number(column Column) string {
	if column.Kind == Float32 || column.uncut { // as it is shown
		return "toFloat64(ifNull(toString(" + c.quote(column.Name) + "), 'nan'))"
	}
	return "ifNull(toFloat64(" + c.quote(column.Name) + "), nan)"
}

func (c clickHouse) isBlank(column Column) string { return "isNaN(" + c.number(column) + ")" }

func (c clickHouse) banded(column Column, cuts []float64) string {
	x := "ifNull(toFloat64(" + c.quote(column.Name) + "), nan)"
	var b strings.Builder
	fmt.Fprintf(&b, "multiIf(isNaN(%[1]s), %[2]s, %[1]s = -inf, %[3]s, %[1]s = inf, %[4]s",
		x, notANumber, minusInfinity, plusInfinity)
	for band, cut := range cuts {
		fmt.Fprintf(&b, ", %s < %s, %d", x, floating(cut), band)
	}
	fmt.Fprintf(&b, ", %d)", len(cuts))
	return c.digits(b.String())
}

func (c clickHouse) date(column Column) string {
	if column.wide {
		return "toDate32(assumeNotNull(" + c.quote(column.Name) + "))"
	}
	return "toDate(assumeNotNull(" + c.quote(column.Name) + "))"
}

// day takes 1 January 1970 for NULL, since it is what a column holds that may not be NULL.
func (c clickHouse) day(column Column) string {
	sinceEpoch := "toInt32(" + c.date(column) + ")"
	isNone := anyOf("isNull("+c.quote(column.Name)+")", sinceEpoch+" = 0")
	return choose(isNone, "0", fmt.Sprint(sinceEpoch, " + ", int(notation.DayOf(1970, 1, 1))))
}

func (c clickHouse) calendar(part string, column Column, later int) string {
	function := map[string]string{"year": "toYear", "month": "toMonth", "day": "toDayOfMonth"}[part]
	return fmt.Sprintf("%s(%s + %d)", function, c.date(column), later)
}

func (c clickHouse) whole(number string) string { return c.varying("toInt64(" + number + ")") }

// varying is needed because an old server cannot unite a constant with a column.
func (clickHouse) varying(value string) string { return "materialize(" + value + ")" }

func (clickHouse) digits(number string) string { return "toString(" + number + ")" }

func (clickHouse) hex(text string) string { return "lower(hex(" + text + "))" }

func (clickHouse) hash(text string) string { return "cityHash64(" + text + ")" }

func (c clickHouse) likeness(text string) string {
	letters := "replaceRegexpAll(lower(" + text + "), '[[:punct:][:space:][:cntrl:]]', '')"
	return "replaceRegexpOne(" + letters + ", '^0+', '')"
}

// periods gathers each driver's events in arrays, on the server that was asked: a driver may be on several shards.
// Each level has names of its own, since a name here holds throughout its level.
func (c clickHouse) periods(events string, sums int) string {
	const gathered = `SELECT mb_key, minIf(mb_anchor, mb_kind = 0) AS mb_origin,
		groupArrayIf([mb_from, mb_to, mb_to + 1], mb_kind = 0) AS mb_terms,
		arraySort(groupArray((mb_kind, mb_from, mb_to, mb_cells, %s))) AS mb_events
		FROM (%s) GROUP BY mb_key`
	// A running sum of the steps between the bounds, with the claims sorted in among them, gives each claim its
	// bound. To search the bounds for each claim would copy them for each, which a fleet could not afford.
	const marked = `SELECT mb_key, mb_origin, mb_events, mb_terms,
		arraySort(arrayReduce('groupArrayArray', mb_terms)) AS mb_days,
		arraySort(arrayConcat(
			arrayMap((d, p) -> (d, 0, d - p), mb_days,
				arrayResize(arrayConcat([toInt64(0)], mb_days), length(mb_days))),
			arrayMap(e -> (e.2, 1, toInt64(0)), arrayFilter(e -> e.1 = ` + aClaimInTerm + `, mb_events))
		)) AS mb_marks
		FROM (%s)`
	const bounded = `SELECT mb_key, mb_origin, mb_events,
		arrayResize(arrayConcat(
			arrayMap(t -> toInt64(0), mb_terms),
			arrayFilter((s, m) -> m.2 = 1, arrayCumSum(arrayMap(m -> m.3, mb_marks)), mb_marks)
		), length(mb_events)) AS mb_bounds
		FROM (%s)`
	const pieces = `SELECT mb_key, mb_origin, mb_events, arrayMap((e, bound) -> %s, mb_events, mb_bounds) AS mb_pieces,
		cityHash64(arrayStringConcat(mb_pieces, ';')) AS mb_history FROM (%s)`
	const periods = `SELECT mb_key, mb_slot, mb_origin, mb_piece, mb_history, %s FROM (%s)
		ARRAY JOIN mb_events AS mb_event, mb_pieces AS mb_piece, arrayEnumerate(mb_pieces) AS mb_slot`
	var sumList []string
	for i := range sums {
		sumList = append(sumList, fmt.Sprintf("mb_event.%d AS mb_sum%d", 5+i, i))
	}
	query := fmt.Sprintf(gathered, numbered("mb_sum#", sums), events)
	query = fmt.Sprintf(marked, query)
	query = fmt.Sprintf(bounded, query)
	query = fmt.Sprintf(pieces, pieceOf(c, "e.1", "e.2", "e.3", "e.4", "mb_origin", "bound"), query)
	return fmt.Sprintf(periods, strings.Join(sumList, ", "), query)
}
