package claims_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/meritbook/analysis/claims"
	. "example.com/meritbook/analysis/internal/testkit"
)

func ExampleFromCounts() {
	book, _ := claims.FromCounts([]float64{900, 90, 10}, false)
	fmt.Println(book.Policies(), book.Claims(), book.Frequency())
	// Output: 1000 110 0.11
}

func zones() ([]claims.Factor, [][]int) {
	return []claims.Factor{{Name: "zone", Levels: []string{"A", "B", "C"}}}, [][]int{{2}, {0}, {1}, {0}}
}

func TestTheOrderOfRowsDoesNotMatter(t *testing.T) {
	for r := range Seeds(20) {
		var rows []claims.Row
		for range 60 {
			rows = append(rows, claims.Row{Cell: r.IntN(4), Exposure: float64(1+r.IntN(3)) / 3, Claims: r.IntN(3), Weight: r.Float64()})
		}
		build := func() *claims.Portfolio {
			r.Shuffle(len(rows), func(i, j int) { rows[i], rows[j] = rows[j], rows[i] })
			factors, cells := zones()
			return Must(claims.New(factors, cells, slices.Clone(rows)))
		}
		p := build()
		if diff := cmp.Diff(p, build()); diff != "" {
			t.Fatal(diff)
		}
		sum := 0.0
		for _, zone := range p.Factors[0].Levels {
			sum += Must(p.Where(map[string]string{"zone": zone})).Exposure()
		}
		Close(t, "exposure of the parts", sum, p.Exposure(), 1e-12)
	}
}

func TestCountsEndAtTheOpenClass(t *testing.T) {
	p := Must(claims.New(nil, nil, []claims.Row{{Exposure: 1, Weight: 7}, {Exposure: 1, Claims: 2, Open: true, Weight: 2}, {Exposure: 1, Claims: 4, Weight: 1}}))
	AllClose(t, "counts", p.Counts(), []float64{7, 0, 3}, 0)
}

func TestPanel(t *testing.T) {
	factors, cells := zones()
	p := Must(claims.NewPanel(factors, cells, []claims.History{
		{Weight: 2, Periods: []claims.Period{{Year: 2001, Cell: 0, Exposure: 0.5, Claims: 1}, {Year: 2000, Cell: 1, Exposure: 1, Claims: 2}}},
		{Weight: 1, Periods: []claims.Period{{Year: 2001, Cell: 3, Exposure: 1}}},
	}))
	totals := func(p *claims.Portfolio) []float64 { return []float64{p.Policies(), p.Exposure(), p.Claims()} }
	AllClose(t, "all", totals(p), []float64{3, 4, 6}, 0)
	AllClose(t, "2000", totals(Must(p.Between(0, 2000))), []float64{2, 2, 4}, 0)
	AllClose(t, "zone A", totals(Must(p.Where(map[string]string{"zone": "A"}))), []float64{3, 3, 4}, 0)
	Fails(t, `no level "B"`)(p.Where(map[string]string{"zone": "B"}))
}

func TestBadRowsAreRefused(t *testing.T) {
	Fails(t, "0 or more")(claims.FromCounts([]float64{5, -1}, false))
	Fails(t, "no policies")(claims.FromCounts([]float64{0}, false))
	Fails(t, "exposure")(claims.New(nil, nil, []claims.Row{{Claims: 1, Weight: 1}}))
}
