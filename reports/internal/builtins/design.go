package builtins

import (
	"math"

	"example.com/meritbook/analysis/bms"
)

func init() {
	functions["search_systems"] = searchSystems
	functions["propose_system"] = func(c *call) (any, error) {
		var population drivers
		var stay result[*bms.Stay]
		if err := c.unpack("drivers", &population, "stay??", &stay); err != nil {
			return nil, err
		}
		chosen, err := bms.Propose(c.context(), population.Population, stay.it)
		if err != nil {
			return nil, refusal{err}
		}
		s := stepSystem(chosen.System, chosen.Up, chosen.Down)
		s.proposed = true
		return s, nil
	}
	define[bms.Candidate]("candidate", members{
		"system":       get(func(c bms.Candidate) system { return stepSystem(c.System, c.Up, c.Down) }),
		"up":           get(func(c bms.Candidate) int { return c.Up }),
		"down":         get(func(c bms.Candidate) int { return c.Down }),
		"captured":     get(func(c bms.Candidate) float64 { return c.Captured }),
		"severity":     get(func(c bms.Candidate) float64 { return c.Severity }),
		"largest_rise": get(func(c bms.Candidate) float64 { return c.LargestRise }),
		"frontier":     get(func(c bms.Candidate) bool { return c.Frontier }),
	})
}

func searchSystems(c *call) (any, error) {
	var population drivers
	var classes, up, entry list[whole]
	var stay result[*bms.Stay]
	down, shape := list[whole]{1}, string(bms.Monotone)
	lowest, highest, rise := number(0.01), number(math.Inf(1)), number(math.Inf(1))
	err := c.unpack("drivers", &population, "classes", &classes, "up", &up, "down??", &down, "entry??", &entry,
		"stay??", &stay, "lowest??", &lowest, "highest??", &highest, "rise??", &rise, "shape??", &shape)
	if err != nil {
		return nil, err
	}
	return refusable(bms.Search{
		Classes:  intsOf(classes),
		Up:       intsOf(up),
		Down:     intsOf(down),
		Entries:  intsOf(entry),
		Stay:     stay.it,
		Shape:    bms.Shape(shape),
		Limits:   bms.Limits{Lowest: float64(lowest), Highest: float64(highest), Rise: float64(rise)},
		Progress: c.counter("searching systems"),
		Context:  c.context(),
	}.Run(population.Population))
}
