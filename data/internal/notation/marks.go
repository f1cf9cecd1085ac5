package notation

import "strings"

// IsMissing reports whether text is how some program writes a missing value.
func IsMissing(text string) bool {
	switch strings.ToLower(text) {
	case "", "na", "n/a", "#n/a", "n.a.", "<na>", "nan", "nat", "null", "none", `\n`, ".", "-", "–", "—", "?":
		return true
	}
	return false
}

// Uncalculated stands in a workbook's cell whose formula has no value that can be trusted.
const Uncalculated = "#UNCALCULATED!"

// IsSheetError reports whether text is what a spreadsheet leaves of a formula that failed, such as #REF!.
func IsSheetError(text string) bool {
	return len(text) > 3 && text[0] == '#' && text == strings.ToUpper(text) && strings.ContainsAny(text[len(text)-1:], "!?")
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
