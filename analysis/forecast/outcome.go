package forecast

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

// Outcome is the mean scores of a contest.
type Outcome struct {
	Years      []int
	replicates []scoreTable
}

func (o *Outcome) values(rule Rule, of func([estimators]Scores) Scores) ([][]float64, error) {
	byYear := make([][]float64, len(o.Years))
	for _, table := range o.replicates {
		for i, row := range table {
			value, err := of(row).By(rule)
			if err != nil {
				return nil, err
			}
			byYear[i] = append(byYear[i], value)
		}
	}
	return byYear, nil
}

func meansAndErrors(byYear [][]float64, err error) (means, errors []float64, _ error) {
	for _, values := range byYear {
		means = append(means, stat.Mean(values, nil))
		errors = append(errors, stat.StdDev(values, nil)/math.Sqrt(float64(len(values))))
	}
	return means, errors, err
}

// Scores gives an estimator's mean score at each of the Years, and its Monte
// Carlo standard error, which is NaN for an exact outcome.
func (o *Outcome) Scores(e Estimator, rule Rule) (means, errors []float64, err error) {
	return meansAndErrors(o.values(rule, func(row [estimators]Scores) Scores { return row[e] }))
}

func (o *Outcome) leads(e, other Estimator, rule Rule) ([][]float64, error) {
	return o.values(rule, func(row [estimators]Scores) Scores {
		row[e].add(-1, row[other])
		return row[e]
	})
}

// Lead is like Scores for one estimator's score less another's. Both score the
// same drivers, so the error is far smaller than either's own.
func (o *Outcome) Lead(e, other Estimator, rule Rule) (means, errors []float64, err error) {
	return meansAndErrors(o.leads(e, other, rule))
}

// Crossing is the year in which one estimator first overtakes another, on
// straight lines between the Years, with its jackknife standard error. It is
// the first of the Years if it leads from the start, and NaN if it never does.
func (o *Outcome) Crossing(e, other Estimator, rule Rule) (year, se float64, err error) {
	byYear, err := o.leads(e, other, rule)
	means, _, _ := meansAndErrors(byYear, nil)
	if err != nil {
		return 0, 0, err
	}
	n := float64(len(o.replicates))
	years := make([]float64, len(o.replicates))
	for r := range years {
		without := make([]float64, len(means))
		for i := range without {
			without[i] = (n*means[i] - byYear[i][r]) / (n - 1)
		}
		years[r] = o.firstAbove(without)
	}
	return o.firstAbove(means), stat.StdDev(years, nil) * (n - 1) / math.Sqrt(n), nil
}

func (o *Outcome) firstAbove(leads []float64) float64 {
	switch i := slices.IndexFunc(leads, func(lead float64) bool { return lead > 0 }); i {
	case -1:
		return math.NaN()
	case 0:
		return float64(o.Years[0])
	default:
		return float64(o.Years[i]) - float64(o.Years[i]-o.Years[i-1])*leads[i]/(leads[i]-leads[i-1])
	}
}
