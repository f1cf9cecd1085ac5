package notation

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// IsSpace includes the zero-width space, a stray byte-order mark and DOS's end of file.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' || r == 0x1a }

// Clean gives one spelling to names that look alike: accents are composed, and
// each run of spaces or line breaks becomes one space.
func Clean(name string) string {
	return norm.NFC.String(strings.Join(strings.FieldsFunc(strings.ToValidUTF8(name, "\ufffd"), IsSpace), " "))
}

// Words splits a heading into words in lower case and without accents, at
// punctuation and where a capital follows a small letter.
func Words(heading string) []string {
	var spaced strings.Builder
	var last rune
	for _, r := range norm.NFKD.String(heading) {
		switch {
		case unicode.Is(unicode.Mn, r):
			continue
		case unicode.IsUpper(r) && unicode.IsLower(last):
			spaced.WriteByte(' ')
		}
		last = r
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			spaced.WriteRune(unicode.ToLower(r))
		} else {
			spaced.WriteByte(' ')
		}
	}
	return strings.Fields(spaced.String())
}

// Key is what is left of a heading without case, accents, spaces and punctuation.
func Key(heading string) string { return strings.Join(Words(heading), "") }

// Stem is the Key of a heading less a remark in brackets, as in "Exposure (years)".
// A share is not the thing itself, so "Policies (%)" has no stem.
func Stem(heading string) string {
	if strings.Contains(heading, "%") {
		return ""
	}
	if i := strings.IndexAny(heading, "(["); i > 0 {
		heading = heading[:i]
	}
	return Key(heading)
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r > unicode.MaxASCII })
}
