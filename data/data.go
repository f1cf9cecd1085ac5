// Package data reads what comes into a study: claims files, bonus-malus systems
// and the values that papers print, from the user's files or from those bundled
// here. Claims may also come from a warehouse table.
//
// A source is a path, "-" for standard input, or exactly the name of bundled
// data. Its format is told from its content. Nothing ambiguous is guessed in
// silence: it is an [Error] that names the option which settles it, or a
// sentence among the result's warnings.
package data

import (
	"context"
	"errors"
	"fmt"
	"io"

	"example.com/meritbook/data/internal/fault"
)

// Env is where reading happens.
type Env struct {
	Dir   string    // relative paths start here
	Stdin io.Reader // the source "-"; nil if it is not available
	Hash  bool      // fill in Input.SHA256
	// Progress, unless nil, hears how many bytes of a source have been read.
	// The total is 0 if it is unknown. Calls for one source never overlap.
	Progress func(name string, done, total int64)
	// Context, unless nil, ends a read of claims early, and a server's query with it. The error is then its cause.
	Context context.Context
}

func (e Env) context() context.Context {
	if e.Context == nil {
		return context.Background()
	}
	return e.Context
}

// Input identifies what was read.
type Input struct {
	Name    string // as the user wrote it; a table's also says the kind of server
	Path    string // on disk; "" if bundled, standard input or a table
	Bundled bool
	SHA256  string // of the raw bytes, or of a table's distinct rows; "" unless Env.Hash is set
	Credit  string // where bundled data comes from, in one sentence
}

// Error is a fault in a user's file or table.
type Error struct {
	File   string // as the user wrote it
	Line   int    // the line, or a workbook's or Parquet file's row; 0 if the fault is in no one line
	Cause  string
	Option string // the argument that settles it, such as "exposure_unit"; "" if none does

	remedies *[][]string
}

// Remedies are the likely ways to settle the fault, each as the flags to add to a command.
func (e *Error) Remedies() [][]string {
	if e.remedies == nil {
		return nil
	}
	return *e.remedies
}

// Error gives "file:line: cause".
func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Cause
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Cause)
}

// inFile puts a source's name to a fault that has none.
func inFile(source string, err error) *Error {
	f, _ := errors.AsType[*fault.Error](fault.InFile(source, err))
	e := &Error{File: f.File, Line: f.Line, Cause: f.Cause, Option: f.Option}
	if e.File == "-" {
		e.File = "standard input"
	}
	return e
}
