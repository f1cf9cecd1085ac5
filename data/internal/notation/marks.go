package notation

import (
	"slices"
	"strings"
)

// MissingMarks are the ways, in lower case, in which programs write a missing value.
var MissingMarks = []string{
	"", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "nat", "null", "none", `\n`, ".", "-", "–", "—", "?",
}

// IsMissing reports whether text is one of the MissingMarks.
func IsMissing(text string) bool {
	const longest = 4
	return len(text) <= longest && slices.Contains(MissingMarks, strings.ToLower(text))
}

// Uncalculated stands in a workbook's cell whose formula has no value that can be trusted.
const Uncalculated = "#UNCALCULATED!"

// IsSheetError reports whether text is what a spreadsheet leaves of a formula that failed, such as #REF!.
func IsSheetError(text string) bool {
	marked := len(text) > 3 && text[0] == '#' && strings.ContainsAny(text[len(text)-1:], "!?")
	return marked && text == strings.ToUpper(text)
}

// Flag reads yes and no.
func Flag(text string) (yes, ok bool) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "t", "ja", "oui", "si", "sí", "sì", "wahr", "vrai":
		return true, true
	case "no", "n", "false", "f", "nein", "non", "falsch", "faux":
		return false, true
	}
	return false, false
}
