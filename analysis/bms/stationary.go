package bms

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
)

// factors is a chain censored by the method of Grassmann, Taksar and Heyman. It never subtracts, so
// the smallest share keeps its digits. Slopes are carried through the same steps, and keep theirs too.
type factors struct {
	*elimination
	value, slope tables
	withSlope    bool
	// last is the last state that has a share: the chance of moving on to later ones underflows.
	last int
}

// tables holds either the chances or their slopes.
type tables struct {
	// moves has each state's chances of its lower states, and of its upper ones given that it moves to one.
	moves []float64
	exits []float64 // each state's chance of moving to an upper one
	row   []float64 // the state being worked on
}

func (t *tables) reset(e *elimination) {
	n := len(e.classes)
	t.moves = slices.Grow(t.moves[:0], e.size)[:e.size]
	t.exits = slices.Grow(t.exits[:0], n)[:n]
	t.row = slices.Grow(t.row[:0], n)[:n]
	clear(t.row)
}

// spare saves each of an average's hundreds of solutions from making tables of its own.
var spare = sync.Pool{New: func() any { return new(factors) }}

// censor eliminates the states in order. fill adds a class's moves to the rows, by state.
// The caller puts the result back in spare, and must not trust it if the context has ended.
func (m *model) censor(e *elimination, withSlope bool, fill func(class int, f *factors)) *factors {
	f := spare.Get().(*factors)
	f.elimination, f.withSlope = e, withSlope
	f.value.reset(e)
	if withSlope {
		f.slope.reset(e)
	}
	for state, class := range e.classes {
		f.last = state
		fill(class, f)
		f.passThroughLower(state)
		if !f.finishRow(state) || state%64 == 0 && m.stopped() != nil {
			break
		}
	}
	return f
}

// addMoves adds a driver's moves from a class, times a factor.
func (f *factors) addMoves(d *driver, class int, factor float64) {
	c := d.inYear(maxYears).of(class)
	rules, last := d.Next[class], d.lastRule[class]
	row, state, p := f.value.row, f.state, c.p[:last]
	for k, to := range rules[:last] {
		row[state[to]] += factor * p[k]
	}
	row[state[rules[last]]] += factor * c.tail[last]
	for k := 0; f.withSlope && k < len(rules); k++ {
		f.slope.row[state[rules[k]]] += factor * c.slope[k]
	}
}

// addTo adds factor times a state's upper moves to a row.
func (f *factors) addTo(row []float64, factor float64, t *tables, state int32) {
	if factor == 0 {
		return
	}
	targets := f.upper[state]
	chances := t.moves[f.upperAt[state]:][:len(targets)]
	if n := len(targets); n >= 8 && int(targets[n-1]-targets[0]) == n-1 { // a run of states, as on a ladder
		floats.AddScaled(row[targets[0]:][:n], factor, chances)
		return
	}
	for i, target := range targets {
		row[target] += factor * chances[i]
	}
}

// passThroughLower replaces each move to a censored state by the moves on from there.
func (f *factors) passThroughLower(state int) {
	for i, through := range f.lower[state] {
		at := f.lowerAt[state] + i
		chance := f.value.row[through]
		f.value.moves[at], f.value.row[through] = chance, 0
		f.addTo(f.value.row, chance, &f.value, through)
		if f.withSlope {
			slope := f.slope.row[through]
			f.slope.moves[at], f.slope.row[through] = slope, 0
			f.addTo(f.slope.row, slope, &f.value, through)
			f.addTo(f.slope.row, chance, &f.slope, through)
		}
	}
}

// take moves what is left of the row into the tables, and sums it.
func (t *tables) take(e *elimination, state int) []float64 {
	row, targets := t.row, e.upper[state]
	moves := t.moves[e.upperAt[state]:][:len(targets)]
	exit := 0.0
	for i, target := range targets {
		chance := row[target]
		moves[i], row[target] = chance, 0
		exit += chance
	}
	row[state], t.exits[state] = 0, exit
	return moves
}

