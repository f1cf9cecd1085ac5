package warehouse

import (
	"cmp"
	"fmt"
	"hash"
	"slices"
	"strings"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/prepare"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// A period is one event of a history, for all the drivers who have that history.
type period struct {
	key    string // the least of their keys, in hexadecimal; "" for rows that have none
	slot   int    // its place in the history, from 1
	times  int
	origin int // that of one of them
	piece  string
	sums   []int
}

// histories is the distinct histories of a book.
type histories struct {
	terms *terms
	sums  int
	list  [][]period
}

// fetchDrivers takes a query of the events that have keys.
func (h *histories) fetchDrivers(events string) error {
	d := h.terms.driver
	const query = `SELECT mb_slot, count(*), min(mb_origin), %s, %s, mb_piece FROM (%s) AS periods
		GROUP BY mb_history, mb_slot, mb_piece`
	sums := numbered("sum(mb_sum#)", h.sums)
	periods, err := h.fetch(fmt.Sprintf(query, sums, d.hex("min(mb_key)"), d.periods(events, h.sums)))
	if err != nil {
		return err
	}
	slices.SortFunc(periods, func(a, b period) int { return cmp.Or(strings.Compare(a.key, b.key), a.slot-b.slot) })
	for len(periods) > 0 {
		n := 0
		for ; n < len(periods) && periods[n].key == periods[0].key; n++ {
			// The server tells histories apart by a hash. Were two to share one, their periods would not agree.
			if periods[n].slot != n+1 || periods[n].times != periods[0].times {
				return errBroken
			}
		}
		h.list = append(h.list, periods[:n])
		periods = periods[n:]
	}
	return nil
}

// fetchRows takes a query of terms, each of which is a driver of its own.
func (h *histories) fetchRows(events string) error {
	d := h.terms.driver
	const query = "SELECT 1, count(*), min(mb_anchor), %s, '', %s AS mb_piece FROM (%s) AS events GROUP BY mb_piece"
	piece := pieceOf(d, "mb_kind", "mb_from", "mb_to", "mb_cells", "mb_anchor", "0")
	periods, err := h.fetch(fmt.Sprintf(query, numbered("sum(mb_sum#)", h.sums), piece, events))
	for i := range periods {
		h.list = append(h.list, periods[i:i+1])
	}
	return err
}

func (h *histories) fetch(sql string) (periods []period, err error) {
	levels := newLevels(h.terms.plan, h.terms.fields)
	err = h.terms.driver.query(sql, func(cells []string) error {
		p := period{sums: make([]int, h.sums)}
		targets := []*int{&p.slot, &p.times, &p.origin}
		for i := range p.sums {
			targets = append(targets, &p.sums[i])
		}
		if len(cells) != len(targets)+2 || scan(cells, targets...) != nil {
			return errBroken
		}
		if p.times > maxAlike {
			return errTooAlike
		}
		p.key, p.piece = cells[len(targets)], cells[len(targets)+1]
		periods = append(periods, p)
		e, err := h.read(p)
		if err != nil || e.kind != aTerm {
			return err
		}
		return levels.add(e.values)
	})
	return periods, err
}

// happening is a period's piece, read.
type happening struct {
	kind     string
	from, to int      // days, or a claim's year; 0 for none
	values   []string // of a term's fields
}

func (h *histories) read(p period) (e happening, err error) {
	const head = 4 // the kind, the two times, and a term's season or a claim's cost
	parts := strings.Split(p.piece, ",")
	if len(parts) < head || scan(parts[1:], &e.from, &e.to) != nil {
		return e, errBroken
	}
	e.kind = parts[0]
	if e.kind != aClaimOfYear {
		e.from += p.origin
	}
	if parts[2] != "" {
		e.to += p.origin
	}
	if e.kind == aTerm {
		e.values, err = valuesOf(h.terms.fields, parts[head:])
	}
	return e, err
}

// sort makes the order, and so the hash and the first fault, the same on every server.
func (h *histories) sort() {
	slices.SortFunc(h.list, func(a, b []period) int {
		byPiece := slices.CompareFunc(a, b, func(a, b period) int { return strings.Compare(a.piece, b.piece) })
		return cmp.Or(byPiece, strings.Compare(a[0].key, b[0].key))
	})
}

// digest leaves out the keys and origins, which change nothing in a study.
func (h *histories) digest(hash hash.Hash) {
	for _, history := range h.list {
		for _, p := range history {
			_, _ = fmt.Fprintln(hash, p.slot, p.times, p.piece, p.sums) // a hash takes everything
		}
	}
}

// merge lists the drivers and their claims, as prepare takes them.
func (h *histories) merge(m *prepare.Merged) error {
	for _, history := range h.list {
		driver := int32(decode.NoKey)
		if first := history[0]; first.key != "" {
			key, err := keyFrom(first.key)
			if err != nil {
				return err
			}
			driver = int32(len(m.Drivers))
			m.Drivers = append(m.Drivers, prepare.MergedDriver{Times: first.times, Key: key})
		}
		for _, p := range history {
			if p.isTerm() {
				m.DriverOf = append(m.DriverOf, driver)
				continue
			}
			claim, err := h.claim(p)
			if err != nil {
				return err
			}
			claim.Driver = driver
			m.Claims = append(m.Claims, claim)
		}
	}
	return nil
}

func (p period) isTerm() bool { return strings.HasPrefix(p.piece, aTerm) }

func (h *histories) claim(p period) (prepare.MergedClaim, error) {
	if p.sums[2] > maxAlike {
		return prepare.MergedClaim{}, errTooAlike
	}
	c := prepare.MergedClaim{Amount: fromParts(p.sums[0], p.sums[1]), Rows: int32(p.sums[2])}
	e, err := h.read(p)
	switch e.kind {
	case aClaimOfYear:
		c.Year = int16(e.from)
	case aLateClaim:
		c.Day = h.terms.plan.Until + 1
	default:
		c.Day = notation.Day(max(1, e.from))
	}
	return c, err
}

// rows yields the terms as a file would have them, with each amount at its mean.
func (h *histories) rows(yield func(source.Row) bool) {
	for _, history := range h.list {
		for _, p := range history {
			if p.isTerm() && !yield(h.row(p)) {
				return
			}
		}
	}
}

func (h *histories) row(p period) source.Row {
	t := h.terms
	e, _ := h.read(p) // it was read once already, as it came
	for i, f := range t.money {
		if e.values[f] == summed {
			e.values[f] = spell(fromParts(p.sums[2*i], p.sums[2*i+1]) / float64(p.times))
		}
	}
	row := t.row(t.fields, e.values, p.times)
	fill := func(role schema.Role, value string) {
		for _, place := range t.plan.Columns[role] {
			row.Cells[place] = cmp.Or(row.Cells[place], value)
		}
	}
	if p.key != "" {
		fill(schema.Policy, "1") // prepare is told who the drivers are
	}
	if e.from > 0 {
		fill(schema.Start, notation.Day(e.from).String())
	}
	if e.to > 0 {
		fill(schema.End, notation.Day(e.to).String())
	}
	return row
}
