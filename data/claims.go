package data

import (
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/decode"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/schema"
	"example.com/meritbook/data/internal/source"
)

// ClaimsOptions says how to read a claims file. Every field is optional.
type ClaimsOptions struct {
	// The names of columns, in any letter case. Those left empty are found by their usual names.
	Claims, Exposure, Policies, Policy, Year string

	Sheet        string // of a workbook
	ExposureUnit string // "years", "months" or "days"; "" goes by the column's name, or else is years

	// Factors are the columns to keep as rating factors. Without any, a count
	// table keeps those that split it into groups, and other shapes keep none.
	Factors []string
	// Bands cuts numeric factors into intervals closed on the left. A column
	// that only Bands names is a factor too.
	Bands map[string][]float64

	Totals      bool // each row sums many policies
	SkipInvalid bool // count invalid rows in a warning instead of stopping at the first

	Encoding string // of a text with no byte-order mark, such as "windows-1250"
	Decimal  string // "." or ","; "" detects it
}

func (opt ClaimsOptions) said() schema.Options {
	return schema.Options{
		Names: schema.Names{Claims: opt.Claims, Exposure: opt.Exposure, Policies: opt.Policies, Policy: opt.Policy, Year: opt.Year, Factors: opt.Factors},
		Bands: opt.Bands, Unit: opt.ExposureUnit, Decimal: opt.Decimal, Totals: opt.Totals, SkipInvalid: opt.SkipInvalid,
	}
}

// Claims is a portfolio and the account of how it was read.
type Claims struct {
	Portfolio *claims.Portfolio
	Input     Input
	Shape     string   // "counts", "policies", "totals" or "panel"
	Reading   []string // sentences: the format, which column is what, the rows read and dropped
	Warnings  []string // sentences: what was skipped or looks wrong
}

// ReadClaims reads a claims file, reducing it to its distinct rows as it goes.
// The result, or the error, is the same on any number of cores.
func (e Env) ReadClaims(name string, opt ClaimsOptions) (*Claims, error) {
	r, err := e.readClaims(name, opt)
	if err != nil {
		return nil, err
	}
	return &Claims{Portfolio: r.Portfolio, Input: r.input, Shape: r.Shape, Reading: r.Reading, Warnings: r.Warnings}, nil
}

type claimsRead struct {
	*reduce.Result
	plan  *schema.Plan
	input Input
}

func (e Env) readClaims(name string, opt ClaimsOptions) (r claimsRead, err error) {
	r.input, err = e.readPlanned(name, opt, func(t *source.Table, plan *schema.Plan) (err error) {
		r.plan = plan
		r.Result, err = decode.Read(t, plan)
		return err
	})
	return r, err
}

// readPlanned opens a claims table and works out its shape.
func (e Env) readPlanned(name string, opt ClaimsOptions, use func(*source.Table, *schema.Plan) error) (Input, error) {
	said := opt.said()
	return e.read(name, portfolios, source.Options{Sheet: opt.Sheet, Encoding: opt.Encoding, Score: said.Score}, func(t *source.Table) error {
		plan, err := schema.New(t, said)
		if err != nil {
			return err
		}
		return use(t, plan)
	})
}
