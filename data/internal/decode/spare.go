package decode

import (
	"math"

	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/source"
)

// MaxCoded is the most distinct texts that a spare column keeps.
const MaxCoded = 4096

// SpareColumn is a column that may yet become a factor, kept for every row that is
// used so that the file need not be read again. It holds texts while they are few,
// then numbers if it has nothing else, and otherwise nothing.
type SpareColumn struct {
	Column int // in the first file

	Texts   []string
	Codes   []uint16  // index into Texts
	Numbers []float64 // once there are too many texts; NaN is a missing value

	HasText bool // some value is neither a number nor missing
	Broken  bool // it lacks values: a file does not have it, or its formulas were never calculated
	// Crowded is the row at which it passed MaxCoded, or 0.
	Crowded int

	index map[string]uint16
}

// KeepSpare has the reader keep these columns of the first file.
func (r *Reader) KeepSpare(columns []int) {
	for _, column := range columns {
		r.Spare = append(r.Spare, SpareColumn{Column: column, index: map[string]uint16{}})
	}
}

func (f *file) wantSpare(uses []source.Use) {
	for i := range f.Spare {
		column := f.plan.ColumnLike(f.first, f.Spare[i].Column)
		f.spares = append(f.spares, column)
		if column < 0 {
			f.Spare[i].Broken = true
		} else {
			uses[column] = max(uses[column], source.Wanted)
		}
	}
}

func (p *parser) copySpare(r *source.Record) {
	for _, column := range p.spares {
		if column >= 0 {
			p.spare.Data = append(p.spare.Data, r.Cell(column)...)
		}
		p.spare.End()
	}
}

// keepSpare empties the cells of a batch into the columns.
func (f *file) keepSpare(cells *source.Record) {
	for i := range f.Spare {
		for at := i; at < cells.Len(); at += len(f.Spare) {
			f.Spare[i].add(cells.Cell(at), f.plan.Numbers)
		}
	}
	cells.Reset(0)
}

// number reads a cell of a column of numbers. It gives NaN for anything else.
func (c *SpareColumn) number(cell []byte, format notation.Numbers) float64 {
	x, err := format.Parse(cell)
	if err != nil {
		c.HasText = c.HasText || !notation.IsMissing(string(cell))
		c.Broken = c.Broken || string(cell) == notation.Uncalculated
		return math.NaN()
	}
	return x
}

func (c *SpareColumn) add(cell []byte, format notation.Numbers) {
	switch code, known := c.index[string(cell)]; {
	case known:
		c.Codes = append(grown(c.Codes, 1), code)
	case c.Crowded == 0 && len(c.Texts) < MaxCoded:
		c.number(cell, format)
		c.index[string(cell)] = uint16(len(c.Texts))
		c.Codes = append(c.Codes, uint16(len(c.Texts)))
		c.Texts = append(c.Texts, string(cell))
	case c.Crowded == 0:
		c.Crowded = len(c.Codes)
		c.Numbers = c.Values(format)
		c.Texts, c.Codes, c.index = nil, nil, nil
		c.add(cell, format)
	case !c.HasText:
		c.Numbers = append(grown(c.Numbers, 1), c.number(cell, format))
		if c.HasText {
			c.Numbers = nil
		}
	}
}

// Values gives each row's number, or nil for a column that has text.
func (c *SpareColumn) Values(format notation.Numbers) []float64 {
	if c.HasText || c.Codes == nil {
		return c.Numbers
	}
	byCode := make([]float64, len(c.Texts))
	for code, text := range c.Texts {
		byCode[code] = c.number([]byte(text), format)
	}
	values := make([]float64, len(c.Codes))
	for row, code := range c.Codes {
		values[row] = byCode[code]
	}
	return values
}
