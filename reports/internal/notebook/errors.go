package notebook

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/meritbook/data"
	"example.com/meritbook/internal/lazy"
	"example.com/meritbook/internal/wording"
)

// Error is a fault in a notebook. Line and Column count from 1, and are 0 if unknown.
type Error struct {
	File         string
	Line, Column int
	Cause        string
	Text         string // the source line

	inner error
}

// Unwrap gives the error of the function that a cell called, if that is the cause.
func (e *Error) Unwrap() error { return e.inner }

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	if e.Text == "" {
		return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Cause)
	}
	const width = 100
	line := []rune(strings.ReplaceAll(e.Text, "\t", " "))
	column := min(max(e.Column, 1), len(line)+1) - 1
	from := max(0, min(column-width/2, len(line)-width))
	return fmt.Sprintf("%s:%d:%d: %s\n    %s\n    %s^", e.File, e.Line, e.Column, e.Cause,
		string(line[from:min(len(line), from+width)]), strings.Repeat(" ", column-from))
}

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
	return syntax.MakePosition(program, int32(s.linesBefore+line), int32(1+utf8.RuneCount(s.content[s.starts[line-1]:offset])))
}

func (s *source) line(n int) string {
	if n < 1 || n > len(s.starts) {
		return ""
	}
	text, _, _ := strings.Cut(string(s.content[s.starts[n-1]:]), "\n")
	return text
}

func (s *source) errorAt(offset int, format string, args ...any) *Error {
	return s.errorIn(s.position(offset), fmt.Sprintf(format, args...))
}

func (s *source) errorIn(p syntax.Position, cause string) *Error {
	s, line := s.holding(p.Line)
	return &Error{s.file, line, int(p.Col), cause, s.line(line), nil}
}

// explain locates one of Starlark's errors, and adds what a Python user needs to know. names are those in scope.
func (s *source) explain(err error, names []string) error {
	var own *Error
	var parse syntax.Error
	var unresolved resolve.ErrorList
	var run *starlark.EvalError
	switch {
	case errors.As(err, &own):
		return own
	case errors.As(err, &parse):
		e := s.errorIn(parse.Pos, parse.Msg)
		e.Cause += syntaxHint(e.Text)
		return e
	case errors.As(err, &unresolved):
		first := unresolved[0]
		if name, undefined := strings.CutPrefix(first.Msg, "undefined: "); undefined && !strings.Contains(name, " ") {
			first.Msg += nameHint(name, names)
		}
		e := s.errorIn(first.Pos, first.Msg)
		if includePattern().MatchString(e.Text) {
			e.Cause += "; this section needs it, so define it in a cell above"
		}
		return e
	case errors.As(err, &run):
		return s.explainRun(run)
	}
	return err
}

func (s *source) explainRun(run *starlark.EvalError) error {
	cause := strings.TrimPrefix(run.Msg, "Starlark computation cancelled: ")
	if strings.Contains(cause, "unknown conversion %") || strings.Contains(cause, "format spec features") {
		cause += `; Starlark has no %.2f or {:.2f}: write number(x, 2) or percent(x, 1), and put that in with %s`
	}
	// A notebook's function that one of ours called back has the deeper stack.
	for inner := run; errors.As(inner.Unwrap(), &inner); {
		run = inner
	}
	var frames []syntax.Position
	for _, frame := range run.CallStack {
		if frame.Pos.Filename() == s.file && frame.Pos.Line > 0 {
			frames = append(frames, frame.Pos)
		}
	}
	if frames == nil {
		return &Error{File: s.file, Cause: cause}
	}
	last := frames[len(frames)-1]
	caller, line := s.holding(frames[0].Line)
	if file, _ := s.holding(last.Line); file != caller {
		cause += fmt.Sprintf(" (from %s:%d)", caller.file, line)
	} else if frames[0].Line != last.Line {
		cause += fmt.Sprintf(" (called from line %d)", line)
	}
	e := s.errorIn(last, cause)
	if e.inner = run; errors.Is(run, data.ErrNotAName) {
		e.Text = "" // it may hold a password
	}
	return e
}

var syntaxHints = []struct {
	pattern func() *regexp.Regexp
	hint    string
}{
	{lazy.Regexp(`[\w)\]]\s*\*\*\s*[\w(-]`), "Starlark has no ** operator: write math.pow(x, y)"},
	{lazy.Regexp(`\b[fF]["']`), `Starlark has no f-strings: write "mean %s" % number(x, 2)`},
	{lazy.Regexp(`^\s*(import|from)\s`), "there is nothing to import: math and meritbook's functions are always there"},
	{lazy.Regexp(`\sis\s+(not\s+)?None`), "Starlark has no is: write == None or != None"},
	{lazy.Regexp(`^\s*try\s*:`), "Starlark has no try: see attempt"},
	{lazy.Regexp(`\w\([^\[]*\sfor\s.+\sin\s`), "Starlark has no generators: put the comprehension in [ ]"},
}

func syntaxHint(line string) string {
	for _, h := range syntaxHints {
		if h.pattern().MatchString(line) {
			return "; " + h.hint
		}
	}
	return ""
}

// nameHint suggests the nearest of the names, if one is near.
func nameHint(name string, names []string) string {
	nearest := wording.Nearest(name, slices.Sorted(slices.Values(names)))
	if nearest == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %s?)", nearest)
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
