package notebook

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"example.com/meritbook/data"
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

// source turns offsets into positions.
type source struct {
	file    string
	content []byte
	starts  []int // of each line
}

func newSource(file string, content []byte) *source {
	s := &source{file, content, []int{0}}
	for i, b := range content {
		if b == '\n' {
			s.starts = append(s.starts, i+1)
		}
	}
	return s
}

func (s *source) position(offset int) syntax.Position {
	offset = min(max(offset, 0), len(s.content))
	line, _ := slices.BinarySearch(s.starts, offset+1)
	return syntax.MakePosition(&s.file, int32(line), int32(1+utf8.RuneCount(s.content[s.starts[line-1]:offset])))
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
	return &Error{s.file, int(p.Line), int(p.Col), cause, s.line(int(p.Line)), nil}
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
		return s.errorIn(first.Pos, first.Msg)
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
	if frames[0].Line != last.Line {
		cause += fmt.Sprintf(" (called from line %d)", frames[0].Line)
	}
	e := s.errorIn(last, cause)
	if e.inner = run; errors.Is(run, data.ErrNotAName) {
		e.Text = "" // it may hold a password
	}
	return e
}

var syntaxHints = []struct {
	pattern *regexp.Regexp
	hint    string
}{
	{regexp.MustCompile(`[\w)\]]\s*\*\*\s*[\w(-]`), "Starlark has no ** operator: write math.pow(x, y)"},
	{regexp.MustCompile(`\b[fF]["']`), `Starlark has no f-strings: write "mean %s" % number(x, 2)`},
	{regexp.MustCompile(`^\s*(import|from)\s`), "there is nothing to import: math and meritbook's functions are always there"},
	{regexp.MustCompile(`\sis\s+(not\s+)?None`), "Starlark has no is: write == None or != None"},
	{regexp.MustCompile(`^\s*try\s*:`), "Starlark has no try: see attempt"},
	{regexp.MustCompile(`\w\([^\[]*\sfor\s.+\sin\s`), "Starlark has no generators: put the comprehension in [ ]"},
}

func syntaxHint(line string) string {
	for _, h := range syntaxHints {
		if h.pattern.MatchString(line) {
			return "; " + h.hint
		}
	}
	return ""
}

// nameHint suggests the nearest of the names, if one is near.
func nameHint(name string, names []string) string {
	best, least := "", len(name)/3+2
	for _, candidate := range slices.Sorted(slices.Values(names)) {
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(candidate)); d < least && d < len(name) {
			best, least = candidate, d
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf(" (did you mean %s?)", best)
}