// finishRow reports whether the state leads on to later ones.
func (f *factors) finishRow(state int) bool {
	moves := f.value.take(f.elimination, state)
	exit := f.value.exits[state]
	if exit < 1e-150 {
		return false
	}
	floats.Scale(1/exit, moves)
	if f.withSlope {
		slopes := f.slope.take(f.elimination, state)
		floats.AddScaled(slopes, -f.slope.exits[state], moves)
		floats.Scale(1/exit, slopes)
	}
	return true
}

// shares solves πP = π up to a factor, by class.
func (f *factors) shares() (shares, slopes []float64) {
	x, dx := f.value.row, f.slope.row
	if !f.withSlope {
		dx = nil
	}
	clear(x)
	clear(dx)
	x[f.last] = 1
	for state := f.last; state >= 0; state-- {
		if state < f.last {
			x[state] /= f.value.exits[state]
		}
		if state < f.last && dx != nil {
			dx[state] = (dx[state] - x[state]*f.slope.exits[state]) / f.value.exits[state]
		}
		if x[state] > 1e100 {
			floats.Scale(1/x[state], dx)
			floats.Scale(1/x[state], x)
		}
		for i, to := range f.lower[state] {
			at := f.lowerAt[state] + i
			x[to] += x[state] * f.value.moves[at]
			if dx != nil {
				dx[to] += dx[state]*f.value.moves[at] + x[state]*f.slope.moves[at]
			}
		}
	}
	return f.byClass(x), f.byClass(dx)
}

func (f *factors) byClass(byState []float64) []float64 {
	if byState == nil {
		return nil
	}
	values := make([]float64, len(f.state))
	for state, value := range byState {
		values[f.classes[state]] = value
	}
	return values
}

// totals gives, from each class, the sum of a cost for every year until the last state is reached.
func (f *factors) totals(costs []float64) []float64 {
	sums := make([]float64, len(f.classes))
	for state, class := range f.classes[:f.last] {
		sum := costs[class]
		for i, through := range f.lower[state] {
			sum += f.value.moves[f.lowerAt[state]+i] * sums[through]
		}
		sums[state] = sum / f.value.exits[state]
	}
	for state := f.last - 1; state >= 0; state-- {
		for i, to := range f.upper[state] {
			sums[state] += f.value.moves[f.upperAt[state]+i] * sums[to]
		}
	}
	return f.byClass(sums)
}

// stationary solves πP = π on the closed set. Without withSlope, the slopes are nil.
func (d *driver) stationary(withSlope bool) (shares, slopes []float64) {
	if d.claimless {
		return d.claimlessCycles(), make([]float64, len(d.Classes))
	}
	f := d.censor(d.longRun(), withSlope, func(class int, f *factors) { f.addMoves(d, class, 1) })
	defer spare.Put(f)
	shares, slopes = f.shares()
	normalise(shares, slopes)
	d.spoilIfStopped(shares, slopes)
	return shares, slopes
}

// discounted is the chain in which a driver goes on each year with chance v, and otherwise starts anew through
// one more class. Its shares are in proportion to a newcomer's discounted years, and its totals are present values.
func (d *driver) discounted(v float64, withSlope bool) *factors {
	restart := len(d.Classes)
	return d.censor(d.restarted(), withSlope, func(class int, f *factors) {
		if class < restart {
			f.addMoves(d, class, v)
			f.value.row[f.state[restart]] += 1 - v
			return
		}
		for entry, share := range d.EntryShares() {
			f.value.row[f.state[entry]] += share
		}
	})
}

// claimlessCycles spreads newcomers who never claim over the classes where they end up.
func (d *driver) claimlessCycles() []float64 {
	shares := make([]float64, len(d.Classes))
	for class, share := range d.EntryShares() {
		if share == 0 {
			continue
		}
		for range d.Classes {
			class = d.Next[class][0]
		}
		cycle := []int{class}
		for next := d.Next[class][0]; next != class; next = d.Next[next][0] {
			cycle = append(cycle, next)
		}
		for _, member := range cycle {
			shares[member] += share / float64(len(cycle))
		}
	}
	return shares
}
