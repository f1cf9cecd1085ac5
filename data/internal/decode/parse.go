package decode

import (
	"encoding/binary"
	"math"
	"slices"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/source"
)

// maxCached bounds each parser's memory of rating cells.
const maxCached = 1 << 16

// parser turns a batch of records into typed rows. It reads the plan and
// touches nothing shared until Commit.
type parser struct {
	*reader
	batch  []parsed
	odd    []oddRow
	policy []string // of each row in the batch, if there is such a column

	key   []byte
	cache map[string]int32 // index into cells
	cells []cell
}

// parsed is a reduce.Row that is small and free of pointers.
type parsed struct {
	claims, exposure, policies, year float64
	line                             int
	cell                             int32
	open, short                      bool
}

// cell is a rating cell as this parser has met it.
type cell struct {
	id     int      // the reducer's number for it, or -1 until a commit asks
	levels []string // until then
}

// An oddRow is one that did not parse as data. What it is may depend on the
// rows around it, so it waits for the commit.
type oddRow struct {
	source.Row
	before int // how many rows of the batch precede it
	fault  *fault.Error
}

func (p *parser) Visit(r *source.Record) {
	if p.plan.LabelsTotal(r) {
		p.setAside(r, nil)
		return
	}
	p.batch = append(p.batch, parsed{line: r.Line, short: r.Len() < len(p.header)})
	if f := p.parse(r, &p.batch[len(p.batch)-1]); f != nil {
		p.batch = p.batch[:len(p.batch)-1]
		p.setAside(r, f)
	} else if column := p.plan.Roles.Policy; column >= 0 {
		id := r.Cell(column)
		if n := len(p.policy); n > 0 && p.policy[n-1] == string(id) {
			p.policy = append(p.policy, p.policy[n-1])
		} else if notation.IsMissing(string(id)) { // or all such rows would be one driver's
			p.policy = append(p.policy, "")
		} else {
			p.policy = append(p.policy, string(id))
		}
	}
}

func (p *parser) setAside(r *source.Record, f *fault.Error) {
	p.odd = append(p.odd, oddRow{source.Row{Line: r.Line, Cells: r.Strings()}, len(p.batch), f})
}

// errNoClaims sets a row aside that may be a note, or have neither exposure nor claims.
var errNoClaims = new(fault.Error)

func (p *parser) parse(r *source.Record, row *parsed) *fault.Error {
	roles := &p.plan.Roles
	for i := len(p.header); i < r.Len(); i++ {
		if len(r.Cell(i)) > 0 {
			return p.tooManyCells(r, i)
		}
	}
	var f *fault.Error
	if row.claims, f = p.number(r, roles.Claims); f != nil {
		k, open, ok := notation.ClaimCount(string(r.Cell(roles.Claims)))
		if !ok {
			return f
		}
		row.claims, row.open = float64(k), open
	} else if math.IsNaN(row.claims) {
		return errNoClaims
	}
	if roles.Exposure >= 0 {
		if row.exposure, f = p.number(r, roles.Exposure); f != nil {
			return f
		}
	}
	if roles.Policies >= 0 {
		if row.policies, f = p.number(r, roles.Policies); f != nil {
			return f
		}
	}
	if roles.Year >= 0 {
		if row.year, f = p.number(r, roles.Year); f != nil {
			return f
		}
	}
	row.cell, f = p.cell(r)
	return f
}

func (p *parser) tooManyCells(r *source.Record, extra int) *fault.Error {
	f := fault.At(r.Line, "the row has %s beyond the header's %s", fault.Quote(r.Cell(extra)), fault.Count(len(p.header), "column", "columns"))
	if p.separator == ',' {
		f.Cause += " (a number or name with a comma in it needs quotes)"
	}
	return f
}

// number gives NaN for a missing value.
func (p *parser) number(r *source.Record, column int) (float64, *fault.Error) {
	cell := r.Cell(column)
	x, err := p.plan.Spec.Numbers.Parse(cell)
	switch {
	case err == nil:
		return x, nil
	case notation.IsMissing(string(cell)):
		return math.NaN(), nil
	}
	return 0, p.plan.Spec.Numbers.Explain(r.Line, p.header[column], string(cell))
}

// cell finds a row's rating cell with one look-up, whatever the number of factors.
func (p *parser) cell(r *source.Record) (int32, *fault.Error) {
	columns := p.plan.Roles.Factors
	if len(columns) == 0 && len(p.cells) > 0 {
		return 0, nil
	}
	key := p.key[:0]
	for i, column := range columns {
		if p.bands[i] == nil {
			level := r.Cell(column)
			key = append(binary.AppendUvarint(key, uint64(len(level))), level...)
			continue
		}
		x, f := p.number(r, column)
		if f != nil {
			return 0, f
		}
		band := len(p.bands[i]) - 1
		if !math.IsNaN(x) {
			band = p.plan.Spec.Factors[i].Band(x)
		}
		key = binary.AppendUvarint(key, uint64(band))
	}
	p.key = key
	i, known := p.cache[string(key)]
	if !known {
		text := string(key)
		i = int32(len(p.cells))
		p.cache[text], p.cells = i, append(p.cells, cell{-1, p.levels(text)})
	}
	return i, nil
}

// levels decodes the key that cell has just made, of which text is a copy.
func (p *parser) levels(text string) []string {
	levels := make([]string, len(p.bands))
	at := 0
	for i, bands := range p.bands {
		n, size := binary.Uvarint(p.key[at:])
		if at += size; bands != nil {
			levels[i] = bands[n]
		} else {
			levels[i] = text[at : at+int(n)]
			at += int(n)
		}
	}
	return levels
}

func (p *parser) Commit() error {
	from := 0
	for _, odd := range p.odd {
		if err := p.commitRows(from, odd.before); err != nil {
			return err
		}
		if err := p.settle(odd); err != nil {
			return err
		}
		from = odd.before
	}
	err := p.commitRows(from, len(p.batch))
	p.batch, p.policy, p.odd = p.batch[:0], p.policy[:0], slices.Delete(p.odd, 0, len(p.odd))
	if len(p.cells) > maxCached {
		clear(p.cache)
		p.cells = p.cells[:0]
	}
	return err
}

func (p *parser) commitRows(from, to int) (err error) {
	if from == to {
		return nil
	}
	if err := p.rejectNotes(); err != nil {
		return err
	}
	row := reduce.Row{Times: 1}
	for i := from; i < to; i++ {
		b := &p.batch[i]
		c := &p.cells[b.cell]
		if c.id < 0 {
			if c.id, err = p.reducer.Cell(b.line, c.levels); err != nil {
				return err
			}
			c.levels = nil
		}
		row.Line, row.Cell, row.Open = b.line, c.id, b.open
		row.Claims, row.Exposure, row.Policies, row.Year = b.claims, b.exposure, b.policies, b.year
		if len(p.policy) > 0 {
			row.Policy = p.policy[i]
		}
		if err := p.reducer.Add(&row); err != nil {
			return err
		}
		p.totals.add(b.line, b.claims, b.exposure, b.policies)
		if b.short {
			p.short.add(b.line)
		}
	}
	return nil
}
