package suggest

import (
	"cmp"
	"math"
	"slices"
	"strconv"
)

// gain is how much a factor alone lowers the AIC of a Poisson model.
func (s *sample) gain(levels []int32) float64 {
	n := slices.Max(levels) + 1
	claims, years := make([]float64, n), make([]float64, n)
	var allClaims, allYears, gain float64
	for i, level := range levels {
		c, y := s.weights[i]*s.claims[i], s.weights[i]*s.years[i]
		claims[level], years[level] = claims[level]+c, years[level]+y
		allClaims, allYears = allClaims+c, allYears+y
	}
	for level, c := range claims {
		if c > 0 {
			gain += 2 * c * math.Log(c/years[level]/(allClaims/allYears))
		}
	}
	return gain - 2*float64(n-1)
}

// determines reports whether a tells b, in all but a few rows: knowing it takes
// away 98% of the errors made by always guessing b's commonest value. A column
// with nearly as many values as rows tells any other, which means nothing.
func determines(a, b []int32) bool {
	values := int(slices.Max(a)) + 1
	if values > maxLevels && 10*values > len(a) {
		return false
	}
	pairs := map[[2]int32]int{}
	best, overall := make([]int, values), make([]int, slices.Max(b)+1)
	for i := range a {
		pair := [2]int32{a[i], b[i]}
		pairs[pair]++
		best[a[i]] = max(best[a[i]], pairs[pair])
		overall[b[i]]++
	}
	errors := len(a)
	for _, right := range best {
		errors -= right
	}
	return 50*errors <= len(a)-slices.Max(overall)
}

// givesAway reports whether a column is known only once the claims are: one
// value marks the claim-free rows, and the rest mark rows with claims.
func (s *sample) givesAway(c *column) bool {
	free, claimed := make([]int, len(c.values)), make([]int, len(c.values))
	allFree, allClaimed := 0, 0
	for i, code := range c.codes {
		if s.claims[i] == 0 {
			free[code]++
			allFree++
		} else {
			claimed[code]++
			allClaimed++
		}
	}
	if allFree < 3 || allClaimed < 2 {
		return false
	}
	usual := slices.Index(free, slices.Max(free))
	if 100*free[usual] >= 98*allFree && 2*claimed[usual] <= allClaimed {
		return true
	}
	// A value that only some claims get, such as "at fault".
	for code, n := range claimed {
		if n >= 20 && free[code] == 0 && allFree > allClaimed {
			return true
		}
	}
	return allFree > allClaimed && free[usual] == allFree && allClaimed-claimed[usual] >= 20
}

// followsExposure reports whether x rises or falls with the exposure in nearly every
// step from one exposure to the next, as its logarithm or its days would.
func (s *sample) followsExposure(x []float64) bool {
	order := make([]int, len(x))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(s.years[a], s.years[b]), a-b) })
	var up, down, steps, splits int
	for i := 1; i < len(order); i++ {
		a, b := order[i-1], order[i]
		if s.years[a] != s.years[b] {
			steps++
		}
		switch {
		case s.years[a] == s.years[b]:
			if x[a] != x[b] {
				splits++
			}
		case x[b] > x[a]:
			up++
		case x[b] < x[a]:
			down++
		}
	}
	moves := up + down
	if len(x) < 10 || steps == 0 || moves == 0 {
		return false
	}
	return 50*(min(up, down)+splits) <= moves
}

// roundQuintiles gives cuts near the quintiles of x, at the roundest numbers
// that move no more than 7% of the rows across a cut.
func roundQuintiles(x []float64) []float64 {
	sorted := slices.DeleteFunc(slices.Clone(x), math.IsNaN)
	slices.Sort(sorted)
	below := func(cut float64) float64 {
		n, _ := slices.BinarySearch(sorted, cut)
		return float64(n) / float64(len(sorted))
	}
	var cuts []float64
	last := 0.0
	for fifth := 1; fifth < 5; fifth++ {
		quantile := sorted[fifth*len(sorted)/5]
		if quantile == sorted[0] { // a heap at the lowest value gets a band of its own
			quantile = sorted[min(len(sorted)-1, int(math.Round(below(math.Nextafter(quantile, math.Inf(1)))*float64(len(sorted)))))]
		}
		cut := roundest(quantile, func(cut float64) bool { return math.Abs(below(cut)-below(quantile)) <= 0.07 })
		if share := below(cut); share-last >= 0.05 && share <= 0.98 {
			cuts, last = append(cuts, cut), share
		}
	}
	return cuts
}

// roundest rounds x to the coarsest of the steps …10, 5, 1, 0.5… that is near enough.
func roundest(x float64, near func(float64) bool) float64 {
	top := math.Ceil(math.Log10(math.Abs(x)))
	for power := top; power > top-6 && x != 0; power-- {
		for _, step := range []float64{math.Pow(10, power), math.Pow(10, power) / 2} {
			// Through text, so that three tenths is 0.3.
			cut, err := strconv.ParseFloat(strconv.FormatFloat(math.Round(x/step)*step, 'g', 12, 64), 64)
			if err == nil && !math.IsNaN(cut) && !math.IsInf(cut, 0) && near(cut) {
				return cut + 0
			}
		}
	}
	return x
}
