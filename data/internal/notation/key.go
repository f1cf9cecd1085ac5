package notation

import (
	"bytes"
	"errors"
	"strconv"
	"strings"
	"unicode"

	"example.com/meritbook/internal/lazy"
)

// The ways in which AppendKey fails.
var (
	ErrNoKey   = errors.New("no key")
	ErrRounded = errors.New("a spreadsheet has rounded the key")
)

var power = lazy.Regexp(`^([1-9])(?:[.,](\d+))?([eE])\+(\d\d?)$`)

// AppendKey appends the one spelling of a policy's or claim's number. Keys are
// text, so 007 is not 7; but programs write 100000 as 1e+05 and 100000.0 too.
func AppendKey(to, text []byte) ([]byte, error) {
	if isPlainKey(text) {
		return append(to, text...), nil
	}
	key := Clean(strings.TrimPrefix(string(text), "'"))
	if IsMissing(key) || IsSheetError(key) {
		return to, ErrNoKey
	}
	if whole, ok := strings.CutSuffix(key, ".0"); ok && whole != "" && strings.Trim(whole, "0123456789") == "" {
		return append(to, whole...), nil
	}
	m := power().FindStringSubmatch(key)
	if m == nil {
		return append(to, key...), nil
	}
	exponent, _ := strconv.Atoi(m[4]) // the pattern admits only digits
	zeros := exponent - len(m[2])
	switch {
	case zeros < 0:
		return append(to, key...), nil
	case zeros > 0 && m[2] != "" && (m[3] == "E" && exponent >= 11 || exponent >= 15):
		return to, ErrRounded
	}
	return append(to, m[1]+m[2]+strings.Repeat("0", zeros)...), nil
}

// isPlainKey is a quick test that most keys pass, and none that needs respelling.
func isPlainKey(text []byte) bool {
	hasDigit := false
	for _, c := range text {
		if c <= '+' || c >= 0x80 {
			return false
		}
		hasDigit = hasDigit || isDigit(c)
	}
	return hasDigit && !bytes.HasSuffix(text, []byte(".0"))
}

// Likeness is what is left of a key without letter case, punctuation and leading zeros.
func Likeness(key string) string {
	isMark := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	letters := strings.FieldsFunc(strings.ToLower(key), isMark)
	return strings.TrimLeft(strings.Join(letters, ""), "0")
}
