package data_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"example.com/meritbook/analysis/claims"
)

func TestRealFiles(t *testing.T) {
	env := realFiles(t)
	// The sums are awk's, over the rows with exposure.
	for _, c := range []struct {
		file, shape  string
		sums         [3]float64
		picks, never string
	}{
		{"SingaporeAuto.csv.gz", "policies", [3]float64{7483, 523, 3890.101985}, "VAge", "LNWEIGHT NCD SexInsured AutoAge1"},
		{"dataCar.csv.gz", "policies", [3]float64{67856, 4937, 31800.818617}, "agecat", "clm claimcst0 X_OBSTAT_"},
		{"dataCar.parquet", "policies", [3]float64{67856, 4937, 31800.818617}, "agecat", "clm claimcst0"},
		{"dataOhlsson.csv.gz", "policies", [3]float64{62474, 693, 65236.810827}, "agarald zon", "skadkost bonuskl"},
		{"freMTPL2freq.csv.gz", "policies", [3]float64{677991, 26444, 358482.835463}, "DrivAge Area", "IDpol BonusMalus"},
		{"fremotor2freq9907b.csv.gz", "panel", [3]float64{72749, 58490, 346808.633977}, "Usage VehType VehPower", "IDpol Year"},
		{"swautoins.csv.gz", "totals", [3]float64{2182, 113171, 2383170.08}, "Kilometres Zone Make", "Bonus Payment"},
	} {
		t.Run(c.file, func(t *testing.T) {
			s, err := env.Suggest(c.file, options{})
			must(t, err)
			holds(t, strings.Join(s.Options.Factors, " "), strings.ReplaceAll(c.picks, " ", "|"))
			for _, name := range strings.Fields(c.never) {
				if slices.Contains(s.Options.Factors, name) {
					t.Errorf("%s was picked", name)
				}
			}
			got, err := env.ReadClaims(c.file, s.Options)
			if c.file == "dataOhlsson.csv.gz" {
				refused(t, err, "exposure", "skip_invalid")
				s.Options.SkipInvalid = true
				got, err = env.ReadClaims(c.file, s.Options)
				must(t, err)
				holds(t, strings.Join(slices.Concat(got.Reading, got.Warnings), " "), "2,070 rows were dropped|4 invalid rows")
			}
			must(t, err)
			equal(t, got.Shape, c.shape)
			sums(t, got.Portfolio, c.sums)
		})
	}
}

func TestRealTotalsAreNotTakenForPolicies(t *testing.T) {
	env := realFiles(t)
	_, err := env.ReadClaims("swautoins.csv.gz", options{})
	refused(t, err, "swautoins.csv.gz:10: ", "totals")
	got, err := env.ReadClaims("swautoins.csv.gz", options{SkipInvalid: true})
	must(t, err)
	holds(t, strings.Join(got.Warnings, " "), "look like totals")
}

func TestRealParquetEqualsItsCSV(t *testing.T) {
	env := realFiles(t)
	opt := options{Factors: []string{"veh_body", "veh_age", "gender"}, Bands: map[string][]float64{"veh_value": {1, 2}}}
	text, err := env.ReadClaims("dataCar.csv.gz", opt)
	must(t, err)
	columnar, err := env.ReadClaims("dataCar.parquet", opt)
	must(t, err)
	equal(t, columnar.Portfolio.Factors, text.Portfolio.Factors)
	// The program that wrote the Parquet file rounded some exposures differently in the last bit.
	same := func(a, b claims.Row) bool {
		return a.Cell == b.Cell && a.Claims == b.Claims && a.Weight == b.Weight && math.Abs(a.Exposure-b.Exposure) < 1e-15
	}
	if !slices.EqualFunc(columnar.Portfolio.Rows, text.Portfolio.Rows, same) {
		t.Error("the rows differ")
	}
}
