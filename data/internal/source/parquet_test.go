package source

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/parquet-go/parquet-go"

	"example.com/meritbook/data/internal/fault"
)

type car struct {
	Power *int32 `parquet:"power,dict"`
}

type policy struct {
	ID       int64    `parquet:"id,plain"`
	Zone     *string  `parquet:"zone,dict"`
	Exposure *float64 `parquet:"exposure"`
	Premium  float64  `parquet:"premium,dict"`
	Note     string   `parquet:"note"`
	Car      *car     `parquet:"car"`
}

// policies gives values, and the rows that spell them.
func policies(n int) (values []policy, rows []row) {
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		p := policy{ID: int64(i), Premium: float64(random.IntN(5000)) / 100, Note: "xyz"[:random.IntN(4)]}
		cells := []string{strconv.Itoa(i), "", "", fmt.Sprint(p.Premium), p.Note, ""}
		if random.IntN(4) > 0 {
			p.Zone = new("ABC"[random.IntN(4):])
			cells[1] = *p.Zone
		}
		if random.IntN(4) > 0 {
			p.Exposure = new(0.01 + random.Float64())
			cells[2] = fmt.Sprint(*p.Exposure)
		}
		switch random.IntN(3) {
		case 1:
			p.Car = &car{}
		case 2:
			p.Car = &car{new(random.Int32N(9))}
			cells[5] = fmt.Sprint(*p.Car.Power)
		}
		values = append(values, p)
		rows = append(rows, row{i + 1, cells})
	}
	return values, rows
}

func written(t *testing.T, values []policy, options ...parquet.WriterOption) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := parquet.Write(&file, values, options...); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func scanFile(t *testing.T, file []byte, newVisitor func() Visitor) error {
	t.Helper()
	table, err := Open(New(bytes.NewReader(file), false, nil), Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer table.Close()
	return table.Scan(table.Uses(Wanted), newVisitor)
}

func onSeveralCores(t *testing.T, test func(t *testing.T)) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		t.Run(fmt.Sprint(cores, " cores"), test)
	}
}

func TestParquetInAnyLayout(t *testing.T) {
	values, want := policies(20_000)
	for name, options := range map[string][]parquet.WriterOption{
		"one group":            {parquet.PageBufferSize(1 << 30)},
		"small pages":          {parquet.PageBufferSize(777), parquet.Compression(&parquet.Snappy)},
		"version 1":            {parquet.PageBufferSize(5000), parquet.DataPageVersion(1)},
		"groups":               {parquet.MaxRowsPerRowGroup(batchRows + 1)},
		"small groups":         {parquet.MaxRowsPerRowGroup(123)},
		"dictionaries run out": {parquet.PageBufferSize(777), parquet.DictionaryMaxBytes(9000)},
	} {
		file := written(t, values, options...)
		onSeveralCores(t, func(t *testing.T) {
			var got []row
			err := scanFile(t, file, func() Visitor { return &gatherer{all: &got} })
			if err != nil || !reflect.DeepEqual(got, want) {
				t.Errorf("%s: the %d rows are not those that were written: %v", name, len(got), err)
			}
		})
	}
}

func TestFloatsAreSpelledAsByStrconv(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 1, -1, 0.5, 1<<24 - 1, 1 << 24, 1 << 30, 1 << 40, math.Inf(1)}
	for _, x := range values {
		for _, bits := range []int{32, 64} {
			got, want := string(appendFloat(nil, x, bits)), strconv.FormatFloat(x, 'f', -1, bits)
			if got != want {
				t.Errorf("%s in %d bits is spelled %s", want, bits, got)
			}
		}
	}
}

// objector refuses every row from a line on.
type objector struct {
	from int
	err  error
}

func (o *objector) Visit(r *Record) {
	if r.Line >= o.from && o.err == nil {
		o.err = fault.At(r.Line, "row %d is refused", r.Line)
	}
}

func (o *objector) Commit() error { return o.err }

func TestTheFirstFaultInParquet(t *testing.T) {
	values, _ := policies(30_000)
	file := written(t, values, parquet.PageBufferSize(2000))
	sound, err := parquet.OpenFile(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		t.Fatal(err)
	}
	// damage spoils the checksum of the first page that starts after a row, and gives the page's first line.
	damage := func(column int, after int64) int {
		for _, page := range sound.OffsetIndexes()[column].PageLocations {
			if page.FirstRowIndex > after {
				file[page.Offset+int64(page.CompressedPageSize)-1]++
				return int(page.FirstRowIndex) + 1
			}
		}
		return 0
	}
	line := damage(2, 13_000)
	damage(0, int64(line))
	damage(1, 20_000)
	onSeveralCores(t, func(t *testing.T) {
		for from, want := range map[int]string{
			line - 1: fmt.Sprintf("row %d is refused", line-1),
			line:     fmt.Sprintf(`damaged or cut short: column "exposure" at row %d:`, line),
		} {
			err := scanFile(t, file, func() Visitor { return &objector{from: from} })
			if !strings.Contains(fmt.Sprint(err), want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	})
}
