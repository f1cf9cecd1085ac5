package builtins

import (
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/forecast"
)

// spread is a statistic and its bootstrap bands, all of the statistic's own shape.
type spread struct{ value, low, high, se starlark.Value }

func init() {
	functions["bootstrap"] = bootstrap
	define[spread]("bootstrap", members{
		"value": get(func(s spread) starlark.Value { return s.value }),
		"low":   get(func(s spread) starlark.Value { return s.low }),
		"high":  get(func(s spread) starlark.Value { return s.high }),
		"se":    get(func(s spread) starlark.Value { return s.se }),
	})
}

const mostReplicates = 100_000

func bootstrap(c *call) (any, error) {
	var book result[portfolio]
	var statistic starlark.Callable
	replicates, seed := whole(199), whole(1)
	confidence, err := c.confidence("portfolio", &book, "statistic", &statistic, "replicates??", &replicates, "seed??", &seed)
	if err != nil {
		return nil, err
	}
	if replicates < 2 || replicates > mostReplicates {
		return nil, fmt.Errorf("replicates must be from 2 to %d", mostReplicates)
	}
	value, err := c.invoke(statistic, book.object)
	if err != nil {
		return nil, err
	}
	numbers, shape, err := flatten(value)
	if err != nil {
		return nil, err
	}
	draws, doubtful, step := make([][]float64, len(numbers)), 0, c.counter("resampling")
	for r := range int(replicates) {
		raised, err := c.aside(func() error { return c.draw(book.it, statistic, c.seeded(c.name, seed), r, shape, draws) })
		if err != nil {
			return nil, fmt.Errorf("in resample %d: %w", r+1, err)
		}
		if slices.ContainsFunc(raised, func(w Warning) bool { return !slices.Contains(c.touched, w) }) {
			doubtful++
		}
		step(int(replicates))
	}
	var bands [3][]float64
	for _, values := range draws {
		low, high, se, err := forecast.Spread(values, confidence)
		if err != nil {
			return nil, err
		}
		bands[0], bands[1], bands[2] = append(bands[0], low), append(bands[1], high), append(bands[2], se)
	}
	var warnings []string
	if doubtful > 0 {
		warnings = []string{fmt.Sprintf("In %d of %d resamples the results had warnings of their own, as on a boundary or at a level without claims. "+
			"They count like the others, but a value that any of them lacks has no band.", doubtful, replicates)}
	}
	return warn(spread{value, c.refill(value, bands[0]), c.refill(value, bands[1]), c.refill(value, bands[2])}, warnings), nil
}

// draw adds one resample's numbers to the draws.
// resampled draws rows with their classes apart from those without, since the two are grouped differently.
func (p portfolio) resampled(seed uint64, replicate int) (any, error) {
	return p.subset(func(rows *claims.Portfolio) (*claims.Portfolio, error) {
		return forecast.Resample(rows, seed, replicate)
	})
}

func (c *call) draw(book portfolio, statistic starlark.Callable, seed uint64, replicate int, shape string, draws [][]float64) error {
	resample, err := book.resampled(seed, replicate)
	if err != nil {
		return err
	}
	value, err := c.invoke(statistic, resample)
	if err != nil {
		return err
	}
	numbers, got, err := flatten(value)
	if err == nil && got != shape {
		err = refusal{errors.New("the statistic has other keys or lengths than on the whole portfolio")}
	}
	for i := 0; err == nil && i < len(numbers); i++ {
		draws[i] = append(draws[i], numbers[i])
	}
	return err
}

// mapNumbers copies nested lists and dicts, with each number or None replaced.
func mapNumbers(v starlark.Value, depth int, replace func(gap) starlark.Value) (starlark.Value, error) {
	if depth > mostDepth {
		return nil, errTooDeep
	}
	if d, ok := v.(*starlark.Dict); ok {
		copied := starlark.NewDict(d.Len())
		for key, item := range d.Entries() {
			mapped, err := mapNumbers(item, depth+1, replace)
			if err != nil {
				return nil, err
			}
			_ = copied.SetKey(key, mapped) // it was a key already
		}
		return copied, nil
	}
	if items, err := unpackTo[list[anything]](v); err == nil {
		copied := make([]starlark.Value, len(items))
		for i, item := range items {
			if copied[i], err = mapNumbers(item.Value, depth+1, replace); err != nil {
				return nil, err
			}
		}
		return starlark.NewList(copied), nil
	}
	x, err := unpackTo[gap](v)
	if err != nil {
		return nil, fmt.Errorf("the statistic must give numbers, or lists and dicts of them: %w", err)
	}
	return replace(x), nil
}

// flatten lists a statistic's numbers, and describes where they stand.
func flatten(v starlark.Value) (numbers []float64, shape string, err error) {
	skeleton, err := mapNumbers(v, 0, func(x gap) starlark.Value {
		numbers = append(numbers, float64(x))
		return starlark.None
	})
	if err != nil {
		return nil, "", err
	}
	return numbers, skeleton.String(), nil
}

// refill puts other numbers into the shape of a value that flatten has accepted.
func (c *call) refill(v starlark.Value, numbers []float64) starlark.Value {
	filled, _ := mapNumbers(v, 0, func(gap) starlark.Value {
		x := numbers[0]
		numbers = numbers[1:]
		return c.value(x)
	})
	return filled
}
