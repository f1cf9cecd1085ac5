package notebook

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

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
	e.inner = run
	if errors.Is(run, data.ErrNotAName) {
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
