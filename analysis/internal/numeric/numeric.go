// Package numeric holds the general-purpose routines that the analyses share
// and gonum lacks.
package numeric

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"sync"
	"sync/atomic"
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

// Each calls do(0), …, do(n−1) on all cores and returns the error of the lowest
// index. Callers keep one result for each index and combine them in order, so
// that nothing depends on the number of cores. A panic in any call is raised in the caller.
func Each(n int, do func(i int) error) error {
	if n == 1 {
		return do(0)
	}
	errs, panics := make([]error, n), make([]any, n)
	var next atomic.Int64
	// The wait is for the calls and not for the helpers, one of which may wake only after short work is over.
	var calls sync.WaitGroup
	calls.Add(n)
	call := func(i int) {
		defer calls.Done()
		defer func() { panics[i] = recover() }()
		errs[i] = do(i)
	}
	work := func() {
		for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
			call(i)
		}
	}
	for range min(n, runtime.GOMAXPROCS(0)) - 1 {
		go work()
	}
	work()
	calls.Wait()
	for _, cause := range panics {
		if cause != nil {
			panic(cause)
		}
	}
	return cmp.Or(errs...)
}

// Sum adds up, over items 0…n−1, vectors of the given length. add accumulates
// items from…to−1 into sums. The blocks are fixed, so the result is the same on
// any number of cores.
func Sum(n, length int, add func(from, to int, sums []float64)) []float64 {
	return SumBlocks(n, length, max(512, (n+15)/16), add)
}

// SumBlocks is Sum with blocks of a given size, for items that are few and costly.
func SumBlocks(n, length, size int, add func(from, to int, sums []float64)) []float64 {
	parts := make([][]float64, max(1, (n+size-1)/size))
	_ = Each(len(parts), func(i int) error {
		parts[i] = make([]float64, length)
		add(i*size, min(n, (i+1)*size), parts[i])
		return nil
	})
	for _, part := range parts[1:] {
		for j, x := range part {
			parts[0][j] += x
		}
	}
	return parts[0]
}
