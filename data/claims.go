package data

import (
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/columns"
	"example.com/meritbook/data/internal/ingest"
	"example.com/meritbook/data/internal/reduce"
	"example.com/meritbook/data/internal/shape"
	"example.com/meritbook/data/internal/table"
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

func (opt ClaimsOptions) said() shape.Options {
	return shape.Options{
		Names: columns.Names{Claims: opt.Claims, Exposure: opt.Exposure, Policies: opt.Policies, Policy: opt.Policy, Year: opt.Year, Factors: opt.Factors},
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
func (e Env) ReadClaims(source string, opt ClaimsOptions) (*Claims, error) {
	r, err := e.readClaims(source, opt)
	if err != nil {
		return nil, err
	}
	return &Claims{Portfolio: r.Portfolio, Input: r.input, Shape: r.Shape, Reading: r.Reading, Warnings: r.Warnings}, nil
}

type claimsRead struct {
	*reduce.Result
	plan  *shape.Plan
	input Input
}

func (e Env) readClaims(source string, opt ClaimsOptions) (r claimsRead, err error) {
	r.input, err = e.readPlanned(source, opt, func(t *table.Table, plan *shape.Plan) (err error) {
		r.plan = plan
		r.Result, err = ingest.Read(t, plan)
		return err
	})
	return r, err
}

// readPlanned opens a claims table and works out its shape.
func (e Env) readPlanned(source string, opt ClaimsOptions, use func(*table.Table, *shape.Plan) error) (Input, error) {
	said := opt.said()
	return e.read(source, portfolios, table.Options{Sheet: opt.Sheet, Encoding: opt.Encoding, Score: said.Score}, func(t *table.Table) error {
		plan, err := shape.New(t, said)
		if err != nil {
			return err
		}
		return use(t, plan)
	})
}
