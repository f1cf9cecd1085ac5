package builtins

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/mixed"
	"example.com/meritbook/data"
	"example.com/meritbook/reports/internal/document"
)

// system is a bonus-malus system and its name.
type system struct {
	*bms.System
	name     string
	proposed bool // made by propose_system
}

func (s system) names(classes []int) []string {
	return each(classes, func(i int) string { return s.Classes[i] })
}

func (s system) class(name label) (int, error) {
	if i := slices.Index(s.Classes, string(name)); i >= 0 {
		return i, nil
	}
	return 0, fmt.Errorf("%s has no class %q", s.name, name)
}

// columns names the claim counts that the rules tell apart.
func (s system) columns() []string {
	names := make([]string, len(s.Next[0]))
	for k := range names {
		names[k] = fmt.Sprint(k)
	}
	names[len(names)-1] += "+"
	return names
}

func stepSystem(s *bms.System, up, down int) system {
	return system{System: s, name: fmt.Sprintf("%d classes, −%d/+%d", len(s.Classes), down, up)}
}

func init() {
	functions["read_system"] = readSystem
	functions["step_system"] = func(c *call) (any, error) {
		var premiums list[number]
		var entry, up whole
		down := whole(1)
		if err := c.unpack("premiums", &premiums, "entry", &entry, "up", &up, "down??", &down); err != nil {
			return nil, err
		}
		s, err := bms.Steps(floatsOf(premiums), int(entry), int(up), int(down))
		if err != nil {
			return nil, err
		}
		return stepSystem(s, int(up), int(down)), nil
	}
	define[system]("system", members{
		"name":        get(func(s system) string { return s.name }),
		"proposed":    get(func(s system) bool { return s.proposed }),
		"classes":     get(func(s system) []string { return s.Classes }),
		"premiums":    get(func(s system) []float64 { return s.Premiums }),
		"entry":       get(func(s system) string { return s.Classes[s.Entry] }),
		"rules":       get(func(s system) [][]string { return each(s.Next, s.names) }),
		"closed_sets": get(func(s system) [][]string { return each(s.Structure().Closed, s.names) }),
		"transient":   get(func(s system) []string { return s.names(s.Structure().Transient) }),
		"period":      get(func(s system) int { return s.Structure().Period }),
		"replace":     method(replaceInSystem),
		"at": method(func(c *call, s system) (any, error) {
			var frequency number
			conditions, err := c.conditions("frequency", &frequency)
			if err != nil {
				return nil, err
			}
			return refusable(s.At(float64(frequency), conditions))
		}),
		"under": method(func(c *call, s system) (any, error) {
			var law result[mixed.Law]
			var parameter string
			conditions, err := c.conditions("law", &law, "parameter??", &parameter)
			if err != nil {
				return nil, err
			}
			return refusable(s.Under(law.it, parameter, conditions))
		}),
		"over": method(func(c *call, s system) (any, error) {
			var population drivers
			conditions, err := c.conditions("drivers", &population)
			if err != nil {
				return nil, err
			}
			a, err := s.Over(population.Population, conditions)
			return refusable(average{a, s}, err)
		}),
		"central_frequency": method(func(c *call, s system) (any, error) {
			var cost number
			conditions, err := c.conditions("claim_cost", &cost)
			if err != nil {
				return nil, err
			}
			return refusable(s.CentralFrequency(float64(cost), conditions))
		}),
		"optimal_retention": method(func(c *call, s system) (any, error) {
			var size result[*bms.Size]
			var frequency, rate number
			unit := number(1)
			if err := c.unpack("frequency", &frequency, "size", &size, "discount_rate", &rate, "unit??", &unit); err != nil {
				return nil, err
			}
			return refusable(s.OptimalRetention(float64(frequency), size.it, float64(rate), float64(unit)))
		}),
	})
	define[*bms.Retention]("retention", members{
		"amounts":   get(func(r *bms.Retention) []float64 { return r.Amounts }),
		"reported":  get(func(r *bms.Retention) []float64 { return r.Reported }),
		"values":    get(func(r *bms.Retention) []float64 { return r.Values }),
		"frequency": get(func(r *bms.Retention) float64 { return r.Frequency }),
	})
}

func readSystem(c *call) (any, error) {
	var source string
	var entry label
	var opt data.SystemOptions
	if err := c.unpack("source", &source, "entry??", &entry, "sheet??", &opt.Sheet, "encoding??", &opt.Encoding, "decimal??", &opt.Decimal); err != nil {
		return nil, err
	}
	opt.Entry = string(entry)
	c.opening(source)
	read, err := c.Env.ReadSystem(source, opt)
	if err != nil {
		return nil, err
	}
	c.read(read.Input)
	if period := read.Structure().Period; period > 1 {
		read.Warnings = append(read.Warnings, fmt.Sprintf("%s has period %d: its shares cycle, and the stationary ones are only their average over the years.", read.Name, period))
	}
	return warn(system{System: read.System, name: read.Name}, read.Warnings), nil
}

func replaceInSystem(c *call, s system) (any, error) {
	var premiums list[number]
	entry := label(s.Classes[s.Entry])
	if err := c.unpack("premiums??", &premiums, "entry??", &entry, "name??", &s.name); err != nil {
		return nil, err
	}
	changed := *s.System
	if premiums != nil {
		changed.Premiums = floatsOf(premiums)
	}
	var err error
	changed.Entry, err = s.class(entry)
	return system{System: &changed, name: s.name}, errors.Join(err, changed.Validate())
}

// table lays a system out as it is printed. Its CSV file is one that read_system opens.
func (s system) table() (*document.Table, error) {
	t := &document.Table{Headings: append([]string{"Class", "Premium"}, s.columns()...)}
	write := document.Writer(s.Premiums)
	for i, class := range s.Classes {
		row := []document.Cell{{Text: class}, {Kind: document.NumberCell, Number: s.Premiums[i], Text: write(s.Premiums[i])}}
		t.Rows = append(t.Rows, append(row, each(s.names(s.Next[i]), func(name string) document.Cell { return document.Cell{Text: name} })...))
	}
	t.Notes = []string{fmt.Sprintf("The numbered columns give the next class after a year with that many claims. Newcomers enter class %s.", s.Classes[s.Entry])}
	var file bytes.Buffer
	err := data.WriteSystem(&file, s.System)
	t.File = file.Bytes()
	return t, err
}
