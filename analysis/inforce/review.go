// Package inforce reviews a book as it stands in its bonus-malus system, projects it, and moves it to another.
//
// A portfolio must have each row's class as its factor claims.BonusFactor. Lists follow the system's levels, each
// once. In a panel every year is evidence, and the last says who is there. NaN stands for what does not exist.
package inforce

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/analysis/internal/loglinear"
	"example.com/meritbook/analysis/internal/numeric"
)

// Table is the experience of each level, or of each band of levels.
type Table struct {
	Names    []string
	Premiums []float64
	// Experience has as Expected the claims under a Poisson regression on the factors alone.
	Experience []claims.Experience
	// Shares are of today's exposure.
	Shares []float64
	// Charged is what Ratio would be if the scale were right: the claims under the
	// same regression with the log premium as an offset, over Expected.
	Charged []float64
}

// Review sets what each level is charged beside what it claims.
type Review struct {
	Table
	// System is nil if none was given. The levels are then the data's classes, and all that needs premiums is NaN.
	System *bms.System
	Ladder bms.Ladder
	// Matching is a sentence on how the data's classes were read as levels.
	Matching    string
	MeanPremium float64
	// Slope is the coefficient of log premium beside the factors in a Poisson regression.
	// Above 1, the scale is too flat.
	Slope, SlopeSE float64
	// Obeyed is the share of a panel's moves from one year to the next that follow the rules.
	Obeyed float64
	// Late says that the class seems to have been recorded after the claims of its term.
	Late     bool
	Warnings []string

	ctx       context.Context
	book      *claims.Portfolio
	frequency float64 // of the whole book
	factors   []string
	pieces    []loglinear.Piece
	// These have an entry for each of the book's cells.
	cells   loglinear.Table
	level   []int
	apriori []float64 // claims a year under the factors alone
	present []float64 // today's exposure

	charged  []float64 // claims, by level
	doubtful []bool    // the levels whose claims a late record inflates
	// These are worked out on first use.
	drivers    func() (*drivers, error)
	experience func() (*experience, error)
}

// New reviews a book beside the named factors, and its own tariff if it has one. The system may be nil.
// Once the context ends, it and the review's methods stop with its cause.
func New(ctx context.Context, p *claims.Portfolio, system *bms.System, factors []string) (*Review, error) {
	nan := math.NaN()
	r := &Review{
		System: system, MeanPremium: nan, Slope: nan, SlopeSE: nan, Obeyed: nan,
		ctx: ctx, book: p, frequency: p.Frequency(), factors: factors, pieces: loglinear.Pieces(p),
	}
	r.drivers = sync.OnceValues(r.findDrivers)
	r.experience = sync.OnceValues(r.findExperience)
	if err := r.findLevels(); err != nil {
		return nil, err
	}
	if err := r.tabulate(); err != nil {
		return nil, err
	}
	var err error
	if system != nil {
		if r.charged, err = r.chargedUnder(r.cells, r.Ladder.Premiums); err != nil {
			return nil, err
		}
	}
	single := make([][]int, len(r.Ladder.Names))
	for level := range single {
		single[level] = []int{level}
	}
	if r.Table, err = r.ByBands(single); err != nil || system == nil {
		return r, err
	}
	r.MeanPremium = floats.Dot(r.Shares, r.Premiums)
	fit, err := r.withLogPremium(r.cells).Poisson(r.ctx)
	if err != nil {
		return nil, err
	}
	r.Slope, r.SlopeSE = fit.Slope, fit.SlopeSE
	r.checkRecord()
	return r, numeric.Stopped(ctx)
}

// sumByCell lays out the pieces that a function keeps.
func (r *Review) sumByCell(keep func(loglinear.Piece) bool) (loglinear.Table, error) {
	cells := make([]loglinear.Piece, len(r.book.Cells))
	for c := range cells {
		cells[c].Row = claims.Row{Cell: c, Weight: 1}
	}
	counts := make([]float64, len(cells))
	for _, piece := range r.pieces {
		if keep(piece) {
			cells[piece.Cell].Exposure += piece.Weight * piece.Exposure
			counts[piece.Cell] += piece.Weight * float64(piece.Claims)
		}
	}
	table, err := loglinear.Tabulate(r.book, cells, r.factors)
	table.Claims = counts
	return table, err
}

func (r *Review) tabulate() (err error) {
	if r.cells, err = r.sumByCell(func(loglinear.Piece) bool { return true }); err != nil {
		return err
	}
	fit, err := r.cells.Poisson(r.ctx)
	if err != nil {
		return err
	}
	years := r.book.Years()
	exposure := make([]float64, len(r.level))
	r.present = make([]float64, len(r.level))
	for _, piece := range r.pieces {
		exposure[piece.Cell] += piece.Weight * piece.Exposure
		if years == nil || piece.Year == years[len(years)-1] {
			r.present[piece.Cell] += piece.Weight * piece.Exposure
		}
	}
	r.apriori = floats.DivTo(exposure, fit.Means, exposure)
	r.doubtful = make([]bool, len(r.Ladder.Names))
	return nil
}

func (r *Review) byLevel(byCell []float64) []float64 {
	sums := make([]float64, len(r.Ladder.Names))
	for c, level := range r.level {
		sums[level] += byCell[c]
	}
	return sums
}

func (r *Review) withLogPremium(t loglinear.Table) loglinear.Table {
	t.Covariate = make([]float64, len(r.level))
	for c, level := range r.level {
		t.Covariate[c] = math.Log(r.Ladder.Premiums[level])
	}
	return t
}

// chargedUnder gives each level's claims under the regression that has a scale as its offset.
func (r *Review) chargedUnder(t loglinear.Table, scale []float64) ([]float64, error) {
	t.Exposure = slices.Clone(t.Exposure)
	for c, level := range r.level {
		t.Exposure[c] *= scale[level]
	}
	fit, err := t.Poisson(r.ctx)
	if err != nil {
		return nil, err
	}
	return r.byLevel(fit.Means), nil
}

// ByBands gives the table for groups of levels, such as those of Ladder.Bands. Every level must be in one.
func (r *Review) ByBands(bands bms.Bands) (Table, error) {
	bandOf := make([]int, len(r.Ladder.Names))
	for b, levels := range bands {
		for _, level := range levels {
			bandOf[level] = b
		}
	}
	ofCell := make([]int, len(r.level))
	for c, level := range r.level {
		ofCell[c] = bandOf[level]
	}
	var t Table
	var err error
	if t.Experience, err = r.book.ExperienceBy(ofCell, len(bands), r.apriori, 0.95); err != nil {
		return t, err
	}
	present := r.byLevel(r.present)
	total := floats.Sum(present)
	for b, exposure := range bands.Sum(present) {
		t.Names = append(t.Names, r.Ladder.BandName(bands[b]))
		t.Shares = append(t.Shares, exposure/total)
	}
	if r.System == nil {
		t.Premiums = slices.Repeat([]float64{math.NaN()}, len(bands))
		t.Charged = slices.Clone(t.Premiums)
		return t, nil
	}
	t.Premiums = bands.Mean(r.Ladder.Premiums, present)
	t.Charged = bands.Sum(r.charged)
	unweighted := bands.Mean(r.Ladder.Premiums, slices.Repeat([]float64{1}, len(present)))
	for b := range bands {
		t.Charged[b] /= t.Experience[b].Expected
		if t.Shares[b] == 0 {
			t.Premiums[b] = unweighted[b]
		}
	}
	return t, nil
}

var errNoSystem = errors.New("that needs the system's premiums and rules")
