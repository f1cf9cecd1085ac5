package reduce

import (
	"math"
	"math/bits"

	"example.com/meritbook/analysis/claims"
)

// key is a distinct row.
type key struct {
	exposure float64 // in years, above 0
	cell     int32
	claims   int32 // negative for an open class
}

type slot struct {
	key
	weight float64
}

// weights sums a weight for each distinct row.
//
// This is the one step of a read that runs on a single core, and a real
// portfolio's rows outgrow the processor's cache. A Go map waits for each miss
// in turn. This table queues rows and touches their slots first, so that the
// misses overlap.
type weights struct {
	slots   []slot // open addressing; the length is a power of two, and an exposure of 0 is free
	used    int
	queue   [256]slot
	queued  int
	touched float64 // keeps the compiler from dropping the early loads
}

func (w *weights) add(k key, weight float64) {
	w.queue[w.queued] = slot{k, weight}
	if w.queued++; w.queued == len(w.queue) {
		w.flush()
	}
}

func (w *weights) home(k key) int {
	high, low := bits.Mul64(math.Float64bits(k.exposure)^0xa0761d6478bd642f, uint64(k.cell)<<32^uint64(uint32(k.claims))^0xe7037ed1a0b428db)
	return int((high^low)*0x9e3779b97f4a7c15>>32) & (len(w.slots) - 1)
}

func (w *weights) flush() {
	if 10*(w.used+w.queued) > 7*len(w.slots) {
		old := w.slots
		w.slots, w.used = make([]slot, max(2*len(old), 2*len(w.queue))), 0
		for _, s := range old {
			if s.exposure != 0 {
				w.put(s, w.home(s.key))
			}
		}
	}
	var homes [len(w.queue)]int
	touched := 0.0
	for i, s := range w.queue[:w.queued] {
		homes[i] = w.home(s.key)
		touched += w.slots[homes[i]].exposure
	}
	for i, s := range w.queue[:w.queued] {
		w.put(s, homes[i])
	}
	w.queued, w.touched = 0, touched
}

func (w *weights) put(s slot, i int) {
	for ; ; i = (i + 1) & (len(w.slots) - 1) {
		switch at := &w.slots[i]; {
		case at.key == s.key:
			at.weight += s.weight
			return
		case at.exposure == 0:
			*at = s
			w.used++
			return
		}
	}
}

// drain empties the table into rows, whose order depends only on what was added.
func (w *weights) drain() []claims.Row {
	w.flush()
	rows := make([]claims.Row, 0, w.used)
	for _, s := range w.slots {
		if s.exposure != 0 {
			rows = append(rows, claims.Row{Cell: int(s.cell), Exposure: s.exposure, Claims: int(max(s.claims, -s.claims)), Open: s.claims < 0, Weight: s.weight})
		}
	}
	w.slots, w.used = nil, 0
	return rows
}
