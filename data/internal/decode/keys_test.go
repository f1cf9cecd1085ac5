package decode

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

// The keys rise at first, and so fill several pages before there is a table.
func TestKeysAgreeWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	var keys Keys
	want := map[string]int32{}
	for i := range 20 * keysInPage {
		key := strconv.Itoa(i)
		if i >= 3*keysInPage {
			key = strconv.Itoa(random.IntN(10 * keysInPage))
		}
		if _, known := want[key]; !known {
			want[key] = int32(len(want))
		}
		hash := Hash([]byte(key))
		keys.touch([]uint32{hash})
		number := keys.Number([]byte(key), hash)
		if number != want[key] || string(keys.Text(number)) != key {
			t.Fatalf("%s is number %d, whose text is %s; want %d", key, number, keys.Text(number), want[key])
		}
	}
}
