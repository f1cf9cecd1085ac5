package notebook

import (
	"fmt"
	"runtime/metrics"
	"sync/atomic"
	"time"

	"go.starlark.net/starlark"
)

// The limits on one cell, inline value or call of eval.
const (
	maxSteps  = 100_000_000
	maxTime   = 10 * time.Minute
	maxMemory = 4 << 30 // of the whole process
)

// guard stops a thread that runs away.
type guard struct {
	thread  *starlark.Thread
	started atomic.Pointer[time.Time]
	done    chan struct{}
}

func newGuard(thread *starlark.Thread) *guard {
	g := &guard{thread: thread, done: make(chan struct{})}
	thread.OnMaxSteps = func(*starlark.Thread) {
		thread.Cancel(fmt.Sprintf("stopped at the limit of %d million steps for one cell", maxSteps/1_000_000))
	}
	g.restart()
	go g.watch()
	return g
}

// restart gives the next piece of code its own allowance.
func (g *guard) restart() {
	now := time.Now()
	g.started.Store(&now)
	g.thread.SetMaxExecutionSteps(g.thread.ExecutionSteps() + maxSteps)
}

func (g *guard) stop() { close(g.done) }

func (g *guard) watch() {
	ticker := time.NewTicker(25 * time.Millisecond)
	defer ticker.Stop()
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for {
		select {
		case <-g.done:
			return
		case <-ticker.C:
			if metrics.Read(heap); heap[0].Value.Uint64() > maxMemory {
				g.thread.Cancel(fmt.Sprintf("stopped at the limit of %d GB of memory", maxMemory>>30))
			} else if time.Since(*g.started.Load()) > maxTime {
				g.thread.Cancel(fmt.Sprintf("stopped at the limit of %.0f minutes for one cell", maxTime.Minutes()))
			}
		}
	}
}
