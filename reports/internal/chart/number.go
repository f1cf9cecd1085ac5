package chart

import (
	"math"
	"strconv"
	"strings"
)

var superscript = strings.NewReplacer("-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴",
	"5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹")

// decimal writes v with thousands separators and a true minus sign. With
// negative decimals it writes as many as v needs.
func decimal(v float64, decimals int) string {
	whole, fraction, _ := strings.Cut(strconv.FormatFloat(math.Abs(v), 'f', decimals, 64), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + "," + whole[i:]
	}
	if fraction != "" {
		whole += "." + fraction
	}
	if v < 0 {
		return "−" + whole
	}
	return whole
}

// scientific writes 2.5×10⁻⁸, or 10⁻⁸ for a power of ten.
func scientific(v float64) string {
	if v == 0 {
		return "0"
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', 13, 64), "e")
	mantissa = strings.TrimSuffix(strings.TrimRight(mantissa, "0"), ".") + "×"
	if mantissa == "1×" || mantissa == "-1×" {
		mantissa = strings.TrimSuffix(mantissa, "1×")
	}
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	return strings.Replace(mantissa, "-", "−", 1) + "10" + superscript.Replace(strconv.Itoa(power))
}

// significant rounds v to a number of significant digits.
func significant(v float64, digits int) float64 {
	rounded, err := strconv.ParseFloat(strconv.FormatFloat(v, 'e', digits-1, 64), 64)
	if err != nil {
		return v
	}
	return rounded
}

// unwieldy says that a number of this size is better written with a power of ten.
func unwieldy(v float64) bool {
	v = math.Abs(v)
	return v >= 1e9 || v != 0 && v < 1e-4
}

func isWhole(v float64) bool { return v == math.Trunc(v) }
