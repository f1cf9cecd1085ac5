package data

import (
	"cmp"
	"errors"
	"maps"
	"slices"

	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
	"example.com/meritbook/data/internal/suggest"
)

// Suggestion is a way to read a claims file for a study.
type Suggestion struct {
	// Options are the given ones, completed with the columns that were found
	// and, if no factors were given, with plausible Factors and Bands.
	Options ClaimsOptions
	Reasons []string // sentences: what was picked, and each column left out and why
}

// Suggest completes the options for a claims file. It reads the file more than
// once, so the source cannot be "-".
//
// It looks past invalid rows but never sets SkipInvalid: whether claims may be
// lost is for the user to say, once ReadClaims has shown the first such row.
func (e Env) Suggest(name string, opt ClaimsOptions) (*Suggestion, error) {
	if name == "-" {
		return nil, inFile(name, errors.New("it can be read only once; save it to a file first"))
	}
	e.Hash = false
	s := &Suggestion{Options: opt}
	s.Options.Factors, s.Options.Bands = slices.Clone(opt.Factors), maps.Clone(opt.Bands)

	opt.SkipInvalid = true
	r, err := e.readClaims(name, opt)
	f, _ := errors.AsType[*Error](err)
	if !opt.Totals && (err == nil && r.LikeTotals || f != nil && f.Option == "totals") {
		summed := opt
		summed.Totals = true
		// Without an exposure they cannot be read as totals, and the first reading stands.
		if totals, errTotals := e.readClaims(name, summed); errTotals == nil {
			r, err, opt, s.Options.Totals = totals, nil, summed, true
			s.Reasons = append(s.Reasons, "The rows look like rating cells and not single policies, so each is read as a total.")
		}
	}
	if err != nil {
		return nil, err
	}
	used := s.Options.nameColumns(r)
	if len(opt.Factors) > 0 {
		return s, nil
	}
	_, err = e.readPlanned(name, opt, func(t *source.Table, plan *schema.Plan) error {
		choice, err := suggest.Factors(t, plan, r.Rows, used)
		if err == nil {
			s.Options.setFactors(choice.Factors)
			s.Reasons = append(s.Reasons, choice.Reasons...)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return s, nil
}

// nameColumns fills in the columns that a read used, and lists them.
func (o *ClaimsOptions) nameColumns(r claimsRead) (used []int) {
	spec, roles := r.plan.Spec, r.plan.Roles
	used = []int{roles.Claims, roles.Exposure, roles.Policies}
	if !r.plan.Across { // its claims and policies are in no one column
		o.Claims, o.Policies = cmp.Or(o.Claims, spec.Claims), cmp.Or(o.Policies, spec.Policies)
	}
	if o.Policies == "" || !o.Totals {
		o.Exposure = cmp.Or(o.Exposure, spec.Exposure)
	}
	if spec.Unit != "years" {
		o.ExposureUnit = cmp.Or(o.ExposureUnit, spec.Unit)
	}
	if r.Shape == reduce.Panel {
		o.Policy, o.Year = cmp.Or(o.Policy, spec.Policy), cmp.Or(o.Year, spec.Year)
		used = append(used, roles.Policy, roles.Year)
	}
	return used
}

func (o *ClaimsOptions) setFactors(factors []reduce.Factor) {
	for _, f := range factors {
		o.Factors = append(o.Factors, f.Name)
		if f.Cuts != nil {
			if o.Bands == nil {
				o.Bands = map[string][]float64{}
			}
			o.Bands[f.Name] = f.Cuts
		}
	}
}
