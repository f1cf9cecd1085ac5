package forecast

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/fit"
	"example.com/meritbook/analysis/internal/numeric"
	"example.com/meritbook/analysis/mixed"
)

// Simulation sizes a Monte Carlo run of a contest.
type Simulation struct {
	// Fitted is the number of one-year policies from which each replicate
	// estimates the law, by moments. Scored is the number of drivers that it then follows.
	Fitted, Scored int
	Replicates     int
	Seed           uint64
	// Progress, if not nil, is called from any goroutine as each replicate is done.
	Progress func(total int)
}

// Simulate scores the estimators against each simulated driver's true frequency.
func (c Contest) Simulate(s Simulation) (*Outcome, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	if s.Fitted < 1 || s.Scored < 1 || s.Replicates < 2 {
		return nil, errors.New("a simulation needs drivers to fit and to score, and at least 2 replicates")
	}
	if s.Replicates > 1e5 || float64(s.Scored)*float64(s.Replicates) > 1e9 {
		return nil, errors.New("a simulation has at most 100,000 replicates, " +
			"and follows at most a billion drivers in all")
	}
	o := &Outcome{Years: c.Years, replicates: make([]scoreTable, s.Replicates)}
	return o, numeric.EachUntil(c.Context, s.Replicates, func(i int) error {
		if s.Progress != nil {
			defer s.Progress(s.Replicates)
		}
		r := generator(s.Seed, i)
		book, err := simulateClaims(r, c.Law, s.Fitted, []float64{1})
		if err != nil {
			return err
		}
		estimate, err := fit.Moments(book, "negbin")
		if err != nil {
			return err
		}
		standings, truth := c.follow(r, s.Scored)
		o.replicates[i], err = c.score(standings, truth, float64(s.Scored), estimate.Law)
		return err
	})
}

// claimFree gives the class after 0, 1, … claim-free years in each class.
func (c Contest) claimFree() [][]int {
	after := make([][]int, len(c.System.Classes))
	for class := range after {
		after[class] = []int{class}
		for n := range c.Before + c.Years[len(c.Years)-1] {
			after[class] = append(after[class], c.System.Move(after[class][n], 0))
		}
	}
	return after
}

// follow walks drivers through the system. Claims come from waiting times, and
// claim-free spells are taken in one step, so the cost follows the claims and not the years.
func (c Contest) follow(r *rand.Rand, drivers int) ([]standing, Scores) {
	params := c.Law.Params()
	frequencies := distuv.Gamma{Alpha: params[0].Value, Beta: params[1].Value, Src: r}
	standings, claimFree := newStandings(c), c.claimFree()
	var truth Scores
	var p []float64
	enter := func() int { return c.System.Entry }
	if c.System.Entries != nil {
		entries := distuv.NewCategorical(c.System.Entries, r)
		enter = func() int { return int(entries.Rand()) }
	}
	for range drivers {
		if numeric.Stopped(c.Context) != nil {
			break
		}
		frequency := frequencies.Rand()
		p = poisson(frequency, p[:0])
		truth.add(1, (&tally{1, frequency, p}).scoreGiven(frequency, p))
		class, year, own := enter(), 0, 0
		next := r.ExpFloat64() / frequency
		for i, years := range c.Years {
			var left, claims int
			for year < c.Before+years {
				quiet := int(min(next, float64(c.Before+years-1))) - year
				class, year = claimFree[class][quiet], year+quiet+1
				for claims = 0; next < float64(year); claims++ {
					next += r.ExpFloat64() / frequency
				}
				left, class = class, c.System.Move(class, claims)
				if year > c.Before {
					own += claims
				}
			}
			s := &standings[i]
			s.drivers[left]++
			s.claims[left] += float64(claims)
			s.byClass[class].add(1, frequency, p)
			s.byClassLeft[left].add(1, frequency, p)
			s.withClaims(own).add(1, frequency, p)
		}
	}
	return standings, truth
}

// Exact gives the expected scores by quadrature. They are the limit of Simulate
// for large portfolios, where the law and the class averages have no sampling error.
func (c Contest) Exact() (*Outcome, error) {
	if err := c.check(); err != nil {
		return nil, err
	}
	population, err := mixed.Unsegmented(c.Law)
	if err != nil {
		return nil, err
	}
	standings := newStandings(c)
	var truth Scores
	for _, node := range population.Rule(0.3, nil) {
		if node.Weight < 1e-18 {
			continue
		}
		frequency, p := node.Frequency, poisson(node.Frequency, nil)
		truth.add(node.Weight, (&tally{1, frequency, p}).scoreGiven(frequency, p))
		chain, err := c.System.At(frequency, bms.Conditions{Context: c.Context})
		if err != nil {
			return nil, err
		}
		for i, years := range c.Years {
			s := &standings[i]
			last, errLast := chain.After(c.Before + years - 1)
			now, err := chain.After(c.Before + years)
			if err := cmp.Or(errLast, err); err != nil {
				return nil, err
			}
			for class := range now {
				s.drivers[class] += node.Weight * last[class]
				s.claims[class] += node.Weight * last[class] * frequency
				s.byClass[class].add(node.Weight*now[class], frequency, p)
				s.byClassLeft[class].add(node.Weight*last[class], frequency, p)
			}
			mean := frequency * float64(years)
			for k := range int(mean + 9*math.Sqrt(mean) + 20) {
				s.withClaims(k).add(node.Weight*distuv.Poisson{Lambda: mean}.Prob(float64(k)), frequency, p)
			}
		}
	}
	table, err := c.score(standings, truth, 1, c.Law)
	return &Outcome{Years: c.Years, replicates: []scoreTable{table}}, err
}
