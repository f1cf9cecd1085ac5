package prepare

import (
	"math/rand/v2"
	"testing"

	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/notation"
)

// Stretches of like records alternate with unlike ones, and do not end with the chunks.
func TestStoreGivesBackItsRecords(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var s store
	var want []decode.Record
	for i := range 10 * chunkSize {
		r := decode.Record{Exposure: 1, Weight: 1, Line: i + 2, Driver: int32(i), Claim: decode.NoKey, Spare: int32(i)}
		if i/(2*chunkSize+100)%2 == 1 {
			r = decode.Record{
				Exposure: random.Float64(), Weight: random.Float64(),
				Amount: random.Float64(), Premium: random.Float64(),
				Line: random.IntN(maxHeld), Repeats: random.Int32(), Claims: random.Int32(), Cell: random.Int32(),
				Driver: random.Int32N(3) - 1, Claim: random.Int32(), Spare: random.Int32(),
				Start: notation.Date(random.Int32()), End: notation.Date(random.Int32()),
				Year: int16(i), Class: uint16(i + 1), Open: i%2 == 0, Fate: decode.Fate(i % 3),
			}
		}
		if err := s.add(&r, true); err != nil {
			t.Fatal(err)
		}
		want = append(want, r)
	}
	var got decode.Record
	for i := range want {
		s.load(i, &got)
		if got != want[i] || s.driver(i) != got.Driver {
			t.Fatalf("record %d is %+v, want %+v", i, got, want[i])
		}
	}
}
