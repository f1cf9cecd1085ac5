package fault

import (
	"errors"
	"fmt"
	"path/filepath"
	"sort"
	"strings"
)

// Lines numbers the lines of several files in one run, so that a row carries its
// place in a single number.
type Lines struct {
	names  []string
	before []int // the lines before each file
}

// Begin starts a file after so many lines.
func (l *Lines) Begin(name string, before int) {
	l.names = append(l.names, name)
	l.before = append(l.before, before)
}

func (l *Lines) find(place int) (file string, line int) {
	i := sort.SearchInts(l.before, place) - 1
	if len(l.names) == 1 { // a server's rows have no lines, but are of one table
		i = 0
	}
	if i < 0 {
		return "", place
	}
	return l.names[i], place - l.before[i]
}

// Name words a place as "line 5", and adds the file if there are several.
func (l *Lines) Name(place int) string {
	file, line := l.find(place)
	if len(l.names) > 1 {
		return fmt.Sprintf("line %d of %s", line, BaseName(file))
	}
	return fmt.Sprint("line ", line)
}

// On gives ", on line 5" after the words, or nothing for a row that has no line.
func (l *Lines) On(words string, place int) string {
	if place == 0 {
		return ""
	}
	return ", " + words + " " + l.Name(place)
}

// Locate turns the place in a fault into a file and its own line.
func (l *Lines) Locate(err error) error {
	if f, ok := errors.AsType[*Error](err); ok && f.File == "" {
		f.File, f.Line = l.find(f.Line)
	}
	return err
}

// InFile puts a file's name to an error that has none.
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	f, ok := errors.AsType[*Error](err)
	if !ok {
		return &Error{File: name, Cause: err.Error()}
	}
	if f.File == "" {
		f.File = name
	}
	return f
}

// BaseName is a file's name without the user's folders. Folders such as year=2020 are part of the data, and stay.
func BaseName(path string) string {
	parts := strings.Split(filepath.ToSlash(filepath.Clean(path)), "/")
	first := len(parts) - 1
	for first > 0 && strings.Contains(parts[first-1], "=") {
		first--
	}
	return strings.Join(parts[first:], "/")
}
