package document

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"example.com/meritbook/internal/wording"
)

// Dash stands for what does not exist.
const Dash = "–"

// Fixed writes a number to the given decimals, with grouped thousands and a true
// minus sign. A number that would round to 0, and is not, is shown as a bound, or if negative as ≈0.
func Fixed(x float64, decimals int) string {
	if math.Abs(x) >= 1e15 {
		return Scientific(x)
	}
	if x != 0 && strings.Trim(strconv.FormatFloat(x, 'f', decimals, 64), "-0.") == "" {
		if x < 0 {
			return "≈0"
		}
		return "<" + Rounded(math.Pow10(-decimals), decimals)
	}
	return Rounded(x, decimals)
}

// Rounded is Fixed without the bound. With negative decimals it writes as many as x needs.
func Rounded(x float64, decimals int) string {
	digits := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	text := wording.Grouped(digits)
	if x < 0 && strings.Trim(digits, "0.") != "" {
		return "−" + text
	}
	return text
}

var raised = strings.NewReplacer(
	"-", "⁻", "0", "⁰", "1", "¹", "2", "²", "3", "³", "4", "⁴", "5", "⁵", "6", "⁶", "7", "⁷", "8", "⁸", "9", "⁹",
)

// Raised writes a power in superscripts.
func Raised(power int) string { return raised.Replace(strconv.Itoa(power)) }

// Scientific writes two digits and a power of ten.
func Scientific(x float64) string {
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', 1, 64), "e")
	power, _ := strconv.Atoi(exponent)
	return strings.Replace(mantissa, "-", "−", 1) + " × 10" + Raised(power)
}

// Percent writes 0.25 as 25%.
func Percent(x float64, decimals int) string { return Fixed(100*x, decimals) + "%" }

// Natural writes a number that stands alone, to about four significant digits.
func Natural(x float64) string {
	if x != 0 && math.Abs(x) < 1e-4 {
		return Scientific(x)
	}
	return Fixed(x, decimalsFor([]float64{x}))
}

// Writer writes a column's numbers to one precision. Whole numbers that could all be years are not grouped.
func Writer(values []float64) func(float64) string {
	if len(values) > 0 && !slices.ContainsFunc(values, func(x float64) bool { return !IsYear(x) }) {
		return Exact
	}
	decimals := decimalsFor(values)
	return func(x float64) string { return Fixed(x, decimals) }
}

// IsYear says that a number is likely to be a calendar year.
func IsYear(x float64) bool { return x >= 1900 && x <= 2100 && x == math.Trunc(x) }

// decimalsFor is the fewest that show every value exactly, or else four significant digits of a typical one.
func decimalsFor(values []float64) int {
	var sizes []float64
	for _, x := range values {
		if x != 0 {
			sizes = append(sizes, math.Abs(x))
		}
	}
	decimals := 0
	if len(sizes) > 0 {
		slices.Sort(sizes)
		typical := max(sizes[len(sizes)/2], sizes[len(sizes)-1]/100)
		decimals = min(8, max(1, 3-int(math.Floor(math.Log10(typical)))))
	}
	exact := func(decimals int) bool {
		scale := math.Pow10(decimals)
		return !slices.ContainsFunc(sizes, func(x float64) bool {
			return math.Abs(x*scale-math.Round(x*scale)) > 1e-13*x*scale
		})
	}
	for decimals > 0 && exact(decimals-1) {
		decimals--
	}
	return decimals
}

// Exact writes the shortest digits that read back as the same number.
func Exact(x float64) string {
	if size := math.Abs(x); size == 0 || size >= 1e-5 && size < 1e21 {
		return strconv.FormatFloat(x+0, 'f', -1, 64)
	}
	return strconv.FormatFloat(x, 'e', -1, 64)
}
