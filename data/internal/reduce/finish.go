package reduce

import (
	"fmt"
	"math"
	"slices"

	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/fault"
)

// The shapes that claim experience comes in.
const (
	Counts   = "counts"
	Policies = "policies"
	Totals   = "totals"
	Panel    = "panel"
)

// Result is a portfolio and the account of how it was made.
type Result struct {
	Portfolio         *claims.Portfolio
	Shape             string
	Reading, Warnings []string
	Rows              int  // how many were read
	LikeTotals        bool // the rows were read as single policies, but look like totals
}

func (r *Result) warn(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}

// Finish makes the checks that need every row, and builds the portfolio. It
// uses the Reducer up.
func (r *Reducer) Finish() (*Result, error) {
	if r.skipped.first != nil && !r.spec.SkipInvalid {
		return nil, r.refuseAll(r.skipped)
	}
	result := &Result{Rows: r.read, Shape: r.shape()}
	rows := r.weights.drain()
	longest := math.Inf(1)
	if !r.spec.Totals && len(rows) > 0 {
		s := measure(rows)
		if result.LikeTotals = s.likeTotals(&r.spec); result.LikeTotals {
			result.Warnings = append(result.Warnings, s.totalsWarning(&r.spec))
		} else if err := s.checkUnit(&r.spec); err != nil {
			return nil, err
		} else if r.overlong.first != nil {
			if !r.spec.SkipInvalid {
				return nil, r.refuseAll(r.overlong)
			}
			r.skipped.add(r.overlong.first, r.overlong.rows, r.overlong.claims)
			longest = MaxExposure
			rows = slices.DeleteFunc(rows, func(row claims.Row) bool { return row.Exposure > longest })
			s = measure(rows)
		}
		if s.aboveYear > 0 && !result.LikeTotals {
			result.Warnings = append(result.Warnings, s.longWarning(&r.spec))
		}
	}
	if len(rows) == 0 {
		return nil, r.nothingLeft()
	}
	if err := r.checkOpen(rows, result.Shape); err != nil {
		return nil, err
	}
	if r.skipped.rows > 0 {
		result.warn("%s skipped and %s lost; the first fault%s: %s.", fault.Count(r.skipped.rows, "invalid row was", "invalid rows were"),
			fault.Count(r.skipped.claims, "claim", "claims"), onLine(r.skipped.first.Line), r.skipped.first.Cause)
	}
	if err := r.build(result, rows, longest); err != nil {
		return nil, err
	}
	result.Reading = r.reading(result)
	return result, nil
}

func onLine(line int) string {
	if line == 0 {
		return ""
	}
	return fmt.Sprintf(", on line %d", line)
}

func (r *Reducer) shape() string {
	switch {
	case r.spec.Totals:
		return Totals
	case r.spec.Policies != "":
		return Counts
	case r.panel.repeats:
		return Panel
	}
	return Policies
}

func (r *Reducer) nothingLeft() error {
	switch {
	case r.skipped.first != nil:
		return &fault.Error{Line: r.skipped.first.Line, Option: r.skipped.first.Option, Cause: "no valid row is left; the first fault: " + r.skipped.first.Cause}
	case r.read == 0:
		return fault.At(0, "the table has a header and no rows")
	}
	return fault.At(0, "no row has any policies or exposure")
}

// checkOpen refuses an open class that overlaps another class of its rating cell.
func (r *Reducer) checkOpen(rows []claims.Row, shape string) error {
	if len(r.open) == 0 {
		return nil
	}
	var first *fault.Error
	for _, row := range rows {
		open, ok := r.open[int32(row.Cell)]
		if !ok || first != nil && first.Line <= open.Line {
			continue
		}
		has := fmt.Sprintf("column %s has the open class %v+", fault.Quote(r.spec.Claims), open.Claims)
		if shape == Panel {
			first = fault.At(open.Line, "%s, but a panel needs exact counts", has)
		} else if k := float64(row.Claims); k > open.Claims || k == open.Claims && !row.Open {
			first = fault.At(open.Line, "%s, but another row has %s; only the last class can be open", has, fault.Count(k, "claim", "claims"))
		}
	}
	if first != nil {
		return first
	}
	return nil
}

