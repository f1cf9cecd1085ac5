package data

import (
	"bytes"
	"crypto/sha256"
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"

	"example.com/meritbook/analysis/bms"
	"example.com/meritbook/analysis/claims"
	"example.com/meritbook/data/internal/fault"
)

// ClaimsOptions says how to read a claims file.
type ClaimsOptions struct {
	Claims, Exposure, Policies, Policy, Year, Sheet, ExposureUnit, Encoding, Decimal string
	Factors                                                                          []string
	Bands                                                                            map[string][]float64
	Totals, SkipInvalid                                                              bool
}

// Claims is a portfolio and the account of how it was read.
type Claims struct {
	Portfolio         *claims.Portfolio
	Input             Input
	Shape             string
	Reading, Warnings []string
}

// SystemOptions says how to read a system file.
type SystemOptions struct{ Entry, Sheet, Encoding, Decimal string }

// System is a bonus-malus system and where it came from.
type System struct {
	*bms.System
	Name     string
	Input    Input
	Warnings []string
}

// PrintedValue is a number as a paper prints it.
type PrintedValue struct {
	Table, Row, Column, Text string
	Value, Unit              float64
}

// Suggestion is a way to read a claims file for a study.
type Suggestion struct {
	Options ClaimsOptions
	Reasons []string
}

func (e Env) records(source string, s shelf) (rows [][]string, in Input, err error) {
	in.Name = source
	var raw []byte
	if entry, ok := s.entries[source]; ok {
		in.Bundled, in.Credit = true, entry.credit
		raw, err = bundledFiles.ReadFile(s.folder + "/" + source + ".csv")
	} else {
		if in.Path = source; !filepath.IsAbs(source) {
			in.Path = filepath.Join(e.Dir, source)
		}
		raw, err = os.ReadFile(in.Path)
	}
	if err != nil {
		return nil, in, &Error{File: source, Cause: "the file cannot be read"}
	}
	if e.Hash {
		in.SHA256 = fmt.Sprintf("%x", sha256.Sum256(raw))
	}
	var r io.Reader = bytes.NewReader(raw)
	if z, err := gzip.NewReader(bytes.NewReader(raw)); err == nil {
		r = z
	}
	if rows, err = csv.NewReader(r).ReadAll(); err != nil {
		return nil, in, inFile(source, err)
	}
	if len(rows) < 2 || len(rows[0]) < 2 {
		return nil, in, &Error{File: source, Cause: "the file holds no table"}
	}
	return rows, in, nil
}

// ReadClaims reads a claims file.
func (e Env) ReadClaims(source string, opt ClaimsOptions) (*Claims, error) {
	records, in, err := e.records(source, portfolios)
	if err != nil {
		return nil, err
	}
	find := func(given string, usual ...string) int {
		return slices.IndexFunc(records[0], func(h string) bool {
			return h == given || given == "" && slices.Contains(usual, strings.ToLower(h))
		})
	}
	columns := []int{find(opt.Claims, "claims", "numclaims", "claimnb"), find(opt.Exposure, "exposure"), find(opt.Policies, "policies")}
	if columns[0] < 0 {
		return nil, inFile(source, fault.At(1, "no column holds claims").Settle("say which", "claims", fault.Any))
	}
	c := &Claims{Input: in, Shape: "policies", Reading: []string{"The file is comma-separated text."}}
	names := opt.Factors
	if columns[2] >= 0 {
		c.Shape = "counts"
		for i, h := range records[0] {
			if opt.Factors == nil && !slices.Contains(columns, i) {
				names = append(names, h)
			}
		}
	}
	factors := make([]claims.Factor, len(names))
	cells := make([][]int, len(records)-1)
	for f, name := range names {
		column := find(name)
		if column < 0 {
			return nil, inFile(source, fault.At(1, "there is no column %q", name))
		}
		factors[f].Name = name
		for i, r := range records[1:] {
			if !slices.Contains(factors[f].Levels, r[column]) {
				factors[f].Levels = append(factors[f].Levels, r[column])
			}
			cells[i] = append(cells[i], slices.Index(factors[f].Levels, r[column]))
		}
	}
	var rows []claims.Row
	for i, r := range records[1:] {
		v := []float64{0, 1, 1}
		for j, column := range columns {
			if column >= 0 {
				if v[j], err = strconv.ParseFloat(r[column], 64); err != nil {
					return nil, inFile(source, fault.At(i+2, "%q is not a number", r[column]))
				}
			}
		}
		rows = append(rows, claims.Row{Cell: i, Claims: int(v[0]), Exposure: v[1], Weight: v[2]})
	}
	build := claims.New
	if opt.Totals {
		build, c.Shape = claims.NewTotals, "totals"
	}
	if c.Portfolio, err = build(factors, cells, rows); err != nil {
		return nil, inFile(source, err)
	}
	return c, nil
}

