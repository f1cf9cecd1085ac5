package reduce

import (
	"math"
	"math/bits"
)

// key is a distinct row.
type key struct {
	exposure float64 // in years, above 0
	cell     int32
	claims   int32 // negative for an open class
	class    uint16
}

type slot struct {
	key
	weight float64
}

type money struct{ amount, premium float64 }

func (m *money) add(more money) {
	m.amount += more.amount
	m.premium += more.premium
}

// weights sums a weight for each distinct row.
//
// This step of a read runs on a single core, and a real portfolio's rows outgrow
// the processor's cache. A Go map waits for each miss in turn. This table queues
// rows and touches their slots first, so that the misses overlap.
type weights struct {
	slots  []slot // open addressing; the length is a power of two, and an exposure of 0 is free
	priced bool
	money  []money // beside the slots, if priced
	used   int

	queue   [256]slot
	paid    [256]money
	queued  int
	touched float64 // keeps the compiler from dropping the early loads
}

// newWeights starts with so many slots, which is 0 or a power of two.
func newWeights(priced bool, slots int) *weights {
	w := &weights{priced: priced, slots: make([]slot, max(slots, leastSlots))}
	if priced {
		w.money = make([]money, len(w.slots))
	}
	return w
}

const leastSlots = 512

func (w *weights) add(k key, weight float64, m money) {
	w.queue[w.queued], w.paid[w.queued] = slot{k, weight}, m
	w.queued++
	if w.queued == len(w.queue) {
		w.flush()
	}
}

func (w *weights) home(k key) int {
	place := uint64(k.cell)<<32 ^ uint64(k.class)<<16 ^ uint64(uint32(k.claims))
	high, low := bits.Mul64(math.Float64bits(k.exposure)^0xa0761d6478bd642f, place^0xe7037ed1a0b428db)
	return int((high^low)*0x9e3779b97f4a7c15>>32) & (len(w.slots) - 1)
}

func (w *weights) flush() {
	if 10*(w.used+w.queued) > 7*len(w.slots) {
		w.grow()
	}
	var homes [len(w.queue)]int
	touched := 0.0
	for i, s := range w.queue[:w.queued] {
		homes[i] = w.home(s.key)
		touched += w.slots[homes[i]].exposure
	}
	for i, s := range w.queue[:w.queued] {
		w.put(s, w.paid[i], homes[i])
	}
	w.queued, w.touched = 0, touched
}

func (w *weights) grow() {
	larger := newWeights(w.priced, 2*len(w.slots))
	w.each(func(s slot, m money) { larger.put(s, m, larger.home(s.key)) })
	w.slots, w.money = larger.slots, larger.money
}

func (w *weights) put(s slot, m money, i int) {
	for w.slots[i].key != s.key && w.slots[i].exposure != 0 {
		i = (i + 1) & (len(w.slots) - 1)
	}
	at := &w.slots[i]
	if at.exposure == 0 {
		at.key = s.key
		w.used++
	}
	at.weight += s.weight
	if w.priced {
		w.money[i].add(m)
	}
}

// each visits the rows that have been flushed, in an order that depends only on what was added.
func (w *weights) each(visit func(slot, money)) {
	for i, s := range w.slots {
		switch {
		case s.exposure == 0:
		case w.priced:
			visit(s, w.money[i])
		default:
			visit(s, money{})
		}
	}
}
