package reduce

import (
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"

	"example.com/meritbook/analysis/claims"
)

func TestWeightsAgreeWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var w weights
	want := map[key]float64{}
	for range 50_000 {
		k, weight := key{float64(1+random.IntN(50)) / 50, random.Int32N(40), random.Int32N(5) - 1}, float64(1+random.IntN(3))
		w.add(k, weight)
		want[k] += weight
	}
	rows := w.drain()
	for _, row := range rows {
		k := key{row.Exposure, int32(row.Cell), int32(row.Claims)}
		if row.Open {
			k.claims = -k.claims
		}
		if row.Weight != want[k] {
			t.Fatalf("%+v, want weight %v", row, want[k])
		}
	}
	if len(rows) != len(want) {
		t.Errorf("%d rows, want %d", len(rows), len(want))
	}
}

// Rows that a database has already grouped come with no file and no lines.
func TestGroupedRows(t *testing.T) {
	r, err := New(Spec{Claims: "claim_count", Exposure: "exposure_months", Unit: "months", Factors: []Factor{{Name: "zone"}}, SkipInvalid: true})
	if err != nil {
		t.Fatal(err)
	}
	for zone, row := range map[string]Row{"10": {Exposure: 6, Times: 90}, "9": {Exposure: 12, Claims: 1, Times: 10}, "8": {Claims: 2, Times: 3}} {
		if row.Cell, err = r.Cell(0, []string{zone}); err == nil {
			err = r.Add(&row)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	got, err := r.Finish()
	if err != nil {
		t.Fatal(err)
	}
	want := &Result{Shape: Policies, Rows: 103, Reading: got.Reading,
		Portfolio: &claims.Portfolio{Factors: []claims.Factor{{Name: "zone", Levels: []string{"9", "10"}}}, Cells: [][]int{{0}, {1}},
			Rows: []claims.Row{{Exposure: 1, Claims: 1, Weight: 10}, {Cell: 1, Exposure: 0.5, Weight: 90}}},
		Warnings: []string{`3 invalid rows were skipped and 6 claims lost; the first fault: the row has 2 claims and no exposure: column "exposure_months" has 0.`}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
