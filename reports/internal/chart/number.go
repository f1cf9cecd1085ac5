package chart

import (
	"math"
	"strconv"
	"strings"

	"example.com/meritbook/reports/internal/document"
)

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
	return strings.Replace(mantissa, "-", "−", 1) + "10" + document.Raised(power)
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
