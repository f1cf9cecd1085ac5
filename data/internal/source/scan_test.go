package source

import (
	"encoding/csv"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

type row struct {
	Line  int
	Cells []string
}

type gatherer struct {
	batch []row
	all   *[]row
}

func (g *gatherer) Visit(r *Record) { g.batch = append(g.batch, row{r.Line, r.Strings()}) }

func (g *gatherer) Commit() error {
	*g.all, g.batch = append(*g.all, g.batch...), nil
	return nil
}

func scan(text string, separator byte, chunkSize, workers int) (rows []row, err error) {
	s := Scanner{Dialect: Dialect{separator, '\n'}, ChunkSize: chunkSize, Workers: workers}
	s.Text = Text{Reader: strings.NewReader(text), Assumed: true}
	err = s.Scan(func() Visitor { return &gatherer{all: &rows} })
	return rows, err
}

func TestAgreesWithEncodingCSV(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := []string{"a", "12345678", ",", `"`, "\n", " ", "é"}
	for range 300 {
		var text strings.Builder
		w := csv.NewWriter(&text)
		for range random.IntN(40) {
			cells := []string{"x", "", "", ""}[:1+random.IntN(4)]
			for range random.IntN(8) {
				cells[random.IntN(len(cells))] += pieces[random.IntN(len(pieces))]
			}
			if err := w.Write(cells); err != nil {
				t.Fatal(err)
			}
		}
		w.Flush()

		var want []row
		r := csv.NewReader(strings.NewReader(text.String()))
		r.FieldsPerRecord = -1
		for cells, err := r.Read(); err != io.EOF; cells, err = r.Read() {
			line, _ := r.FieldPos(0)
			for i := range cells {
				cells[i] = strings.TrimSpace(cells[i])
			}
			want = append(want, row{line, cells})
		}
		got, err := scan(text.String(), ',', 70+random.IntN(100), 1+random.IntN(4))
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Fatalf("%q: %v\n%s", text.String(), err, diff)
		}
	}
}

func TestRecordsLongerThanTheUsualChunk(t *testing.T) {
	var text strings.Builder
	var want []row
	for i, length := range []int{1, usualChunk, 2, 3 * usualChunk, maxLine - 1, usualChunk - 1, 3} {
		cell := strings.Repeat("x", length)
		text.WriteString(cell + "\n")
		want = append(want, row{i + 1, []string{cell}})
	}
	got, err := scan(text.String(), ',', maxLine, 3)
	if err != nil || !cmp.Equal(got, want) {
		t.Errorf("the %d rows differ from those written: %v", len(got), err)
	}
}

// FuzzChunks checks that where a text is cut makes no difference, however odd its quotes.
func FuzzChunks(f *testing.F) {
	f.Add("a,17\" b, \"c\n\"\"d\" \r\n\n\"e\"f\",g\nh\t\"i\n\"\n", uint8(20), uint8(0))
	f.Add("a \"b\nc\"\n  d\te\n\"", uint8(9), uint8(2))
	f.Fuzz(func(t *testing.T, text string, size, dialect uint8) {
		separator := ",\t "[dialect%3]
		want, wantErr := scan(text, separator, len(text)+1, 1)
		got, err := scan(text, separator, 1+int(size), 3)
		if err != nil && strings.Contains(err.Error(), "longer than") {
			want, wantErr = want[:min(len(got), len(want))], err
		}
		sameRow := func(a, b row) bool { return a.Line == b.Line && slices.Equal(a.Cells, b.Cells) }
		same := slices.EqualFunc(got, want, sameRow)
		if !same || (err == nil) != (wantErr == nil) {
			t.Fatalf("in chunks: %v, %v\nwhole: %v, %v", got, err, want, wantErr)
		}
	})
}
