// Package numeric holds the general-purpose routines that the analyses share
// and gonum lacks.
package numeric

import (
	"fmt"
	"math"
)

// LogFactorial is log k!.
func LogFactorial(k int) float64 {
	if k < len(logFactorials) {
		return logFactorials[max(k, 0)]
	}
	l, _ := math.Lgamma(float64(k) + 1)
	return l
}

var logFactorials = func() (table [128]float64) {
	for k := 2; k < len(table); k++ {
		table[k], _ = math.Lgamma(float64(k) + 1)
	}
	return table
}()

// LogRising is log a(a+1)…(a+k−1). A difference of log-gammas would lose every digit for large a.
func LogRising(a float64, k int) float64 {
	if k > 40 && a < 1e4 {
		high, _ := math.Lgamma(a + float64(k))
		low, _ := math.Lgamma(a)
		return high - low
	}
	sum := 0.0
	for j := range k {
		sum += math.Log(a + float64(j))
	}
	return sum
}

// Positive is an error unless x is finite and above 0.
func Positive(name string, x float64) error {
	if !(x > 0) || math.IsInf(x, 0) {
		return fmt.Errorf("%s must be above 0, not %v", name, x)
	}
	return nil
}

// NonNegative is an error unless every x is finite and 0 or more.
func NonNegative(name string, xs ...float64) error {
	for _, x := range xs {
		if !(x >= 0) || math.IsInf(x, 0) {
			return fmt.Errorf("%s must be 0 or more, not %v", name, x)
		}
	}
	return nil
}

// Confidence is an error unless c is between 0 and 1.
func Confidence(c float64) error {
	if !(c > 0 && c < 1) {
		return fmt.Errorf("the confidence must be between 0 and 1, not %v", c)
	}
	return nil
}

// Wald is the normal interval around an estimate.
func Wald(value, se, confidence float64) (low, high float64, err error) {
	half := se * math.Sqrt2 * math.Erfinv(confidence)
	return value - half, value + half, Confidence(confidence)
}

// Root finds by bisection where f changes sign between low and high.
func Root(f func(float64) float64, low, high, tolerance float64) float64 {
	negativeBelow := f(low) < 0
	for high-low > tolerance {
		mid := low + (high-low)/2
		if mid <= low || mid >= high {
			break
		}
		if f(mid) < 0 == negativeBelow {
			low = mid
		} else {
			high = mid
		}
	}
	return low + (high-low)/2
}
