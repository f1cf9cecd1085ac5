package prepare

import (
	"math"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

// chunked is a long list that grows without copying, and takes no memory for stretches of zero values.
type chunked[T comparable] struct{ chunks []*[chunkSize]T }

const chunkSize = 1 << 12

func (c *chunked[T]) set(i int, value T) {
	var zero T
	for i/chunkSize >= len(c.chunks) {
		if value == zero {
			return
		}
		c.chunks = append(c.chunks, nil)
	}
	chunk := &c.chunks[i/chunkSize]
	if *chunk == nil {
		if value == zero {
			return
		}
		*chunk = new([chunkSize]T)
	}
	(*chunk)[i%chunkSize] = value
}

func (c *chunked[T]) get(i int) (value T) {
	if i/chunkSize < len(c.chunks) && c.chunks[i/chunkSize] != nil {
		return c.chunks[i/chunkSize][i%chunkSize]
	}
	return value
}

// maxHeld is the most rows, and lines, of a table whose rows are held.
const maxHeld = math.MaxInt32

// store holds records, in 32 bytes each and 8 for each of exposure, amount and premium where a column gives it.
type store struct {
	n                         int
	core                      chunked[core]
	exposure, amount, premium chunked[float64]
	weight                    chunked[float64] // less 1
	repeats, spare            chunked[int32]
	claim                     chunked[int32] // plus 1
}

type core struct {
	driver, cell, claims, line int32
	start, end                 notation.Date
	year                       int16
	class                      uint16
	fate                       decode.Fate
	open                       bool
	exposed                    bool // its exposure is not 1
}

func (s *store) add(r *decode.Record, spare bool) error {
	if s.n == maxHeld || r.Line > maxHeld {
		return fault.At(r.Line, "a table with keys or dates may have at most %s rows", fault.Number(maxHeld))
	}
	i := s.n
	s.n++
	s.core.set(i, core{r.Driver, r.Cell, r.Claims, int32(r.Line), r.Start, r.End, r.Year, r.Class, r.Fate, r.Open, r.Exposure != 1})
	if r.Exposure != 1 {
		s.exposure.set(i, r.Exposure)
	}
	s.weight.set(i, r.Weight-1)
	s.amount.set(i, r.Amount)
	s.premium.set(i, r.Premium)
	s.repeats.set(i, r.Repeats)
	s.claim.set(i, r.Claim+1)
	if spare {
		s.spare.set(i, r.Spare)
	}
	return nil
}

func (s *store) load(i int, r *decode.Record) {
	c := s.core.get(i)
	*r = decode.Record{
		Exposure: 1, Weight: s.weight.get(i) + 1, Amount: s.amount.get(i), Premium: s.premium.get(i),
		Line: int(c.line), Repeats: s.repeats.get(i), Claims: c.claims, Cell: c.cell, Driver: c.driver, Claim: s.claim.get(i) - 1,
		Spare: s.spare.get(i), Start: c.start, End: c.end, Year: c.year, Class: c.class, Open: c.open, Fate: c.fate,
	}
	if c.exposed {
		r.Exposure = s.exposure.get(i)
	}
}

// groups lists items by their keys, each group in the items' own order.
type groups struct {
	starts, order []int32
	loose         []int32 // the items without a key
}

// groupBy is a counting sort of n items, whose keys are below the limit or are decode.NoKey.
func groupBy(n, limit int, key func(i int) int32) (g groups) {
	g.starts = make([]int32, limit+2)
	for i := range n {
		if k := key(i); k == decode.NoKey {
			g.loose = append(g.loose, int32(i))
		} else {
			g.starts[k+2]++
		}
	}
	for k := 2; k < len(g.starts); k++ {
		g.starts[k] += g.starts[k-1]
	}
	g.order = make([]int32, n-len(g.loose))
	for i := range n {
		if k := key(i); k != decode.NoKey {
			g.order[g.starts[k+1]] = int32(i)
			g.starts[k+1]++
		}
	}
	return g
}

func (g *groups) of(key int) []int32 { return g.within(key, key+1) }

// within lists the items with keys from the first up to, and not including, the last.
func (g *groups) within(first, last int) []int32 {
	last = min(last, len(g.starts)-2)
	if first >= last {
		return nil
	}
	return g.order[g.starts[first]:g.starts[last]]
}
