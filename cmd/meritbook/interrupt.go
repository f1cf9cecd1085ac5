package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// interruption is a signal as the cause of a stop.
type interruption struct{ signal os.Signal }

func (interruption) Error() string { return "interrupted" }

// status is what a shell gives a command that the signal ends.
func (i interruption) status() int {
	if i.signal == syscall.SIGTERM {
		return 143
	}
	return 130
}

// patience is how long interrupted work has to wind up. It runs out on a wait for input or for a lock.
const patience = 3 * time.Second

// interruptible gives a context that Ctrl-C or SIGTERM ends, so that the work can say where it was and clear up.
// Further signals change nothing, since wrappers such as timeout send one twice.
func interruptible(stderr io.Writer) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals, released := make(chan os.Signal, 1), make(chan struct{})
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		var stop interruption
		select {
		case stop.signal = <-signals:
			cancel(stop)
		case <-released:
			return
		}
		select {
		case <-time.After(patience):
		case <-released:
			return
		}
		_, _ = fmt.Fprintln(stderr, stop)
		os.Exit(stop.status())
	}()
	return ctx, func() {
		signal.Stop(signals)
		close(released)
		cancel(nil)
	}
}
