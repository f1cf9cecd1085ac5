package data_test

import (
	"testing"
	"time"

	"github.com/parquet-go/parquet-go/deprecated"
	"github.com/xuri/excelize/v2"
)

func TestThePartsOfAKeyDoNotRunTogether(t *testing.T) {
	got := read(t, "policy,car,year,claims\n1,23,2020,0\n12,3,2021,1\n1,23,2021,0\n", options{PolicyColumns: []string{"policy", "car"}})
	sums(t, got.Portfolio, [3]float64{2, 1, 3})
}

func TestYearsOfTwoDigitsLieIn1969To2068(t *testing.T) {
	got := read(t, "start,end,claims\n15/07/99,14/07/00,0\n15/01/69,14/01/70,0\n15/01/68,14/07/68,0\n", options{Factors: []string{"start"}})
	equal(t, got.Portfolio.Factors[0].Levels, []string{"1969-01-15", "1999-07-15", "2068-01-15"})
	// 2000 and 2068 are leap years.
	sums(t, got.Portfolio, [3]float64{3, 0, days(366 + 365 + 182)})
}

func TestAWorkbooksEveningIsOfItsOwnDay(t *testing.T) {
	// Day 44927 is 1 January 2023, so the term ends at 18:00 on 10 April, its 100th day.
	file := edited(t, [][]any{{"start", "end", "claims"}, {44927, 45026.75, 0}}, func(book *excelize.File) error {
		return formatted(book, "A2", "A2", "yyyy-mm-dd")
	})
	sums(t, read(t, file, options{EndCovered: new(true)}).Portfolio, [3]float64{1, 0, days(100)})
}

func TestParquetMomentsInEveryUnit(t *testing.T) {
	type row struct {
		Spark  deprecated.Int96 `parquet:"spark"`
		Milli  time.Time        `parquet:"milli,timestamp(millisecond)"`
		Nano   time.Time        `parquet:"nano,timestamp(nanosecond)"`
		Claims int32            `parquet:"claims"`
	}
	const julianDay = 2451545 // of 1 January 2000
	day := time.Date(2000, 1, 1, 0, 0, 0, 0, time.UTC)
	got := read(t, parquetFile(t, row{deprecated.Int96{0, 0, julianDay}, day, day, 0}), options{Factors: []string{"spark", "milli", "nano"}})
	for f := range 3 {
		equal(t, got.Portfolio.Factors[f].Levels, []string{"2000-01-01"})
	}
}

func TestAParquetDecimalKeepsItsSign(t *testing.T) {
	type row struct {
		Claims int32   `parquet:"claims"`
		Amount [4]byte `parquet:"amount,decimal(2:9)"`
	}
	// In cents, 0x2710 is 10,000, and 0xffffff6a is a recovery of 150.
	file := parquetFile(t, row{1, [4]byte{0, 0, 0x27, 0x10}}, row{1, [4]byte{0xff, 0xff, 0xff, 0x6a}})
	equal(t, read(t, file, options{}).Portfolio.Amount(), 100-1.5)
}

func TestBesideColumnsByYearASinglePremiumIsNotCountedEachYear(t *testing.T) {
	got := read(t, "premium,claims2020,claims2021\n100,0,1\n200,2,0\n", options{})
	sums(t, got.Portfolio, [3]float64{2, 3, 4})
	equal(t, got.Portfolio.Premium(), 0)
	got = read(t, "premium2020,premium2021,claims2020,claims2021\n100,110,0,1\n200,220,2,0\n", options{})
	equal(t, got.Portfolio.Premium(), 100+110+200+220)
}

func TestClassesSplitAPortfolioAndKeepItsPoliciesAndRates(t *testing.T) {
	const file = "bonus,rate,claims\n1,0.1,0\n1,0.1,0\n1,0.1,0\n2,0.1,0\n2,0.3,1\n2,0.3,1\n1,0.3,0\n"
	got := read(t, file, options{Bonus: "bonus", Tariff: "rate"})
	sums(t, got.Portfolio, [3]float64{7, 2, 7})
	byClass, err := got.ByBonus()
	must(t, err)
	policies := map[string]map[float64]float64{"1": {}, "2": {}}
	for _, row := range byClass.Rows {
		class := byClass.Factors[0].Levels[byClass.Cells[row.Cell][0]]
		policies[class][byClass.Tariff[row.Cell]] += row.Weight
	}
	equal(t, policies, map[string]map[float64]float64{"1": {0.1: 3, 0.3: 1}, "2": {0.1: 1, 0.3: 2}})
}
