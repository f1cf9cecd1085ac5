// Package wording holds what the sentences of readers, analyses and reports share:
// grouped thousands, lists, and the name that a misspelt one stands for.
package wording

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// Grouped puts commas between the thousands of a number as strconv writes it, with or without a sign.
func Grouped(number string) string {
	const digits = "0123456789"
	start := max(0, strings.IndexAny(number, digits))
	end := len(number) - len(strings.TrimLeft(number[start:], digits))
	for i := end - 3; i > start; i -= 3 {
		number = number[:i] + "," + number[i:]
	}
	return number
}

// Sprintf is fmt's, with commas between thousands. A year must be passed as text.
func Sprintf(format string, args ...any) string {
	args = slices.Clone(args)
	for i, arg := range args {
		switch arg.(type) {
		case int, float64:
			args[i] = grouping{arg}
		}
	}
	return fmt.Sprintf(format, args...)
}

// grouping is a number that is formatted as usual, and then Grouped.
type grouping struct{ number any }

func (g grouping) Format(f fmt.State, verb rune) {
	text := fmt.Sprintf(fmt.FormatString(f, verb), g.number)
	_, _ = io.WriteString(f, Grouped(text)) // fmt's buffer takes everything
}

// Counted rounds a number, and gives "1 policy" or "2,000 policies".
func Counted(n float64, one, many string) string {
	if math.Round(n) == 1 {
		return "1 " + one
	}
	return Sprintf("%.0f %s", n, many)
}

// List joins items as prose does: "a, b and c".
func List(items []string, conjunction string) string {
	last := len(items) - 1
	if last < 1 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:last], ", ") + " " + conjunction + " " + items[last]
}

// AtMost replaces the items after the first few by one that counts them: "3 more".
func AtMost(shown int, items []string) []string {
	if len(items) <= shown {
		return items
	}
	return append(items[:shown:shown], fmt.Sprint(len(items)-shown, " more"))
}
