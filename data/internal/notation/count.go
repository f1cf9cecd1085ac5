package notation

import (
	"bytes"
	"math"
	"strconv"
	"strings"

	"example.com/meritbook/internal/lazy"
)

var countLabel = lazy.Regexp(`^(≥|>=|=>|>|more than|over|at least)? ?(\d{1,6}) ?(\+)?(?: ?claims?)? ?` +
	`(\+|(?:or|and|&) (?:more|over|above)|et plus|und mehr)?(?: claims?)?$`)

// ClaimCount reads a number of claims as a table heads it: "2" or "2 claims", or
// an open class such as "2+", "≥2", ">1" or "2 or more".
func ClaimCount(text string) (count int, open, ok bool) {
	if len(text) > 40 {
		return 0, false, false
	}
	text = strings.ToLower(strings.Join(strings.Fields(strings.TrimPrefix(text, "'")), " "))
	if text == "no claims" || text == "no claim" {
		return 0, false, true
	}
	if x, err := (Numbers{}).ParseString(text); err == nil {
		if x < 0 || x >= 1e6 || x != math.Trunc(x) {
			return 0, false, false
		}
		return int(x), false, true
	}
	m := countLabel().FindStringSubmatch(text)
	if m == nil {
		return 0, false, false
	}
	count, _ = strconv.Atoi(m[2]) // the pattern admits only digits
	if m[1] == ">" || m[1] == "more than" || m[1] == "over" {
		count++
	}
	return count, m[1]+m[3]+m[4] != "", true
}

// Claims reads a cell of claims: a number, a label as for ClaimCount, or yes,
// which is one or more, and no. A number may yet be negative or a fraction.
func (f Numbers) Claims(text []byte) (count float64, open bool, err error) {
	count, err = f.Parse(text)
	if err == nil {
		return count, false, nil
	}
	if yes, ok := Flag(string(text)); ok && yes {
		return 1, true, nil
	} else if ok {
		return 0, false, nil
	}
	if k, open, ok := ClaimCount(string(text)); ok && (!f.Plain || !bytes.ContainsRune(text, ',')) {
		return float64(k), open, nil
	}
	return 0, false, err
}
