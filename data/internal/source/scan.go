package source

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"sync"

	"example.com/meritbook/data/internal/fault"
)

// maxLine is the most bytes in a record, with its line break.
const maxLine = 1 << 20

// usualChunk is small enough for a chunk and its records to stay in the cache. A long record makes a chunk larger.
const usualChunk = 1 << 18

// Scanner reads a text once.
type Scanner struct {
	Dialect
	Text      Text
	After     int // records that start on this line or before are passed over
	ChunkSize int // no record may be longer
	Workers   int
	// Mended is the first line that was not UTF-8 and was read in
	// fallbackCodePage, or 0. Scan sets it.
	Mended int

	reading sync.Mutex
	rest    []byte // the start of the record that the last chunk cut through
	line    int
	turns
}

type chunk struct {
	turn
	text []byte
	line int
	err  error
}

// Scan hands every record to one of the visitors, and returns the first error
// in the order of the text.
func (s *Scanner) Scan(newVisitor func() Visitor) error {
	s.line = 1
	var workers sync.WaitGroup
	for range s.Workers {
		visitor := newVisitor()
		workers.Go(func() {
			buffer := make([]byte, s.ChunkSize)
			for c := s.next(buffer); c != nil; c = s.next(buffer) {
				s.work(c, visitor)
			}
		})
	}
	workers.Wait()
	return s.err
}

// next fills the buffer with whole records. It returns nil at the end.
func (s *Scanner) next(buffer []byte) *chunk {
	s.reading.Lock()
	defer s.reading.Unlock()
	if s.ended.Load() {
		return nil
	}
	c := &chunk{line: s.line, turn: s.take()}
	n := copy(buffer, s.rest)
	n, whole, err := s.fill(buffer[:min(n+usualChunk, len(buffer))], n)
	if whole == 0 && err == nil {
		n, whole, err = s.fill(buffer, n)
	}
	switch {
	case whole == 0 && err == nil:
		c.err = tooLong(c.line)
	case !errors.Is(err, io.EOF):
		c.err = err
	}
	if err != nil || c.err != nil {
		s.ended.Store(true)
	}
	c.text, s.rest = buffer[:whole], append(s.rest[:0], buffer[whole:n]...)
	s.line += bytes.Count(c.text, []byte{s.Newline})
	return c
}

// fill is fillBuffer that also gives the length of the whole records.
func (s *Scanner) fill(buffer []byte, from int) (n, whole int, err error) {
	n, err = fillBuffer(s.Text, buffer, from)
	if errors.Is(err, io.EOF) {
		return n, n, err
	}
	return n, s.Whole(buffer[:n]), err
}

func (s *Scanner) work(c *chunk, visitor Visitor) {
	text, mended := mend(c.text, s.Newline)
	if mended >= 0 && !s.Text.Assumed {
		c.err = fault.At(c.line+mended, "the line is not the UTF-8 that the file is said to be").
			Settle("save the file again, or name its encoding", "encoding", fault.Any)
	}
	err := s.Split(text, c.line, func(r *Record) bool {
		if mended >= 0 && !s.Text.Assumed && r.Line >= c.line+mended {
			return false
		}
		if r.Line > s.After {
			visitor.Visit(r)
		}
		return true
	})

	s.play(c.turn, func() error {
		if mended >= 0 && s.Mended == 0 {
			s.Mended = c.line + mended
		}
		return cmp.Or(visitor.Commit(), err, c.err)
	})
}

// tooLong is the fault of a record that passes maxLine.
func tooLong(line int) error {
	return fault.At(line, "the row is longer than the limit of %d MiB, or a quote in it is never closed", maxLine>>20)
}

// fillBuffer reads into buffer from n on, until it is full. Unlike io.ReadFull, it keeps
// the end of a text apart from a decompressor's io.ErrUnexpectedEOF.
func fillBuffer(r io.Reader, buffer []byte, n int) (int, error) {
	for n < len(buffer) {
		read, err := r.Read(buffer[n:])
		n += read
		if err != nil {
			return n, err
		}
	}
	return n, nil
}
