package bms

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"example.com/meritbook/internal/wording"
)

// mostRuleClaims is the most claims in a year that Rules asks about. More are treated like that many.
const mostRuleClaims = 20

// Rules describes a system by functions of a state, which may be anything that can be compared.
type Rules[State comparable] struct {
	// Entries lists the states that newcomers enter. Shares, one for each, may be nil if there is only one.
	Entries []State
	Shares  []float64
	Move    func(from State, claims int) (State, error)
	Premium func(State) (float64, error)
	// Level may be nil, and then each state is a level.
	Level func(State) (string, error)
	// Name gives a state's class name. The default is fmt.Sprint.
	Name func(State) string
}

// System finds the states that can be reached, and lists them from the best.
func (r Rules[State]) System() (*System, error) {
	if r.Name == nil {
		r.Name = func(s State) string { return fmt.Sprint(s) }
	}
	if r.Shares == nil {
		r.Shares = []float64{1}
	}
	if len(r.Entries) == 0 || len(r.Entries) != len(r.Shares) {
		return nil, errors.New("the rules need an entry state, or several with a share each")
	}
	states, next, err := r.explore()
	if err != nil {
		return nil, err
	}
	s := &System{Next: withoutRepeatedColumns(next), Entries: make([]float64, len(states))}
	for i, entry := range r.Entries {
		s.Entries[slices.Index(states, entry)] += r.Shares[i]
	}
	for _, state := range states {
		if err := r.describe(s, state); err != nil {
			return nil, err
		}
	}
	s = s.bestFirst()
	return s.EnteredAt(s.Entries)
}

func (r Rules[State]) explore() (states []State, next [][]int, err error) {
	numbers := map[State]int{}
	number := func(state State) int {
		if _, known := numbers[state]; !known {
			numbers[state] = len(states)
			states = append(states, state)
		}
		return numbers[state]
	}
	for _, entry := range r.Entries {
		number(entry)
	}
	for i := 0; i < len(states); i++ {
		row := make([]int, mostRuleClaims+1)
		for k := range row {
			to, err := r.Move(states[i], k)
			if err != nil {
				return nil, nil, fmt.Errorf("move fails in state %s with %s: %w",
					r.Name(states[i]), wording.Counted(float64(k), "claim", "claims"), err)
			}
			row[k] = number(to)
			if len(states) > MaxStates {
				return nil, nil, fmt.Errorf("the rules never close: they reach more than %d states, such as %s; "+
					"put a limit on every part of the state", MaxStates, r.Name(to))
			}
		}
		next = append(next, row)
	}
	return states, next, nil
}

func (r Rules[State]) describe(s *System, state State) error {
	name := r.Name(state)
	premium, err := r.Premium(state)
	if err != nil {
		return fmt.Errorf("premium fails in state %s: %w", name, err)
	}
	s.Classes, s.Premiums = append(s.Classes, name), append(s.Premiums, premium)
	if r.Level == nil {
		return nil
	}
	level, err := r.Level(state)
	if err != nil {
		return fmt.Errorf("level fails in state %s: %w", name, err)
	}
	s.Levels = append(s.Levels, level)
	return nil
}

// withoutRepeatedColumns ends the rules at the count from which none changes.
func withoutRepeatedColumns(next [][]int) [][]int {
	columns := 2
	for _, row := range next {
		for k := columns; k < len(row); k++ {
			if row[k] != row[k-1] {
				columns = k + 1
			}
		}
	}
	for i := range next {
		next[i] = next[i][:columns]
	}
	return next
}

// bestFirst sorts the classes by premium.
// Of levels with one premium, that nearer to the end of the claim-free path is the better.
func (s *System) bestFirst() *System {
	l, depths := s.Ladder(), s.claimFreeYears()
	ofLevel := slices.Repeat([]int{MaxStates}, len(l.Names))
	order := make([]int, len(s.Classes))
	for class, level := range l.LevelOf {
		order[class] = class
		ofLevel[level] = min(ofLevel[level], depths[class])
	}
	slices.SortStableFunc(order, func(a, b int) int {
		levelA, levelB := l.LevelOf[a], l.LevelOf[b]
		return cmp.Or(
			cmp.Compare(s.Premiums[a], s.Premiums[b]),
			ofLevel[levelA]-ofLevel[levelB],
			levelA-levelB,
			depths[a]-depths[b],
		)
	})
	place := make([]int, len(order))
	for i, class := range order {
		place[class] = i
	}
	sorted := &System{}
	for _, class := range order {
		row := make([]int, len(s.Next[class]))
		for k, to := range s.Next[class] {
			row[k] = place[to]
		}
		sorted.Classes = append(sorted.Classes, s.Classes[class])
		sorted.Premiums = append(sorted.Premiums, s.Premiums[class])
		sorted.Next = append(sorted.Next, row)
		sorted.Entries = append(sorted.Entries, s.Entries[class])
		if s.Levels != nil {
			sorted.Levels = append(sorted.Levels, s.Levels[class])
		}
	}
	return sorted
}
