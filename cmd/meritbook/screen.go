package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"sync"
	"time"
	"unicode"

	"golang.org/x/term"
)

// screen shares standard error between lines of text and, on a terminal, one line of progress.
type screen struct {
	mutex    sync.Mutex
	stderr   io.Writer
	terminal bool
	next     time.Time // when progress may be drawn again
	drawn    bool
}

func newScreen(stderr io.Writer) *screen {
	file, ok := stderr.(*os.File)
	return &screen{
		stderr:   stderr,
		terminal: ok && term.IsTerminal(int(file.Fd())),
		next:     time.Now().Add(300 * time.Millisecond),
	}
}

func (s *screen) progress(task string, done, total int64) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if !s.terminal || time.Now().Before(s.next) {
		return
	}
	amount := fmt.Sprintf("%d MB", done>>20)
	if total > 0 {
		amount = fmt.Sprintf("%d%%", 100*done/total)
	}
	_, _ = fmt.Fprintf(s.stderr, "\r\x1b[K%.60s: %s", printable([]byte(task)), amount)
	s.next, s.drawn = time.Now().Add(100*time.Millisecond), true
}

// printable keeps text from a user's file from steering the terminal.
func printable(text []byte) []byte {
	return bytes.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// output writes printable text to one stream, after taking the progress off the screen.
type output struct {
	*screen
	to io.Writer
}

func (s *screen) output(to io.Writer) output { return output{s, to} }

func (o output) Write(text []byte) (int, error) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if o.drawn {
		_, _ = io.WriteString(o.stderr, "\r\x1b[K")
		o.drawn = false
	}
	if _, err := o.to.Write(printable(text)); err != nil {
		return 0, err
	}
	return len(text), nil
}
