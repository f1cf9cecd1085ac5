package notebook

import (
	"bytes"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/syntax"
)

// source turns offsets into positions. Starlark knows one file to a program, so the
// offsets and line numbers of included files follow on from the notebook's own.
type source struct {
	file        string
	content     []byte
	starts      []int // of each line
	base        int   // the offset of the content
	linesBefore int
	included    []*source
}

// at gives the file that holds an offset.
func (s *source) at(offset int) *source {
	for _, other := range slices.Backward(s.included) {
		if offset >= other.base {
			return other
		}
	}
	return s
}

// holding gives the file that holds a line of the program, and the line's number within it.
func (s *source) holding(line int32) (*source, int) {
	for _, other := range slices.Backward(s.included) {
		if int(line) > other.linesBefore {
			return other, int(line) - other.linesBefore
		}
	}
	return s, int(line)
}

// adopt gives a file the offsets after all so far.
func (s *source) adopt(other *source) {
	last := s.at(math.MaxInt)
	other.base = last.base + len(last.content) + 1
	other.linesBefore = last.linesBefore + len(last.starts)
	s.included = append(s.included, other)
}

func newSource(file string, content []byte) *source {
	s := &source{file: file, content: content, starts: []int{0}}
	for i, b := range content {
		if b == '\n' {
			s.starts = append(s.starts, i+1)
		}
	}
	return s
}

func (s *source) position(offset int) syntax.Position {
	program := &s.file
	s = s.at(offset)
	offset = min(max(offset-s.base, 0), len(s.content))
	line, _ := slices.BinarySearch(s.starts, offset+1)
	column := 1 + utf8.RuneCount(s.content[s.starts[line-1]:offset])
	return syntax.MakePosition(program, int32(s.linesBefore+line), int32(column))
}

func (s *source) line(n int) string {
	if n < 1 || n > len(s.starts) {
		return ""
	}
	text, _, _ := strings.Cut(string(s.content[s.starts[n-1]:]), "\n")
	return text
}

// lastOffsetOf finds some text in the last file that has it.
func (s *source) lastOffsetOf(text string) int {
	for _, file := range slices.Backward(append([]*source{s}, s.included...)) {
		if i := bytes.LastIndex(file.content, []byte(text)); i >= 0 {
			return file.base + i
		}
	}
	return 0
}
