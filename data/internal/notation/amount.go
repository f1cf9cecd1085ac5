package notation

import (
	"slices"
	"strings"
	"unicode"
)

var currencyCodes = strings.Fields(`eur usd gbp chf cad aud nzd sek nok dkk pln czk huf ron bgn
	try jpy cny inr brl mxn zar sgd myr hkd kes ngn
	kr kr. zł kč ft fr fr. sfr lei r rm rs rs. ksh euro euros us a c nz s hk`)

// SplitAmount takes the currency off an amount, and writes any minus first:
// (€1,200), -€1,200, € -1,200 and 1,200- € all give -1,200.
func SplitAmount(text string) (number, currency string) {
	isDigit := func(r rune) bool { return r >= '0' && r <= '9' }
	first, last := strings.IndexFunc(text, isDigit), strings.LastIndexFunc(text, isDigit)
	if first < 0 {
		// An accountant's zero is a currency sign and a dash.
		if rest := strings.TrimFunc(text, isSignOrSpace); rest == "-" && rest != text {
			return "0", ""
		}
		return text, ""
	}
	if first > 0 && (text[first-1] == '.' || text[first-1] == ',') && (first == 1 || !isLetter(text[first-2])) {
		first--
	}
	number = text[first : last+1]
	before, after := text[:first], text[last+1:]
	if rest, whole := strings.CutPrefix(strings.Replace(after, ",-", ".-", 1), ".-"); whole {
		after = rest // 120.- is 120 exactly
	}
	around := strings.ReplaceAll(before+" "+after, "−", "-")
	minuses := strings.Count(around, "-")
	if strings.Contains(before, "(") && strings.Contains(after, ")") {
		minuses++
		around = strings.NewReplacer("(", "", ")", "").Replace(around)
	}
	isFiller := func(r rune) bool { return r == '-' || r == '+' || r == '\'' || IsSpace(r) }
	currency = strings.Join(strings.FieldsFunc(around, isFiller), "")
	letters := strings.ToLower(strings.TrimFunc(currency, isSignOrSpace))
	if minuses > 1 || letters != "" && !slices.Contains(currencyCodes, letters) {
		return text, ""
	}
	if minuses == 1 {
		number = "-" + number
	}
	return number, currency
}

func isSignOrSpace(r rune) bool { return unicode.Is(unicode.Sc, r) || IsSpace(r) }

// Amount reads a sum of money.
func (f Numbers) Amount(text []byte) (float64, error) {
	if x, err := f.Parse(text); err == nil {
		return x, nil
	}
	number, _ := SplitAmount(string(text))
	return f.ParseString(number)
}
