// Package wording writes the numbers in the sentences that analyses give.
package wording

import (
	"math"

	"golang.org/x/text/language"
	"golang.org/x/text/message"
)

// Sprintf is fmt's, with commas between thousands. A year must be passed as text.
func Sprintf(format string, args ...any) string {
	return message.NewPrinter(language.English).Sprintf(format, args...)
}

// Counted gives "1 policy" or "2,000 policies".
func Counted(n float64, one, many string) string {
	if math.Round(n) == 1 {
		return "1 " + one
	}
	return Sprintf("%.0f %s", n, many)
}