// Suggest completes the options with the factors that a read finds.
func (e Env) Suggest(source string, opt ClaimsOptions) (*Suggestion, error) {
	c, err := e.ReadClaims(source, opt)
	if err != nil {
		return nil, err
	}
	opt.Factors = nil
	for _, f := range c.Portfolio.Factors {
		opt.Factors = append(opt.Factors, f.Name)
	}
	return &Suggestion{Options: opt, Reasons: c.Reading}, nil
}

// ReadSystem reads a system file.
func (e Env) ReadSystem(source string, opt SystemOptions) (*System, error) {
	records, in, err := e.records(source, systems)
	if err != nil {
		return nil, err
	}
	s := &bms.System{Entry: -1}
	for _, r := range records[1:] {
		s.Classes = append(s.Classes, r[0])
	}
	for i, r := range records[1:] {
		premium, err := strconv.ParseFloat(r[1], 64)
		if err != nil || len(r) < 5 {
			return nil, inFile(source, fault.At(i+2, "a class needs a premium and rules"))
		}
		var next []int
		for _, target := range r[2 : len(r)-1] {
			if !slices.Contains(s.Classes, target) {
				return nil, inFile(source, fault.At(i+2, "there is no class %q", target))
			}
			next = append(next, slices.Index(s.Classes, target))
		}
		s.Premiums, s.Next = append(s.Premiums, premium), append(s.Next, next)
		if r[0] == opt.Entry || opt.Entry == "" && r[len(r)-1] != "" {
			s.Entry = i
		}
	}
	if err := s.Validate(); err != nil {
		return nil, inFile(source, err)
	}
	if entry, ok := systems.entries[source]; ok {
		return &System{s, entry.title, in, entry.caveats}, nil
	}
	return &System{s, strings.TrimSuffix(filepath.Base(source), filepath.Ext(source)), in, nil}, nil
}

// WriteSystem writes a system file.
func WriteSystem(w io.Writer, s *bms.System) error {
	if err := s.Validate(); err != nil {
		return err
	}
	header := []string{"class", "premium"}
	for k := range s.Next[0] {
		header = append(header, strconv.Itoa(k))
	}
	header[len(header)-1] += "+"
	rows := [][]string{append(header, "entry")}
	for i, class := range s.Classes {
		row := []string{class, strconv.FormatFloat(s.Premiums[i], 'g', -1, 64)}
		for _, next := range s.Next[i] {
			row = append(row, s.Classes[next])
		}
		rows = append(rows, append(row, map[bool]string{true: "yes"}[i == s.Entry]))
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// ReadPrinted reads the values that a paper prints.
func (e Env) ReadPrinted(source string) ([]PrintedValue, Input, error) {
	records, in, err := e.records(source, printed)
	if err != nil {
		return nil, in, err
	}
	var values []PrintedValue
	for i, r := range records[1:] {
		v, err := strconv.ParseFloat(r[len(r)-1], 64)
		if err != nil || len(r) != 4 {
			return nil, in, inFile(source, fault.At(i+2, "a row needs a table, a row, a column and a number"))
		}
		_, decimals, _ := strings.Cut(r[3], ".")
		values = append(values, PrintedValue{r[0], r[1], r[2], r[3], v, math.Pow10(-len(decimals))})
	}
	return values, in, nil
}