func (r *Reducer) build(result *Result, rows []claims.Row, longest float64) (err error) {
	var factors []claims.Factor
	for f, factor := range r.spec.Factors {
		if factor.Hidden {
			break
		}
		levels, place := factor.arrange(r.levels[f], r.spec.Numbers)
		factors = append(factors, claims.Factor{Name: factor.Name, Levels: levels})
		for _, cell := range r.cells {
			cell[f] = place[cell[f]]
		}
		missing := 0.0
		for _, row := range rows {
			if r.cells[row.Cell][f] == len(levels)-1 {
				missing += row.Weight
			}
		}
		if one, many := r.spec.nouns(); missing > 0 {
			result.warn("%s no value of %s, and %s given the level %s.", fault.Count(missing, one+" has", many+" have"), factor.Name, wasOrWere(missing), Missing)
		}
		if pair := lookAlikes(levels); pair != nil {
			result.warn("Levels %s of %s look alike, but were kept apart.", fault.QuoteList(pair, "and"), factor.Name)
		}
	}
	for i, cell := range r.cells {
		r.cells[i] = cell[:len(factors)]
	}
	switch result.Shape {
	case Totals:
		result.Portfolio, err = claims.NewTotals(factors, r.cells, rows)
	case Panel:
		histories, overlaps := r.panel.histories(longest)
		if overlaps > 0 {
			result.warn("%s a policy and year and so take it past a year of exposure; check for duplicates.", fault.Count(overlaps, "row repeats", "rows repeat"))
		}
		r.panel = panel{}
		result.Portfolio, err = claims.NewPanel(factors, r.cells, histories)
	default:
		result.Portfolio, err = claims.New(factors, r.cells, rows)
	}
	return err
}

// reading says what the rows were taken to mean, and what became of them.
func (r *Reducer) reading(result *Result) (sentences []string) {
	s, p, q := &r.spec, result.Portfolio, fault.Quote[string]
	say := func(format string, args ...any) { sentences = append(sentences, fmt.Sprintf(format, args...)) }
	switch years := p.Years(); result.Shape {
	case Counts:
		say("It is a count table: %s gives the number of policies with the number of claims in %s.", q(s.Policies), q(s.Claims))
	case Totals:
		say("Each row sums many policies, with their claims in %s.", q(s.Claims))
	case Panel:
		say("It is a panel of %s (%s) over the years %d to %d (%s), with claims in %s.",
			fault.Count(p.Policies(), "policy", "policies"), q(s.Policy), years[0], years[len(years)-1], q(s.Year), q(s.Claims))
	default:
		say("Each row is one policy, with its claims in %s.", q(s.Claims))
		if s.Policy != "" {
			say("It is no panel, because no value of %s occurs in two years of %s.", q(s.Policy), q(s.Year))
		}
	}
	one, _ := s.nouns()
	switch {
	case s.Exposure == "":
		say("There is no exposure column, so each %s counts as one year.", one)
	case s.Unit == "days":
		say("Each %s's exposure is in %s, in days, of which a year has 365.25.", one, q(s.Exposure))
	case s.Unit == "months":
		say("Each %s's exposure is in %s, in months.", one, q(s.Exposure))
	default:
		say("Each %s's exposure is in %s, in years.", one, q(s.Exposure))
	}
	if from := p.OpenFrom(); from > 0 {
		say("The class %d+ is open: it holds the policies with that many claims or more.", from)
	}
	var factors []string
	for i, f := range p.Factors {
		if s.Factors[i].Cuts != nil {
			factors = append(factors, f.Name+" ("+fault.Count(len(f.Levels), "band", "bands")+")")
		} else {
			factors = append(factors, f.Name+" ("+fault.Count(len(f.Levels), "level", "levels")+")")
		}
	}
	if len(factors) == 1 {
		say("The factor is %s.", factors[0])
	} else if len(factors) > 1 {
		say("The factors are %s.", fault.List(factors, "and"))
	}
	say("%s read.", fault.Count(r.read, "row was", "rows were"))
	if r.empty > 0 {
		say("%s dropped for having neither exposure nor claims.", fault.Count(r.empty, "row was", "rows were"))
	}
	return sentences
}
