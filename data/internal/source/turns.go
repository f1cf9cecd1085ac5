package source

import (
	"runtime"
	"sync/atomic"
)

// maxWorkers bounds the memory in batches; more would only wait for their turn to commit.
const maxWorkers = 16

func workerCount() int { return min(runtime.GOMAXPROCS(0), maxWorkers) }

// turns lets workers commit their batches in the order in which they took them.
type turns struct {
	last  chan struct{} // closed when the last batch handed out is committed
	ended atomic.Bool   // no more batches are to be taken
	err   error         // the first; touched only by the worker whose turn it is
}

// A turn is a batch's place in the order.
type turn struct{ after, done chan struct{} }

// take gives the next turn, which must then be played. One worker may call it at a time.
func (t *turns) take() turn {
	next := turn{after: t.last, done: make(chan struct{})}
	t.last = next.done
	return next
}

// play waits for a turn, and commits unless an earlier batch has failed.
func (t *turns) play(own turn, commit func() error) {
	defer close(own.done)
	if own.after != nil {
		<-own.after
	}
	if t.err != nil {
		return
	}
	t.err = commit()
	if t.err != nil {
		t.ended.Store(true)
	}
}
