package inforce

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/glm"
	"example.com/meritbook/analysis/internal/loglinear"
	"example.com/meritbook/internal/wording"
)

// leastObeyed is the share of moves below which the rules and the data are at odds.
const leastObeyed = 0.9

// checkRecord asks whether the classes can be what they are taken for:
// those at the start of each term, under these rules.
func (r *Review) checkRecord() {
	moves := r.countMoves()
	r.Obeyed = moves.obeyed / moves.all
	afterClaims := r.afterClaims()
	tainted := r.offClaimFreePath()
	for level, after := range afterClaims {
		tainted[level] = tainted[level] || after
	}
	switch excess := r.excessAt(afterClaims, tainted); {
	case moves.telling >= 30 && moves.byLaterClaims > 2*moves.byOwnClaims:
		r.Late = true
		r.warn("The class seems to have been recorded after the claims: " +
			"moves follow the claims of the year that they lead to, not of the year before. " +
			"That makes any scale look too flat. Use the class at the start of each term.")
	case excess > 0:
		r.Late = true
		r.warn("The class seems to have been recorded after the claims: "+
			"the levels that follow a claim have %.1f times the claims of their neighbours. "+
			"That makes any scale look too flat. Use the class at the start of each term.", excess)
	}
	if r.Late {
		r.doubtful = tainted
	}
	if r.Obeyed < leastObeyed {
		r.warn("Only %.0f%% of the moves between years follow the system’s rules, "+
			"and in %.0f%% of the others the level stands still. "+
			"The system may be the wrong one, some claims may not count, or the class may not be kept up to date.",
			100*r.Obeyed, 100*moves.still/(moves.all-moves.obeyed))
	}
}

func (r *Review) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, wording.Sprintf(format, args...))
}

// year is a driver's claims in one year, and his cell in it.
type year struct {
	driver, year, cell, claims int
	weight                     float64
}

// yearsOf lists each driver's years in turn. Within a year, the cell of the longest period stands for all.
func yearsOf(pieces []loglinear.Piece) []year {
	all := make([]year, 0, len(pieces))
	longest := 0.0
	for i, piece := range pieces {
		if i == 0 || piece.Driver != pieces[i-1].Driver || piece.Year != pieces[i-1].Year {
			all, longest = append(all, year{driver: piece.Driver, year: piece.Year, weight: piece.Weight}), 0
		}
		y := &all[len(all)-1]
		y.claims += piece.Claims
		if piece.Exposure > longest {
			y.cell, longest = piece.Cell, piece.Exposure
		}
	}
	return all
}

// moves counts a panel's steps from one year to the next.
type moves struct {
	all, obeyed, still float64
	// telling are those between a year with claims and one without. The rest count which year's claims explain them.
	telling, byOwnClaims, byLaterClaims float64
}

func (r *Review) countMoves() (m moves) {
	if r.book.Years() == nil {
		return m
	}
	states := make([][]int, len(r.Names))
	for class, level := range r.Ladder.LevelOf {
		states[level] = append(states[level], class)
	}
	years := yearsOf(r.pieces)
	for i := 1; i < len(years); i++ {
		before, after := years[i-1], years[i]
		if before.driver != after.driver || before.year+1 != after.year {
			continue
		}
		from, to := r.level[before.cell], r.level[after.cell]
		share := func(claims int) float64 {
			leadsThere := func(class int) bool { return r.Ladder.LevelOf[r.System.Move(class, claims)] == to }
			if slices.ContainsFunc(states[from], leadsThere) {
				return before.weight
			}
			return 0
		}
		m.all += before.weight
		m.obeyed += share(before.claims)
		if from == to {
			m.still += before.weight - share(before.claims)
		}
		if (before.claims == 0) != (after.claims == 0) {
			m.telling += before.weight
			m.byOwnClaims += share(before.claims)
			m.byLaterClaims += share(after.claims)
		}
	}
	return m
}

// afterClaims marks the levels that today's drivers would reach mostly by a claim.
func (r *Review) afterClaims() []bool {
	start := r.Ladder.Repeat(r.Shares)
	floats.Mul(start, spread(r.System, r.frequency))
	all := r.Ladder.Sum(r.System.Advance(r.frequency, start))
	claimFree := r.Ladder.Sum(r.System.Advance(0, start))
	after := make([]bool, len(all))
	for level := range after {
		after[level] = math.Exp(-r.frequency)*claimFree[level] < all[level]/2
	}
	return after
}

// offClaimFreePath marks the levels that a newcomer does not reach unless he claims.
func (r *Review) offClaimFreePath() []bool {
	off := slices.Repeat([]bool{true}, len(r.Names))
	for class, share := range r.System.EntryShares() {
		for year := 0; share > 0 && year < len(r.System.Classes); year++ {
			off[r.Ladder.LevelOf[class]] = false
			class = r.System.Move(class, 0)
		}
	}
	return off
}

// excessAt is the claims at the marked levels over those at their untainted neighbours' ratios, if that is more than
// hidden risk explains, and otherwise 0. One claim raises a driver's expected frequency by 1 + the hidden variance.
func (r *Review) excessAt(marked, tainted []bool) float64 {
	order := r.Ladder.BestFirst()
	var actual, expected float64
	for i, level := range order {
		if !marked[level] {
			continue
		}
		var ratios []float64
		for _, step := range []int{-1, 1} {
			var beside claims.Experience
			for j := i + step; j >= 0 && j < len(order) && beside.Expected < 50; j += step {
				if !tainted[order[j]] {
					beside.Claims += r.Experience[order[j]].Claims
					beside.Expected += r.Experience[order[j]].Expected
				}
			}
			if beside.Expected >= 10 {
				ratios = append(ratios, (beside.Claims+0.5)/beside.Expected)
			}
		}
		if ratios != nil {
			actual += r.Experience[level].Claims
			expected += r.Experience[level].Expected * stat.Mean(ratios, nil)
		}
	}
	if actual-3*math.Sqrt(actual) <= 2*expected {
		return 0
	}
	model, err := glm.Fit(r.book, r.factors, glm.Options{Family: glm.NegBin, Context: r.ctx})
	if err == nil && actual < (1+1/model.Shape)*expected {
		return 0
	}
	return actual / expected
}
