package suggest

import (
	"math"
	"math/bits"

	"example.com/meritbook/data/internal/notation"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// The sample is spread over the whole table, which may be sorted, and has at
// most about this many rows and cells.
const (
	sampleRows  = 100_000
	sampleCells = 2_000_000
)

// sample is some of a table's valid rows, by column.
type sample struct {
	claims, years, weights []float64
	columns                []column
}

// column is a sampled column, with each distinct value numbered.
type column struct {
	name   string
	codes  []int32 // of each row
	values []string
	index  map[string]int32
	text   bool // some row of the whole table holds what is neither a number nor missing
}

type sampler struct {
	*sample
	plan   *schema.Plan
	stride uint64
	batch  [][]string
	text   []bool
}

func takeSample(t *source.Table, plan *schema.Plan, rows int) (*sample, error) {
	s := &sample{columns: make([]column, len(t.Header))}
	for i, name := range t.Header {
		s.columns[i] = column{name: name, index: map[string]int32{}}
	}
	stride := uint64(1 + rows/min(sampleRows, sampleCells/len(t.Header)))
	return s, t.Scan(t.All(), func() source.Visitor {
		return &sampler{sample: s, plan: plan, stride: stride, text: make([]bool, len(t.Header))}
	})
}

func (s *sampler) Visit(r *source.Record) {
	format := s.plan.Spec.Numbers
	if _, ok := s.claimsIn(r.Cell(s.plan.Roles.Claims)); !ok || s.plan.LabelsTotal(r) {
		return
	}
	// Every row counts here: one word among the numbers would fail a read in bands.
	for i, text := range s.text {
		if !text {
			_, err := format.Parse(r.Cell(i))
			s.text[i] = err != nil && !notation.IsMissing(string(r.Cell(i)))
		}
	}
	// Multiples of the golden ratio fall in step with no period that the rows may have.
	if slot, _ := bits.Mul64(uint64(r.Line)*0x9e3779b97f4a7c15, s.stride); slot == 0 {
		s.batch = append(s.batch, r.Strings())
	}
}

func (s *sampler) claimsIn(cell []byte) (float64, bool) {
	if x, err := s.plan.Spec.Numbers.Parse(cell); err == nil {
		return x, x >= 0
	}
	k, _, ok := notation.ClaimCount(string(cell))
	return float64(k), ok
}

func (s *sampler) Commit() error {
	roles := s.plan.Roles
	for _, cells := range s.batch {
		row := source.Row{Cells: cells}
		claims, _ := s.claimsIn([]byte(row.Cell(roles.Claims)))
		years, weight := s.amount(row, roles.Exposure), s.amount(row, roles.Policies)
		if !(years > 0 && weight > 0) {
			continue
		}
		s.claims, s.years, s.weights = append(s.claims, claims), append(s.years, years), append(s.weights, weight)
		for i := range s.columns {
			s.columns[i].add(row.Cell(i))
		}
	}
	for i, text := range s.text {
		s.columns[i].text = s.columns[i].text || text
	}
	s.batch = s.batch[:0]
	return nil
}

// amount is 1 for a column that is not there, and NaN for a cell that is no number.
func (s *sampler) amount(row source.Row, column int) float64 {
	if column < 0 {
		return 1
	}
	x, err := s.plan.Spec.Numbers.ParseString(row.Cell(column))
	if err != nil {
		return math.NaN()
	}
	return x
}

func (c *column) add(value string) {
	code, known := c.index[value]
	if !known {
		code = int32(len(c.values))
		c.index[value], c.values = code, append(c.values, value)
	}
	c.codes = append(c.codes, code)
}

// numbers gives each row's value, NaN if it is missing. A column of text has none.
func (c *column) numbers(format notation.Numbers) []float64 {
	if c.text {
		return nil
	}
	values := make([]float64, len(c.values))
	for i, v := range c.values {
		var err error
		if values[i], err = format.ParseString(v); err != nil {
			values[i] = math.NaN()
		}
	}
	numbers := make([]float64, len(c.codes))
	for i, code := range c.codes {
		numbers[i] = values[code]
	}
	return numbers
}
