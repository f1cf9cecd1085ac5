package builtins

import (
	"cmp"
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"example.com/meritbook/analysis/bms"
)

// states numbers a notebook's values, since Go cannot compare them.
type states struct {
	numbers starlark.Dict
	values  []starlark.Value
}

func (s *states) number(state starlark.Value) (int, error) {
	if state == starlark.None {
		return 0, errors.New("a state cannot be None; is a return missing?")
	}
	number, known, err := s.numbers.Get(state)
	if err != nil {
		return 0, fmt.Errorf("a state is a number, a string or a tuple of them: %w", err)
	}
	if known {
		return starlark.AsInt32(number)
	}
	s.values = append(s.values, state)
	return len(s.values) - 1, s.numbers.SetKey(state, starlark.MakeInt(len(s.values)-1))
}

// enter takes a state, or a dict of states and their shares.
func (s *states) enter(rules *bms.Rules[int], given starlark.Value) error {
	pairs := []starlark.Tuple{{given, starlark.Float(1)}}
	if d, several := given.(*starlark.Dict); several {
		pairs = d.Items()
	}
	for _, pair := range pairs {
		state, errState := s.number(pair[0])
		share, errShare := unpackTo[number](pair[1])
		if err := cmp.Or(errState, errShare); err != nil {
			return fmt.Errorf("entry: %w", err)
		}
		rules.Entries, rules.Shares = append(rules.Entries, state), append(rules.Shares, float64(share))
	}
	return nil
}

func ruleSystem(c *call) (any, error) {
	var entered starlark.Value
	var move, premium, level starlark.Callable
	name := "System from rules"
	err := c.unpack("entry", &entered, "move", &move, "premium", &premium, "level??", &level,
		"name??", &name)
	if err != nil {
		return nil, err
	}
	var known states
	rules := bms.Rules[int]{
		Name: func(state int) string { return string(labelOf(known.values[state])) },
		Move: func(state, claims int) (int, error) {
			next, err := c.invoke(move, known.values[state], claims)
			if err != nil {
				return 0, err
			}
			return known.number(next)
		},
		Premium: func(state int) (float64, error) {
			value, err := c.invoke(premium, known.values[state])
			if err != nil {
				return 0, err
			}
			x, err := unpackTo[number](value)
			return float64(x), err
		},
	}
	if level != nil {
		rules.Level = func(state int) (string, error) {
			value, err := c.invoke(level, known.values[state])
			if err != nil {
				return "", err
			}
			return string(labelOf(value)), nil
		}
	}
	if err := known.enter(&rules, entered); err != nil {
		return nil, err
	}
	s, err := rules.System()
	if err != nil {
		return nil, err
	}
	return system{System: s, name: name}.warned(nil), nil
}
