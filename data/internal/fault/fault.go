// Package fault describes what is wrong with a user's file, and words the
// lists and counts that such messages share with the account of a read.
package fault

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// Error is a fault at a line of a file that the caller knows by name.
type Error struct {
	Line   int // 0 if the fault is in no one line
	Cause  string
	Option string // the argument that settles it, if any
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Cause
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Cause)
}

// At makes a fault.
func At(line int, format string, args ...any) *Error {
	return &Error{Line: line, Cause: fmt.Sprintf(format, args...)}
}

// Settle ends the cause with advice and the option that follows it. The value
// is written as in a notebook.
func (e *Error) Settle(advice, option, value string) *Error {
	e.Cause += "; " + advice + " with " + Option(option, value)
	e.Option = option
	return e
}

// Any stands for the name that the user is to give to an option.
const Any = `"…"`

// Option spells an option both ways: as an argument and as a flag.
func Option(name, value string) string {
	return fmt.Sprintf("%s=%s (--%s)", name, value, strings.ReplaceAll(name, "_", "-"))
}

// Quote shows a value from a file, cut short if it is long.
func Quote[T string | []byte](value T) string {
	const longest = 60
	if len(value) <= longest {
		return strconv.Quote(string(value))
	}
	end := longest
	for end > 0 && !utf8.RuneStart(value[end]) {
		end--
	}
	return strconv.Quote(string(value[:end]) + "…")
}

// List joins words as a sentence does, and counts those past the twentieth.
func List(words []string, conjunction string) string {
	const shown = 20
	if len(words) > shown {
		words = append(words[:shown:shown], fmt.Sprintf("%d more", len(words)-shown))
	}
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:len(words)-1], ", ") + " " + conjunction + " " + words[len(words)-1]
}

// QuoteList is List for values from a file.
func QuoteList(values []string, conjunction string) string {
	quoted := make([]string, len(values))
	for i, v := range values {
		quoted[i] = Quote(v)
	}
	return List(quoted, conjunction)
}

// Number writes x with grouped thousands and, from 1 up, at most two decimals.
func Number(x float64) string {
	if x != 0 && (x < 1 || x >= 1e15) {
		return strconv.FormatFloat(x, 'g', 4, 64)
	}
	whole, decimals, _ := strings.Cut(strconv.FormatFloat(math.Round(x*100)/100, 'f', -1, 64), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	return strings.TrimSuffix(whole+"."+decimals, ".")
}

// Count writes a number with the words that agree with it.
func Count[N int | float64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return Number(float64(n)) + " " + many
}

// Nearest finds the name that a misspelt one most likely stands for, or "".
func Nearest(name string, names []string) string {
	nearest, least := "", max(2, len(name)/3)+1
	for _, n := range names {
		if len(n) > len(name)+least {
			continue
		}
		if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(n)); d < least && d < len(n) {
			nearest, least = n, d
		}
	}
	return nearest
}
