package source

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parquet-go/parquet-go"
	"github.com/parquet-go/parquet-go/format"

	"example.com/meritbook/data/internal/fault"
	"example.com/meritbook/data/internal/notation"
)

const parquetFile = "Parquet file"

func (t *Table) openParquet(at io.ReaderAt, size int64, packing string, progress func(share float64)) error {
	var file *parquet.File
	var leaves []*parquet.Column
	err := guard(parquetFile, func() (err error) {
		if err := checkParquetSizes(at, size); err != nil {
			return err
		}
		if file, err = parquet.OpenFile(at, size, parquet.SkipPageIndex(true), parquet.SkipBloomFilters(true)); err == nil {
			leaves = flatColumns(nil, file.Root())
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case len(leaves) == 0:
		return errors.New("the Parquet file has no column with one value a row")
	case len(leaves) > MaxColumns:
		return fault.At(0, "the file has more than the limit of %s columns", fault.Number(MaxColumns))
	}
	for _, leaf := range leaves {
		t.Header = append(t.Header, notation.Clean(strings.Join(leaf.Path(), ".")))
	}
	t.format = func() string { return "in Parquet format" + packing }
	rows := func(uses []Use, yield func(*Record) bool) error {
		return guard(parquetFile, func() error { return walkParquet(file, leaves, uses, yield) })
	}
	t.scan = inOrder(func(uses []Use, yield func(*Record) bool) error {
		if i := slices.Index(uses, Printed); i >= 0 && isFloat(leaves[i].Type().Kind()) {
			return fault.At(0, "column %s is stored as numbers, which lose the zeros at their end; store it as text", fault.Quote(t.Header[i]))
		}
		return rows(uses, func(r *Record) bool {
			if r.Line%(1<<16) == 0 {
				progress(float64(r.Line) / float64(max(file.NumRows(), int64(r.Line))))
			}
			return yield(r)
		})
	})
	s := sampler{limit: sampleRows}
	err = rows(t.Uses(Wanted), s.add)
	t.Sample = s.rows
	return err
}

func isFloat(k parquet.Kind) bool { return k == parquet.Float || k == parquet.Double }

// flatColumns lists the columns that hold one value a row, which lists and maps do not.
func flatColumns(leaves []*parquet.Column, c *parquet.Column) []*parquet.Column {
	for _, child := range c.Columns() {
		if !child.Leaf() {
			leaves = flatColumns(leaves, child)
		} else if child.MaxRepetitionLevel() == 0 {
			leaves = append(leaves, child)
		}
	}
	return leaves
}

// walkParquet decodes only the wanted columns, a page at a time. Lines are row numbers, from 1.
func walkParquet(file *parquet.File, leaves []*parquet.Column, uses []Use, yield func(*Record) bool) error {
	cursors := make([]*cursor, len(leaves))
	closeAll := func() {
		for _, c := range cursors {
			if c != nil {
				c.close()
			}
		}
	}
	defer closeAll()
	var r Record
	line := 0
	for _, group := range file.RowGroups() {
		closeAll()
		for i, leaf := range leaves {
			if uses[i] != Unused {
				cursors[i] = &cursor{pages: group.ColumnChunks()[leaf.Index()].Pages(), spell: speller(leaf.Type())}
			}
		}
		for range group.NumRows() {
			line++
			r.Reset(line)
			for i, c := range cursors {
				if c != nil {
					v, err := c.next()
					if err != nil {
						return fmt.Errorf("column %s at row %d: %w", fault.Quote(leaves[i].Name()), line, err)
					}
					if !v.IsNull() {
						r.Data = c.spell(r.Data, v)
					}
				}
				r.End()
			}
			if !yield(&r) {
				return nil
			}
		}
	}
	if int64(line) < file.NumRows() { // some writers leave the number at 0
		return fmt.Errorf("it holds %d rows and says that it holds %d", line, file.NumRows())
	}
	return nil
}

// cursor steps through one column of a row group.
type cursor struct {
	pages  parquet.Pages
	page   parquet.Page
	values parquet.ValueReader // of the page; nil when it is used up
	buffer [256]parquet.Value
	ready  []parquet.Value
	spell  func([]byte, parquet.Value) []byte
}

func (c *cursor) next() (parquet.Value, error) {
	for len(c.ready) == 0 {
		if c.values == nil {
			parquet.Release(c.page)
			c.page = nil
			page, err := c.pages.ReadPage()
			if err != nil {
				return parquet.Value{}, err
			}
			c.page, c.values = page, page.Values()
		}
		n, err := c.values.ReadValues(c.buffer[:])
		if err != nil && !errors.Is(err, io.EOF) {
			return parquet.Value{}, err
		}
		if c.ready = c.buffer[:n]; err != nil || n == 0 {
			c.values = nil
		}
	}
	v := c.ready[0]
	c.ready = c.ready[1:]
	return v, nil
}

func (c *cursor) close() {
	if c.pages != nil {
		parquet.Release(c.page)
		_ = c.pages.Close() // it only hands back buffers
		c.pages, c.page = nil, nil
	}
}

// speller returns a function that writes a column's values as a CSV file would hold them.
func speller(t parquet.Type) func([]byte, parquet.Value) []byte {
	if logical := t.LogicalType(); logical != nil {
		switch l := logical.Value.(type) {
		case *format.DecimalType:
			return func(text []byte, v parquet.Value) []byte { return appendDecimal(text, v, int(l.Scale)) }
		case *format.DateType:
			return func(text []byte, v parquet.Value) []byte {
				return time.Unix(int64(v.Int32())*24*60*60, 0).UTC().AppendFormat(text, time.DateOnly)
			}
		case *format.TimestampType:
			return func(text []byte, v parquet.Value) []byte { return appendMoment(text, timestamp(v.Int64(), l.Unit)) }
		case *format.TimeType, *format.UUIDType, *format.Float16Type:
			// The prefix keeps the raw value from passing for a number.
			return func(text []byte, v parquet.Value) []byte { return fmt.Appendf(text, "#%x", v.Bytes()) }
		case *format.IntType:
			if !l.IsSigned && t.Kind() == parquet.Int32 {
				return func(text []byte, v parquet.Value) []byte { return strconv.AppendUint(text, uint64(v.Uint32()), 10) }
			} else if !l.IsSigned {
				return func(text []byte, v parquet.Value) []byte { return strconv.AppendUint(text, v.Uint64(), 10) }
			}
		}
	}
	return appendPlain
}

func appendPlain(text []byte, v parquet.Value) []byte {
	switch v.Kind() {
	case parquet.Boolean:
		return strconv.AppendBool(text, v.Boolean())
	case parquet.Int32:
		return strconv.AppendInt(text, int64(v.Int32()), 10)
	case parquet.Int64:
		return strconv.AppendInt(text, v.Int64(), 10)
	case parquet.Float:
		return appendFloat(text, float64(v.Float()), 32)
	case parquet.Double:
		return appendFloat(text, v.Double(), 64)
	case parquet.Int96:
		// Spark's older timestamps are nanoseconds into a Julian day.
		const julianEpoch = 2440588
		stamp := v.Int96()
		return appendMoment(text, time.Unix((int64(stamp[2])-julianEpoch)*24*60*60, int64(stamp[1])<<32|int64(stamp[0])))
	}
	return append(text, v.ByteArray()...)
}

func timestamp(ticks int64, unit format.TimeUnit) time.Time {
	switch unit.Value.(type) {
	case *format.MilliSeconds:
		return time.UnixMilli(ticks)
	case *format.MicroSeconds:
		return time.UnixMicro(ticks)
	}
	return time.Unix(0, ticks)
}

// appendMoment writes a time in UTC, and midnight as its date alone.
func appendMoment(text []byte, t time.Time) []byte {
	return bytes.TrimSuffix(t.UTC().AppendFormat(text, time.DateTime), []byte(" 00:00:00"))
}

// appendFloat leaves NaN empty, because data frames use it for what is missing.
func appendFloat(text []byte, x float64, bits int) []byte {
	if math.IsNaN(x) {
		return text
	}
	return strconv.AppendFloat(text, x, 'f', -1, bits)
}

func appendDecimal(text []byte, v parquet.Value, scale int) []byte {
	if v.Kind() == parquet.Int32 || v.Kind() == parquet.Int64 {
		text = appendPlain(text, v)
	} else {
		raw := v.ByteArray() // two's complement, big-endian
		n := new(big.Int).SetBytes(raw)
		if len(raw) > 0 && raw[0] >= 0x80 {
			n.Sub(n, new(big.Int).Lsh(big.NewInt(1), uint(8*len(raw))))
		}
		text = n.Append(text, 10)
	}
	if scale == 0 {
		return text
	}
	return fmt.Appendf(text, "e%+d", -scale)
}
